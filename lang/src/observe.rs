//! Lets a tool watch the evaluator. A run is compiled once with the hooks and once without, so that one that nobody
//! watches pays nothing.

use std::cell::RefCell;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::stop::Stop;

use crate::engine::{Engine, System};
use crate::evaluator::{Evaluator, Hooks, Position};
use crate::ir::WordId;
use crate::loader::Inspector;

/// The innermost word at one of its steps.
pub struct Moment<'a> {
    /// The word.
    pub word: WordId,
    /// The index of the step.
    pub step: usize,
    /// The word's slots.
    pub slots: &'a [Cell],
    /// Memory and the stacks.
    pub machine: &'a mut Machine,
    /// Names and sources.
    pub inspector: Inspector<'a>,
}

/// A tool that follows a run. The calls of runs inside one another nest like any others.
pub trait Observer {
    /// A word starts.
    fn enter(&mut self, word: WordId, inspector: &Inspector);

    /// A step is about to run. An error takes the place of the step.
    fn step(&mut self, moment: &mut Moment) -> Result<(), Stop>;

    /// A step has thrown, and nothing has unwound yet.
    fn thrown(&mut self, _code: Cell, _moment: &mut Moment) {}

    /// The innermost word has returned, or a throw has left it.
    fn leave(&mut self);
}

fn moment<'a>(at: Position<'a>, machine: &'a mut Machine, system: &'a mut dyn System) -> Option<Moment<'a>> {
    Some(Moment {
        word: at.word?,
        step: at.step,
        slots: at.slots,
        machine,
        inspector: Inspector::of(system)?,
    })
}

impl<O: Observer> Hooks for &RefCell<O> {
    fn enter(self, word: Option<WordId>, system: &mut dyn System) {
        if let Some((word, inspector)) = word.zip(Inspector::of(system)) {
            self.borrow_mut().enter(word, &inspector);
        }
    }

    fn step(self, at: Position, machine: &mut Machine, system: &mut dyn System) -> Result<(), Stop> {
        moment(at, machine, system).map_or(Ok(()), |mut moment| self.borrow_mut().step(&mut moment))
    }

    fn thrown(self, code: Cell, at: Position, machine: &mut Machine, system: &mut dyn System) {
        if let Some(mut moment) = moment(at, machine, system) {
            self.borrow_mut().thrown(code, &mut moment);
        }
    }

    fn leave(self) {
        self.borrow_mut().leave();
    }
}

/// The evaluator with an observer, as an engine for a loader.
pub struct Observed<O> {
    evaluator: Evaluator,
    /// It is borrowed only while it is being told something.
    pub observer: RefCell<O>,
}

impl<O: Observer> Observed<O> {
    /// An engine that tells the observer of every step.
    pub fn new(observer: O) -> Observed<O> {
        Observed { evaluator: Evaluator::default(), observer: RefCell::new(observer) }
    }
}

impl<O: Observer> Engine for Observed<O> {
    fn run(&self, word: WordId, machine: &mut Machine, system: &mut dyn System) -> Result<(), Stop> {
        self.evaluator.run_with(&self.observer, word, machine, system)
    }
}
