//! The two things that code is made of, in any threading: definitions, and the instructions of their threads.

use crate::cell::Cell;
use crate::op::{Opcode, Routine};

/// What starts a definition. Code is a sequence of definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Header {
    /// A word. Its thread follows.
    Word {
        /// The cells in its frame.
        slots: u32,
    },
    /// A number, or the address of a variable.
    Constant(Cell),
    /// A routine of the value at an address. Only a threading with code fields has these.
    Value(Routine, Cell),
}

impl Header {
    /// What runs the definition when a thread names it.
    pub const fn opcode(self) -> Opcode {
        match self {
            Header::Word { .. } => Opcode::WORD,
            Header::Constant(_) => Opcode::CONSTANT,
            Header::Value(routine, _) => Opcode::of_routine(routine),
        }
    }
}

/// What starts an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// An op. Its operands follow.
    Op(Opcode),
    /// The definition at this offset: a word to call, a constant to push, or a value's routine to run.
    Use(u32),
}
