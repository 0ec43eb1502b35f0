//! The opcode table of an image, which gives each one-byte opcode of a token thread its meaning.
//!
//! Its first byte counts the short entries that follow. Each of those is one byte that names a base op, and
//! their opcodes go up from 0. The rest are wide entries, whose opcodes go down from 254, so that either kind can
//! be given out while code is written. A wide entry holds an [`Opcode`] with the entry's top bit set, or the offset
//! of a definition.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::item::Item;
use super::reader::Reader;
use crate::op::{Form, Opcode};

/// The most entries that an opcode table has.
pub const MAX_ENTRIES: usize = ESCAPE as usize;

/// The opcode that is followed by a two-byte one, for an op that is not in the table.
pub(crate) const ESCAPE: u8 = 255;

/// An opcode table.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    /// The count of short entries, and the entries.
    pub bytes: &'a [u8],
    /// The size of a wide entry.
    pub entry_bytes: usize,
}

impl Table<'_> {
    /// The size of a wide entry in an image with this much code.
    pub const fn entry_bytes(code_len: usize) -> usize {
        if code_len <= 0x8000 { 2 } else { 4 }
    }

    /// The opcode of the wide entry with this index.
    pub const fn wide_opcode(index: usize) -> u8 {
        (MAX_ENTRIES - 1).wrapping_sub(index) as u8
    }

    fn shorts(self) -> usize {
        self.bytes.first().map_or(0, |&count| count.into())
    }

    /// The number of entries, counting one that is cut short.
    pub fn count(self) -> usize {
        self.shorts() + self.bytes.len().saturating_sub(1 + self.shorts()).div_ceil(self.entry_bytes)
    }

    /// The opcode of each entry, in the order of the entries.
    pub fn opcodes(self) -> impl Iterator<Item = u8> {
        let shorts = self.shorts();
        (0..self.count()).map(move |index| index.checked_sub(shorts).map_or(index as u8, Table::wide_opcode))
    }

    /// What a one-byte opcode stands for.
    #[inline]
    pub fn item(self, byte: u8) -> Option<Item> {
        let (index, shorts) = (usize::from(byte), self.shorts());
        if index < shorts {
            return Opcode::from_byte(*self.bytes.get(1 + index)?).map(Item::Op);
        }
        let offset = 1 + shorts + (MAX_ENTRIES - 1).checked_sub(index)? * self.entry_bytes;
        match Reader::at(self.bytes, offset).signed(self.entry_bytes)? {
            entry @ 0.. => Some(Item::Use(entry as u32)),
            entry => inline_op(entry as u16 & 0x7FFF),
        }
    }

    /// Writes a wide entry.
    #[cfg(feature = "alloc")]
    pub fn put(item: Item, entry_bytes: usize, table: &mut Vec<u8>) {
        let entry = match item {
            Item::Op(opcode) => u32::from(opcode.bits()) | 1 << (8 * entry_bytes - 1),
            Item::Use(offset) => offset,
        };
        table.extend(&entry.to_le_bytes()[..entry_bytes]);
    }
}

/// The op with these bits, unless it needs a definition to give its operand.
pub(crate) fn inline_op(bits: u16) -> Option<Item> {
    Opcode::from_bits(bits).filter(|opcode| opcode.form() != Form::Defined).map(Item::Op)
}
