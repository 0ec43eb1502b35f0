//! Finds where the value in a slot will still be read.

use cranelift_entity::EntityRef;
use ttc_lang::ir::{Body, Inst, Slot, Step};

/// A set of slots. Those from the 64th on are not followed, and count as members of every set.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Slots(u64);

impl Slots {
    fn bit(slot: Slot) -> u64 {
        1u64.checked_shl(slot.as_u32()).unwrap_or(0)
    }

    /// Whether the slot is in the set.
    pub fn contains(self, slot: Slot) -> bool {
        self.0 & Slots::bit(slot) == Slots::bit(slot)
    }

    /// The live slots before an instruction, given those after it.
    fn before(self, inst: Inst) -> Slots {
        Slots(match inst {
            Inst::Get(slot) | Inst::FGet(slot) => self.0 | Slots::bit(slot),
            Inst::Set(slot) | Inst::FSet(slot) => self.0 & !Slots::bit(slot),
            Inst::Loop(slot, _) | Inst::PlusLoop(slot, _) => {
                self.0 | Slots::bit(slot) | Slots::bit(slot.limit())
            }
            _ => self.0,
        })
    }
}

/// The slots that are live after each step. A set can grow only 64 times, so the work is linear.
pub fn live_after(body: &Body) -> Vec<Slots> {
    // The jumps to each label form a list: `latest` has its head, and `earlier` its links.
    let mut latest = vec![None; body.labels as usize];
    let link = |(position, step): (usize, &Step)| latest[step.inst.target()?.index()].replace(position);
    let earlier: Vec<Option<usize>> = body.steps.iter().enumerate().map(link).collect();

    let mut live = vec![Slots::default(); body.steps.len()];
    let mut pending: Vec<usize> = (0..live.len()).collect();
    while let Some(position) = pending.pop() {
        let inst = body.steps[position].inst;
        let before = live[position].before(inst);
        let previous = position.checked_sub(1).filter(|&previous| body.steps[previous].inst.falls_through());
        let jump = if let Inst::Label(label) = inst { latest[label.index()] } else { None };
        for source in previous.into_iter().chain(std::iter::successors(jump, |&jump| earlier[jump])) {
            if before.0 & !live[source].0 != 0 {
                live[source].0 |= before.0;
                if pending.last() != Some(&source) {
                    pending.push(source);
                }
            }
        }
    }
    live
}
