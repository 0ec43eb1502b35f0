//! Removes slots that are not worth having: those that nothing reads, and those that only hold a cell for
//! a moment, as in `>r + r>`.

use cranelift_entity::EntityRef;
use ttc_lang::ir::{Body, Inst, Slot, Step};
use ttc_runtime::internal::op::{Op, Purity};

use super::shape::Shape;
use super::{Target, liveness, shuffle};

/// How far apart a `Set` and its only `Get` may be for the cell to stay on the stack.
const MAX_SPAN: usize = 12;

/// Takes slot traffic out of a word whose checks have been hoisted. True if there was any to take.
pub fn remove(body: &mut Body, target: Target) -> bool {
    if body.slots == 0 {
        return false;
    }
    let mut changed = false;
    let mut steps = Vec::with_capacity(body.steps.len());
    for (&step, live) in body.steps.iter().zip(liveness::live_after(body)) {
        let inst = match step.inst {
            Inst::Set(slot) if !live.contains(slot) => Inst::Op(Op::Drop),
            Inst::FSet(slot) if !live.contains(slot) => Inst::Op(Op::FDrop),
            Inst::Get(slot) if !live.contains(slot) && keep_on_stack(&mut steps, slot, target).is_some() => {
                changed = true;
                continue;
            }
            Inst::FGet(slot) if !live.contains(slot) && just_set_float(&steps, slot) => {
                steps.pop();
                changed = true;
                continue;
            }
            inst => inst,
        };
        changed |= inst != step.inst;
        steps.push(Step { inst, ..step });
    }
    body.steps = steps;
    changed
}

/// Whether the code ends by setting a slot to a float that is sure to be there.
fn just_set_float(steps: &[Step], slot: Slot) -> bool {
    matches!(steps, [.., before, set] if set.inst == Inst::FSet(slot) && Shape::of(before.inst).floats.leaves > 0)
}

/// Instead of the last `Get` of a slot, leaves its cell under the items of the code since its `Set`.
/// Any other `Get` of it becomes a copy from there.
fn keep_on_stack(steps: &mut Vec<Step>, slot: Slot, target: Target) -> Option<()> {
    let span = steps.iter().rev().take(MAX_SPAN + 1).position(|step| step.inst == Inst::Set(slot))?;
    let set = steps.len() - 1 - span;
    let (mut takes, mut leaves) = (0, 0);
    for step in &steps[set + 1..] {
        let shape = Shape::of(step.inst);
        // The cells that a `Need` asks for are not sure to be there at the `Set`.
        if shape.purity > Purity::Faulting || matches!(step.inst, Inst::Need(_)) {
            return None;
        }
        takes += shape.takes.saturating_sub(leaves);
        leaves = leaves.saturating_sub(shape.takes) + shape.leaves;
    }
    let (bury, dig) = (shuffle::bury(takes)?, shuffle::dig(leaves)?);
    // `-rot` and `rot` move three cells each: together they cost more than the slot.
    let most = if target == Target::Threaded { 3 } else { 0 };
    if takes + leaves > most {
        return None;
    }

    let mut above = takes;
    for step in &mut steps[set + 1..] {
        let shape = Shape::of(step.inst);
        if step.inst == Inst::Get(slot) {
            step.inst = shuffle::pick(above as u8);
        }
        above = above + shape.leaves - shape.takes;
    }
    let site = steps[set].site;
    steps.splice(set..=set, bury.iter().map(|&inst| Step { inst, site }));
    let site = steps.last().map_or(site, |step| step.site);
    steps.extend(dig.iter().map(|&inst| Step { inst, site }));
    Some(())
}

/// The slot that an instruction names, to be changed.
pub fn slot_mut(inst: &mut Inst) -> Option<&mut Slot> {
    match inst {
        Inst::Get(slot)
        | Inst::Set(slot)
        | Inst::FGet(slot)
        | Inst::FSet(slot)
        | Inst::Loop(slot, _)
        | Inst::PlusLoop(slot, _) => Some(slot),
        _ => None,
    }
}

/// Numbers the slots from zero, without gaps. They keep their order, so a limit stays next to its index.
pub fn renumber(body: &mut Body) {
    let mut numbers = vec![0; body.slots as usize];
    for step in &mut body.steps {
        if let Inst::Loop(slot, _) | Inst::PlusLoop(slot, _) = step.inst {
            numbers[slot.limit().index()] = 1;
        }
        if let Some(slot) = slot_mut(&mut step.inst) {
            numbers[slot.index()] = 1;
        }
    }
    body.slots = 0;
    for number in &mut numbers {
        body.slots += std::mem::replace(number, body.slots);
    }
    for slot in body.steps.iter_mut().filter_map(|step| slot_mut(&mut step.inst)) {
        *slot = Slot::from_u32(numbers[slot.index()]);
    }
}
