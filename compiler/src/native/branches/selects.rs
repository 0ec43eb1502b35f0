//! Turns an `if` whose arms only compute a little into conditional moves, which cannot be mispredicted.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::{Block, BlockArg, BlockCall, InstBuilder, InstructionData, Opcode};

use super::Graph;
use crate::native::abi::CELL;

/// The most instructions, moves included, that may take the place of a branch.
const MAX_COST: usize = 4;

/// One way from a branch to where the two meet again.
struct Arm {
    /// Its block, unless it is only an edge.
    block: Option<Block>,
    cost: usize,
    onward: BlockCall,
}

impl Graph<'_> {
    fn arm(&self, edge: BlockCall) -> Option<Arm> {
        let Some(block) = self.private_target(edge) else {
            return Some(Arm { block: None, cost: 0, onward: edge });
        };
        let insts = &self.function.dfg.insts;
        let InstructionData::Jump { destination, .. } = insts[self.function.layout.last_inst(block)?] else {
            return None;
        };
        let cost = |inst| match insts[inst].opcode() {
            Opcode::Iconst | Opcode::Icmp | Opcode::Bmask => Some(0),
            Opcode::Iadd
            | Opcode::Isub
            | Opcode::Ineg
            | Opcode::Band
            | Opcode::Bor
            | Opcode::Bxor
            | Opcode::Ishl
            | Opcode::Ushr
            | Opcode::Sshr
            | Opcode::Select
            | Opcode::Imul => Some(1),
            _ => None,
        };
        Some(Arm {
            block: Some(block),
            cost: self.contents(block).map(cost).sum::<Option<usize>>()?,
            onward: destination,
        })
    }

    pub(super) fn make_selects(&mut self, head: Block) {
        let Some((branch, condition, edges)) = self.branch(head) else { return };
        let [Some(yes), Some(no)] = edges.map(|edge| self.arm(edge)) else { return };
        let (join, dfg) = (self.target(yes.onward), &self.function.dfg);
        let values = |arm: &Arm| arm.onward.args(&dfg.value_lists).filter_map(|argument| argument.as_value());
        let pairs: Vec<_> = values(&yes).zip(values(&no)).collect();
        let moves = || pairs.iter().filter(|(a, b)| a != b);
        // Floats have no conditional move.
        let cheap = yes.cost + no.cost + moves().count() <= MAX_COST
            && moves().all(|&(a, _)| dfg.value_type(a) == CELL);
        if join != self.target(no.onward) || !cheap {
            return;
        }
        [yes.block, no.block].into_iter().flatten().for_each(|block| self.dissolve(block, branch));
        self.function.layout.remove_inst(branch);
        self.edges[join] -= 1;
        let mut cursor = FuncCursor::new(self.function).at_bottom(head);
        let choose = |(a, b)| BlockArg::from(if a == b { a } else { cursor.ins().select(condition, a, b) });
        let arguments: Vec<BlockArg> = pairs.into_iter().map(choose).collect();
        cursor.ins().jump(join, &arguments);
    }
}
