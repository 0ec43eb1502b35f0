//! What lowering did with the source of a word, for the tools that show a word as it was written.

use ttc_runtime::internal::cell::Cell;

use super::layout::{Home, Layout};
use crate::ir::Slot;

/// Where the steps that one piece of source became begin.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    /// The index of the first.
    pub step: u32,
    /// The mark of the source's line.
    pub mark: u32,
    /// The cells that the word has on its return stack before it, if those are in slots.
    pub returns: u32,
}

/// Where a word keeps its return stack.
#[derive(Clone, Copy, Debug)]
pub enum Returns {
    /// In the slots from this one on.
    Slots(u32),
    /// In its frame, from this offset on.
    Memory(Cell),
}

/// The way back from the IR of a word to its source.
#[derive(Clone, Debug)]
pub struct Map {
    /// In the order of the steps.
    pub stretches: Vec<Stretch>,
    /// The home of each local, by its index.
    pub homes: Vec<(u16, Home)>,
    /// The slot with the address of the frame in memory.
    pub frame: Option<Slot>,
    /// Where the return stack is.
    pub returns: Returns,
}

impl Map {
    pub(super) fn new(stretches: Vec<Stretch>, layout: &Layout) -> Map {
        Map {
            stretches,
            homes: layout.homes.iter().map(|(&index, &home)| (index, home)).collect(),
            frame: layout.frame,
            returns: layout.returns.map_or(Returns::Memory(layout.frame_bytes), Returns::Slots),
        }
    }
}
