//! Finds the counted loops whose addresses move in equal strides, so that checking the first and the last checks all.
//!
//! A fault must still come in its own round, after the stores before it. So such a loop is there twice: a *quick* copy
//! without those checks, and a *careful* one as it was. A guard before them chooses.

mod round;
mod sum;

use std::ops::Range;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use ttc_lang::ir::{Body, Inst, Label, Slot, Step};
use ttc_runtime::internal::cell::Cell;

use self::round::Round;
pub use self::sum::{Sum, Term};

/// The longest loop that is copied, and the most that are copied in one word.
const MAX_STEPS: usize = 120;
const MAX_LOOPS: usize = 8;

/// Steps, strides and the distance from an index to its limit are under this, so no product of two wraps.
pub const MAX_DISTANCE: Cell = 1 << 30;

/// Bytes that a loop reaches in each round, at distances from one address.
#[derive(Clone, Debug)]
pub struct Sweep {
    /// The address in the first round. It has no constant.
    pub first: Sum,
    pub bytes: Range<Cell>,
    /// What it moves by in each round, if the step is a constant. Otherwise, for each unit that the index moves.
    pub stride: Cell,
    /// The steps of the quick copy that reach them.
    pub steps: Vec<usize>,
}

/// A loop that is there twice.
#[derive(Clone, Debug)]
pub struct Twin {
    /// The jump to the careful copy, which stands for the guard.
    pub guard: usize,
    /// The steps of that copy.
    pub careful: Range<usize>,
    /// The step that closes the quick copy.
    pub close: usize,
    pub index: Slot,
    /// What each round adds to the index. Its terms never change.
    pub step: Sum,
    pub sweeps: Vec<Sweep>,
}

/// Whether a loop is entered only from the step before it, and has no other jump backwards.
fn is_plain(body: &Body, positions: &[u32], head: usize, close: usize) -> bool {
    body.steps.iter().enumerate().filter(|&(index, _)| index != close).all(|(index, step)| {
        step.inst.target().map(|label| positions[label.index()] as usize).is_none_or(|target| {
            if (head..close).contains(&index) { target > index } else { !(head..close).contains(&target) }
        })
    })
}

/// The step and the sweeps of a loop whose label is at `head`, with the steps counted from there.
fn survey(body: &Body, head: usize, close: usize, index: Slot) -> Option<(Sum, Vec<Sweep>)> {
    let round = Round::of(&body.steps[head..close], body.steps[close].inst)?;
    let counting = [index, index.limit()].map(Term::Slot);
    let steady = round.step.terms.keys().chain(&counting).all(|&term| round.change(term) == Some(0));
    let step = round.step.as_constant();
    if !steady
        || round.step.terms.contains_key(&counting[0])
        || step.is_some_and(|step| !(1..MAX_DISTANCE).contains(&step))
    {
        return None;
    }
    let is_small = |cell: &Cell| (-MAX_DISTANCE..MAX_DISTANCE).contains(cell);
    let stride = |address: &Sum| {
        address.terms.iter().try_fold(0, |stride: Cell, (&term, &factor)| {
            let change = match term == counting[0] {
                true => step.unwrap_or(1),
                false => round.change(term).filter(|&change| change == 0 || step.is_some())?,
            };
            Some(stride.wrapping_add(factor.wrapping_mul(change)))
        })
    };
    let mut sweeps: Vec<Sweep> = Vec::new();
    for (number, address, bytes) in &round.accesses {
        let Some(stride) = stride(address).filter(is_small) else { continue };
        if address.terms.is_empty() || !is_small(&address.constant) {
            continue;
        }
        let (first, bytes) =
            (Sum { constant: 0, ..address.clone() }, address.constant..address.constant + *bytes as Cell);
        match sweeps.iter_mut().find(|sweep| sweep.first == first) {
            Some(sweep) => {
                sweep.bytes = sweep.bytes.start.min(bytes.start)..sweep.bytes.end.max(bytes.end);
                sweep.steps.push(*number);
            }
            None => sweeps.push(Sweep { first, bytes, stride, steps: vec![*number] }),
        }
    }
    (!sweeps.is_empty()).then_some((round.step, sweeps))
}

/// A body with each such loop twice, if it has any.
pub fn double(body: &Body) -> Option<(Body, Vec<Twin>)> {
    let positions = body.label_positions();
    let (mut new, mut twins) =
        (Body { labels: body.labels, slots: body.slots, ..Body::default() }, Vec::new());
    let mut copied = 0;
    for (close, &last) in body.steps.iter().enumerate() {
        let (Inst::Loop(index, label) | Inst::PlusLoop(index, label)) = last.inst else { continue };
        let head = positions[label.index()] as usize;
        let suits = (copied..close).contains(&head) && close - head <= MAX_STEPS && twins.len() < MAX_LOOPS;
        let Some((step, mut sweeps)) = suits.then(|| survey(body, head, close, index)).flatten() else {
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
        let quick = new.steps.len();
        sweeps.iter_mut().flat_map(|sweep| &mut sweep.steps).for_each(|number| *number += quick);
        new.steps.extend(steps.iter().copied().chain([here(Inst::Jump(after))]));
        let careful = new.steps.len();
        for &(mut step) in steps {
            let label = match &mut step.inst {
                Inst::Label(label) => Some(label),
                inst => inst.target_mut(),
            };
            label.into_iter().for_each(|label| *label = *renamed.get(label).unwrap_or(label));
            new.steps.push(step);
        }
        new.steps.extend([Inst::Jump(after), Inst::Label(after)].map(here));
        let careful = careful..new.steps.len() - 1;
        twins.push(Twin { guard: quick - 1, close: careful.start - 2, careful, index, step, sweeps });
        copied = close + 1;
    }
    (!twins.is_empty()).then(|| {
        new.steps.extend(&body.steps[copied..]);
        (Body { sites: body.sites.clone(), ..new }, twins)
    })
}
