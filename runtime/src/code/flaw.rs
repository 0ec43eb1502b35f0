//! Why code is refused.

/// What is wrong with some code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// A definition starts wrongly.
    Header,
    /// An item names no op.
    Op,
    /// An op needs floats, and the runtime was built without them.
    Floats,
    /// A word runs off the end of the code.
    Unfinished,
    /// A branch leaves its word, or goes into an instruction.
    Branch,
    /// A call, execution token, export or entry does not name the start of a definition of the right kind.
    Definition,
    /// A slot is outside its word's frame.
    Slot,
    /// A depth, host call or import is out of range.
    Operand,
    /// Too many instructions in a row never jump.
    Run,
    /// The opcode table has a bad entry, or too many.
    Table,
}

impl core::fmt::Display for Flaw {
    fn fmt(&self, f: &mut core::fmt::Formatter) -> core::fmt::Result {
        f.write_str(match self {
            Flaw::Header => "a definition has a bad header",
            Flaw::Op => "an op is unknown to this runtime",
            Flaw::Floats => "an op needs the runtime's `floats` feature",
            Flaw::Unfinished => "a word runs off the end of the code",
            Flaw::Branch => "a branch does not go to an instruction of its word",
            Flaw::Definition => "a reference does not go to the start of a word or constant",
            Flaw::Slot => "a slot is outside its word's frame",
            Flaw::Operand => "a depth, host call or import is out of range",
            Flaw::Run => "too many instructions in a row never jump",
            Flaw::Table => "the opcode table is malformed",
        })
    }
}

/// A flaw, and where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Defect {
    /// The offset in the code.
    pub offset: usize,
    /// What is wrong there.
    pub flaw: Flaw,
}
