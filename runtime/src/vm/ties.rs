//! Lets the host swap the routines of a tied value for closures.
//!
//! A routine is an execution token in the value's data. The host's lie just below those of the image, so
//! running one is an event, and the program can keep one, wrap it or put it back like any other.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{LoadError, Name, Throw, Vm};
use crate::cell::{CELL, Cell, FIRST_XT};
use crate::machine::{Machine, tied};

type Function<'a> = Box<dyn FnMut(Cell) -> Result<Cell, Throw> + Send + 'a>;

struct Routine<'a> {
    /// The address of the value.
    value: Cell,
    /// [`tied::FETCH`] or [`tied::STORE`].
    field: Cell,
    function: Function<'a>,
}

/// The host's routines. Each field of a value has at most one, so the list stays short however often they change.
#[derive(Default)]
pub(super) struct Ties<'a>(Vec<Routine<'a>>);

impl<'a> Ties<'a> {
    /// Gives a routine its execution token.
    fn add(&mut self, routine: Routine<'a>) -> Cell {
        let known = self.0.iter().position(|own| (own.value, own.field) == (routine.value, routine.field));
        let index = known.unwrap_or(self.0.len());
        self.0.splice(index..index + usize::from(known.is_some()), [routine]);
        FIRST_XT - 1 - index as Cell
    }

    /// Runs the routine of an execution token, if that is one of the host's.
    pub fn run(&mut self, xt: Cell, machine: &mut Machine) -> Option<Result<(), Throw>> {
        let index = usize::try_from((FIRST_XT - 1).checked_sub(xt)?).ok()?;
        Some(self.0.get_mut(index)?.run(machine))
    }
}

impl Routine<'_> {
    fn run(&mut self, machine: &mut Machine) -> Result<(), Throw> {
        let mut pass = |cell| match (self.function)(cell) {
            // As in Forth, to throw zero is to return.
            Err(Throw(0)) => Ok(cell),
            outcome => outcome,
        };
        if self.field == tied::FETCH {
            let cell = pass(machine.memory.cell(self.value)?)?;
            Ok(machine.stack.push(cell)?)
        } else {
            let cell = pass(machine.stack.pop()?)?;
            Ok(machine.memory.set_cell(self.value, cell)?)
        }
    }
}

impl<'a> Vm<'a> {
    /// Swaps the fetch routine of an exported `tied-value`, between calls or while the VM is paused.
    ///
    /// At each read, the function gets the cell that the value holds, and gives what the program sees.
    pub fn tie_fetch(
        &mut self,
        name: &str,
        function: impl FnMut(Cell) -> Result<Cell, Throw> + Send + 'a,
    ) -> Result<(), LoadError> {
        self.tie(name, tied::FETCH, Box::new(function))
    }

    /// Swaps the store routine of an exported `tied-value`, between calls or while the VM is paused.
    ///
    /// At each `to`, the function gets the program's cell, and gives what the value then holds.
    pub fn tie_store(
        &mut self,
        name: &str,
        function: impl FnMut(Cell) -> Result<Cell, Throw> + Send + 'a,
    ) -> Result<(), LoadError> {
        self.tie(name, tied::STORE, Box::new(function))
    }

    /// Gives an exported `tied-value` its own routines back, as the word `untie` does.
    pub fn untie(&mut self, name: &str) -> Result<(), LoadError> {
        self.with_tied(name, |vm, data| {
            vm.machine.memory.copy(data + tied::OWN, data + tied::FETCH, 2 * CELL).ok()
        })
    }

    fn tie(&mut self, name: &str, field: Cell, function: Function<'a>) -> Result<(), LoadError> {
        self.with_tied(name, |vm, value| {
            let xt = vm.ties.add(Routine { value, field, function });
            vm.machine.memory.set_cell(value + field, xt).ok()
        })
    }

    /// Changes the data of a tied value, all of which lies in memory.
    fn with_tied(
        &mut self,
        name: &str,
        change: impl FnOnce(&mut Self, Cell) -> Option<()>,
    ) -> Result<(), LoadError> {
        let data = self.image.tied_value(name).filter(|&data| self.bytes(data, tied::BYTES).is_ok());
        data.and_then(|data| change(self, data)).ok_or_else(|| LoadError::NotTied(Name::new(name.as_bytes())))
    }
}
