//! What the meaning of an op sees: the stacks and memory, whether or not their tops are in registers.

use crate::cell::Cell;
use crate::machine::Memory;
use crate::stop::Fault;

/// How an op ends, if not in a fault.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    /// With what follows it.
    Next,
    /// At another instruction, which costs fuel.
    Jumped,
    /// By leaving the handlers. The context says why.
    Leave,
}

pub(super) type Step = Result<Flow, Fault>;

pub(super) trait State {
    /// Pops `N` cells, deepest first.
    fn take<const N: usize>(&mut self) -> Result<[Cell; N], Fault>;

    /// Pushes `N` cells, deepest first.
    fn give<const N: usize>(&mut self, cells: [Cell; N]) -> Step;

    /// Replaces the top `N` cells.
    #[inline(always)]
    fn map<const N: usize, const M: usize>(&mut self, op: impl FnOnce([Cell; N]) -> [Cell; M]) -> Step {
        let cells = self.take()?;
        self.give(op(cells))
    }

    /// Looks at or changes the whole data stack, deepest cell first.
    fn with_cells<R>(&mut self, op: impl FnOnce(&mut [Cell]) -> R) -> R;

    /// The `N` bytes at an address. `N` is a power of two.
    fn memory<const N: usize>(&mut self, address: Cell) -> Result<&mut [u8; N], Fault>;

    /// The memory, for an op on a range of bytes.
    fn all_memory(&mut self) -> &mut Memory;

    /// Ends an op that has worked on `len` bytes, and must pay fuel for them.
    fn worked(&mut self, len: Cell) -> Step;

    /// Pops `N` floats, deepest first.
    #[cfg(feature = "floats")]
    fn take_floats<const N: usize>(&mut self) -> Result<[f64; N], Fault>;

    /// Pushes `N` floats, deepest first.
    #[cfg(feature = "floats")]
    fn give_floats<const N: usize>(&mut self, floats: [f64; N]) -> Step;

    /// Replaces the top `N` floats.
    #[cfg(feature = "floats")]
    #[inline(always)]
    fn map_floats<const N: usize, const M: usize>(&mut self, op: impl FnOnce([f64; N]) -> [f64; M]) -> Step {
        let floats = self.take_floats()?;
        self.give_floats(op(floats))
    }

    /// The whole float stack, deepest first.
    #[cfg(feature = "floats")]
    fn all_floats(&mut self) -> &[f64];
}
