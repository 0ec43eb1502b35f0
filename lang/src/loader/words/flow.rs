//! The control-flow stack, through which the ends of a structure find each other.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::stop::Stop;

use super::locals::Scope;
use crate::diagnostic::Diagnostic;
use crate::ir::{Inst, Label};
use crate::limits;
use crate::loader::state::{Interpreter, Outcome};
use crate::source::Place;
use crate::syntax::shape::{Item, Start, Stride, Token};

/// In most Forths the control-flow stack is the data stack, and programs count on that to close all open
/// branches down to a zero. So each open branch has this cell on the data stack.
const OPEN_BRANCH: Cell = 0x7200_0000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Structure {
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
pub struct Control {
    pub(super) structure: Structure,
    pub(super) label: Label,
    /// The locals that are visible on the paths that lead from here to its end.
    pub(super) scope: Scope,
    pub(super) opener: &'static str,
    pub place: Place,
}

impl Control {
    fn closer(&self) -> &'static str {
        match self.opener {
            "of" => "`endof`",
            "while" => "`repeat` or `then`",
            "for" => "`next`",
            _ => self.structure.ends().1,
        }
    }
}

impl Interpreter<'_> {
    pub(super) fn push_control(&mut self, item: Control) -> Outcome {
        self.definition()?.control.push(item);
        if self.is_marked(item.structure) {
            self.give([OPEN_BRANCH])?;
        }
        let depth = self.definition()?.control.len();
        self.within_limit(depth, limits::CONTROL_NESTING, "control structures inside one another")
    }

    pub(super) fn open(&mut self, structure: Structure) -> Outcome<Label> {
        let (opener, place) = (self.builtin, self.place);
        let definition = self.definition()?;
        let (label, scope) = (definition.new_label(), definition.scope);
        self.push_control(Control { structure, label, scope, opener, place }).map(|()| label)
    }

    /// Opens a structure that collects the scopes of its exits. `skippable` says that its start is one.
    pub(super) fn open_with_exits(&mut self, structure: Structure, skippable: bool) -> Outcome {
        self.open(structure)?;
        let nth = self.innermost(structure)?;
        self.definition()?.control[nth].scope.live &= skippable;
        Ok(())
    }

    /// The position of the top item, which must be such a structure.
    pub(super) fn innermost(&mut self, structure: Structure) -> Outcome<usize> {
        let control = &self.definition()?.control;
        match control.last().copied() {
            Some(open) if open.structure == structure => Ok(control.len() - 1),
            Some(open) => Err(self.still_open(open)),
            None => {
                self.state.refuse(-22, format!("`{}` has no {} before it", self.builtin, structure.ends().0))
            }
        }
    }

    fn still_open(&mut self, open: Control) -> Stop {
        let title = format!("`{}` comes while `{}` is still open", self.builtin, open.opener);
        let diagnostic = Diagnostic::new(title).at(self.place, format!("expected {} first", open.closer()));
        self.fail(-22, diagnostic.at(open.place, "opened here"))
    }

    pub(super) fn close(&mut self, structure: Structure) -> Outcome<Control> {
        let nth = self.innermost(structure)?;
        if self.is_marked(structure) {
            self.remove_mark()?;
        }
        Ok(self.definition()?.control.remove(nth))
    }

    fn is_marked(&self, structure: Structure) -> bool {
        structure == Structure::Origin && !self.context.in_library
    }

    /// A program that takes the two stacks to be apart may have left a few cells on top of the mark.
    fn remove_mark(&mut self) -> Outcome {
        let stack = &mut self.machine.stack;
        if let Some(above) = stack.items().iter().rev().take(8).position(|&cell| cell == OPEN_BRANCH) {
            stack.top(above + 1)?.rotate_left(1);
            stack.pop()?;
        }
        Ok(())
    }

    pub(in crate::loader) fn expect_no_structure(&mut self) -> Outcome {
        self.definition()?.control.last().copied().map_or(Ok(()), |open| Err(self.still_open(open)))
    }

    /// The top items, down to the one that has `above` items above it.
    pub(super) fn reach(&mut self, above: i64) -> Outcome<&mut [Control]> {
        let control = &self.definition()?.control;
        let free = control.iter().rev().take_while(|open| !open.structure.is_wall()).count();
        let Some(start) = usize::try_from(above).ok().filter(|&n| n < free).map(|n| control.len() - n - 1)
        else {
            return self
                .state
                .refuse(-22, format!("`{}` needs more open structures than there are", self.builtin));
        };
        Ok(&mut self.definition()?.control[start..])
    }

    pub(super) fn roll(&mut self, above: i64) -> Outcome {
        self.reach(above).map(|items| items.rotate_left(1))
    }

    pub(super) fn branch(&mut self, inst: Inst) -> Outcome {
        self.definition()?.scope.live &= inst.falls_through();
        self.compile(&[inst])
    }

    pub(super) fn forward(&mut self, jump: fn(Label) -> Inst) -> Outcome {
        self.open(Structure::Origin).and_then(|target| self.branch(jump(target)))
    }

    pub(super) fn backward(&mut self, jump: fn(Label) -> Inst) -> Outcome {
        self.close(Structure::Destination).and_then(|start| self.branch(jump(start.label)))
    }

    /// Makes this the target of a forward branch.
    pub(super) fn land(&mut self, branch: Control) -> Outcome {
        self.join(branch.scope).and_then(|()| self.compile(&[Inst::Label(branch.label)]))
    }

    pub(super) fn join(&mut self, other: Scope) -> Outcome {
        self.definition()
            .map(|definition| definition.scope = definition.scope.meet(other, &definition.locals))
    }

    /// Notes that control goes from here to the end of the structure at a position.
    pub(super) fn exit_to(&mut self, nth: usize) -> Outcome {
        let definition = self.definition()?;
        definition.control[nth].scope =
            definition.control[nth].scope.meet(definition.scope, &definition.locals);
        definition.scope.live = false;
        Ok(())
    }

    pub(super) fn start_loop(&mut self, start: Start) -> Outcome {
        self.open_with_exits(Structure::Counted, start != Start::Always)
            .and_then(|()| self.append(Token::Do(start)))
    }

    pub(super) fn end_loop(&mut self, stride: Stride) -> Outcome {
        let exits = self.close(Structure::Counted)?.scope;
        self.join(exits).and_then(|()| self.append(Token::Loop(stride)))
    }

    pub(super) fn leave(&mut self) -> Outcome {
        let control = &self.definition()?.control;
        let nth =
            control.iter().rposition(|open| open.structure == Structure::Counted || open.structure.is_wall());
        match nth.map(|nth| (nth, control[nth])) {
            Some((nth, open)) if open.structure == Structure::Counted => self.exit_to(nth)?,
            Some((_, wall)) => return Err(self.still_open(wall)),
            None => return self.refuse(-22, "`leave` has no `do` before it"),
        }
        self.append_item(Item::Leave)
    }

    pub(super) fn exit(&mut self) -> Outcome {
        match self.definition()?.control.iter().rfind(|open| open.structure.is_wall()).copied() {
            Some(wall) if matches!(wall.structure, Structure::Try | Structure::Handled) => {
                Err(self.still_open(wall))
            }
            _ => self.branch(Inst::Exit),
        }
    }

    pub(super) fn open_quotation(&mut self) -> Outcome {
        if !self.is_to_compile() {
            self.flush()?;
            self.begin_definition(b"", "[: ;]", self.place)?;
            return self.open(Structure::LoneQuotation).map(drop);
        }
        self.open(Structure::Quotation)?;
        self.definition()?.scope = Scope::default();
        self.append(Token::OpenQuotation)
    }

    pub(super) fn close_quotation(&mut self) -> Outcome {
        if self.definition()?.control.last().is_some_and(|open| open.structure == Structure::LoneQuotation) {
            self.close(Structure::LoneQuotation)?;
            let id = self.definition()?.entry;
            return self.end_definition().and_then(|()| self.push_token(id));
        }
        let outer = self.close(Structure::Quotation)?.scope;
        self.definition()?.scope = outer;
        self.append(Token::CloseQuotation)
    }

    pub(super) fn does(&mut self) -> Outcome {
        if !self.is_to_compile() {
            let owner = self.latest()?;
            let label = format!("{} does>", String::from_utf8_lossy(&self.dictionary.entries[owner].name));
            self.begin_definition(b"", &label, self.place)?;
            return self.definition().map(|definition| definition.action_of = Some(owner));
        }
        self.expect_no_structure()?;
        let definition = self.definition()?;
        definition.scope = Scope::default();
        definition.parts += 1;
        let parts = definition.parts;
        self.within_limit(parts, limits::CONTROL_NESTING, "uses of `does>` in one definition")?;
        self.append(Token::Does)
    }

    /// Starts a handler inside what `try` guards. The path without a throw may jump over it.
    pub(super) fn handler(&mut self, skipped: bool) -> Outcome {
        let nth = self.innermost(Structure::Try)?;
        let start = &mut self.definition()?.control[nth];
        start.structure = Structure::Handled;
        let scope = start.scope;
        if skipped {
            self.forward(Inst::Jump)?;
        }
        self.join(scope).and_then(|()| self.append_item(Item::Handler))
    }

    pub(super) fn handler_after(&mut self, structure: Structure) -> Outcome {
        let start = self.close(Structure::Try)?;
        let passed = self.open(structure)?;
        self.definition()?.scope = start.scope;
        self.append(Token::Endtry(Some(passed)))
    }
}
