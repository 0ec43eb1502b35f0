//! What a host word can reach.

use super::Throw;
use crate::cell::Cell;
use crate::machine::Machine;

/// The stacks and memory of the program that has called a host word.
pub struct Caller<'a> {
    pub(super) machine: &'a mut Machine,
    yields: bool,
}

impl<'a> Caller<'a> {
    pub(super) fn new(machine: &'a mut Machine) -> Caller<'a> {
        Caller { machine, yields: false }
    }

    pub(super) fn yields(&self) -> bool {
        self.yields
    }

    /// Pushes a cell.
    pub fn push(&mut self, cell: Cell) -> Result<(), Throw> {
        Ok(self.machine.stack.push(cell)?)
    }

    /// Pops a cell.
    pub fn pop(&mut self) -> Result<Cell, Throw> {
        Ok(self.machine.stack.pop()?)
    }

    /// Pushes a float.
    #[cfg(feature = "floats")]
    pub fn push_float(&mut self, float: f64) -> Result<(), Throw> {
        Ok(self.machine.floats.push(float)?)
    }

    /// Pops a float.
    #[cfg(feature = "floats")]
    pub fn pop_float(&mut self) -> Result<f64, Throw> {
        Ok(self.machine.floats.pop()?)
    }

    /// The `len` bytes at an address of the program.
    pub fn bytes(&self, address: Cell, len: Cell) -> Result<&[u8], Throw> {
        Ok(self.machine.memory.bytes(address, len)?)
    }

    /// The `len` bytes at an address of the program, to be changed.
    pub fn bytes_mut(&mut self, address: Cell, len: Cell) -> Result<&mut [u8], Throw> {
        Ok(self.machine.memory.bytes_mut(address, len)?)
    }

    /// Makes the run end in [`RunError::Yielded`](super::RunError::Yielded) when this word has returned.
    pub fn pause(&mut self) {
        self.yields = true;
    }
}
