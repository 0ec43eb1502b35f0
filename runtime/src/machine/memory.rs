//! The one linear, bounds-checked space that a program can address. Numbers in it are little-endian.

use core::cmp::Ordering;
use core::ops::Range;

use super::Region;
use crate::cell::{Cell, UCell};
use crate::stop::Fault;

/// The lowest valid address. The page below it has no storage.
pub const FIRST_ADDRESS: Cell = 4096;

/// The dictionary, followed by the heap.
pub struct Memory {
    bytes: Region<u8>,
    dictionary_end: Cell,
}

impl Memory {
    /// Gives the first `dictionary` bytes to the dictionary, and the rest to the heap.
    pub fn new(bytes: Region<u8>, dictionary: usize) -> Memory {
        Memory { dictionary_end: FIRST_ADDRESS + dictionary.min(bytes.len()) as Cell, bytes }
    }

    /// The byte at [`FIRST_ADDRESS`], for running code.
    #[inline(always)]
    pub fn start(&self) -> *mut u8 {
        self.bytes.start()
    }

    /// The number of valid addresses.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    /// The address at which the dictionary ends and the heap starts.
    pub fn dictionary_end(&self) -> Cell {
        self.dictionary_end
    }

    /// The address after the last valid one.
    pub fn end(&self) -> Cell {
        FIRST_ADDRESS + self.size() as Cell
    }

    /// An empty range is valid at any address.
    #[inline(always)]
    fn range(&self, address: Cell, len: Cell) -> Result<Range<usize>, Fault> {
        if len == 0 {
            return Ok(0..0);
        }
        let start = address.wrapping_sub(FIRST_ADDRESS) as UCell;
        match start.checked_add(len as UCell) {
            Some(end) if end <= self.size() as UCell => Ok(start as usize..end as usize),
            _ => Err(Fault::Address),
        }
    }

    /// The `len` bytes at an address.
    #[inline]
    pub fn bytes(&self, address: Cell, len: Cell) -> Result<&[u8], Fault> {
        self.bytes.get(self.range(address, len)?).ok_or(Fault::Address)
    }

    /// The `len` bytes at an address, to be changed.
    #[inline]
    pub fn bytes_mut(&mut self, address: Cell, len: Cell) -> Result<&mut [u8], Fault> {
        let range = self.range(address, len)?;
        self.bytes.get_mut(range).ok_or(Fault::Address)
    }

    /// A copy of the `N` bytes at an address.
    #[inline]
    pub fn read<const N: usize>(&self, address: Cell) -> Result<[u8; N], Fault> {
        self.bytes(address, N as Cell)?.try_into().map_err(|_| Fault::Address)
    }

    /// Writes all of the bytes, or none.
    #[inline]
    pub fn write(&mut self, address: Cell, bytes: &[u8]) -> Result<(), Fault> {
        self.bytes_mut(address, bytes.len() as Cell)?.copy_from_slice(bytes);
        Ok(())
    }

    /// `@`.
    #[inline]
    pub fn cell(&self, address: Cell) -> Result<Cell, Fault> {
        self.read(address).map(Cell::from_le_bytes)
    }

    /// `!`.
    #[inline]
    pub fn set_cell(&mut self, address: Cell, value: Cell) -> Result<(), Fault> {
        self.write(address, &value.to_le_bytes())
    }

    /// `move`.
    pub fn copy(&mut self, from: Cell, to: Cell, len: Cell) -> Result<(), Fault> {
        let (from, to) = (self.range(from, len)?, self.range(to, len)?);
        self.bytes.copy_within(from, to.start);
        Ok(())
    }

    /// `fill`.
    pub fn fill(&mut self, address: Cell, len: Cell, byte: u8) -> Result<(), Fault> {
        self.bytes_mut(address, len)?.fill(byte);
        Ok(())
    }

    /// `compare`, of two strings given as address and length.
    pub fn compare(&self, a: (Cell, Cell), b: (Cell, Cell)) -> Result<Ordering, Fault> {
        Ok(self.bytes(a.0, a.1)?.cmp(self.bytes(b.0, b.1)?))
    }
}
