//! Picks, one after another, the sequence whose fusing saves most dispatches.
//!
//! Three things keep the choice from fitting only the programs at hand. Every program has the same weight. Within
//! one, an op weighs as the square root of its count, so the hottest loop does not take all. And a sequence
//! also gets credit for its near relatives: where a program has `lit + @`, others have `get + c@`.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashSet};

use ttc_runtime::internal::Op::{self, *};
use ttc_runtime::internal::{MAX_PARTS, STACK_MARGIN};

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
    &[(FLt, 0.5), (FGt, 0.5)],
];

/// The credit that a sequence's relatives get, for each op that differs, beside its own.
const KINSHIP: f64 = 0.3;

/// The share of a program's weight that goes by its text, and not by its run.
const TEXT: f64 = 0.25;

/// A sequence of this many ops must occur in this many programs.
const fn witnesses(len: usize) -> usize {
    match len {
        ..=2 => 0,
        3 => 1,
        4 => 2,
        _ => 3,
    }
}

type Table = HashSet<Vec<Op>>;

/// A stretch of code, with the cost of a dispatch at each op.
struct Stretch {
    ops: Vec<Op>,
    weights: Vec<f64>,
}

impl Stretch {
    /// The least cost of running it with these fused ops, and perhaps one more.
    fn cost(&self, table: &Table, extra: &[Op]) -> f64 {
        let mut best = vec![0.0; self.ops.len() + 1];
        for start in (0..self.ops.len()).rev() {
            let ends = start + 1..=self.ops.len().min(start + MAX_PARTS);
            let exists = |&end: &usize| {
                end == start + 1 || &self.ops[start..end] == extra || table.contains(&self.ops[start..end])
            };
            best[start] =
                self.weights[start] + ends.filter(exists).map(|end| best[end]).fold(f64::MAX, f64::min);
        }
        best[0]
    }
}

fn sequences(ops: &[Op]) -> impl Iterator<Item = &[Op]> {
    (2..=MAX_PARTS).flat_map(|len| ops.windows(len))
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

/// All stretches, each once with its total weight, and their relatives.
fn weigh(programs: &[&Counted]) -> Vec<Stretch> {
    let mut merged: BTreeMap<Vec<Op>, Vec<f64>> = BTreeMap::new();
    let mut add = |ops: Vec<Op>, weights: &[f64], factor: f64| {
        let total = merged.entry(ops).or_insert_with(|| vec![0.0; weights.len()]);
        total.iter_mut().zip(weights).for_each(|(total, weight)| *total += weight * factor);
    };
    let by_run = |op: &Use| (op.runs as f64).sqrt();
    let by_text = |op: &Use| 3f64.powi(op.loops.min(3) as i32);
    for program in programs {
        let total = |measure: &dyn Fn(&Use) -> f64| {
            program.stretches.iter().flatten().map(measure).sum::<f64>().max(1.0)
        };
        let (run, text) = (total(&by_run), total(&by_text));
        // A program that has not run counts for half.
        let text_share = if program.has_run() { TEXT } else { 0.5 };
        for stretch in &program.stretches {
            let weights: Vec<f64> = stretch
                .iter()
                .map(|op| (1.0 - TEXT) * by_run(op) / run + text_share * by_text(op) / text)
                .collect();
            let ops: Vec<Op> = stretch.iter().map(|op| op.op).collect();
            add(ops.clone(), &weights, 1.0);
            for (index, op) in ops.iter().enumerate() {
                let family = RELATIVES.iter().filter(|family| family.iter().any(|(member, _)| member == op));
                let around = index.saturating_sub(3)..ops.len().min(index + 4);
                for &(relative, likelihood) in
                    family.copied().flatten().filter(|(relative, _)| relative != op)
                {
                    let mut variant = ops[around.clone()].to_vec();
                    variant[index - around.start] = relative;
                    add(variant, &weights[around.clone()], KINSHIP * likelihood);
                }
            }
        }
    }
    merged.into_iter().map(|(ops, weights)| Stretch { ops, weights }).collect()
}

/// Adds to a table of fused ops until it has `size` of them.
pub fn extend(kept: &[Vec<Op>], programs: &[&Counted], size: usize) -> Vec<Vec<Op>> {
    let mut seen: BTreeMap<Vec<Op>, BTreeSet<&str>> = BTreeMap::new();
    for program in programs {
        for stretch in &program.stretches {
            for sequence in sequences(&Vec::from_iter(stretch.iter().map(|op| op.op))) {
                seen.entry(sequence.to_vec()).or_default().insert(&program.name);
            }
        }
    }
    let stretches = weigh(programs);
    let mut places: BTreeMap<&[Op], BTreeSet<usize>> = BTreeMap::new();
    for (index, stretch) in stretches.iter().enumerate() {
        let attested = |ops: &&[Op]| seen.get(*ops).map_or(0, BTreeSet::len) >= witnesses(ops.len());
        for sequence in sequences(&stretch.ops).filter(attested).filter(|ops| is_possible(ops)) {
            places.entry(sequence).or_default().insert(index);
        }
    }

    let (mut chosen, mut table) = (kept.to_vec(), Table::from_iter(kept.iter().cloned()));
    let gain = |table: &Table, ops: &[Op]| {
        let saved = places[ops]
            .iter()
            .map(|&index| stretches[index].cost(table, &[]) - stretches[index].cost(table, ops));
        (saved.sum::<f64>() * 1e12) as u64
    };
    // Gains mostly fall as the table grows, so only the best is reckoned again, and all of them now and then.
    let mut queue = BinaryHeap::new();
    while chosen.len() < size {
        if queue.is_empty() || chosen.len() % 100 == 0 {
            queue = places.keys().map(|&ops| (gain(&table, ops), ops)).collect();
        }
        let best = loop {
            let Some((_, ops)) = queue.pop() else { return chosen };
            match gain(&table, ops) {
                now if queue.peek().is_some_and(|&(next, _)| next > now) => queue.push((now, ops)),
                0 => return chosen,
                _ => break ops,
            }
        };
        table.insert(best.to_vec());
        chosen.push(best.to_vec());
    }
    chosen
}

/// How many base ops the program ran for each dispatch that it would need.
pub fn ops_per_dispatch(table: &[Vec<Op>], program: &Counted) -> f64 {
    let table = Table::from_iter(table.iter().cloned());
    let stretch = |uses: &Vec<Use>| Stretch {
        ops: uses.iter().map(|op| op.op).collect(),
        weights: uses.iter().map(|op| op.runs as f64).collect(),
    };
    let dispatches: f64 = program.stretches.iter().map(|uses| stretch(uses).cost(&table, &[])).sum();
    program.stretches.iter().flatten().map(|op| op.runs as f64).sum::<f64>() / dispatches
}
