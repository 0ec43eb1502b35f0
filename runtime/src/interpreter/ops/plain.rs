//! Runs an op on a machine's own stacks, without a thread and without `unsafe`.

use super::{Flow, State, Step, float, integer, memory, stack};
use crate::cell::Cell;
use crate::machine::{BYTES_PER_FUEL, Machine, Memory};
use crate::op::Op;
use crate::stop::{Fault, Stop};

pub(super) struct Plain<'m> {
    machine: &'m mut Machine,
    /// The bytes that the op has worked on, if it is one that pays for them.
    worked: Option<Cell>,
}

/// Performs any of [`Op::WORDS`] but those that use an execution token or throw.
pub fn perform(op: Op, machine: &mut Machine) -> Result<(), Stop> {
    let signature = op.signature();
    machine.stack.top(signature.cells.takes.into())?;
    machine.floats.top(signature.floats.takes.into())?;
    let state = &mut Plain { machine, worked: None };
    let step = stack::perform(op, state)
        .or_else(|| integer::perform(op, state))
        .or_else(|| memory::perform(op, state))
        .or_else(|| float::perform(op, state));
    step.unwrap_or_else(|| unreachable!("`{}` needs more than a machine", signature.name))?;
    state.worked.map_or(Ok(()), |len| state.machine.burn(len as u64 / BYTES_PER_FUEL))
}

impl State for Plain<'_> {
    fn take<const N: usize>(&mut self) -> Result<[Cell; N], Fault> {
        self.machine.stack.take()
    }

    fn give<const N: usize>(&mut self, cells: [Cell; N]) -> Step {
        self.machine.stack.give(cells).map(|()| Flow::Next)
    }

    fn with_cells<R>(&mut self, op: impl FnOnce(&mut [Cell]) -> R) -> R {
        op(self.machine.stack.top(self.machine.stack.depth()).unwrap_or_default())
    }

    fn memory<const N: usize>(&mut self, address: Cell) -> Result<&mut [u8; N], Fault> {
        self.machine.memory.bytes_mut(address, N as Cell)?.first_chunk_mut().ok_or(Fault::Address)
    }

    fn all_memory(&mut self) -> &mut Memory {
        &mut self.machine.memory
    }

    fn worked(&mut self, len: Cell) -> Step {
        self.worked = Some(len);
        Ok(Flow::Next)
    }

    fn take_floats<const N: usize>(&mut self) -> Result<[f64; N], Fault> {
        self.machine.floats.take()
    }

    fn give_floats<const N: usize>(&mut self, floats: [f64; N]) -> Step {
        self.machine.floats.give(floats).map(|()| Flow::Next)
    }

    fn all_floats(&mut self) -> &[f64] {
        self.machine.floats.items()
    }
}
