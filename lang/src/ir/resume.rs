//! The rest of a word that is under way, as a word of its own, so that another back end can take over in a loop.

use std::ops::RangeInclusive;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashSet;
use ttc_runtime::internal::cell::Cell;

use super::{Body, Inst, Label, Slot, Step};

/// The most loops of a nest that are given a copy.
const MAX_COPIES: usize = 3;

impl Body {
    /// Code that goes on from the header of a loop, with these bits in the slots.
    ///
    /// A jump into the middle of a nest would give its loops two entries, which defeats optimisers. So the iteration
    /// that is under way of each outer loop is finished in a copy, and the next starts at that loop's own header.
    pub fn resumed_at(&self, header: Label, slots: &[Cell]) -> Body {
        let positions = self.label_positions();
        let start = positions[header.index()] as usize;
        let mut spans = self.loops_around(start, &positions);
        spans.truncate(MAX_COPIES);
        spans.push(0..=self.steps.len() - 1);

        let mut rest = Body { steps: Vec::new(), labels: 0, ..self.clone() };
        let plain = |inst| Step { inst, site: None.into() };
        let floats: FxHashSet<Inst> =
            self.steps.iter().map(|step| step.inst).filter(|inst| matches!(inst, Inst::FGet(_))).collect();
        for (slot, &bits) in (0..self.slots as usize).map(Slot::new).zip(slots) {
            rest.steps.extend(
                match floats.contains(&Inst::FGet(slot)) && self.reads_float(slot, start, &positions) {
                    true => [Inst::FLit(bits as u64), Inst::FSet(slot)].map(plain),
                    false => [Inst::Lit(bits), Inst::Set(slot)].map(plain),
                },
            );
        }

        // Each copy has its own labels, and then one for the step after each span.
        let stride = self.labels as usize + spans.len();
        let copy_with =
            |copy: usize, position: usize| (copy..spans.len()).find(|&copy| spans[copy].contains(&position));
        let moved = |copy: usize, label: Label| {
            let copy = copy_with(copy, positions[label.index()] as usize).unwrap_or(spans.len() - 1);
            Label::new(copy * stride + label.index())
        };
        let after = |copy: usize, span: usize| Label::new(copy * stride + self.labels as usize + span);
        rest.labels = (spans.len() * stride) as u32;
        rest.steps.push(plain(Inst::Jump(moved(0, header))));
        for (copy, span) in spans.iter().enumerate() {
            for position in span.clone() {
                let ended = (0..copy).filter(|&inner| spans[inner].end() + 1 == position);
                rest.steps.extend(ended.map(|inner| plain(Inst::Label(after(copy, inner)))));
                let mut step = self.steps[position];
                match &mut step.inst {
                    Inst::Label(label) => *label = moved(copy, *label),
                    inst => inst.target_mut().into_iter().for_each(|label| *label = moved(copy, *label)),
                }
                rest.steps.push(step);
            }
            rest.steps
                .extend(copy_with(copy, span.end() + 1).map(|outer| plain(Inst::Jump(after(outer, copy)))));
        }
        rest
    }

    /// For each loop around the one that starts at a step, innermost first: from the header of the loop within it,
    /// to its own last step.
    fn loops_around(&self, start: usize, positions: &[u32]) -> Vec<RangeInclusive<usize>> {
        let (mut spans, mut first) = (Vec::new(), start);
        for (position, step) in self.steps.iter().enumerate().skip(start) {
            if let Some(header) = step.inst.target().map(|label| positions[label.index()] as usize)
                && header < first
            {
                spans.push(first..=position);
                first = header;
            }
        }
        spans
    }

    /// Whether code from a step on reads a slot as a float before it sets it.
    fn reads_float(&self, slot: Slot, start: usize, positions: &[u32]) -> bool {
        let (mut seen, mut pending) = (vec![false; self.labels as usize], vec![start]);
        while let Some(first) = pending.pop() {
            for step in self.steps.get(first..).unwrap_or_default() {
                match step.inst {
                    Inst::FGet(read) if read == slot => return true,
                    Inst::Get(used) | Inst::Set(used) | Inst::FSet(used) if used == slot => break,
                    Inst::Label(label) if std::mem::replace(&mut seen[label.index()], true) => break,
                    inst => pending.extend(inst.target().map(|label| positions[label.index()] as usize)),
                }
                if !step.inst.falls_through() {
                    break;
                }
            }
        }
        false
    }
}
