//! The C function `(stack form, depth) -> depth`, by which a runtime calls generated code on the stacks in memory.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Signature, Value};
use cranelift_frontend::FunctionBuilder;
use cranelift_module::{DataId, Module};
use ttc_runtime::internal::cell::CELL_BYTES;

use super::abi::{self, CELL, Context, PASSED_CELLS, POINTER};

pub fn signature(module: &dyn Module) -> Signature {
    abi::signature(module.isa().default_call_conv(), [POINTER, CELL], [CELL])
}

pub fn build(mut b: FunctionBuilder, module: &dyn Module, context: DataId) {
    let [entry, returned, done] = [(); 3].map(|()| b.create_block());
    let (flags, context) = (MemFlagsData::trusted(), module.declare_data_in_func(context, b.func));
    let displacements = || (1..=PASSED_CELLS).rev().map(|above| -((above * CELL_BYTES) as i32));
    let top = |b: &mut FunctionBuilder, depth: Value| {
        let context = b.ins().symbol_value(POINTER, context);
        let bottom = b.ins().load(POINTER, flags, context, offset_of!(Context, cells) as i32);
        let depth = abi::pointer_sized(b, depth);
        let bytes = b.ins().imul_imm_u(depth, CELL_BYTES as i64);
        b.ins().iadd(bottom, bytes)
    };

    b.append_block_params_for_function_params(entry);
    b.switch_to_block(entry);
    let (code, mut passed) = (b.block_params(entry)[0], vec![b.block_params(entry)[1]]);
    let before = top(&mut b, passed[0]);
    passed.extend(displacements().map(|displacement| b.ins().load(CELL, flags, before, displacement)));
    let signature = b.import_signature(abi::stack_signature());
    let call = b.ins().call_indirect(signature, code, &passed);
    let passed = b.inst_results(call).to_vec();
    let failed = b.ins().icmp_imm_s(IntCC::SignedLessThan, passed[0], 0);
    b.ins().brif(failed, done, &[], returned, &[]);

    b.switch_to_block(returned);
    let after = top(&mut b, passed[0]);
    for (&cell, displacement) in passed[1..].iter().zip(displacements()) {
        b.ins().store(flags, cell, after, displacement);
    }
    b.ins().jump(done, &[]);

    b.switch_to_block(done);
    b.ins().return_(&passed[..1]);
    b.seal_all_blocks();
    b.finalize(module.target_config());
}
