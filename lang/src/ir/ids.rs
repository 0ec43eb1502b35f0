//! The numbers by which code refers to words.

use cranelift_entity::entity_impl;
use ttc_runtime::internal::cell::{Cell, FIRST_XT};

/// A word, whether or not it still has a name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WordId(u32);
entity_impl!(WordId, "word");

/// An index into the table of execution tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Xt(u32);
entity_impl!(Xt, "xt");

impl Xt {
    /// The cell that a program sees.
    pub fn cell(self) -> Cell {
        FIRST_XT + Cell::from(self.0)
    }
}
