//! Cuts a huge word into pieces, because Cranelift's time grows faster than the size of a function.
//!
//! Each piece is a stack form that also takes a frame, which holds the word's slots between pieces. One more slot,
//! the **selector**, says which piece goes next and at which of its entries. The word itself is a loop that calls
//! the selected piece.

use std::ops::Range;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, JumpTableData, MemFlagsData, StackSlotData, StackSlotKind, types};
use cranelift_entity::{EntityRef, EntitySet};
use cranelift_frontend::FunctionBuilder;
use cranelift_module::{FuncId, Module};
use rustc_hash::{FxHashMap, FxHashSet};
use ttc_lang::ir::{Body, Inst, Label, Slot, Step};
use ttc_runtime::internal::cell::{CELL_BYTES, Cell};
use ttc_runtime::internal::op::Op;

use super::abi::{CELL, PASSED_CELLS, POINTER, block_arguments};

/// A word is cut if it has more steps than this, or more loops inside one another.
const MAX_STEPS: usize = 4000;
const MAX_NESTING: usize = 128;

/// The most slots that a frame may have. It is laid out before the native stack is checked, so it must fit well
/// within the reserve.
pub const MAX_SLOTS: u32 = 100_000;

/// A piece is at least this long, and at most twice as long.
const PIECE_STEPS: usize = 500;

/// The selector that ends the word.
const DONE: Cell = -1;

/// Whether a word must be cut.
pub fn is_huge(body: &Body) -> bool {
    body.steps.len() > MAX_STEPS || body.labels as usize > MAX_NESTING && nests_too_deeply(body)
}

fn nests_too_deeply(body: &Body) -> bool {
    // Going backwards, a loop opens at the last jump to its label, and closes at the label.
    let (mut passed, mut open) = (EntitySet::new(), FxHashSet::default());
    body.steps.iter().rev().any(|step| {
        if let Inst::Label(label) = step.inst {
            passed.insert(label);
            open.remove(&label);
        }
        open.extend(step.inst.target().filter(|&label| !passed.contains(label)));
        open.len() > MAX_NESTING
    })
}

/// Where to cut: within the allowed lengths, inside as few loops as possible.
fn ranges(body: &Body, positions: &[u32]) -> Vec<Range<usize>> {
    let mut nesting = vec![0; body.steps.len() + 1];
    for (index, step) in body.steps.iter().enumerate() {
        if let Some(header) = step.inst.target().map(|label| positions[label.index()] as usize)
            && header < index
        {
            nesting[header + 1] += 1;
            nesting[index + 1] -= 1;
        }
    }
    (1..nesting.len()).for_each(|index| nesting[index] += nesting[index - 1]);
    let mut cuts = vec![0];
    while let Some(&start) = cuts.last().filter(|&&start| body.steps.len() - start > 2 * PIECE_STEPS) {
        cuts.extend((start + PIECE_STEPS..start + 2 * PIECE_STEPS).min_by_key(|&cut| nesting[cut]));
    }
    cuts.push(body.steps.len());
    cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// The pieces of a body. Their steps keep its sites, and its slots.
pub fn cut(body: &Body) -> Vec<Body> {
    let positions = body.label_positions();
    let ranges = ranges(body, &positions);
    let piece_of =
        |label: Label| ranges.partition_point(|range| range.end <= positions[label.index()] as usize);

    // A selector has the piece in its low half and the entry in its high half. Entry 0 is the piece's start.
    let mut entries: Vec<Vec<Label>> = vec![Vec::new(); ranges.len() + 1];
    let mut selectors = FxHashMap::default();
    for (piece, range) in ranges.iter().enumerate() {
        let targets = body.steps[range.clone()].iter().filter_map(|step| step.inst.target());
        for (label, other) in
            targets.map(|label| (label, piece_of(label))).filter(|&(_, other)| other != piece)
        {
            selectors.entry(label).or_insert_with(|| {
                entries[other].push(label);
                (entries[other].len() as Cell) << 32 | other as Cell
            });
        }
    }

    let selector = Slot::from_u32(body.slots);
    let make = |(number, range): (usize, &Range<usize>)| {
        let mut piece = Piece::default();
        for (entry, &label) in (1..).zip(&entries[number]) {
            let arrival = Inst::JumpIfNonZero(piece.label(label));
            piece.add([
                Inst::Get(selector),
                Inst::Lit(entry << 32 | number as Cell),
                Inst::Op(Op::Eq),
                arrival,
            ]);
        }
        let (done, leave) = (piece.body.new_label(), piece.body.new_label());
        let mut exits = vec![(done, DONE)];
        for &(mut step) in &body.steps[range.clone()] {
            match &mut step.inst {
                Inst::Exit => step.inst = Inst::Jump(done),
                Inst::Label(label) => *label = piece.label(*label),
                inst => {
                    if let Some(label) = inst.target_mut() {
                        let leaves = piece_of(*label) != number && !piece.labels.contains_key(label);
                        exits.extend(leaves.then(|| (piece.label(*label), selectors[label])));
                        *label = piece.label(*label);
                    }
                }
            }
            piece.body.steps.push(step);
        }
        piece.add([Inst::Lit(number as Cell + 1), Inst::Jump(leave)]);
        for (label, next) in exits {
            piece.add([Inst::Label(label), Inst::Lit(next), Inst::Jump(leave)]);
        }
        piece.add([Inst::Label(leave), Inst::Set(selector), Inst::Exit]);
        Body { slots: body.slots + 1, ..piece.body }
    };
    ranges.iter().enumerate().map(make).collect()
}

/// A piece with labels of its own, so that its tables do not grow with the word.
#[derive(Default)]
struct Piece {
    body: Body,
    labels: FxHashMap<Label, Label>,
}

impl Piece {
    fn label(&mut self, label: Label) -> Label {
        *self.labels.entry(label).or_insert_with(|| self.body.new_label())
    }

    fn add<const N: usize>(&mut self, insts: [Inst; N]) {
        self.body.steps.extend(insts.map(|inst| Step { inst, site: None.into() }));
    }
}

/// Fills the stack form of a word that has been cut. A piece that fails has reported its own line.
pub fn drive(mut b: FunctionBuilder, module: &mut dyn Module, pieces: &[FuncId], slots: u32) {
    let [entry, select, dispatch, done] = [(); 4].map(|()| b.create_block());
    let selector = (slots as usize * CELL_BYTES) as i32;
    let frame = StackSlotData::new(StackSlotKind::ExplicitSlot, (selector as usize + CELL_BYTES) as u32, 3);
    let frame = b.create_sized_stack_slot(frame);

    b.append_block_params_for_function_params(entry);
    b.switch_to_block(entry);
    let (frame, first) = (b.ins().stack_addr(POINTER, frame, 0), b.ins().iconst(CELL, 0));
    b.ins().store(MemFlagsData::trusted(), first, frame, selector);
    let passed = block_arguments(b.block_params(entry).iter().copied());
    b.ins().jump(select, &passed);

    let passed = [CELL; 1 + PASSED_CELLS].map(|cell| b.append_block_param(select, cell));
    b.switch_to_block(select);
    let failed = b.ins().icmp_imm_s(IntCC::SignedLessThan, passed[0], 0);
    b.ins().brif(failed, done, &[], dispatch, &[]);

    b.switch_to_block(dispatch);
    let blocks: Vec<_> = pieces.iter().map(|_| b.create_block()).collect();
    let calls: Vec<_> = blocks.iter().map(|&block| b.func.dfg.block_call(block, &[])).collect();
    let table = JumpTableData::new(b.func.dfg.block_call(done, &[]), &calls);
    let (table, selected) =
        (b.create_jump_table(table), b.ins().load(CELL, MemFlagsData::trusted(), frame, selector));
    let piece = b.ins().ireduce(types::I32, selected);
    b.ins().br_table(piece, table);

    for (&piece, block) in pieces.iter().zip(blocks) {
        b.switch_to_block(block);
        let piece = module.declare_func_in_func(piece, b.func);
        let call = b.ins().call(piece, &[&passed[..], &[frame]].concat());
        let results = block_arguments(b.inst_results(call).iter().copied());
        b.ins().jump(select, &results);
    }

    b.switch_to_block(done);
    b.ins().return_(&passed);
    b.seal_all_blocks();
    b.finalize(module.target_config());
}
