//! The state of the paths that reach a step at one pair of depths. Pairs are cells, then floats.

use std::array;

use super::values::{Facts, Term, Terms, Value};

/// The values of this many cells at the top of the stack are followed.
const WINDOW: usize = 24;

/// A word of the source on the way to a step.
#[derive(Clone, Copy)]
pub struct Footprint {
    pub step: usize,
    /// The depths before it.
    pub depth: [i32; 2],
    pub previous: Option<usize>,
}

/// A turn of a loop that ended at a depth at which the loop had not been.
#[derive(Clone, Copy)]
pub struct Drift {
    /// The last footprint of the turn, and the depths after it.
    pub footprint: Option<usize>,
    pub depth: [i32; 2],
    pub change: [i32; 2],
}

#[derive(Clone, Default)]
pub struct Path {
    /// Counted from the start of the word.
    pub depth: [i32; 2],
    /// The most items from before the word that one of the paths needs.
    pub most: [i32; 2],
    /// The items that all of them need.
    pub least: [i32; 2],
    pub facts: Facts,
    pub slots: Vec<Value>,
    /// The latest footprint of one of the paths.
    pub footprint: Option<usize>,
    pub drift: Option<Drift>,
    /// Whether it has been through a word that has a warning of its own.
    pub excused: bool,
    cells: Vec<Value>,
}

impl Path {
    /// Notes that a step needs items on each stack: all of its own paths `least`, and some `most`.
    pub fn need(&mut self, least: [i32; 2], most: [i32; 2]) {
        self.least = array::from_fn(|stack| self.least[stack].max(least[stack] - self.depth[stack]));
        self.most = array::from_fn(|stack| self.most[stack].max(most[stack] - self.depth[stack]));
    }

    pub fn pop(&mut self, terms: &mut Terms) -> Value {
        self.need([1, 0], [1, 0]);
        self.depth[0] -= 1;
        self.cells.pop().unwrap_or_else(|| terms.symbol(Term::Unknown))
    }

    /// Pops several cells, deepest first.
    pub fn take(&mut self, count: usize, terms: &mut Terms) -> Vec<Value> {
        let mut values: Vec<_> = (0..count).map(|_| self.pop(terms)).collect();
        values.reverse();
        values
    }

    pub fn push(&mut self, value: Value) {
        if self.cells.len() == WINDOW {
            self.cells.remove(0);
        }
        self.cells.push(value);
        self.depth[0] += 1;
    }

    pub fn top(&self) -> Option<Value> {
        self.cells.last().copied()
    }

    /// Changes the depths, and forgets the values of the `touched` cells at the top.
    pub fn shift(&mut self, touched: i32, net: [i32; 2], terms: &mut Terms) {
        self.cells.truncate(self.cells.len().saturating_sub(touched as usize));
        let left = (touched + net[0]).max(0) as usize;
        self.cells.extend((0..left.min(WINDOW)).map(|_| terms.symbol(Term::Unknown)));
        self.cells.drain(..self.cells.len().saturating_sub(WINDOW));
        self.depth = array::from_fn(|stack| self.depth[stack] + net[stack]);
    }

    /// Forgets every value, so that each branch can go either way.
    pub fn forget(&mut self, terms: &mut Terms) {
        self.cells.clear();
        self.slots.fill_with(|| terms.symbol(Term::Unknown));
        self.facts = Facts::default();
    }

    /// Takes in other paths that reach a step at the same depths, and tells whether that changed anything.
    pub fn meet(&mut self, other: &Path, step: usize, terms: &mut Terms) -> bool {
        let before = self.clone();
        self.facts.meet(&other.facts);
        self.cells.drain(..self.cells.len().saturating_sub(other.cells.len()));
        let cells = (0..).zip(self.cells.iter_mut().rev().zip(other.cells.iter().rev()));
        let slots = (1..).map(|nth: isize| -nth).zip(self.slots.iter_mut().zip(&other.slots));
        for (nth, (own, &theirs)) in cells.chain(slots).filter(|(_, (own, theirs))| **own != **theirs) {
            let truths = (before.facts.truth(*own, terms), other.facts.truth(theirs, terms));
            *own = terms.symbol(Term::Meeting(step, self.depth, nth));
            match truths {
                (Some(ours), Some(theirs)) if ours == theirs => _ = self.facts.assume(*own, ours, terms),
                _ => self.facts.forget(*own),
            }
        }
        self.most = array::from_fn(|stack| self.most[stack].max(other.most[stack]));
        self.least = array::from_fn(|stack| self.least[stack].min(other.least[stack]));
        self.excused |= other.excused;
        if self.most != before.most {
            self.footprint = other.footprint;
        }
        (&self.cells, &self.slots, self.most, self.least)
            != (&before.cells, &before.slots, before.most, before.least)
            || self.facts.count() != before.facts.count()
    }
}
