//! Reads numbers and strings from bytes that are not trusted.

use crate::cell::Cell;

/// A position in some bytes. Every read gives `None` rather than pass their end.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Reader<'a> {
    /// Starts at an offset.
    pub fn at(bytes: &'a [u8], position: usize) -> Reader<'a> {
        Reader { bytes, position }
    }

    /// The offset of the next byte.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Whether all has been read.
    pub fn is_empty(&self) -> bool {
        self.position >= self.bytes.len()
    }

    /// The next `len` bytes.
    #[inline]
    pub fn bytes(&mut self, len: usize) -> Option<&'a [u8]> {
        let bytes = self.bytes.get(self.position..)?.get(..len)?;
        self.position += len;
        Some(bytes)
    }

    /// One byte.
    #[inline]
    pub fn byte(&mut self) -> Option<u8> {
        self.bytes(1)?.first().copied()
    }

    /// A little-endian number of at most eight bytes.
    #[inline]
    pub fn unsigned(&mut self, len: usize) -> Option<u64> {
        Some(self.bytes(len)?.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte)))
    }

    /// The same, extended with its sign.
    #[inline]
    pub fn signed(&mut self, len: usize) -> Option<Cell> {
        let Some((&high, rest)) = self.bytes(len)?.split_last() else { return Some(0) };
        Some(rest.iter().rfold(Cell::from(high as i8), |number, &byte| number << 8 | Cell::from(byte)))
    }

    /// An unsigned LEB128 number.
    pub fn varint(&mut self) -> Option<u64> {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = self.byte()?;
            if shift == 63 && byte > 1 {
                return None;
            }
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Some(number);
            }
            shift += 7;
        }
    }

    /// A varint that fits in 32 bits.
    pub fn index(&mut self) -> Option<u32> {
        self.varint()?.try_into().ok()
    }

    /// A length, and that many bytes.
    pub fn counted(&mut self) -> Option<&'a [u8]> {
        let len = self.index()?;
        self.bytes(len as usize)
    }
}
