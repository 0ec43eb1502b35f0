//! Turns a chain of comparisons of one value with constants, as `case` makes, into a jump table.

use std::collections::BTreeMap;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    Block, BlockCall, InstBuilder, InstructionData, JumpTableData, Opcode, Value, types,
};
use ttc_runtime::internal::{Cell, FIRST_XT};

use super::Graph;
use crate::native::abi::CELL;

/// Fewer cases are quicker as they are.
const MIN_CASES: usize = 5;
/// The most entries that a table may have for each case.
const MAX_SPREAD: u64 = 24;
/// Constants up to this far above the first token are taken to be tokens.
const MAX_TOKENS: Cell = 1 << 24;

/// A branch on whether a value equals a constant.
struct Test {
    value: Value,
    constant: Cell,
    equal: BlockCall,
    different: BlockCall,
}

impl Graph<'_> {
    fn test(&self, block: Block) -> Option<Test> {
        let (_, condition, [yes, no]) = self.branch(block)?;
        let dfg = &self.function.dfg;
        if dfg.value_type(condition) == CELL {
            return Some(Test { value: condition, constant: 0, equal: no, different: yes });
        }
        let origin = |value| dfg.value_def(value).inst().map(|inst| dfg.insts[inst]);
        let InstructionData::IntCompare { cond, args: [value, constant], .. } = origin(condition)? else {
            return None;
        };
        let InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } = origin(constant)? else {
            return None;
        };
        let (equal, different) = match cond {
            IntCC::Equal => (yes, no),
            IntCC::NotEqual => (no, yes),
            _ => return None,
        };
        (dfg.value_type(value) == CELL).then_some(Test { value, constant: imm.bits(), equal, different })
    }

    /// The block after a failed test, and its own test, if it does nothing else.
    fn next_test(&self, test: &Test) -> Option<(Block, Test)> {
        let block = self.private_target(test.different)?;
        let opcode = |inst| self.function.dfg.insts[inst].opcode();
        let idle = self
            .contents(block)
            .all(|inst| matches!(opcode(inst), Opcode::Iconst | Opcode::Icmp | Opcode::Bmask));
        self.test(block).filter(|next| idle && next.value == test.value).map(|next| (block, next))
    }

    pub(super) fn make_table(&mut self, head: Block) {
        let Some(mut last) = self.test(head) else { return };
        // Guesses of a token are few, and a processor predicts their tests better than a jump through a table.
        if (FIRST_XT..FIRST_XT + MAX_TOKENS).contains(&last.constant) {
            return;
        }
        let (mut cases, mut links) = (BTreeMap::from([(last.constant, last.equal)]), Vec::new());
        let (mut low, mut high) = (last.constant, last.constant);
        while let Some((block, test)) = self.next_test(&last) {
            let spread = high.max(test.constant).abs_diff(low.min(test.constant));
            if cases.contains_key(&test.constant) || spread > MAX_SPREAD * cases.len().max(MIN_CASES) as u64 {
                break;
            }
            (low, high) = (low.min(test.constant), high.max(test.constant));
            cases.insert(test.constant, test.equal);
            links.push(block);
            last = test;
        }
        let Some((branch, ..)) = self.branch(head).filter(|_| cases.len() >= MIN_CASES) else { return };
        links.into_iter().for_each(|link| self.dissolve(link, branch));
        self.function.layout.remove_inst(branch);

        // Every hole goes to one block, so that it is one edge however many holes there are.
        let [jump, other] = [(); 2].map(|()| self.function.dfg.make_block());
        let dfg = &mut self.function.dfg;
        let mut entry =
            |case: Option<&BlockCall>| case.copied().unwrap_or_else(|| dfg.block_call(other, &[]));
        let entries: Vec<BlockCall> = (low..=high).map(|constant| entry(cases.get(&constant))).collect();
        let table = JumpTableData::new(entry(None), &entries);
        let table = self.function.create_jump_table(table);
        let arguments: Vec<_> = last.different.args(&self.function.dfg.value_lists).collect();
        let default = self.target(last.different);

        let mut cursor = FuncCursor::new(self.function).at_bottom(head);
        let index = cursor.ins().iadd_imm_s(last.value, low.wrapping_neg());
        let inside = cursor.ins().icmp_imm_u(IntCC::UnsignedLessThan, index, entries.len() as i64);
        cursor.ins().brif(inside, jump, &[], other, &[]);
        cursor.insert_block(jump);
        let index = cursor.ins().ireduce(types::I32, index);
        cursor.ins().br_table(index, table);
        cursor.insert_block(other);
        cursor.ins().jump(default, &arguments);
    }
}
