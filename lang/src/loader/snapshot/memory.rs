//! The parts of memory that a built program must start with.

use cranelift_entity::EntitySet;
use ttc_runtime::internal::cell::{CELL, Cell};
use ttc_runtime::internal::machine::fixed::{BASE, DATA_SPACE_END, DP, POSITION, STATE};
use ttc_runtime::internal::machine::{FIRST_ADDRESS, Machine, Memory};

use crate::ir::{Inst, Xt};
use crate::loader::error::Outcome;
use crate::loader::interpreter::Parts;
use crate::loader::space::{DATA_SPACE, set_variable};
use crate::program::Segment;

/// A run of this many zeros ends a segment.
const BLOCK: usize = 16;

/// What is not zero in memory, but for the loader's variables that the program cannot read.
pub(super) fn segments(parts: &Parts, memory: &mut Memory, linkable: bool) -> Outcome<Vec<Segment>> {
    let known = |name: &str| parts.dictionary.system(name.as_bytes()).is_some();
    let private = [(DP, "dp"), (BASE, "base"), (DATA_SPACE_END, "(pool)")]
        .map(|(at, name)| (!known(name) && !linkable).then_some(at));
    private
        .into_iter()
        .flatten()
        .chain([STATE, POSITION])
        .for_each(|address| set_variable(memory, address, 0));
    stored(parts, memory)
}

/// The execution tokens that the program has got only as name tokens, and has kept in memory, on the stack or in code.
pub(super) fn kept_names(parts: &Parts, machine: &Machine) -> Outcome<EntitySet<Xt>> {
    let (dictionary, words, mut kept) = (&parts.dictionary, parts.code.words(), EntitySet::new());
    if dictionary.ids().any(|id| dictionary[id].is_only_name) {
        let segments = stored(parts, &machine.memory)?;
        // A segment may leave out the zero bytes at both ends of a cell.
        let addresses =
            segments.iter().flat_map(|own| own.address - CELL..own.address + own.bytes.len() as Cell);
        let literals =
            words.ids().flat_map(|word| &words[word].body.steps).filter_map(|step| match step.inst {
                Inst::Lit(cell) => Some(cell),
                _ => None,
            });
        let cells = addresses.filter_map(|address| machine.memory.cell(address).ok()).chain(literals);
        kept.extend(cells.chain(machine.stack.items().iter().copied()).filter_map(|cell| words.xt(cell)));
    }
    Ok(kept)
}

fn stored(parts: &Parts, memory: &Memory) -> Outcome<Vec<Segment>> {
    let known = |name: &str| parts.dictionary.system(name.as_bytes()).is_some();
    let (pool, heap) = (parts.space.end(memory), memory.dictionary_end());
    // Where stores are not known, a program that never asked for the heap is taken to have left it alone.
    let heap_end = if known("allocate") || known("resize") { memory.end() } else { heap };
    let (data_end, heap_end) = parts.runner.footprint().stores_end().unwrap_or((heap, heap_end));
    let mut segments = Vec::new();
    for (start, end) in
        [(FIRST_ADDRESS, data_end.max(DATA_SPACE).min(pool)), (pool, heap), (heap, heap_end.max(heap))]
    {
        add_segments(&mut segments, start, memory.bytes(start, end - start)?);
    }
    Ok(segments)
}

fn add_segments(segments: &mut Vec<Segment>, address: Cell, bytes: &[u8]) {
    const PAGE: [u8; 4096] = [0; _];
    let is_zero = |block: &[u8]| *block == PAGE[..block.len()];
    let mut offset = 0;
    loop {
        offset += bytes[offset..]
            .chunks(PAGE.len())
            .take_while(|page| is_zero(page))
            .map(<[u8]>::len)
            .sum::<usize>();
        let Some(zeros) = bytes[offset..].iter().position(|&byte| byte != 0) else { return };
        let start = offset + zeros;
        let len: usize =
            bytes[start..].chunks(BLOCK).take_while(|block| !is_zero(block)).map(<[u8]>::len).sum();
        offset = start
            + bytes[start..start + len].iter().rposition(|&byte| byte != 0).map_or(len, |last| last + 1);
        segments.push(Segment { address: address + start as Cell, bytes: bytes[start..offset].to_vec() });
    }
}
