//! Dewar's variables: a value has a code field for each way of using it, so a thread names the use in one cell.

use super::Op;

/// What a code field does with the address that follows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Routine {
    /// Pushes the cell there.
    Fetch,
    /// Pops a cell to there.
    Store,
    /// Runs the execution token there: a routine that can be swapped.
    Execute,
}

impl Routine {
    /// Every routine, by its number.
    pub const ALL: [Routine; 3] = [Routine::Fetch, Routine::Store, Routine::Execute];

    /// The base ops that it stands for. The operand of `lit` is the address.
    pub const fn parts(self) -> &'static [Op] {
        match self {
            Routine::Fetch => &[Op::Lit, Op::Fetch],
            Routine::Store => &[Op::Lit, Op::Store],
            Routine::Execute => &[Op::Lit, Op::Fetch, Op::Execute],
        }
    }
}
