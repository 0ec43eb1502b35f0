//! The ways in which a run ends early, and what the throw codes mean.

use crate::cell::Cell;

/// Why a word did not return. Only `Throw` can be caught.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// A `throw` or a fault, with its code.
    Throw(Cell),
    /// `(bye)`, with the exit status.
    Exit(i32),
    /// `quit`.
    Quit,
    /// The fuel ran out.
    OutOfFuel,
    /// The host ended the run, and knows why.
    Halt,
}

/// A mistake that the machine itself detects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Fault {
    /// The data stack is full.
    Overflow = 1,
    /// The data stack has too few cells.
    Underflow,
    /// Calls are nested too deeply.
    ReturnOverflow,
    /// An address is outside memory.
    Address,
    /// A cell that is no execution token was used as one.
    Token,
    /// A divisor is zero.
    ZeroDivisor,
    /// A quotient does not fit in a cell.
    OutOfRange,
    /// The float stack is full.
    FloatOverflow,
    /// The float stack has too few numbers.
    FloatUnderflow,
}

impl Fault {
    /// The standard throw code.
    pub const fn code(self) -> Cell {
        match self {
            Fault::Overflow => -3,
            Fault::Underflow => -4,
            Fault::ReturnOverflow => -5,
            Fault::Address | Fault::Token => -9,
            Fault::ZeroDivisor => -10,
            Fault::OutOfRange => -11,
            Fault::FloatOverflow => -44,
            Fault::FloatUnderflow => -45,
        }
    }
}

impl From<Fault> for Stop {
    #[inline]
    fn from(fault: Fault) -> Stop {
        Stop::Throw(fault.code())
    }
}

/// What a standard throw code means.
pub const fn meaning(code: Cell) -> Option<&'static str> {
    Some(match code {
        -1 | -2 => "aborted",
        -3 => "stack overflow",
        -4 => "stack underflow",
        -5 => "return stack overflow",
        -6 => "return stack underflow: a word took cells that are out of its reach",
        -7 => "counted loops nested too deeply",
        -8 => "dictionary overflow",
        -9 => "invalid memory address",
        -10 => "division by zero",
        -11 => "result out of range",
        -12 => "argument type mismatch",
        -13 => "undefined word",
        -14 => "interpreting a compile-only word",
        -15 => "invalid `forget`",
        -16 => "a name is missing",
        -17 => "pictured numeric output overflow",
        -18 => "parsed string overflow",
        -19 => "name too long",
        -20 => "write to a read-only location",
        -21 => "unsupported operation",
        -22 => "control structure mismatch",
        -23 => "address alignment exception",
        -24 => "invalid numeric argument",
        -25 => "return stack imbalance: a word must take back what it put there, and `unloop` before `exit`",
        -26 => "loop parameters unavailable",
        -27 => "invalid recursion",
        -28 => "user interrupt",
        -29 => "compiler nesting",
        -30 => "obsolescent feature",
        -31 => "`>body` of a word that has no data field",
        -32 => "invalid name argument",
        -33 => "block read exception",
        -34 => "block write exception",
        -35 => "invalid block number",
        -36 => "invalid file position",
        -37 => "file input or output failed",
        -38 => "no such file",
        -39 => "unexpected end of file",
        -40 => "invalid base for float conversion",
        -41 => "loss of precision",
        -42 => "float division by zero",
        -43 => "float result out of range",
        -44 => "float stack overflow",
        -45 => "float stack underflow",
        -46 => "invalid float argument",
        -47 => "compilation word list deleted",
        -48 => "invalid `postpone`",
        -49 => "search order overflow",
        -50 => "search order underflow",
        -51 => "compilation word list changed",
        -52 => "control-flow stack overflow",
        -53 => "exception stack overflow",
        -54 => "float underflow",
        -55 => "unidentified float fault",
        -56 => "quit",
        -57 => "character input or output failed",
        -58 => "`[if]`, `[else]` or `[then]` exception",
        -59 => "`allocate` failed",
        -60 => "`free` failed",
        -61 => "`resize` failed",
        -77 => "malformed extended character",
        -78 => "`substitute` failed",
        -79 => "`replaces` failed",
        _ => return None,
    })
}
