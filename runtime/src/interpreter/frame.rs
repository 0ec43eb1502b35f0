//! The frames of a run, and its place among them.
//!
//! Frames grow downwards. Each is a [`Link`] followed by the word's slots. A `catch`, and each word that the
//! host starts, has a marker above its frame: a frame that no word owns, whose slots say which of the two it is.

use crate::cell::{CELL_BYTES, Cell};
use crate::machine::Machine;

/// The start of a frame. It holds no address of the host, and its size does not depend on that of a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Link {
    /// The offset at which the caller goes on.
    pub back: u32,
    pub slots: u32,
}

impl Link {
    /// The `back` of a word that returns to a marker. Code starts with a header, so no instruction is here.
    pub const MARKER: u32 = 0;

    /// The cells that a link takes.
    pub const CELLS: usize = size_of::<u64>().div_ceil(CELL_BYTES);

    #[inline(always)]
    pub fn read(cells: &[Cell; Link::CELLS]) -> Link {
        // SAFETY: the cells are at least as long as the number, and any bits are one.
        let bits = unsafe { cells.as_ptr().cast::<u64>().read_unaligned() };
        Link { back: bits as u32, slots: (bits >> 32) as u32 }
    }

    #[inline(always)]
    pub fn write(self, cells: &mut [Cell; Link::CELLS]) {
        let bits = u64::from(self.slots) << 32 | u64::from(self.back);
        // SAFETY: as for `read`.
        unsafe { cells.as_mut_ptr().cast::<u64>().write_unaligned(bits) }
    }

    /// The cells of the whole frame.
    #[inline(always)]
    pub fn frame_cells(self) -> usize {
        Link::CELLS + self.slots as usize
    }
}

/// Where a task is.
pub(super) struct Cursor {
    /// The offset of the next instruction, or [`Link::MARKER`] if the top frame is a marker.
    pub ip: u32,
    pub part: u8,
    /// The index of the top frame.
    pub frame: usize,
    /// A word to call before the next instruction.
    pub callee: Option<u32>,
    /// Fuel that has been used and not yet paid for.
    pub owed: u64,
}

impl Cursor {
    /// Pays for some more work and for what is owed, as far as the fuel goes. True if nothing is owed then.
    #[inline]
    pub fn burn(&mut self, units: u64, machine: &mut Machine) -> bool {
        let due = self.owed.saturating_add(units);
        let Some(fuel) = &mut machine.fuel else {
            self.owed = 0;
            return true;
        };
        self.owed = due.saturating_sub(*fuel);
        *fuel = fuel.saturating_sub(due);
        self.owed == 0
    }
}
