//! Loop versioning. It finds the counted loops whose addresses move in equal strides, so that checking the first and the last checks all.
//!
//! A fault must still come in its own iteration, after the stores before it. So such a loop is there twice: a *fast* copy
//! without those checks, and a *checked* one as it was. A guard before them chooses.

mod iteration;
mod sum;

use std::ops::Range;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use ttc_lang::ir::{Body, Inst, Label, Slot, Step};
use ttc_runtime::internal::cell::Cell;

use self::iteration::Iteration;
pub use self::sum::{Sum, Term};

/// The longest loop that is copied, and the most that are copied in one word.
const MAX_STEPS: usize = 120;
const MAX_LOOPS: usize = 8;

/// Steps, strides and the distance from an index to its limit are under this, so no product of two wraps.
pub const MAX_DISTANCE: Cell = 1 << 30;

/// Bytes that a loop reaches in each iteration, at distances from one address.
#[derive(Clone, Debug)]
pub struct StridedAccess {
    /// The address in the first iteration. It has no constant.
    pub first: Sum,
    pub bytes: Range<Cell>,
    /// What it moves by in each iteration, if the step is a constant. Otherwise, for each unit that the index moves.
    pub stride: Cell,
    /// The steps of the fast copy that reach them.
    pub steps: Vec<usize>,
}

/// A loop that is there twice.
#[derive(Clone, Debug)]
pub struct VersionedLoop {
    /// The jump to the checked copy, which stands for the guard.
    pub guard: usize,
    /// The steps of that copy.
    pub checked: Range<usize>,
    /// The step that closes the fast copy.
    pub close: usize,
    pub index: Slot,
    /// What each iteration adds to the index. Its terms never change.
    pub step: Sum,
    pub accesses: Vec<StridedAccess>,
}

/// Whether a loop is entered only from the step before it, and has no other jump backwards.
fn is_plain(body: &Body, positions: &[u32], head: usize, close: usize) -> bool {
    body.steps.iter().enumerate().filter(|&(index, _)| index != close).all(|(index, step)| {
        step.inst.target().map(|label| positions[label.index()] as usize).is_none_or(|target| {
            if (head..close).contains(&index) { target > index } else { !(head..close).contains(&target) }
        })
    })
}

/// The step and the accesses of a loop whose label is at `head`, with the steps counted from there.
fn find_accesses(body: &Body, head: usize, close: usize, index: Slot) -> Option<(Sum, Vec<StridedAccess>)> {
    let iteration = Iteration::of(&body.steps[head..close], body.steps[close].inst)?;
    let counting = [index, index.limit()].map(Term::Slot);
    let steady = iteration.step.terms.keys().chain(&counting).all(|&term| iteration.change(term) == Some(0));
    let step = iteration.step.as_constant();
    if !steady
        || iteration.step.terms.contains_key(&counting[0])
        || step.is_some_and(|step| !(1..MAX_DISTANCE).contains(&step))
    {
        return None;
    }
    let is_small = |cell: &Cell| (-MAX_DISTANCE..MAX_DISTANCE).contains(cell);
    let stride = |address: &Sum| {
        address.terms.iter().try_fold(0, |stride: Cell, (&term, &factor)| {
            let change = match term == counting[0] {
                true => step.unwrap_or(1),
                false => iteration.change(term).filter(|&change| change == 0 || step.is_some())?,
            };
            Some(stride.wrapping_add(factor.wrapping_mul(change)))
        })
    };
    let mut accesses: Vec<StridedAccess> = Vec::new();
    for (number, address, bytes) in &iteration.accesses {
        let Some(stride) = stride(address).filter(is_small) else { continue };
        if address.terms.is_empty() || !is_small(&address.constant) {
            continue;
        }
        let (first, bytes) =
            (Sum { constant: 0, ..address.clone() }, address.constant..address.constant + *bytes as Cell);
        match accesses.iter_mut().find(|access| access.first == first) {
            Some(access) => {
                access.bytes = access.bytes.start.min(bytes.start)..access.bytes.end.max(bytes.end);
                access.steps.push(*number);
            }
            None => accesses.push(StridedAccess { first, bytes, stride, steps: vec![*number] }),
        }
    }
    (!accesses.is_empty()).then_some((iteration.step, accesses))
}

/// A body with each such loop twice, if it has any.
pub fn version_loops(body: &Body) -> Option<(Body, Vec<VersionedLoop>)> {
    let positions = body.label_positions();
    let (mut new, mut versioned_loops) =
        (Body { labels: body.labels, slots: body.slots, ..Body::default() }, Vec::new());
    let mut copied = 0;
    for (close, &last) in body.steps.iter().enumerate() {
        let (Inst::Loop(index, label) | Inst::PlusLoop(index, label)) = last.inst else { continue };
        let head = positions[label.index()] as usize;
        let suits =
            (copied..close).contains(&head) && close - head <= MAX_STEPS && versioned_loops.len() < MAX_LOOPS;
        let Some((step, mut accesses)) = suits.then(|| find_accesses(body, head, close, index)).flatten()
        else {
            continue;
        };
        if !is_plain(body, &positions, head, close) {
            continue;
        }

        let steps = &body.steps[head..=close];
        let placed = steps
            .iter()
            .filter_map(|step| if let Inst::Label(label) = step.inst { Some(label) } else { None });
        let renamed: FxHashMap<Label, Label> = placed.map(|label| (label, new.new_label())).collect();
        let (here, after) = (|inst| Step { inst, ..last }, new.new_label());
        new.steps.extend(&body.steps[copied..head]);
        new.steps.extend([Inst::Lit(0), Inst::JumpIfNonZero(renamed[&label])].map(here));
        let fast = new.steps.len();
        accesses.iter_mut().flat_map(|access| &mut access.steps).for_each(|number| *number += fast);
        new.steps.extend(steps.iter().copied().chain([here(Inst::Jump(after))]));
        let checked = new.steps.len();
        for &(mut step) in steps {
            let label = match &mut step.inst {
                Inst::Label(label) => Some(label),
                inst => inst.target_mut(),
            };
            label.into_iter().for_each(|label| *label = *renamed.get(label).unwrap_or(label));
            new.steps.push(step);
        }
        new.steps.extend([Inst::Jump(after), Inst::Label(after)].map(here));
        let checked = checked..new.steps.len() - 1;
        versioned_loops.push(VersionedLoop {
            guard: fast - 1,
            close: checked.start - 2,
            checked,
            index,
            step,
            accesses,
        });
        copied = close + 1;
    }
    (!versioned_loops.is_empty()).then(|| {
        new.steps.extend(&body.steps[copied..]);
        (Body { sites: body.sites.clone(), ..new }, versioned_loops)
    })
}
