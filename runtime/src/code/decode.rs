//! Reads code of any threading, piece by piece. The verifier, the binder and listings share this.

use super::encoding::Encoding;
use super::flaw::{Defect, Flaw};
use super::item::{Header, Item};
use super::reader::Reader;
use super::table::Table;
use crate::cell::Cell;
use crate::op::{Form, Opcode, Operand};

/// Code as an image holds it, not yet trusted.
#[derive(Clone, Copy)]
pub struct Code<'a> {
    /// How it is laid out.
    pub encoding: &'static dyn Encoding,
    /// The definitions.
    pub bytes: &'a [u8],
    /// The opcode table, which most threadings leave empty.
    pub table: Table<'a>,
}

/// A part of the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// The start of a definition.
    Header(Header),
    /// The start of an instruction, and the op that runs it.
    Item(Item, Opcode),
    /// An operand of that instruction. A branch or a word is given as an offset in the code.
    Operand(Operand, Cell),
}

/// What looks at each piece and its offset.
pub type Visitor<'v> = dyn FnMut(usize, Piece) -> Result<(), Flaw> + 'v;

impl Code<'_> {
    /// The op that runs an item.
    pub(super) fn opcode(&self, item: Item) -> Option<Opcode> {
        Some(match item {
            Item::Op(opcode) => opcode,
            Item::Use(offset) => self.encoding.header(&mut Reader::at(self.bytes, offset as usize))?.opcode(),
        })
    }

    /// The op for a one-byte opcode, and the offset of its word or the value of its constant.
    #[inline]
    pub(crate) fn look_up(&self, byte: u8) -> Option<(Opcode, Cell)> {
        Some(match self.table.item(byte)? {
            Item::Op(opcode) => (opcode, 0),
            Item::Use(offset) => match self.encoding.header(&mut Reader::at(self.bytes, offset as usize))? {
                Header::Word { .. } => (Opcode::WORD, offset as Cell),
                Header::Constant(value) => (Opcode::CONSTANT, value),
                Header::Value(..) => return None,
            },
        })
    }

    /// Visits the definitions from an offset to the end.
    ///
    /// A word has no stored length. It ends with the first instruction that neither falls through nor is passed
    /// by a branch.
    pub fn walk(&self, from: usize, visit: &mut Visitor) -> Result<(), Defect> {
        let mut code = Reader::at(self.bytes, from);
        // How far the current word is known to reach. When the code before it is read, the word has ended.
        let mut reach = None;
        loop {
            let offset = code.position();
            let outcome = match reach {
                Some(end) if end >= offset => self.instruction(&mut code, visit).map(|next| next.max(reach)),
                _ if code.is_empty() => return Ok(()),
                _ => self.header(&mut code, visit),
            };
            reach = outcome.map_err(|flaw| Defect { offset, flaw })?;
        }
    }

    /// Reads a header, and gives the start of its thread if it has one.
    fn header(&self, code: &mut Reader, visit: &mut Visitor) -> Result<Option<usize>, Flaw> {
        let offset = code.position();
        let header = self.encoding.header(code).ok_or(Flaw::Header)?;
        visit(offset, Piece::Header(header))?;
        Ok(matches!(header, Header::Word { .. }).then_some(code.position()))
    }

    /// Reads an instruction, and gives the furthest offset in its word at which the next may start.
    fn instruction(&self, code: &mut Reader, visit: &mut Visitor) -> Result<Option<usize>, Flaw> {
        if code.is_empty() {
            return Err(Flaw::Unfinished);
        }
        let offset = code.position();
        let item = self.encoding.item(code, self.table).ok_or(Flaw::Op)?;
        let opcode = self.opcode(item).ok_or(Flaw::Definition)?;
        visit(offset, Piece::Item(item, opcode))?;
        let (mut reach, mut falls_through) = (None, true);
        for op in opcode.parts() {
            falls_through = op.falls_through();
            for &operand in if opcode.form() == Form::Defined { &[] } else { op.operands() } {
                let (offset, len) = (code.position(), self.encoding.operand_bytes(operand, opcode.form()));
                let value = if operand.is_signed() {
                    code.signed(len)
                } else {
                    code.unsigned(len).map(|u| u as Cell)
                };
                let mut value = value.ok_or(Flaw::Unfinished)? + opcode.form().bias();
                if matches!(operand, Operand::Branch | Operand::Word) {
                    value = value.wrapping_add(offset as Cell);
                    if value as u64 >= self.bytes.len() as u64 {
                        return Err(if operand == Operand::Branch { Flaw::Branch } else { Flaw::Definition });
                    }
                }
                if operand == Operand::Branch {
                    reach = reach.max(Some(value as usize));
                }
                visit(offset, Piece::Operand(operand, value))?;
            }
        }
        Ok(reach.max(falls_through.then_some(code.position())))
    }
}
