//! What the loader keeps in the program's memory.
//!
//! ```text
//! variables | low pool | data space ... here ->      <- high pool | heap
//! ```
//!
//! The pools hold what must not come from `here`, where a program may be laying down a table: the library's
//! data, strings outside definitions, and copies of source lines. A program that fits the low pool does not
//! depend on the size of its memory.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use ttc_runtime::internal::cell::{CELL, CELL_BYTES, Cell};
use ttc_runtime::internal::machine::fixed::{self, BASE, DATA_SPACE_END, DP};
use ttc_runtime::internal::machine::{FIRST_ADDRESS, Memory};

use super::error::{Error, Outcome};
use crate::diagnostic::Diagnostic;
use crate::evaluator::Footprint;

/// The bytes below data space.
pub(super) const RESERVED: u64 = 64 * CELL as u64;
pub(super) const DATA_SPACE: Cell = FIRST_ADDRESS + RESERVED as Cell;

/// Other Forths have a header before each data field, and programs that overrun an array by a cell or two
/// get away with it there. A memory of at least this size leaves a gap to the same effect.
const ROOMY: Cell = 1 << 20;
const GAP: Cell = 3 * CELL;

/// Whose source is being compiled. The library's data goes to the pools.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Owner {
    #[default]
    Program,
    Library,
}

/// A variable of the library.
pub(super) struct Variable {
    pub name: String,
    pub address: Cell,
    /// Its bytes before any code has run.
    pub initial: Vec<u8>,
}

#[derive(Default)]
pub(super) struct DataSpace {
    footprint: Rc<Footprint>,
    low_used: Cell,
    high_used: Cell,
    /// The bottom of a module's only pool, up to where its data space starts. So its data is in one piece.
    module_pool: Option<Range<Cell>>,
    /// Strings that no program can change, so that one copy serves.
    shared: FxHashMap<Vec<u8>, Cell>,
    /// The address and size of the buffer for source lines at each depth of input.
    lines: Vec<(Cell, Cell)>,
    variables: Vec<Variable>,
}

/// Reads one of the fixed cells, which every machine has room for.
pub(super) fn variable(memory: &Memory, address: Cell) -> Cell {
    memory.cell(address).unwrap_or(0)
}

pub(super) fn set_variable(memory: &mut Memory, address: Cell, value: Cell) {
    let written = memory.set_cell(address, value);
    debug_assert!(written.is_ok());
}

pub(super) fn aligned(address: Cell) -> Cell {
    address.wrapping_add(CELL - 1) & -CELL
}

fn full(memory: &Memory) -> Error {
    let title = format!("the {} bytes of memory are used up", memory.dictionary_end() - FIRST_ADDRESS);
    Error::throw(-8, Diagnostic::new(title).help("`--memory` sets the size"))
}

impl DataSpace {
    pub fn new(memory: &mut Memory, footprint: Rc<Footprint>) -> DataSpace {
        set_variable(memory, DP, DATA_SPACE);
        set_variable(memory, BASE, 10);
        DataSpace { footprint, ..DataSpace::default() }
    }

    /// Lets data space grow up from an address, and the pool down.
    pub fn start_module(&mut self, memory: &mut Memory, origin: Cell) {
        self.module_pool = Some(origin..origin);
        set_variable(memory, DP, origin);
    }

    /// The addresses of a module's data.
    pub fn module_data(&self, memory: &Memory) -> Range<Cell> {
        let here = variable(memory, DP);
        let pool = self.module_pool.clone().unwrap_or(here..here);
        pool.start..here.clamp(pool.end, memory.dictionary_end())
    }

    pub fn end(&self, memory: &Memory) -> Cell {
        memory.dictionary_end() - self.high_used
    }

    pub fn write(&self, memory: &mut Memory, address: Cell, bytes: &[u8]) -> Outcome<Cell> {
        memory.write(address, bytes)?;
        if address < self.end(memory) || address >= memory.dictionary_end() {
            self.footprint.store(address, bytes.len() as Cell, memory);
        }
        Ok(address)
    }

    /// Takes bytes from `here`, which a program may have moved anywhere, even into the heap.
    fn allot(&self, memory: &mut Memory, len: Cell) -> Outcome<Cell> {
        let here = variable(memory, DP);
        let limit = if here > memory.dictionary_end() { memory.end() } else { self.end(memory) };
        if here < DATA_SPACE || len < 0 || len > limit.saturating_sub(here) {
            return Err(full(memory));
        }
        set_variable(memory, DP, here + len);
        Ok(here)
    }

    /// Moves `here` up to a cell boundary, and gives the addresses that it passed.
    pub fn align(&self, memory: &mut Memory) -> Outcome<Range<Cell>> {
        let here = variable(memory, DP);
        self.allot(memory, aligned(here).wrapping_sub(here)).map(|_| here..aligned(here))
    }

    /// The same, and pads with blanks, as gforth does before a header. Programs print past their strings into it.
    pub fn pad(&self, memory: &mut Memory) -> Outcome {
        let padding = self.align(memory)?;
        if !padding.is_empty() {
            self.write(memory, padding.start, &[b' '; CELL_BYTES][..(padding.end - padding.start) as usize])?;
        }
        Ok(())
    }

    /// Room for a new word's data.
    pub fn data_field(&mut self, memory: &mut Memory, owner: Owner, len: Cell) -> Outcome<Cell> {
        if owner == Owner::Library {
            self.low_used = aligned(self.low_used);
            return self.pool_bytes(memory, len);
        }
        let roomy = memory.dictionary_end() >= ROOMY && self.module_pool.is_none();
        self.allot(memory, if roomy { GAP } else { 0 })?;
        self.allot(memory, len)
    }

    pub fn add_variable(&mut self, variable: Variable) {
        self.variables.push(variable);
    }

    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The address of a variable of the library, if anything has used it.
    pub fn library_variable(&self, name: &str) -> Option<Cell> {
        self.variables.iter().find(|variable| variable.name == name).map(|variable| variable.address)
    }

    fn pool_bytes(&mut self, memory: &mut Memory, len: Cell) -> Outcome<Cell> {
        if let Some(pool) = &mut self.module_pool {
            pool.start -= aligned(len);
            return if pool.start < DATA_SPACE { Err(full(memory)) } else { Ok(pool.start) };
        }
        let low = fixed::END + self.low_used;
        if len <= DATA_SPACE - low {
            self.low_used += len;
            return Ok(low);
        }
        let (address, here) = ((self.end(memory) - len) & -CELL, variable(memory, DP));
        if address < DATA_SPACE || (address < here && here <= memory.dictionary_end()) {
            return Err(full(memory));
        }
        self.high_used = memory.dictionary_end() - address;
        set_variable(memory, DATA_SPACE_END, address);
        Ok(address)
    }

    /// Stores the string of a definition.
    pub fn compiled_string(&mut self, memory: &mut Memory, owner: Owner, bytes: &[u8]) -> Outcome<Cell> {
        match owner {
            Owner::Library => self.shared_string(memory, bytes),
            Owner::Program => {
                self.allot(memory, bytes.len() as Cell).and_then(|at| self.write(memory, at, bytes))
            }
        }
    }

    /// Stores a string outside data space.
    pub fn pool_string(&mut self, memory: &mut Memory, bytes: &[u8]) -> Outcome<Cell> {
        self.pool_bytes(memory, bytes.len() as Cell).and_then(|address| self.write(memory, address, bytes))
    }

    /// The same, for a string that is only read.
    pub fn shared_string(&mut self, memory: &mut Memory, bytes: &[u8]) -> Outcome<Cell> {
        if let Some(&address) = self.shared.get(bytes) {
            return Ok(address);
        }
        self.pool_string(memory, bytes).inspect(|&address| _ = self.shared.insert(bytes.to_vec(), address))
    }

    /// Copies a line of source to the buffer of its depth of input.
    pub fn line_buffer(&mut self, memory: &mut Memory, depth: usize, line: &[u8]) -> Outcome<Cell> {
        let len = line.len() as Cell;
        self.lines.resize(self.lines.len().max(depth + 1), (DATA_SPACE, 0));
        if self.lines[depth].1 < len {
            let size = (len + len / 2).max(128);
            self.lines[depth] = (self.pool_bytes(memory, size)?, size);
        }
        self.write(memory, self.lines[depth].0, line)
    }
}

#[cfg(test)]
mod tests {
    use ttc_runtime::internal::machine::Region;

    use super::*;

    #[test]
    fn the_pools_leave_here_alone_until_they_meet_it() {
        let memory = &mut Memory::new(Region::zeroed(2048).unwrap(), 2048);
        let mut space = DataSpace::new(memory, Rc::default());
        assert_eq!(space.compiled_string(memory, Owner::Program, b"abc").unwrap(), DATA_SPACE);
        assert!(space.shared_string(memory, b"small").unwrap() < DATA_SPACE);
        assert_eq!(space.pool_string(memory, &[1; 1024]).unwrap(), FIRST_ADDRESS + 1024);
        space.pad(memory).unwrap();
        assert_eq!(memory.bytes(DATA_SPACE, variable(memory, DP) - DATA_SPACE).unwrap(), b"abc     ");
        assert!(space.pool_string(memory, &[1; 512]).is_err());
    }
}
