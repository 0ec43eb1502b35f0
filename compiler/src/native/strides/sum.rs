//! Cells as sums of multiples of what a loop has at the start of an iteration. Like cells, they wrap.

use std::collections::BTreeMap;

use ttc_lang::ir::Slot;
use ttc_runtime::internal::cell::Cell;

/// A cell as an iteration finds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    /// The item that has this many above it.
    Item(usize),
    Slot(Slot),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sum {
    pub constant: Cell,
    /// No factor is zero.
    pub terms: BTreeMap<Term, Cell>,
}

impl Sum {
    pub fn constant(constant: Cell) -> Sum {
        Sum { constant, ..Sum::default() }
    }

    pub fn of(term: Term) -> Sum {
        Sum { constant: 0, terms: [(term, 1)].into() }
    }

    pub fn as_constant(&self) -> Option<Cell> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// Adds a multiple of another.
    pub fn plus(mut self, factor: Cell, other: &Sum) -> Sum {
        self.constant = self.constant.wrapping_add(factor.wrapping_mul(other.constant));
        for (&term, &own) in &other.terms {
            let total = self.terms.entry(term).or_insert(0);
            *total = total.wrapping_add(factor.wrapping_mul(own));
        }
        self.terms.retain(|_, &mut factor| factor != 0);
        self
    }
}
