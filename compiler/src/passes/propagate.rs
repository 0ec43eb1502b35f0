//! Where a slot is sure to hold a literal, an xt or a copy of another slot, uses that instead.
//!
//! Inlining a word with locals leaves many such slots.

use std::collections::BTreeSet;

use cranelift_entity::EntityRef;
use ttc_lang::ir::{Body, Inst, Slot, Step};

/// How many slots are followed at once. It bounds how often a label is revisited.
const MAX_FACTS: usize = 12;

/// Slots, each with an instruction that pushes what it holds.
#[derive(Clone, Default)]
struct Facts(Vec<(Slot, Inst)>);

impl Facts {
    fn resolve(&self, inst: Inst) -> Inst {
        self.0.iter().find(|&&(slot, _)| inst == Inst::Get(slot)).map_or(inst, |&(_, value)| value)
    }

    fn pass(&mut self, previous: Option<&Step>, inst: Inst) {
        let (Inst::Set(slot) | Inst::FSet(slot) | Inst::Loop(slot, _) | Inst::PlusLoop(slot, _)) = inst
        else {
            return;
        };
        self.0.retain(|&(known, value)| known != slot && value != Inst::Get(slot));
        if let Some(previous) = previous.filter(|previous| is_copy(previous.inst, inst)) {
            if self.0.len() == MAX_FACTS {
                self.0.remove(0);
            }
            self.0.push((slot, previous.inst));
        }
    }

    /// Keeps what also holds on another path to a label. True if the label must be looked at again.
    fn arrive(&self, at_label: &mut Option<Facts>) -> bool {
        let Some(Facts(known)) = at_label else {
            *at_label = Some(self.clone());
            return true;
        };
        let before = known.len();
        known.retain(|fact| self.0.contains(fact));
        known.len() < before
    }
}

fn is_copy(source: Inst, destination: Inst) -> bool {
    match (source, destination) {
        (Inst::Get(from), Inst::Set(to)) => from != to,
        (Inst::Lit(_) | Inst::Token(_), Inst::Set(_)) => true,
        _ => false,
    }
}

/// Replaces the `Get`s whose value is known. True if there were any.
pub fn copies(body: &mut Body) -> bool {
    if body.slots == 0 || !body.steps.windows(2).any(|pair| is_copy(pair[0].inst, pair[1].inst)) {
        return false;
    }
    let mut at_labels = solve(body);
    let (mut facts, mut previous, mut changed) = (Facts::default(), None, false);
    for step in &mut body.steps {
        if let Inst::Label(label) = step.inst {
            facts = at_labels[label.index()].take().unwrap_or_default();
        }
        let original = *step;
        step.inst = facts.resolve(step.inst);
        changed |= *step != original;
        facts.pass(previous.as_ref(), original.inst);
        previous = Some(original);
    }
    changed
}

/// The facts that hold at each label that can be reached.
fn solve(body: &Body) -> Vec<Option<Facts>> {
    let positions = body.label_positions();
    let mut at_labels = vec![None; positions.len()];
    // Labels are taken in the order of the code, so that few are visited twice.
    let mut pending = BTreeSet::from([0]);
    while let Some(start) = pending.pop_first() {
        let mut previous = body.steps[..start].last();
        let mut facts: Facts = match previous.map(|step| step.inst) {
            Some(Inst::Label(label)) => at_labels[label.index()].clone().unwrap_or_default(),
            _ => Facts::default(),
        };
        for step in &body.steps[start..] {
            facts.pass(previous.replace(step), step.inst);
            let next = if let Inst::Label(label) = step.inst { Some(label) } else { None };
            if let Some(label) = next.or(step.inst.target())
                && facts.arrive(&mut at_labels[label.index()])
            {
                pending.insert(positions[label.index()] as usize + 1);
            }
            if next.is_some() || !step.inst.falls_through() {
                break;
            }
        }
    }
    at_labels
}
