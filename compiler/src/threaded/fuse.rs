//! Covers a word's base ops with the fewest instructions that the table of fused ops allows.

use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use ttc_runtime::internal::{MAX_PARTS, Op, Opcode};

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

/// The instructions of least total `cost`. An instruction that has no cost cannot be used.
pub fn fuse(parts: &[Part], cost: impl Fn(&Instruction) -> Option<u32>) -> Vec<Instruction> {
    // For each part, the least cost from there to the end, and the first op of that cover.
    let mut best = vec![(0, Opcode::of(Op::Exit)); parts.len() + 1];
    for start in (0..parts.len()).rev() {
        let single = Instruction::single(parts, start);
        best[start] = (best[start + 1].0 + cost(&single).map_or(0, u64::from), single.opcode);
        let mut key = extend(1, parts[start].op);
        for (end, part) in (start + 2..).zip(&parts[start + 1..]).take(MAX_PARTS - 1) {
            key = extend(key, part.op);
            let Some(&found) = FUSED.get(&key).filter(|_| !part.labelled) else { break };
            if let Some(opcode) = found
                && let Some(cost) = cost(&Instruction { opcode, parts: start..end })
                && best[end].0 + u64::from(cost) <= best[start].0
            {
                best[start] = (best[end].0 + u64::from(cost), opcode);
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
