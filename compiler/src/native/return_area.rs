//! Returns through memory the results that do not fit in registers, which Cranelift leaves to its users.
//!
//! A signature with too many results takes one more argument: the address of an area in the caller's frame. The callee
//! stores the surplus there. On RISC-V, which returns two cells in registers, that applies to every stack form.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::{
    AbiParam, Function, Inst, InstBuilder, InstructionData, MemFlagsData, Opcode, SigRef, Signature,
    StackSlotData, StackSlotKind, Value, types,
};
use cranelift_codegen::isa::TargetIsa;
use cranelift_entity::SecondaryMap;
use target_lexicon::Architecture;

/// The room for one result in the area.
const RESULT_BYTES: u32 = 8;

/// For each result of a signature, its offset in the area unless it is in a register. Empty if all are in registers.
type Offsets = Vec<Option<i32>>;

/// How many integers and how many floats Cranelift's `tail` convention returns in registers.
fn result_registers(isa: &dyn TargetIsa) -> [usize; 2] {
    match isa.triple().architecture {
        Architecture::X86_64 => [8, 8],
        Architecture::Aarch64(_) => [6, 8],
        _ => [2, 2],
    }
}

/// Takes the surplus results out of a signature.
fn rewrite_signature(signature: &mut Signature, isa: &dyn TargetIsa) -> Offsets {
    let mut free = result_registers(isa);
    let floats = signature.returns.iter().filter(|result| result.value_type.is_float()).count();
    if signature.returns.len() - floats <= free[0] && floats <= free[1] {
        return Offsets::new();
    }
    let (mut offsets, mut next) = (Offsets::new(), (0..).step_by(RESULT_BYTES as usize));
    signature.returns.retain(|result| {
        let free = &mut free[usize::from(result.value_type.is_float())];
        let fits = std::mem::replace(free, free.saturating_sub(1)) > 0;
        offsets.push(if fits { None } else { next.next() });
        fits
    });
    signature.params.push(AbiParam::new(isa.pointer_type()));
    offsets
}

/// The values that stay in registers, and the others with their offsets.
fn partition(values: &[Value], offsets: &Offsets) -> (Vec<Value>, Vec<(Value, i32)>) {
    let all = || values.iter().copied().zip(offsets.iter().copied());
    let kept = all().filter(|(_, offset)| offset.is_none()).map(|(value, _)| value);
    (kept.collect(), all().filter_map(|(value, offset)| Some((value, offset?))).collect())
}

/// Rewrites the returns and the calls of a finished function.
pub fn introduce(function: &mut Function, isa: &dyn TargetIsa) {
    let own = rewrite_signature(&mut function.signature, isa);
    let (mut callees, mut most) = (SecondaryMap::<SigRef, Offsets>::new(), 0);
    for (reference, signature) in &mut function.dfg.signatures {
        callees[reference] = rewrite_signature(signature, isa);
        most = most.max(callees[reference].iter().flatten().count() as u32);
    }
    if own.is_empty() && most == 0 {
        return;
    }
    let entry = function.layout.entry_block().expect("the function is finished");
    let incoming = (!own.is_empty()).then(|| function.dfg.append_block_param(entry, isa.pointer_type()));
    let outgoing = StackSlotData::new(StackSlotKind::ExplicitSlot, most * RESULT_BYTES, 3);
    let outgoing = function.create_sized_stack_slot(outgoing);

    let mut cursor = FuncCursor::new(function);
    while cursor.next_block().is_some() {
        while let Some(inst) = cursor.next_inst() {
            if let (Opcode::Return, Some(area)) = (cursor.func.dfg.insts[inst].opcode(), incoming) {
                rewrite_return(&mut cursor, inst, area, &own);
            } else if let Some(callee) = cursor.func.dfg.call_signature(inst)
                && !callees[callee].is_empty()
            {
                let area = cursor.ins().stack_addr(isa.pointer_type(), outgoing, 0);
                rewrite_call(&mut cursor, inst, area, &callees[callee]);
            }
        }
    }
}

fn rewrite_return(cursor: &mut FuncCursor, inst: Inst, area: Value, offsets: &Offsets) {
    let (kept, surplus) = partition(cursor.func.dfg.inst_args(inst), offsets);
    for (value, offset) in surplus {
        cursor.ins().store(MemFlagsData::trusted(), value, area, offset);
    }
    cursor.func.replace(inst).return_(&kept);
}

fn rewrite_call(cursor: &mut FuncCursor, inst: Inst, area: Value, offsets: &Offsets) {
    let dfg = &mut cursor.func.dfg;
    if let InstructionData::Call { args, .. } | InstructionData::CallIndirect { args, .. } =
        &mut dfg.insts[inst]
    {
        args.push(area, &mut dfg.value_lists);
    }
    let (kept, surplus) = partition(dfg.inst_results(inst), offsets);
    dfg.make_inst_results_reusing(inst, types::INVALID, kept.into_iter().map(Some));
    cursor.goto_after_inst(inst);
    for (value, offset) in surplus {
        let value_type = cursor.func.dfg.value_type(value);
        cursor.ins().with_result(value).load(value_type, MemFlagsData::trusted(), area, offset);
    }
    cursor.goto_inst(inst);
}
