//! Replaces branches in a finished function with what a processor runs faster. Cranelift leaves this to its users.

mod cases;
mod order;
mod selects;

use cranelift_codegen::Context;
use cranelift_codegen::ir::{Block, BlockCall, Function, Inst, InstructionData, Value};
use cranelift_entity::{EntitySet, SecondaryMap};

/// A function, and the number of edges to each of its blocks.
struct Graph<'a> {
    function: &'a mut Function,
    edges: SecondaryMap<Block, u32>,
}

/// Makes searches of cases and conditional moves, and orders the blocks.
pub fn straighten(context: &mut Context) {
    let function = &mut context.func;
    function.dfg.resolve_all_aliases();
    let blocks: Vec<Block> = function.layout.blocks().collect();
    let (mut edges, mut passed, mut goes_back) = (SecondaryMap::new(), EntitySet::new(), false);
    for &block in &blocks {
        passed.insert(block);
        for successor in function.block_successors(block) {
            edges[successor] += 1;
            goes_back |= passed.contains(successor);
        }
    }
    let mut graph = Graph { function, edges };
    for &block in &blocks {
        graph.make_search(block);
    }
    for &block in blocks.iter().rev() {
        graph.make_selects(block);
    }
    if goes_back {
        order::keep_loops_whole(context);
    }
}

impl Graph<'_> {
    /// The conditional branch that ends a block, its condition, and where it goes if that is true and false.
    fn branch(&self, block: Block) -> Option<(Inst, Value, [BlockCall; 2])> {
        let inst = self.function.layout.last_inst(block)?;
        match self.function.dfg.insts[inst] {
            InstructionData::Brif { arg, blocks, .. } => Some((inst, arg, blocks)),
            _ => None,
        }
    }

    fn target(&self, call: BlockCall) -> Block {
        call.block(&self.function.dfg.value_lists)
    }

    /// The block that only this edge goes to.
    fn private_target(&self, call: BlockCall) -> Option<Block> {
        Some(self.target(call))
            .filter(|&block| self.edges[block] == 1 && self.function.dfg.num_block_params(block) == 0)
    }

    /// All instructions of a block but its last.
    fn contents(&self, block: Block) -> impl Iterator<Item = Inst> {
        let last = self.function.layout.last_inst(block);
        self.function.layout.block_insts(block).filter(move |&inst| Some(inst) != last)
    }

    /// Removes a block, and puts its contents before an instruction.
    fn dissolve(&mut self, block: Block, before: Inst) {
        while let Some(inst) = self.function.layout.first_inst(block) {
            self.function.layout.remove_inst(inst);
            if !self.function.dfg.insts[inst].opcode().is_terminator() {
                self.function.layout.insert_inst(inst, before);
            }
        }
        self.function.layout.remove_block(block);
    }
}
