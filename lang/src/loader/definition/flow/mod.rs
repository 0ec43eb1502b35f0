//! The control-flow stack, through which the ends of a structure find each other.

mod case;
mod counted;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::Stack;

use super::Definition;
use super::locals::{Local, Scope};
use crate::diagnostic::Diagnostic;
use crate::ir::{Inst, Label};
use crate::limits;
use crate::loader::error::{Error, Outcome, within_limit};
use crate::loader::space::Owner;
use crate::source::Place;
use crate::syntax::shape::{Item, Token};

/// In most Forths the control-flow stack is the data stack, and programs count on that to close all open
/// branches down to a zero. So each open branch has this cell on the data stack.
const OPEN_BRANCH: Cell = 0x7200_0000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Structure {
    /// A branch that waits for its target.
    Origin,
    /// A target that waits for its branch.
    Destination,
    Counted,
    Case,
    /// It only limits where locals are visible.
    Scope,
    Quotation,
    /// A quotation that is a definition of its own, because it began outside any other.
    LoneQuotation,
    Try,
    /// A `try` that has its handler.
    Handled,
    Recovery,
}

impl Structure {
    /// The words that usually open and close it.
    fn ends(self) -> (&'static str, &'static str) {
        match self {
            Structure::Origin => ("`if` or `while`", "`then`"),
            Structure::Destination => ("`begin`", "`until`, `again` or `repeat`"),
            Structure::Counted => ("`do`", "`loop` or `+loop`"),
            Structure::Case => ("`case`", "`endcase`"),
            Structure::Scope => ("`scope`", "`endscope`"),
            Structure::Quotation | Structure::LoneQuotation => ("`[:`", "`;]`"),
            Structure::Try => ("`try`", "`iferror`, `restore` or `endtry-iferror`"),
            Structure::Handled | Structure::Recovery => ("`try` with a handler", "`endtry`"),
        }
    }

    /// Whether its inside becomes another word, so that no branch can cross it.
    fn is_wall(self) -> bool {
        matches!(self, Structure::Quotation | Structure::LoneQuotation | Structure::Try | Structure::Handled)
    }
}

/// An item of the control-flow stack.
#[derive(Clone, Copy)]
pub(super) struct Control {
    structure: Structure,
    label: Label,
    /// The locals that are visible on the paths that lead from here to its end.
    scope: Scope,
    opener: &'static str,
    /// How many tokens the definition had before it.
    position: usize,
    /// The local that holds what `loop` adds, in a loop over memory.
    step: Option<Local>,
    pub place: Place,
}

impl Control {
    fn closer(&self) -> &'static str {
        match self.opener {
            "of" | "?of" => "`endof` or `contof`",
            "while" => "`repeat` or `then`",
            "for" => "`next`",
            _ => self.structure.ends().1,
        }
    }
}

impl Definition {
    /// Whether the innermost open structure is of this kind.
    pub fn is_in(&self, structure: Structure) -> bool {
        self.control.last().is_some_and(|open| open.structure == structure)
    }

    fn still_open(&self, open: &Control) -> Error {
        let diagnostic = Diagnostic::new(format!("comes while `{}` is still open", open.opener));
        let diagnostic = diagnostic.at(self.cursor.place, format!("expected {} first", open.closer()));
        Error::misuse(-22, diagnostic.at(open.place, "opened here"))
    }

    pub(super) fn expect_no_structure(&self) -> Outcome {
        self.control.last().map_or(Ok(()), |open| Err(self.still_open(open)))
    }
}

/// A definition with the data stack, which is what the words of control structures work on.
pub struct Flow<'a> {
    definition: &'a mut Definition,
    stack: &'a mut Stack<Cell>,
}

/// The stack itself.
impl<'a> Flow<'a> {
    pub fn new(definition: &'a mut Definition, stack: &'a mut Stack<Cell>) -> Flow<'a> {
        Flow { definition, stack }
    }

    fn scope(&mut self) -> &mut Scope {
        &mut self.definition.locals.scope
    }

    fn is_marked(&self, structure: Structure) -> bool {
        structure == Structure::Origin && self.definition.cursor.owner == Owner::Program
    }

    fn push(&mut self, item: Control) -> Outcome {
        self.definition.control.push(item);
        if self.is_marked(item.structure) {
            self.stack.push(OPEN_BRANCH)?;
        }
        within_limit(
            self.definition.control.len(),
            limits::CONTROL_NESTING,
            "control structures inside one another",
        )
    }

    pub fn open(&mut self, structure: Structure) -> Outcome<Label> {
        let (cursor, label, scope) = (self.definition.cursor, self.definition.new_label(), *self.scope());
        let (opener, place, position) = (cursor.word, cursor.place, self.definition.size());
        self.push(Control { structure, label, scope, opener, position, step: None, place }).map(|()| label)
    }

    /// Opens a structure that collects the scopes of its exits. `skippable` says that its start is one.
    fn open_with_exits(&mut self, structure: Structure, skippable: bool, token: Token) -> Outcome {
        self.open(structure)?;
        let nth = self.innermost(structure)?;
        self.definition.control[nth].scope.live &= skippable;
        self.definition.append(token)
    }

    /// The position of the top item, which must be such a structure.
    fn innermost(&self, structure: Structure) -> Outcome<usize> {
        match self.definition.control.last() {
            Some(open) if open.structure == structure => Ok(self.definition.control.len() - 1),
            Some(open) => Err(self.definition.still_open(open)),
            None => Err(Error::misuse(-22, format!("has no {} before it", structure.ends().0))),
        }
    }

    fn close(&mut self, structure: Structure) -> Outcome<Control> {
        let nth = self.innermost(structure)?;
        // A program that takes the two stacks to be apart may have left a few cells on top of the mark.
        if self.is_marked(structure)
            && let Some(above) = self.stack.items().iter().rev().take(8).position(|&cell| cell == OPEN_BRANCH)
        {
            self.stack.top(above + 1)?.rotate_left(1);
            self.stack.pop()?;
        }
        Ok(self.definition.control.remove(nth))
    }

    pub fn discard(&mut self, structure: Structure) -> Outcome {
        self.close(structure).map(drop)
    }

    /// The top items, down to the one that has `above` items above it.
    fn reach(&mut self, above: Cell) -> Outcome<&mut [Control]> {
        let control = &mut self.definition.control;
        let free = control.iter().rev().take_while(|open| !open.structure.is_wall()).count();
        let start = usize::try_from(above).ok().filter(|&n| n < free).map(|n| control.len() - n - 1);
        Ok(&mut control
            [start.ok_or_else(|| Error::misuse(-22, "needs more open structures than there are"))?..])
    }

    pub fn cs_roll(&mut self) -> Outcome {
        let above = self.stack.pop()?;
        self.reach(above).map(|items| items.rotate_left(1))
    }

    pub fn cs_pick(&mut self) -> Outcome {
        let above = self.stack.pop()?;
        let item = self.reach(above)?[0];
        if item.structure != Structure::Destination {
            return Err(Error::misuse(-22, format!("can copy only a `begin`, not `{}`", item.opener)));
        }
        self.push(item)
    }

    fn branch(&mut self, inst: Inst) -> Outcome {
        self.scope().live &= inst.falls_through();
        self.definition.compile(&[inst])
    }

    fn join(&mut self, other: Scope) {
        *self.scope() = self.definition.locals.meet(other);
    }

    /// Makes this the target of a forward branch.
    fn land(&mut self, branch: Control) -> Outcome {
        self.join(branch.scope);
        self.definition.compile(&[Inst::Label(branch.label)])
    }

    /// Notes that control goes from here to the end of the structure at a position.
    fn exit_to(&mut self, nth: usize) {
        self.definition.control[nth].scope = self.definition.locals.meet(self.definition.control[nth].scope);
        self.scope().live = false;
    }
}

/// The structures.
impl Flow<'_> {
    pub fn forward(&mut self, jump: fn(Label) -> Inst) -> Outcome {
        self.open(Structure::Origin).and_then(|target| self.branch(jump(target)))
    }

    pub fn resolve(&mut self, structure: Structure) -> Outcome {
        self.close(structure).and_then(|branch| self.land(branch))
    }

    pub fn otherwise(&mut self) -> Outcome {
        let branch = self.close(Structure::Origin)?;
        self.forward(Inst::Jump).and_then(|()| self.land(branch))
    }

    pub fn begin(&mut self) -> Outcome {
        self.scope().live = true;
        self.open(Structure::Destination).and_then(|start| self.definition.compile(&[Inst::Label(start)]))
    }

    pub fn backward(&mut self, jump: fn(Label) -> Inst) -> Outcome {
        self.close(Structure::Destination).and_then(|start| self.branch(jump(start.label)))
    }

    pub fn go_on_while(&mut self) -> Outcome {
        if !self.definition.is_in(Structure::Counted) && !self.definition.is_in(Structure::Origin) {
            self.innermost(Structure::Destination)?;
        }
        self.forward(Inst::JumpIfZero)?;
        self.reach(1).map(|items| items.rotate_left(1))
    }

    pub fn exit(&mut self) -> Outcome {
        match self.definition.control.iter().rfind(|open| open.structure.is_wall()) {
            Some(wall) if matches!(wall.structure, Structure::Try | Structure::Handled) => {
                Err(self.definition.still_open(wall))
            }
            _ => self.branch(Inst::Exit),
        }
    }

    pub fn end_scope(&mut self) -> Outcome {
        let mut outer = self.close(Structure::Scope)?.scope;
        outer.live = self.scope().live;
        self.join(outer);
        Ok(())
    }

    pub fn open_quotation(&mut self) -> Outcome {
        self.open(Structure::Quotation)?;
        *self.scope() = Scope::default();
        self.definition.append(Token::OpenQuotation)
    }

    pub fn close_quotation(&mut self) -> Outcome {
        *self.scope() = self.close(Structure::Quotation)?.scope;
        self.definition.append(Token::CloseQuotation)
    }

    pub fn does(&mut self) -> Outcome {
        self.definition.expect_no_structure()?;
        *self.scope() = Scope::default();
        self.definition.parts += 1;
        within_limit(self.definition.parts, limits::CONTROL_NESTING, "uses of `does>` in one definition")?;
        self.definition.append(Token::Does)
    }

    pub fn start_try(&mut self) -> Outcome {
        self.open(Structure::Try).and_then(|_| self.definition.append(Token::Try))
    }

    /// Starts a handler inside what `try` guards. The path without a throw may jump over it.
    pub fn handler(&mut self, skipped: bool) -> Outcome {
        let nth = self.innermost(Structure::Try)?;
        self.definition.control[nth].structure = Structure::Handled;
        if skipped {
            self.forward(Inst::Jump)?;
        }
        self.join(self.definition.control[nth].scope);
        self.definition.append_item(Item::Handler)
    }

    pub fn handler_after(&mut self, structure: Structure) -> Outcome {
        let start = self.close(Structure::Try)?;
        let passed = self.open(structure)?;
        *self.scope() = start.scope;
        self.definition.append(Token::Endtry(Some(passed)))
    }

    pub fn end_try(&mut self) -> Outcome {
        if self.definition.is_in(Structure::Recovery) {
            return self.resolve(Structure::Recovery);
        }
        self.discard(Structure::Handled).and_then(|()| self.definition.append(Token::Endtry(None)))
    }
}
