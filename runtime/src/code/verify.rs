//! Proves what the handlers rely on: see `interpreter/regs`.
//!
//! One pass marks where each definition and instruction starts, and a second checks that every reference
//! goes to the right kind of start. The marks may cover only a window of the code, so that a runtime without an
//! allocator can verify an image of any size, a window at a time.

use super::decode::{Code, Piece};
use super::flaw::{Defect, Flaw};
use super::item::{Header, Item};
use super::table::MAX_ENTRIES;
use crate::cell::Cell;
use crate::host::HostCall;
use crate::op::{Opcode, Operand};

/// The most code that an image can have.
pub const MAX_CODE_BYTES: usize = 1 << 30;

/// The most slots that a word can have.
pub const MAX_SLOTS: u32 = 1 << 24;

/// The most instructions in a row without one that [`crate::op::Op::transfers`]. It bounds the work, and the
/// native stack, between two polls.
pub const MAX_RUN: usize = 256;

/// What starts at an offset.
#[derive(Clone, Copy)]
pub(crate) enum Mark {
    Instruction = 1,
    Word,
    /// Or a value.
    Constant,
}

/// Two bits for each offset from `start` on, zero at first.
pub(crate) struct Marks<'a> {
    pub start: usize,
    pub bits: &'a mut [u8],
}

impl Marks<'_> {
    /// The offsets that one byte covers.
    pub const PER_BYTE: usize = 4;

    fn locate(&mut self, offset: usize) -> Option<(&mut u8, usize)> {
        let index = offset.checked_sub(self.start)?;
        Some((self.bits.get_mut(index / Self::PER_BYTE)?, index % Self::PER_BYTE * 2))
    }

    fn set(&mut self, offset: usize, mark: Mark) {
        if let Some((byte, shift)) = self.locate(offset) {
            *byte |= (mark as u8) << shift;
        }
    }

    /// Whether the offset has this mark, or is another window's business.
    pub fn allows(&mut self, offset: usize, mark: Mark) -> bool {
        self.locate(offset).is_none_or(|(byte, shift)| *byte >> shift & 3 == mark as u8)
    }
}

fn require(truth: bool, flaw: Flaw) -> Result<(), Flaw> {
    if truth { Ok(()) } else { Err(flaw) }
}

impl Code<'_> {
    /// Verifies the definitions from an offset on, but for references to offsets outside the marks' window.
    pub(crate) fn verify(&self, from: usize, imports: usize, marks: &mut Marks) -> Result<(), Defect> {
        self.mark(from, imports, marks)?;
        self.walk(from, &mut |_, piece| match piece {
            Piece::Item(Item::Use(offset), opcode) => {
                let mark = if opcode == Opcode::WORD { Mark::Word } else { Mark::Constant };
                require(marks.allows(offset as usize, mark), Flaw::Definition)
            }
            Piece::Operand(Operand::Word, offset) => {
                require(marks.allows(offset as usize, Mark::Word), Flaw::Definition)
            }
            Piece::Operand(Operand::Branch, offset) => {
                require(marks.allows(offset as usize, Mark::Instruction), Flaw::Branch)
            }
            _ => Ok(()),
        })?;
        let sound = |byte| self.table.item(byte).and_then(|item| self.opcode(item)).is_some();
        let table = self.table.count() <= MAX_ENTRIES && self.table.opcodes().all(sound);
        require(table, Flaw::Table).map_err(|flaw| Defect { offset: 0, flaw })
    }

    /// The first pass: sets the marks, and checks all that needs none.
    fn mark(&self, from: usize, imports: usize, marks: &mut Marks) -> Result<(), Defect> {
        let (mut word, mut slots, mut run) = (0, 0, 0);
        self.walk(from, &mut |offset, piece| match piece {
            Piece::Header(Header::Constant(_) | Header::Value(..)) => {
                marks.set(offset, Mark::Constant);
                Ok(())
            }
            Piece::Header(Header::Word { slots: count }) => {
                marks.set(offset, Mark::Word);
                (word, slots) = (offset as Cell, count.into());
                require(count <= MAX_SLOTS, Flaw::Header)
            }
            Piece::Item(_, opcode) => {
                marks.set(offset, Mark::Instruction);
                run = if opcode.parts().iter().any(|op| op.transfers()) { 0 } else { run + 1 };
                require(opcode.is_supported(), Flaw::Floats)?;
                require(run <= MAX_RUN, Flaw::Run)
            }
            Piece::Operand(operand, value) => {
                let below = |end: u64| (value as u64) < end;
                match operand {
                    Operand::Cell | Operand::Float | Operand::Word => Ok(()),
                    // The walk keeps the word going until it has passed every target.
                    Operand::Branch => require(value > word, Flaw::Branch),
                    Operand::Slot => require(below(slots), Flaw::Slot),
                    Operand::Counter => require(below(slots) && value != 0, Flaw::Slot),
                    Operand::Depth => require(below(256), Flaw::Operand),
                    Operand::Service => {
                        require(below(256) && HostCall::from_number(value as u8).is_some(), Flaw::Operand)
                    }
                    Operand::Import => require(below(imports as u64), Flaw::Operand),
                    Operand::Compiler => require(below(1 << 32), Flaw::Operand),
                }
            }
        })
    }
}
