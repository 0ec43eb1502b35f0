//! The token table of an image.
//!
//! Its first byte counts the short entries that follow. Each of those is one byte that names a base op, and
//! their tokens go up from 0. The rest are wide entries, whose tokens go down from 254, so that either kind can
//! be given out while code is written. A wide entry holds an opcode with the entry's top bit set, or the offset
//! of a definition.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::{Encoding, Header, Item};
use crate::cell::Cell;
use crate::image::Reader;
#[cfg(tail_calls)]
use crate::interpreter::{self, Handler};
use crate::op::{Form, Opcode};

/// The most entries that a token table has.
pub const MAX_TOKENS: usize = ESCAPE as usize;

/// The token that is followed by two bytes of opcode, for an op that is not in the table.
pub(super) const ESCAPE: u8 = 255;

/// A token table.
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

    /// The token of the wide entry with this index.
    pub const fn wide_token(index: usize) -> u8 {
        (MAX_TOKENS - 1).wrapping_sub(index) as u8
    }

    fn shorts(self) -> usize {
        self.bytes.first().map_or(0, |&count| count.into())
    }

    /// The number of entries, counting one that is cut short.
    pub fn count(self) -> usize {
        self.shorts() + self.bytes.len().saturating_sub(1 + self.shorts()).div_ceil(self.entry_bytes)
    }

    /// The token of each entry, in the order of the entries.
    pub fn tokens(self) -> impl Iterator<Item = u8> {
        let shorts = self.shorts();
        (0..self.count()).map(move |index| index.checked_sub(shorts).map_or(index as u8, Table::wide_token))
    }

    /// What a token stands for.
    #[inline]
    pub fn item(self, token: u8) -> Option<Item> {
        let (token, shorts) = (usize::from(token), self.shorts());
        if token < shorts {
            return Opcode::from_byte(*self.bytes.get(1 + token)?).map(Item::Op);
        }
        let offset = 1 + shorts + (MAX_TOKENS - 1).checked_sub(token)? * self.entry_bytes;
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

    /// The opcode for a token, and the offset of its word or the value of its constant.
    #[inline]
    pub(super) fn look_up(self, token: u8, encoding: &dyn Encoding, code: &[u8]) -> Option<(Opcode, Cell)> {
        Some(match self.item(token)? {
            Item::Op(opcode) => (opcode, 0),
            Item::Use(offset) => match encoding.header(&mut Reader::at(code, offset as usize))? {
                Header::Word { .. } => (Opcode::WORD, offset.into()),
                Header::Constant(value) => (Opcode::CONSTANT, value),
                Header::Value(..) => return None,
            },
        })
    }
}

/// The op with these bits, unless it needs a definition to give its operand.
pub(super) fn inline_op(bits: u16) -> Option<Item> {
    Opcode::from_bits(bits).filter(|opcode| opcode.form() != Form::Defined).map(Item::Op)
}

/// A token table, looked up in advance.
#[cfg(tail_calls)]
pub(crate) struct BoundTable {
    pub(super) handlers: [Handler; 256],
    /// The address of each token's code field, for a threading that has them.
    #[cfg(feature = "token-indirect")]
    pub(super) fields: [usize; 256],
    pub(super) values: [Cell; 256],
    /// The address of the code, and the number of entries that have been bound to it.
    bound: (usize, usize),
}

#[cfg(tail_calls)]
impl BoundTable {
    /// A table in which every token is the escape.
    pub(crate) fn new() -> BoundTable {
        BoundTable {
            handlers: [interpreter::detour::<super::token::Token>(); _],
            #[cfg(feature = "token-indirect")]
            fields: [0; _],
            values: [0; _],
            bound: (0, 0),
        }
    }

    /// Binds the entries that are new, or all of them if the code has moved.
    pub(crate) fn catch_up(&mut self, crate::code::Code { encoding, bytes, table }: crate::code::Code) {
        let base = bytes.as_ptr().expose_provenance();
        let (old_base, count) = core::mem::replace(&mut self.bound, (base, table.count()));
        for token in table.tokens().skip(if old_base == base { count } else { 0 }) {
            let Some((opcode, value)) = table.look_up(token, encoding, bytes) else { continue };
            self.handlers[usize::from(token)] = interpreter::handler::<super::token::Token>(opcode);
            self.values[usize::from(token)] = value;
            #[cfg(feature = "token-indirect")]
            (self.fields[usize::from(token)] = match table.item(token) {
                Some(Item::Use(offset)) => base + offset as usize,
                _ => super::token_field(opcode).expose_provenance(),
            });
        }
    }
}
