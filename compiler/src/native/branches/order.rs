//! Keeps the blocks of a loop together. Cranelift lays out all that follows a branch's second target before its first,
//! so a loop that leaves by a second target would be cut in two, and take two jumps an iteration.

use cranelift_codegen::Context;
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::{InstBuilder, InstructionData, Value};

/// Inverts each branch that leaves a loop when its condition is false.
pub fn keep_loops_whole(context: &mut Context) {
    context.flowgraph();
    context.compute_loop_analysis();
    let loops = &context.loop_analysis;
    let mut cursor = FuncCursor::new(&mut context.func);
    while let Some(block) = cursor.next_block() {
        let (Some(inner), Some(branch)) = (loops.innermost_loop(block), cursor.func.layout.last_inst(block))
        else {
            continue;
        };
        let InstructionData::Brif { opcode, arg, blocks: [yes, no] } = cursor.func.dfg.insts[branch] else {
            continue;
        };
        let [first, second] = [yes, no].map(|call| call.block(&cursor.func.dfg.value_lists));
        let goes_on = loops.is_in_loop(first, inner) && first != loops.loop_header(inner);
        // Cold blocks go to the end anyway.
        if goes_on && !loops.is_in_loop(second, inner) && !cursor.func.layout.is_cold(second) {
            cursor.goto_inst(branch);
            let arg = opposite(&mut cursor, arg);
            cursor.func.dfg.insts[branch] = InstructionData::Brif { opcode, arg, blocks: [no, yes] };
        }
    }
    // The order that it holds is no longer that of the function.
    context.domtree.clear();
}

/// A condition that is true when this one is not.
fn opposite(cursor: &mut FuncCursor, condition: Value) -> Value {
    let dfg = &cursor.func.dfg;
    match dfg.value_def(condition).inst().map(|inst| dfg.insts[inst]) {
        Some(InstructionData::IntCompare { cond, args: [a, b], .. }) => {
            cursor.ins().icmp(cond.complement(), a, b)
        }
        _ => cursor.ins().icmp_imm_u(IntCC::Equal, condition, 0),
    }
}
