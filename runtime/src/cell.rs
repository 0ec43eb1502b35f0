//! The width of a cell, and the numbers that follow from it. Every crate takes them from here.
//!
//! An address of the program is a cell. An address of the host is not: it has a width of its own.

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

/// [`CELL_BYTES`] as a cell, for arithmetic on the program's addresses.
pub const CELL: Cell = CELL_BYTES as Cell;

/// Bytes in a float, whatever the width of a cell.
pub const FLOAT_BYTES: usize = size_of::<f64>();

/// The bytes that a thread, or the data of machine code, keeps for an address of the host. A host with shorter
/// addresses uses the first of them, so that an image is the same for all.
pub const HOST_ADDRESS_BYTES: usize = 8;

const _: () = assert!(size_of::<usize>() <= HOST_ADDRESS_BYTES);

/// The first execution token. It is far from small numbers and from addresses, so that executing one of
/// those by mistake is a fault, and it fits in a signed operand of four bytes.
pub const FIRST_XT: Cell = 0x78 << (if Cell::BITS < 32 { Cell::BITS - 8 } else { 24 });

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
