//! Picks, one after another, the sequence whose fusing saves most dispatches.
//!
//! The aim is programs that were not counted, so breadth is worth more than depth. Every program has the same
//! weight, and within one an op weighs as the square root of its count. A sequence that helps many programs a little
//! beats one that helps a single program a lot. And a sequence gets some credit for its near relatives: where one
//! program has `lit + @`, another will have `get + c@`.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use rustc_hash::FxHashSet;
use ttc_runtime::internal::machine::STACK_MARGIN;
use ttc_runtime::internal::op::MAX_PARTS;
use ttc_runtime::internal::op::Op::{self, *};

use crate::corpus::{Counted, Use};

/// Ops that stand in like places, each with how likely it is among them.
const RELATIVES: &[&[(Op, f64)]] = &[
    &[(Lit, 0.4), (Get, 0.3), (Over, 0.15), (Dup, 0.15)],
    &[(Add, 0.4), (Sub, 0.15), (Mul, 0.15), (And, 0.1), (Xor, 0.05), (Or, 0.05), (Mod, 0.05), (Div, 0.05)],
    &[(Shl, 0.5), (Shr, 0.25), (Sar, 0.25)],
    &[(Eq, 0.2), (Ne, 0.2), (Lt, 0.2), (Gt, 0.15), (Ge, 0.1), (Le, 0.1), (ULt, 0.05)],
    &[(JumpIfZero, 0.5), (JumpIfNonZero, 0.5)],
    &[(Fetch, 0.4), (CFetch, 0.2), (Store, 0.2), (CStore, 0.1), (PlusStore, 0.1)],
    &[(FFetch, 0.6), (FStore, 0.4)],
    &[(FGet, 0.4), (FLit, 0.3), (FDup, 0.15), (FOver, 0.15)],
    &[(FAdd, 0.3), (FMul, 0.35), (FSub, 0.2), (FDiv, 0.15)],
    &[
        (Swap, 0.3),
        (Dup, 0.2),
        (Over, 0.2),
        (Rot, 0.1),
        (MinusRot, 0.05),
        (Tuck, 0.05),
        (TwoDup, 0.05),
        (Drop, 0.05),
    ],
    &[(FSwap, 0.35), (FDup, 0.25), (FOver, 0.25), (FRot, 0.15)],
    &[(FLt, 0.5), (FGt, 0.5)],
];

/// The credit that the relatives of an op get, beside its own.
const KINSHIP: f64 = 0.3;

/// The share of a program's weight that goes by its text, and not by its run.
const TEXT: f64 = 0.25;

/// A sequence is worth the sum, over the programs, of its gain in each to this power.
const BREADTH: f64 = 0.7;

/// A sequence of this many ops need not occur in any program. Each further op takes one program that has it.
const UNATTESTED: usize = 3;

/// A set of sequences, each by its [`key`].
type Table = FxHashSet<u64>;

fn key(ops: &[Op]) -> u64 {
    ops.iter().fold(1, |key, &op| key << 8 | op as u64)
}

/// A stretch of code, with the cost of a dispatch at each op.
struct Stretch {
    program: usize,
    /// Whether it only resembles one that the program has.
    is_relative: bool,
    ops: Vec<Op>,
    weights: Vec<f64>,
}

impl Stretch {
    /// The least cost of running it with these fused ops, and one more.
    fn cost(&self, table: &Table, extra: u64) -> f64 {
        let mut best = vec![0.0; self.ops.len() + 1];
        for start in (0..self.ops.len()).rev() {
            let exists = |key| key == extra || table.contains(&key);
            let ends = (start + 2..=self.ops.len().min(start + MAX_PARTS))
                .filter(|&end| exists(key(&self.ops[start..end])));
            best[start] = self.weights[start] + ends.map(|end| best[end]).fold(best[start + 1], f64::min);
        }
        best[0]
    }
}

/// Whether lowering and the passes leave this sequence, and the runtime can fuse it.
fn is_possible(ops: &[Op]) -> bool {
    let growth = ops.iter().map(|op| op.signature().cells.leaves.saturating_sub(op.signature().cells.takes));
    let rewritten = |pair: &[Op]| {
        matches!(
            pair,
            [Lit, Sub | Le | Ge | JumpIfZero | JumpIfNonZero]
                | [Eq | Ne | Lt | Gt | Ge | Le | ULt, JumpIfNonZero]
        )
    };
    // These leave the handlers, which costs far more than a dispatch.
    let slow = |op: &Op| matches!(op, Host | Import | Compiler | Catch | Body | Throw);
    usize::from(growth.sum::<u8>()) < STACK_MARGIN && !ops.windows(2).any(rewritten) && !ops.iter().any(slow)
}

/// Each stretch once for each program that has it, with its total weight, and then its relatives. The words of the
/// library, which most programs share, count as one more program.
fn weigh(programs: &[&Counted]) -> Vec<Stretch> {
    let mut merged: BTreeMap<(usize, bool, Vec<Op>), Vec<f64>> = BTreeMap::new();
    let mut add = |key, weights: &[f64], factor: f64| {
        let total = merged.entry(key).or_insert_with(|| vec![0.0; weights.len()]);
        total.iter_mut().zip(weights).for_each(|(total, weight)| *total += weight * factor);
    };
    let by_run = |op: &Use| (op.runs as f64).sqrt();
    let by_text = |op: &Use| if op.shared { 0.0 } else { 3f64.powi(op.loops.min(3) as i32) };
    for (index, program) in programs.iter().enumerate() {
        let total =
            |measure: fn(&Use) -> f64| program.stretches.iter().flatten().map(measure).sum::<f64>().max(1.0);
        let (run, text) = (total(by_run), total(by_text));
        for stretch in &program.stretches {
            let owner = if stretch[0].shared { programs.len() } else { index };
            let weights = Vec::from_iter(
                stretch.iter().map(|op| (1.0 - TEXT) * by_run(op) / run + TEXT * by_text(op) / text),
            );
            let ops = Vec::from_iter(stretch.iter().map(|op| op.op));
            add((owner, false, ops.clone()), &weights, 1.0);
            for (index, op) in ops.iter().enumerate() {
                let families =
                    RELATIVES.iter().filter(|family| family.iter().any(|(member, _)| member == op));
                let around = index.saturating_sub(3)..ops.len().min(index + 4);
                for &(relative, likelihood) in
                    families.copied().flatten().filter(|(relative, _)| relative != op)
                {
                    let mut variant = ops[around.clone()].to_vec();
                    variant[index - around.start] = relative;
                    add((owner, true, variant), &weights[around.clone()], KINSHIP * likelihood);
                }
            }
        }
    }
    merged
        .into_iter()
        .map(|((program, is_relative, ops), weights)| Stretch { program, is_relative, ops, weights })
        .collect()
}

/// Adds to a table of fused ops until it has `size` of them.
pub fn extend(kept: &[Vec<Op>], programs: &[&Counted], size: usize) -> Vec<Vec<Op>> {
    let stretches = weigh(programs);
    let mut places: BTreeMap<&[Op], BTreeSet<usize>> = BTreeMap::new();
    for (index, stretch) in stretches.iter().enumerate() {
        for sequence in
            (2..=MAX_PARTS).flat_map(|len| stretch.ops.windows(len)).filter(|ops| is_possible(ops))
        {
            places.entry(sequence).or_default().insert(index);
        }
    }
    places.retain(|ops, places| {
        let real = places.iter().map(|&index| &stretches[index]).filter(|stretch| !stretch.is_relative);
        BTreeSet::from_iter(real.map(|stretch| stretch.program)).len() + UNATTESTED >= ops.len()
    });
    let worth = |table: &Table, ops: &[Op]| {
        let mut gains = vec![0.0; programs.len() + 1];
        for stretch in places[ops].iter().map(|&index| &stretches[index]) {
            gains[stretch.program] += stretch.cost(table, 0) - stretch.cost(table, key(ops));
        }
        (gains.iter().map(|gain: &f64| gain.powf(BREADTH)).sum::<f64>() * 1e9) as u64
    };

    let (mut chosen, mut table) = (kept.to_vec(), Table::from_iter(kept.iter().map(|ops| key(ops))));
    // Worth mostly falls as the table grows, so only the best is reckoned again, and all of them now and then.
    let mut queue = BinaryHeap::new();
    while chosen.len() < size {
        if queue.is_empty() || chosen.len() % 100 == 0 {
            queue = places.keys().map(|&ops| (worth(&table, ops), ops)).collect();
        }
        let best = loop {
            let Some((_, ops)) = queue.pop() else { return chosen };
            match worth(&table, ops) {
                now if queue.peek().is_some_and(|&(next, _)| next > now) => queue.push((now, ops)),
                0 => return chosen,
                _ => break ops,
            }
        };
        table.insert(key(best));
        chosen.push(best.to_vec());
    }
    chosen
}

/// How many base ops the program ran for each dispatch that it would need.
pub fn ops_per_dispatch(table: &[Vec<Op>], program: &Counted) -> f64 {
    let table = Table::from_iter(table.iter().map(|ops| key(ops)));
    let stretch = |uses: &Vec<Use>| Stretch {
        program: 0,
        is_relative: false,
        ops: uses.iter().map(|op| op.op).collect(),
        weights: uses.iter().map(|op| op.runs as f64).collect(),
    };
    let dispatches: f64 = program.stretches.iter().map(|uses| stretch(uses).cost(&table, 0)).sum();
    program.stretches.iter().flatten().map(|op| op.runs as f64).sum::<f64>() / dispatches
}
