//! A definition as the loader collects it, and as the grammar shapes it.
//!
//! Branches have already been paired through the control-flow stack, so they are flat items here.

use ttc_runtime::internal::op::Op;

use crate::ir::{Inst, Label};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::undocumented_unsafe_blocks)]
    grammar,
    "/syntax/shape.rs"
);

/// A line of source. Library code is on line 0, and has no place in a backtrace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Line {
    /// The index of the source.
    pub file: u32,
    /// The line, counted from 1.
    pub number: u32,
    /// Tells the words of a line apart while the loader keeps symbols, and is otherwise 0.
    pub mark: u32,
}

/// A cell or float among the locals of a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local {
    /// Its number. A double takes two in a row.
    pub index: u16,
    /// Whether it is a float.
    pub float: bool,
}

/// A use of the return stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Return {
    /// Moves this many cells to it, keeping their order.
    Push(u8),
    /// Copies the cell that has this many cells above it.
    Peek(u8),
    /// Discards this many cells.
    Drop(u8),
    /// `n>r`.
    PushMany,
    /// `nr>`.
    PopMany,
}

/// What has no parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// An instruction without a slot. Its labels are numbered within the whole definition.
    Inst(Inst),
    /// A use of the return stack.
    Return(Return),
    /// Pushes a local.
    Get(Local),
    /// Pops into a local.
    Set(Local),
    /// Pushes the address of a local.
    Address(Local),
    /// Calls the word that it is in.
    Recurse,
    /// Leaves the innermost counted loop.
    Leave,
    /// Where the innermost `try` goes on after a throw.
    Handler,
}

/// How a counted loop starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// `do`.
    Always,
    /// Skips the loop unless this comparison of index and limit is true.
    If(Op),
}

/// How a counted loop goes round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    /// `loop`.
    One,
    /// `+loop`.
    Up,
    /// `-loop`.
    Down,
    /// `next`.
    ToZero,
}

/// What the grammar reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the Forth word of the same name")]
pub enum Token {
    Item(Item),
    Do(Start),
    Loop(Stride),
    Case,
    /// With the label that its `of` goes to.
    Endof(Label),
    Endcase,
    OpenQuotation,
    CloseQuotation,
    Try,
    /// With the label to go to when nothing was thrown, unless the handler is inside.
    Endtry(Option<Label>),
    Does,
}

/// Words in a row.
pub type Sequence = Vec<(Line, Node)>;

/// A part of a definition.
#[derive(Debug)]
pub enum Node {
    /// One item.
    Item(Item),
    /// A counted loop, with the line that ends it.
    Loop(Start, Sequence, Line, Stride),
    /// The arms of a `case`, each with the label of the next, and what follows them.
    Case(Vec<(Sequence, Label)>, Sequence),
    /// A word without a name, whose token is pushed.
    Quotation(Sequence, Line),
    /// What a `try` guards, and the label of [`Token::Endtry`].
    Try(Sequence, Option<Label>),
    /// The rest of the definition, which becomes the action of the latest word.
    Does(Sequence),
}

/// Gives a definition its shape, or says on which line it has none.
pub fn shape(tokens: &[(Line, Token)]) -> Result<Sequence, Line> {
    use lalrpop_util::ParseError;
    let spanned = tokens.iter().map(|&(line, token)| (line, token, line));
    grammar::DefinitionParser::new().parse(spanned).map_err(|error| match error {
        ParseError::UnrecognizedToken { token: (line, ..), .. }
        | ParseError::ExtraToken { token: (line, ..) } => line,
        _ => tokens.last().map(|&(line, _)| line).unwrap_or_default(),
    })
}
