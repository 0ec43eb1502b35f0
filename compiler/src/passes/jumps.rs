//! Jump threading, and the removal of code that nothing reaches.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use ttc_lang::ir::{Body, Inst, Label, Step};
use ttc_runtime::internal::op::Op;

use super::shape::{NOTHING, inverted, retargeted, sweep};

/// How many steps are searched for the end of a chain of jumps and labels. Chains may be circular.
const MAX_HOPS: usize = 16;

const DUP: Inst = Inst::Op(Op::Dup);
const DROP: Inst = Inst::Op(Op::Drop);

/// Simplifies the control flow of a word. True if anything changed.
pub fn thread(body: &mut Body) -> bool {
    if body.labels == 0 {
        let len = body.steps.iter().take_while(|step| step.inst.falls_through()).count();
        body.steps.truncate(len + 1);
        return false;
    }
    let mut positions = body.label_positions();
    let mut changed = shortcut(body, &positions);
    if positions.len() < body.labels as usize {
        positions = body.label_positions();
    }
    let uses = remove_unreachable(body, &positions, &mut changed);
    changed | straighten(body, uses)
}

/// Sends each jump to where it would end up. A literal that is only pushed to be tested decides the test.
fn shortcut(body: &mut Body, positions: &[u32]) -> bool {
    let mut changed = false;
    // Labels to be placed after conditional jumps, by the position of the jump.
    let mut sequels = FxHashMap::default();

    // Going backwards, a chain of forward jumps has already been shortened when its head is met.
    for index in (0..body.steps.len()).rev() {
        let inst = body.steps[index].inst;
        if let Some(label) = inst.target() {
            let (last, position) = follow(&body.steps, positions, label);
            // The step that closes a counted loop keeps going backwards.
            if position > index && matches!(inst, Inst::Loop(..) | Inst::PlusLoop(..)) {
                continue;
            }
            let exits = inst == Inst::Jump(label) && body.steps[position].inst == Inst::Exit;
            body.steps[index].inst = if exits { Inst::Exit } else { retargeted(inst, last) };
            changed |= body.steps[index].inst != inst;
        } else if let Inst::Lit(number) = inst
            && let next @ (Inst::Jump(label) | Inst::Label(label)) = body.steps[index + 1].inst
            && label.index() < positions.len()
        {
            let (_, position) = follow(&body.steps, positions, label);
            let keeps = body.steps[position].inst == DUP;
            let position = position + usize::from(keeps);
            let test @ (Inst::JumpIfZero(target) | Inst::JumpIfNonZero(target)) = body.steps[position].inst
            else {
                continue;
            };
            if keeps && next == Inst::Label(label) {
                continue;
            }
            let taken = (number == 0) == (test == Inst::JumpIfZero(target));
            let target =
                if taken { target } else { *sequels.entry(position).or_insert_with(|| body.new_label()) };
            body.steps[index + usize::from(keeps)].inst = Inst::Jump(target);
            changed = true;
        }
    }

    if !sequels.is_empty() {
        let steps = body.steps.iter().enumerate().flat_map(|(position, &step)| {
            let sequel = sequels.get(&position).map(|&label| Step { inst: Inst::Label(label), ..step });
            [step].into_iter().chain(sequel)
        });
        body.steps = steps.collect();
    }
    changed
}

/// The last label on the way from one through labels and jumps, and the position of the step after it.
fn follow(steps: &[Step], positions: &[u32], mut label: Label) -> (Label, usize) {
    let mut position = positions[label.index()] as usize + 1;
    for _ in 0..MAX_HOPS {
        match steps[position].inst {
            Inst::Label(next) | Inst::Jump(next) if next.index() < positions.len() => label = next,
            _ => break,
        }
        position = positions[label.index()] as usize + 1;
    }
    (label, position)
}

/// Gives the number of jumps that remain to each label.
fn remove_unreachable(body: &mut Body, positions: &[u32], changed: &mut bool) -> Vec<u32> {
    let mut uses = vec![0; positions.len()];
    let mut reached = vec![false; body.steps.len()];
    let mut pending = vec![0];
    while let Some(mut position) = pending.pop() {
        while !std::mem::replace(&mut reached[position], true) {
            let inst = body.steps[position].inst;
            if let Some(label) = inst.target() {
                uses[label.index()] += 1;
                pending.push(positions[label.index()] as usize);
            }
            position += usize::from(inst.falls_through());
        }
    }
    for (step, reached) in body.steps.iter_mut().zip(reached) {
        if !reached || matches!(step.inst, Inst::Label(label) if uses[label.index()] == 0) {
            step.inst = NOTHING;
            *changed = true;
        }
    }
    sweep(&mut body.steps);
    uses
}

/// Rewrites jumps over a few instructions.
fn straighten(body: &mut Body, mut uses: Vec<u32>) -> bool {
    let (mut len, mut changed) = (0, false);
    for index in 0..body.steps.len() {
        body.steps[len] = body.steps[index];
        len += 1;
        while let Some(shorter) = shorten(&mut body.steps[..len], &mut uses) {
            (len, changed) = (shorter, true);
        }
    }
    body.steps.truncate(len);
    changed
}

/// Rewrites the end of some code, and gives its new length.
fn shorten(steps: &mut [Step], uses: &mut [u32]) -> Option<usize> {
    let back = |count: usize| steps.iter().rev().nth(count).map_or(NOTHING, |step| step.inst);
    let last = back(0);
    let (len, code): (usize, &[Inst]) = match (back(1), last) {
        (_, Inst::Label(label)) if uses[label.index()] == 0 => (1, &[]),
        (join @ Inst::Label(_), Inst::Exit) if back(2) == Inst::Exit => (3, &[join, last]),
        (Inst::Jump(to), Inst::Label(label)) if to == label => (2, &[last]),
        (Inst::JumpIfZero(to) | Inst::JumpIfNonZero(to), Inst::Label(label)) if to == label => {
            (2, &[DROP, last])
        }
        (Inst::Jump(other), Inst::Label(label)) if back(2).target() == Some(label) => {
            (3, &[retargeted(inverted(back(2))?, other), last])
        }
        // `?dup if` and `?dup 0= if`, which become code with a fixed effect.
        (join @ Inst::Label(label), Inst::JumpIfZero(other) | Inst::JumpIfNonZero(other))
            if uses[label.index()] == 1 && [4, 3, 2].map(back) == [DUP, Inst::JumpIfZero(label), DUP] =>
        {
            match last {
                Inst::JumpIfZero(_) => (4, &[Inst::JumpIfNonZero(label), DROP, Inst::Jump(other), join]),
                _ => (4, &[last, DROP]),
            }
        }
        _ => return None,
    };
    // Only the first of the replaced steps can still underflow.
    let start = steps.len() - len;
    let site = steps[start].site;
    steps[start..].iter().filter_map(|step| step.inst.target()).for_each(|label| uses[label.index()] -= 1);
    code.iter().filter_map(|inst| inst.target()).for_each(|label| uses[label.index()] += 1);
    steps[start..].iter_mut().zip(code).for_each(|(step, &inst)| *step = Step { inst, site });
    Some(start + code.len())
}

/// Numbers the labels from zero, without gaps.
pub fn renumber(body: &mut Body) {
    let mut numbers = vec![None; body.labels as usize];
    let mut count = 0;
    for step in &mut body.steps {
        let label = match &mut step.inst {
            Inst::Label(label) => Some(label),
            inst => inst.target_mut(),
        };
        if let Some(label) = label {
            *label = *numbers[label.index()].get_or_insert_with(|| {
                count += 1;
                Label::new(count - 1)
            });
        }
    }
    body.labels = count as u32;
}
