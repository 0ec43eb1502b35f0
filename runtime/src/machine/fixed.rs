//! The cells at the start of memory, on which the compiler, the library and the linker agree.

use super::FIRST_ADDRESS;
use crate::cell::{CELL, Cell};

const fn nth(index: Cell) -> Cell {
    FIRST_ADDRESS + index * CELL
}

/// Holds `here`.
pub const DP: Cell = nth(0);
/// `base`.
pub const BASE: Cell = nth(1);
/// `state`.
pub const STATE: Cell = nth(2);
/// `>in`.
pub const POSITION: Cell = nth(3);
/// Holds the address at which data space ends, or 0 while that is the end of the dictionary.
pub const DATA_SPACE_END: Cell = nth(4);
/// Holds what the running module adds to the addresses of its data.
pub const MODULE_DATA: Cell = nth(5);
/// Holds what the running module adds to its execution tokens.
pub const MODULE_TOKENS: Cell = nth(6);
/// The address after these cells.
pub const END: Cell = nth(7);
