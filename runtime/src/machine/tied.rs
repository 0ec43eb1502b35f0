//! The data field of a `tied-value`, which the loader and the VM both know. Its cell comes first.

use crate::cell::{CELL, Cell};

/// The offset of its fetch routine, an execution token.
pub const FETCH: Cell = CELL;
/// The offset of its store routine.
pub const STORE: Cell = 2 * CELL;
/// The offset of the two routines that it began with.
pub const OWN: Cell = 3 * CELL;
/// The size of it all.
pub const BYTES: Cell = 5 * CELL;
