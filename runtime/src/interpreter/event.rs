//! What a run tells its owner.

use crate::cell::Cell;
use crate::host::HostCall;

/// What a task needs from its owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// Nothing: the word that the owner started last has returned.
    Done,
    /// Nothing caught this code. The frames stay, for a backtrace, until the run is abandoned.
    Throw(Cell),
    /// More fuel.
    OutOfFuel,
    /// A host call.
    Host(HostCall),
    /// The host word with this index.
    Import(u32),
    /// The word of the compiler with this number.
    Compiler(u32),
    /// The word of an execution token that the code's table lacks.
    Execute(Cell),
    /// The data field of an execution token, on the stack.
    Body(Cell),
}

/// A part of an instruction. Positions are in the order of the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// An offset from where its operands start to where they end.
    pub offset: u32,
    /// The index of the part, or a higher number for the last.
    pub part: u8,
}
