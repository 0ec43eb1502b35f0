//! What the loader keeps in the program's memory.
//!
//! ```text
//! variables | low pool | data space ... here ->      <- high pool | heap
//! ```
//!
//! The pools hold what must not come from `here`, where a program may be laying down a table: the library's
//! data, strings outside definitions, and copies of source lines. A program that fits the low pool does not
//! depend on the size of its memory.

use rustc_hash::FxHashMap;
use ttc_runtime::internal::cell::{CELL_BYTES, Cell};
pub(super) use ttc_runtime::internal::machine::fixed::{BASE, DATA_SPACE_END, DP, POSITION, STATE};
use ttc_runtime::internal::machine::{FIRST_ADDRESS, fixed};

use super::state::{Interpreter, Outcome};
use crate::diagnostic::Diagnostic;

pub(super) const CELL: Cell = CELL_BYTES as Cell;

const LOW_POOL: Cell = fixed::END;

/// The bytes below data space.
pub(super) const RESERVED: u64 = 512;
const DATA_SPACE: Cell = FIRST_ADDRESS + RESERVED as Cell;

/// Other Forths have a header before each data field, and programs that overrun an array by a cell or two
/// get away with it there. A memory of at least this size leaves a gap to the same effect.
const ROOMY: Cell = 1 << 20;
const GAP: Cell = 3 * CELL;

#[derive(Default)]
pub(super) struct Pool {
    low_used: Cell,
    /// Where a module's data space starts. Its only pool grows down from there, so that its data is in one piece.
    pub origin: Option<Cell>,
    pub below_origin: Cell,
    /// The bytes of the high pool.
    pub high_used: Cell,
    /// Strings that no program can change, so that one copy serves.
    shared: FxHashMap<Vec<u8>, Cell>,
    /// The address and size of the buffer for source lines at each depth of input.
    lines: Vec<(Cell, Cell)>,
}

fn aligned(address: Cell) -> Cell {
    address.wrapping_add(CELL - 1) & -CELL
}

impl Interpreter<'_> {
    pub fn start_memory(&mut self) -> Outcome {
        self.set_variable(DP, DATA_SPACE);
        self.set_variable(BASE, 10);
        Ok(())
    }

    /// Reads one of the variables above, which every machine has room for.
    pub fn variable(&self, address: Cell) -> Cell {
        self.machine.memory.cell(address).unwrap_or(0)
    }

    pub fn set_variable(&mut self, address: Cell, value: Cell) {
        let written = self.machine.memory.set_cell(address, value);
        debug_assert!(written.is_ok());
    }

    pub fn write(&mut self, address: Cell, bytes: &[u8]) -> Outcome {
        self.machine.memory.write(address, bytes)?;
        if address < self.data_space_end() || address >= self.machine.memory.dictionary_end() {
            self.evaluator.trail.store(address, bytes.len() as Cell, self.machine);
        }
        Ok(())
    }

    pub fn data_space_end(&self) -> Cell {
        self.machine.memory.dictionary_end() - self.pool.high_used
    }

    fn full<T>(&mut self) -> Outcome<T> {
        let title = format!("the {} bytes of memory are used up", self.options.sizes.dictionary);
        Err(self.fail(-8, Diagnostic::new(title).help("`--memory` sets the size")))
    }

    /// Takes bytes from `here`, which a program may have moved anywhere, even into the heap.
    fn allot(&mut self, len: Cell) -> Outcome<Cell> {
        let here = self.variable(DP);
        let in_heap = here > self.machine.memory.dictionary_end();
        let limit = if in_heap { self.machine.memory.end() } else { self.data_space_end() };
        if here < DATA_SPACE || len < 0 || len > limit.saturating_sub(here) {
            return self.full();
        }
        self.set_variable(DP, here + len);
        Ok(here)
    }

    pub fn align(&mut self) -> Outcome {
        let here = self.variable(DP);
        if self.context.in_library { Ok(()) } else { self.allot(aligned(here).wrapping_sub(here)).map(drop) }
    }

    /// Room for a new word's data.
    pub fn data_field(&mut self, len: Cell) -> Outcome<Cell> {
        if self.context.in_library {
            return self.pool_cells(len);
        }
        self.align()?;
        let roomy = self.machine.memory.dictionary_end() >= ROOMY && self.pool.origin.is_none();
        self.allot(if roomy { GAP } else { 0 })?;
        self.allot(len)
    }

    /// Stores the string of a definition.
    pub fn compiled_string(&mut self, bytes: &[u8]) -> Outcome<Cell> {
        if self.context.in_library {
            return self.shared_string(bytes);
        }
        let address = self.allot(bytes.len() as Cell)?;
        self.write(address, bytes).map(|()| address)
    }

    pub fn pool_cells(&mut self, len: Cell) -> Outcome<Cell> {
        self.pool.low_used = aligned(self.pool.low_used);
        self.pool_bytes(len)
    }

    fn pool_bytes(&mut self, len: Cell) -> Outcome<Cell> {
        if let Some(origin) = self.pool.origin {
            self.pool.below_origin += aligned(len);
            let address = origin - self.pool.below_origin;
            return if address < DATA_SPACE { self.full() } else { Ok(address) };
        }
        let low = LOW_POOL + self.pool.low_used;
        if len <= DATA_SPACE - low {
            self.pool.low_used += len;
            return Ok(low);
        }
        let (address, here) = ((self.data_space_end() - len) & -CELL, self.variable(DP));
        if address < DATA_SPACE || (address < here && here <= self.machine.memory.dictionary_end()) {
            return self.full();
        }
        self.pool.high_used = self.machine.memory.dictionary_end() - address;
        self.set_variable(DATA_SPACE_END, address);
        Ok(address)
    }

    /// Stores a string outside data space.
    pub fn pool_string(&mut self, bytes: &[u8]) -> Outcome<Cell> {
        let address = self.pool_bytes(bytes.len() as Cell)?;
        self.write(address, bytes).map(|()| address)
    }

    /// The same, for a string that is only read.
    pub fn shared_string(&mut self, bytes: &[u8]) -> Outcome<Cell> {
        if let Some(&address) = self.pool.shared.get(bytes) {
            return Ok(address);
        }
        let address = self.pool_string(bytes)?;
        self.pool.shared.insert(bytes.to_vec(), address);
        Ok(address)
    }

    /// Copies a line of source to the buffer of the current depth of input.
    pub fn line_buffer(&mut self, line: &[u8]) -> Outcome<Cell> {
        let (depth, len) = (self.inputs.len(), line.len() as Cell);
        if self.pool.lines.len() <= depth {
            self.pool.lines.resize(depth + 1, (DATA_SPACE, 0));
        }
        if self.pool.lines[depth].1 < len {
            let size = (len + len / 2).max(128);
            self.pool.lines[depth] = (self.pool_bytes(size)?, size);
        }
        let address = self.pool.lines[depth].0;
        self.write(address, line).map(|()| address)
    }
}
