//! Replaces branches in a finished function with what a processor runs faster. Cranelift leaves this to its users.

mod selects;
mod tables;

use cranelift_codegen::ir::{Block, BlockCall, Function, Inst, InstructionData, Value};
use cranelift_entity::SecondaryMap;

/// A function, and the number of edges to each of its blocks.
struct Graph<'a> {
    function: &'a mut Function,
    edges: SecondaryMap<Block, u32>,
}

/// Makes jump tables and conditional moves.
pub fn straighten(function: &mut Function) {
    function.dfg.resolve_all_aliases();
    let blocks: Vec<Block> = function.layout.blocks().collect();
    let mut edges = SecondaryMap::new();
    for successor in blocks.iter().flat_map(|&block| function.block_successors(block)) {
        edges[successor] += 1;
    }
    let mut graph = Graph { function, edges };
    for &block in &blocks {
        graph.make_table(block);
    }
    for &block in blocks.iter().rev() {
        graph.make_selects(block);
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
