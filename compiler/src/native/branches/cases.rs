//! Turns a chain of comparisons of one value with constants, as `case` makes, into a binary search or a jump table.

use std::collections::BTreeMap;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    Block, BlockCall, InstBuilder, InstructionData, JumpTableData, Opcode, Value, types,
};
use ttc_runtime::internal::cell::Cell;

use super::Graph;
use crate::native::abi::CELL;

/// Fewer cases are quicker as they are, since the likely ones tend to come first.
const MIN_CASES: usize = 7;
/// A search ends by trying each of this many cases.
const LEAF_CASES: usize = 3;
/// With fewer cases than this a search beats a table, because a processor predicts its few tests better than one jump
/// to many places. That holds unless the values come at random.
const TABLE_CASES: usize = 17;
/// The most entries that a table may have for each case.
const MAX_SPREAD: u64 = 24;

/// A constant, and where it leads.
type Case = (Cell, BlockCall);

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

    pub(super) fn make_search(&mut self, head: Block) {
        let Some(mut last) = self.test(head) else { return };
        let (mut cases, mut links) = (BTreeMap::from([(last.constant, last.equal)]), Vec::new());
        while let Some((block, test)) = self.next_test(&last)
            && !cases.contains_key(&test.constant)
        {
            cases.insert(test.constant, test.equal);
            links.push(block);
            last = test;
        }
        let Some((branch, ..)) = self.branch(head).filter(|_| cases.len() >= MIN_CASES) else { return };
        links.into_iter().for_each(|link| self.dissolve(link, branch));
        self.function.layout.remove_inst(branch);

        let arguments: Vec<_> = last.different.args(&self.function.dfg.value_lists).collect();
        let (default, other) = (self.target(last.different), self.function.dfg.make_block());
        let mut search =
            Search { cursor: FuncCursor::new(self.function).at_bottom(head), value: last.value, other };
        search.among(&Vec::from_iter(cases));
        search.cursor.insert_block(other);
        search.cursor.ins().jump(default, &arguments);
    }
}

/// Writes the blocks that find the case of a value.
struct Search<'a> {
    cursor: FuncCursor<'a>,
    value: Value,
    /// Every value without a case goes to one block, so that the default keeps its one edge.
    other: Block,
}

impl Search<'_> {
    /// Ends the current block with a choice among cases, which are in order.
    fn among(&mut self, cases: &[Case]) {
        let (low, high) = (cases[0].0, cases[cases.len() - 1].0);
        if cases.len() <= LEAF_CASES {
            self.try_each(cases);
        } else if cases.len() >= TABLE_CASES && high.abs_diff(low) <= MAX_SPREAD * cases.len() as u64 {
            self.look_up(cases, low, high);
        } else {
            let (lower, upper) = cases.split_at(cases.len() / 2);
            let [under, over] = [(); 2].map(|()| self.cursor.func.dfg.make_block());
            let less = self.cursor.ins().icmp_imm_s(IntCC::SignedLessThan, self.value, upper[0].0);
            self.cursor.ins().brif(less, under, &[], over, &[]);
            for (block, half) in [(under, lower), (over, upper)] {
                self.cursor.insert_block(block);
                self.among(half);
            }
        }
    }

    fn try_each(&mut self, cases: &[Case]) {
        for &(constant, call) in cases {
            let dfg = &mut self.cursor.func.dfg;
            let (target, next) = (call.block(&dfg.value_lists), dfg.make_block());
            let arguments: Vec<_> = call.args(&dfg.value_lists).collect();
            let equal = self.cursor.ins().icmp_imm_s(IntCC::Equal, self.value, constant);
            self.cursor.ins().brif(equal, target, &arguments, next, &[]);
            self.cursor.insert_block(next);
        }
        self.cursor.ins().jump(self.other, &[]);
    }

    fn look_up(&mut self, cases: &[Case], low: Cell, high: Cell) {
        let dfg = &mut self.cursor.func.dfg;
        let (jump, hole) = (dfg.make_block(), dfg.block_call(self.other, &[]));
        let entry = |constant| match cases.binary_search_by_key(&constant, |case| case.0) {
            Ok(index) => cases[index].1,
            Err(_) => hole.deep_clone(&mut dfg.value_lists),
        };
        let entries: Vec<BlockCall> = (low..=high).map(entry).collect();
        let table = self.cursor.func.create_jump_table(JumpTableData::new(hole, &entries));

        let index = self.cursor.ins().iadd_imm_s(self.value, low.wrapping_neg());
        let inside = self.cursor.ins().icmp_imm_u(IntCC::UnsignedLessThan, index, entries.len() as i64);
        self.cursor.ins().brif(inside, jump, &[], self.other, &[]);
        self.cursor.insert_block(jump);
        let index = self.cursor.ins().ireduce(types::I32, index);
        self.cursor.ins().br_table(index, table);
    }
}
