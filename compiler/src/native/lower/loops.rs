//! What stays known inside a loop that has one way in: the slots that it leaves alone, and the range of its index.

use std::ops::RangeInclusive;

use cranelift_codegen::ir::Value;
use ttc_lang::ir::{Inst, Label, Slot};

use super::Lowering;
use super::range::Range;
use super::slots::{used, written};
use super::stack::Kind::Cells;

/// Loops inside more than this many others get no invariants. Finding them reads the whole loop, so without a bound a
/// nest would take quadratic time.
const MAX_NESTING: usize = 32;

/// Facts from the edge into a loop that hold on every iteration.
#[derive(Clone, Debug)]
pub struct Invariants {
    steps: RangeInclusive<usize>,
    slots: Vec<(Slot, Value)>,
    index: Option<(Slot, Range)>,
}

impl Lowering<'_, '_> {
    /// The invariants, if the edge that is being made is the only way into a loop at this label.
    pub(super) fn find_invariants(&mut self, header: Label) -> Option<Invariants> {
        let arrivals = self.analysis.labels[header];
        let span = arrivals.position..=arrivals.loop_end?;
        if self.loops.iter().filter(|outer| outer.steps.contains(span.start())).count() > MAX_NESTING {
            return None;
        }
        let insts = || self.body.steps[span.clone()].iter().map(|step| step.inst);

        let sealed = insts().skip(1).all(|inst| match inst {
            Inst::Label(label) => self.analysis.labels[label]
                .sources
                .is_none_or(|(first, last)| span.contains(&first) && span.contains(&last)),
            _ => true,
        });
        if !sealed || arrivals.edges - arrivals.back_edges != 1 {
            return None;
        }

        let mut changed: Vec<Slot> = insts().filter_map(written).collect();
        changed.sort_unstable();
        let mut steady: Vec<Slot> =
            insts().filter(|inst| !matches!(inst, Inst::FGet(_))).flat_map(used).collect();
        steady.retain(|&slot| changed.binary_search(&slot).is_err() && !self.spilled.contains(slot));
        steady.sort_unstable();
        steady.dedup();

        let counter = match self.body.steps[span.end() - 1..=*span.end()] {
            [_, last] if let Inst::Loop(slot, _) = last.inst => Some(slot),
            [step, last] if let (Inst::Lit(1..), Inst::PlusLoop(slot, _)) = (step.inst, last.inst) => {
                Some(slot)
            }
            _ => None,
        };
        let only_counted = |slot: &Slot| changed.iter().filter(|&other| other == slot).count() == 1;
        let counter = counter
            .filter(|&slot| !self.spilled.contains(slot))
            .filter(|slot| arrivals.back_edges == 1 && only_counted(slot) && steady.contains(&slot.limit()));
        Some(Invariants {
            steps: span.clone(),
            index: counter.and_then(|slot| Some((slot, self.index_range(slot)?))),
            slots: steady.into_iter().map(|slot| (slot, self.read_slot(Cells, slot))).collect(),
        })
    }

    /// An index that starts under its limit and counts up stays under it.
    pub(super) fn index_range(&mut self, slot: Slot) -> Option<Range> {
        let [start, limit] = [slot, slot.limit()].map(|slot| self.read_slot(Cells, slot));
        let (starts, limits) = (self.range(start), self.range(limit));
        let [start, limit] = [start, limit].map(|value| self.original(value));
        let differ =
            self.state.different.is_some_and(|pair| pair == [start, limit] || pair == [limit, start]);
        let under =
            starts.high < limits.low || (differ && starts.high == limits.low && starts.low < limits.high);
        under.then(|| Range { low: starts.low, high: limits.high - 1 })
    }

    /// Whether the index of the loop that the current step closes is known to be under its limit.
    pub(super) fn stays_under_limit(&self, slot: Slot) -> bool {
        let counts = |invariants: &Invariants| invariants.index.is_some_and(|(index, _)| index == slot);
        self.loops.iter().any(|invariants| *invariants.steps.end() == self.position && counts(invariants))
    }

    /// Starts a loop with its invariants.
    pub(super) fn assume(&mut self, mut invariants: Invariants) {
        for &(slot, value) in &invariants.slots {
            self.write_slot(Cells, slot, value);
        }
        if let Some((slot, range)) = invariants.index {
            let index = self.read_slot(Cells, slot);
            self.ranges[index] = range;
            invariants.slots.push((slot, index));
        }
        self.loops.retain(|outer| outer.steps.contains(invariants.steps.start()));
        self.loops.push(invariants);
    }

    /// The value that a slot has all through an iteration of a loop around the current step. Asking its variable from
    /// beyond an inner loop would give a new value, about which nothing is known.
    pub(super) fn steady_value(&self, slot: Slot) -> Option<Value> {
        let around = self.loops.iter().filter(|invariants| invariants.steps.contains(&self.position));
        around
            .flat_map(|invariants| &invariants.slots)
            .find(|&&(steady, _)| steady == slot)
            .map(|&(_, value)| value)
    }
}
