//! The data field of a `tied-value`, which the loader and the VM both know. Its cell comes first.

use crate::cell::{CELL_BYTES, Cell};

const CELL: Cell = CELL_BYTES as Cell;

/// The offset of the token that reads it.
pub const FETCH: Cell = CELL;
/// The offset of the token that sets it.
pub const STORE: Cell = 2 * CELL;
/// The offset of the two tokens that it began with.
pub const OWN: Cell = 3 * CELL;
/// The size of it all.
pub const BYTES: Cell = 5 * CELL;
