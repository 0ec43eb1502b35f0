//! Covers a word's base ops with the fewest instructions that the table of fused ops allows.

use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use ttc_runtime::internal::op::{Op, Opcode, Routine};

use super::lower::Part;

/// Some neighbouring parts, and the op that stands for them.
#[derive(Clone, Debug)]
pub struct Instruction {
    pub opcode: Opcode,
    pub parts: Range<usize>,
}

impl Instruction {
    /// The part with this index, on its own.
    pub fn single(parts: &[Part], index: usize) -> Instruction {
        Instruction { opcode: Opcode::of(parts[index].op), parts: index..index + 1 }
    }
}

/// A sequence of ops as one number: a byte for each, after a leading one.
fn extend(key: u64, op: Op) -> u64 {
    key << 8 | op as u64
}

/// Each fused op by its parts, and `None` for each sequence that only starts one.
static FUSED: LazyLock<FxHashMap<u64, Option<Opcode>>> = LazyLock::new(|| {
    let mut table = FxHashMap::with_capacity_and_hasher(2 * usize::from(Opcode::END), Default::default());
    for opcode in Opcode::fused() {
        let mut key = 1;
        for &op in opcode.parts() {
            table.entry(key).or_insert(None);
            key = extend(key, op);
        }
        table.insert(key, Some(opcode));
    }
    table
});

/// The cost of a dispatch. A value's routine costs one less, since it needs no operand.
const DISPATCH: u64 = 1 << 8;

/// The fewest instructions that cover the parts, of base ops, the `usable` fused ops of up to `most_parts`, and the
/// routines of values if the threading `has_values`.
pub fn fuse(
    parts: &[Part],
    most_parts: usize,
    has_values: bool,
    usable: impl Fn(&Instruction) -> bool,
) -> Vec<Instruction> {
    // For each part, the least cost from there to the end, and the first op of that cover.
    let mut best = vec![(0, Opcode::of(Op::Exit)); parts.len() + 1];
    for start in (0..parts.len()).rev() {
        best[start] = (best[start + 1].0 + DISPATCH, Opcode::of(parts[start].op));
        let mut key = extend(1, parts[start].op);
        for (end, part) in (start + 2..).zip(&parts[start + 1..]).take(most_parts - 1) {
            key = extend(key, part.op);
            let Some(&found) = FUSED.get(&key).filter(|_| !part.labelled) else { break };
            if let Some(opcode) = found
                && best[end].0 + DISPATCH <= best[start].0
                && usable(&Instruction { opcode, parts: start..end })
            {
                best[start] = (best[end].0 + DISPATCH, opcode);
            }
        }
        for routine in Routine::ALL.into_iter().filter(|&own| has_values && starts_with(&parts[start..], own))
        {
            let cost = best[start + routine.parts().len()].0 + DISPATCH - 1;
            if cost <= best[start].0 {
                best[start] = (cost, Opcode::of_routine(routine));
            }
        }
    }
    let (mut cover, mut start) = (Vec::new(), 0);
    while start < parts.len() {
        let (opcode, end) = (best[start].1, start + best[start].1.parts().len());
        cover.push(Instruction { opcode, parts: start..end });
        start = end;
    }
    cover
}

fn starts_with(parts: &[Part], routine: Routine) -> bool {
    parts.get(..routine.parts().len()).is_some_and(|parts| {
        parts.iter().map(|part| &part.op).eq(routine.parts()) && !parts[1..].iter().any(|part| part.labelled)
    })
}
