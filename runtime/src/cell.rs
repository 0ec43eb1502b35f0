//! The width of a cell, and the numbers that follow from it.

/// One item of the data stack.
pub type Cell = i64;
/// A cell read as unsigned.
pub type UCell = u64;
/// Two cells read as one number.
pub type Double = i128;
/// Two cells read as one unsigned number.
pub type UDouble = u128;

/// Bytes in a cell.
pub const CELL_BYTES: usize = size_of::<Cell>();

/// The execution token at index 0 of the token table. It is far from small numbers and from
/// addresses, so that executing one of those by mistake is a fault.
pub const FIRST_XT: Cell = 0x7800_0000;

/// Forth's form of a truth value: all bits set, or none.
#[inline(always)]
pub const fn flag(truth: bool) -> Cell {
    -(truth as Cell)
}

/// The number that `low high` stands for on the stack.
#[inline(always)]
pub const fn join(low: Cell, high: Cell) -> Double {
    (high as Double) << Cell::BITS | low as UCell as Double
}

/// The low and the high cell of a number.
#[inline(always)]
pub const fn split(number: Double) -> (Cell, Cell) {
    (number as Cell, (number >> Cell::BITS) as Cell)
}
