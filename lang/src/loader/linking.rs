//! Loading a program that is to be linked with modules, or a module itself.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::FIRST_ADDRESS;

use super::dictionary::{Entry, Role};
use super::memory::DP;
use super::{Ended, Loader};
use crate::ir::{Import, Inst};
use crate::module::{DATA_MOVED, Loaded, TOKENS_MOVED};

/// A variable of the library.
pub(super) struct Variable {
    pub name: String,
    pub address: Cell,
    /// Its bytes before any code has run.
    pub initial: Vec<u8>,
}

impl Loader {
    /// Makes the program one that modules can be linked to, and lets it use these words of theirs.
    pub fn link_with(&mut self, imports: Vec<Import>) -> Result<(), Ended> {
        self.state.linkable = true;
        self.attempt(|it| {
            for import in imports {
                let code = [Inst::Import(it.words.imports.len() as u32)];
                let id = it.add_entry(Entry::new(import.name.as_bytes(), &code, Role::Plain))?;
                it.dictionary.reveal(id);
                it.words.imports.push(import);
            }
            Ok(())
        })
    }

    /// Prepares the first or the second loading of a module, whose data will grow both ways from an origin:
    /// data space upwards, and the pool downwards. `room` is the size of the first loading's memory.
    pub fn place_module(&mut self, room: u64, is_second: bool) {
        let origin =
            FIRST_ADDRESS + (room / 2).next_multiple_of(8) as Cell + Cell::from(is_second) * DATA_MOVED;
        self.state.pool.origin = Some(origin);
        let _ = self.machine.memory.set_cell(DP, origin);
        for _ in 0..Cell::from(is_second) * TOKENS_MOVED {
            self.state.words.new_token();
        }
    }

    /// Runs what is pending, since a module has no entry, and gives the result.
    pub fn finish_module(&mut self, loaded: Result<(), Ended>) -> Result<Loaded, Ended> {
        match loaded.and_then(|()| self.attempt(|it| it.flush())) {
            Ok(()) | Err(Ended::Exit(0) | Ended::Quit) => {}
            Err(failure) => return Err(failure),
        }
        self.attempt(|it| {
            for Variable { address, initial, .. } in &it.state.variables {
                it.machine.memory.write(*address, initial)?;
            }
            let here = it.variable(DP);
            let program = it.snapshot(None)?;
            let origin = it.pool.origin.unwrap_or(here);
            let end = here.clamp(origin, it.machine.memory.dictionary_end());
            Ok(Loaded { program, data: origin - it.pool.below_origin..end })
        })
    }
}
