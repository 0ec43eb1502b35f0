//! A definition as the loader collects it, and as a tree.
//!
//! Branches have already been paired through the control-flow stack, so they are flat items here.

use std::mem::{replace, take};

use ttc_runtime::internal::op::Op;

use crate::ir::{Inst, Label};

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
    /// Its size, which is 1 unless it is a buffer.
    pub cells: u32,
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
    /// `rp@`.
    Pointer,
    /// `rp!`.
    SetPointer,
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

/// How a counted loop steps its index.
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

/// What the loader collects.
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

/// A structure that has begun.
enum Open {
    Do(Start),
    Case(Vec<(Sequence, Label)>),
    Quotation,
    Try,
    Does,
}

/// Gives a definition its shape, or says on which line it has none.
pub fn shape(tokens: &[(Line, Token)]) -> Result<Sequence, Line> {
    // Each open structure is with its first line and the nodes before it.
    let (mut stack, mut nodes): (Vec<(Open, Line, Sequence)>, _) =
        (Vec::new(), Vec::with_capacity(tokens.len()));
    for &(line, token) in tokens {
        let open = match (token, stack.last_mut().map(|(open, ..)| open)) {
            (Token::Item(item), _) => {
                nodes.push((line, Node::Item(item)));
                continue;
            }
            (Token::Endof(next), Some(Open::Case(arms))) => {
                arms.push((take(&mut nodes), next));
                continue;
            }
            (Token::Do(start), _) => Open::Do(start),
            (Token::Case, _) => Open::Case(Vec::new()),
            (Token::OpenQuotation, _) => Open::Quotation,
            (Token::Try, _) => Open::Try,
            (Token::Does, None | Some(Open::Does)) => Open::Does,
            _ => {
                let (open, first, outer) = stack.pop().ok_or(line)?;
                let node = match (open, replace(&mut nodes, outer), token) {
                    (Open::Do(start), body, Token::Loop(stride)) => Node::Loop(start, body, line, stride),
                    (Open::Case(arms), rest, Token::Endcase) => Node::Case(arms, rest),
                    (Open::Quotation, body, Token::CloseQuotation) => Node::Quotation(body, line),
                    (Open::Try, body, Token::Endtry(passed)) => Node::Try(body, passed),
                    _ => return Err(line),
                };
                nodes.push((first, node));
                continue;
            }
        };
        stack.push((open, line, take(&mut nodes)));
    }
    stack.into_iter().try_rfold(nodes, |action, (open, line, mut outer)| {
        outer.push((line, Node::Does(action)));
        if matches!(open, Open::Does) { Ok(outer) } else { Err(line) }
    })
}
