//! Colon definitions, and the words that add to one.

use ttc_runtime::internal::cell::Cell;

use super::{declare, inner};
use crate::diagnostic::Diagnostic;
use crate::ir::Inst;
use crate::loader::dictionary::{Entry, EntryId};
use crate::loader::memory::STATE;
use crate::loader::state::{Interpreter, Outcome};
use crate::syntax::shape::Item;

declare! {
    /// Starts the definition of a word.
    Ordinary ":" "( \"name\" -- )" => |it| {
        let (name, start) = it.new_name()?;
        it.begin_definition(&name, ":noname", start).map(drop)
    };
    /// Starts a definition without a name.
    Ordinary ":noname" "( -- xt )" => |it| it.begin_definition(b"", ":noname", it.place).and_then(|id| it.push_token(id));
    /// Ends a definition.
    CompileOnly ";" "( -- )" => |it| it.end_definition();
    /// Starts interpreting.
    Immediate "[" "( -- )" => |it| it.set_state(0);
    /// Starts compiling.
    Ordinary "]" "( -- )" => |it| it.set_state(-1);
    /// Makes the latest word run even while compiling.
    Ordinary "immediate" "( -- )" => |it| it.latest_entry().map(|entry| entry.immediate = true);
    /// Makes it an error to interpret the latest word.
    Ordinary "compile-only" "( -- )" => |it| it.latest_entry().map(|entry| entry.compile_only = true);
    /// The same as `compile-only`.
    Ordinary "restrict" "( -- )" => |it| it.latest_entry().map(|entry| entry.compile_only = true);
    /// Calls the word that is being defined.
    CompileOnly "recurse" "( -- )" => |it| it.append_item(Item::Recurse);
    /// Lets the word that is being defined be called by its name.
    Immediate "recursive" "( -- )" => |it| it.definition().map(|definition| definition.entry).map(|id| it.reveal(id));
    /// Compiles the cell on the stack.
    CompileOnly "literal" "( -- x )" => |it| it.pop().and_then(|cell| it.compile(&[Inst::Lit(cell)]));
    /// Compiles the two cells on the stack.
    CompileOnly "2literal" "( -- a b )" => |it| {
        let cells: [Cell; 2] = it.machine.stack.take()?;
        it.compile(&cells.map(Inst::Lit))
    };
    /// Compiles the float on the float stack.
    CompileOnly "fliteral" "( F: -- r )" => |it| {
        let float = it.machine.floats.pop()?;
        it.compile(&[Inst::FLit(float.to_bits())])
    };
    /// The token of the next word.
    Text "'" "( \"name\" -- xt )" => |it| it.tick().and_then(|token| it.pend(&[token]));
    /// Compiles the token of the next word.
    CompileOnly "[']" "( \"name\" -- xt )" => |it| it.tick().and_then(|token| it.compile(&[token]));
    /// Compiles a call to a token's word.
    Ordinary "compile," "( xt -- )" => |it| it.pop_token().and_then(|id| it.compile_use(id));
    /// Compiles a call to the next word, even if it is immediate.
    CompileOnly "[compile]" "( \"name\" -- )" => |it| it.expect_word().and_then(|id| it.compile_use(id));
    /// Compiles what compiling the next word would do.
    CompileOnly "postpone" "( \"name\" -- )" => |it| it.expect_word().and_then(|id| it.postpone(id));
    /// Postpones every word and number up to `[[`.
    CompileOnly "]]" "( -- )" => |it| it.postpone_many();
    /// Ends what `]]` began.
    CompileOnly "[[" "( -- )" => |it| it.refuse(-22, "`[[` has no `]]` before it");
}

impl Interpreter<'_> {
    fn set_state(&mut self, state: Cell) -> Outcome {
        self.set_variable(STATE, state);
        Ok(())
    }

    pub(super) fn latest(&mut self) -> Outcome<EntryId> {
        match self.dictionary.latest {
            Some(id) => Ok(id),
            None => self.state.refuse(-21, format!("`{}` needs a definition before it", self.builtin)),
        }
    }

    fn latest_entry(&mut self) -> Outcome<&mut Entry> {
        let id = self.latest()?;
        Ok(&mut self.dictionary.entries[id])
    }

    fn tick(&mut self) -> Outcome<Inst> {
        let id = self.expect_word()?;
        self.token_of(id).map(Inst::Token)
    }

    fn postpone(&mut self, id: EntryId) -> Outcome {
        let entry = &self.dictionary.entries[id];
        if entry.immediate && !matches!(*entry.code, [Inst::Compiler(_)]) {
            return self.compile_use(id);
        }
        self.compile(&[Inst::Lit(id.name_token()), Inst::Compiler(inner::POSTPONED)])
    }

    /// Compiles code that pushes literals, and then code that compiles them.
    fn postpone_literals(&mut self, literals: &[Inst]) -> Outcome {
        for &literal in literals {
            self.compile(&[literal])?;
            self.postpone_builtin(if matches!(literal, Inst::FLit(_)) { "fliteral" } else { "literal" })?;
        }
        Ok(())
    }

    fn postpone_builtin(&mut self, name: &str) -> Outcome {
        let id = self.system_word(name.as_bytes())?;
        id.map_or(Ok(()), |id| self.postpone(id))
    }

    fn postpone_many(&mut self) -> Outcome {
        let start = self.place;
        while let Some(name) = self.next_word() {
            if let Some(local) = self.local(&name) {
                self.compile_local(local)?;
                self.postpone_builtin(local.literal())?;
                continue;
            }
            match (&*name, self.find(&name)?) {
                (b"[[", _) => return Ok(()),
                (b"(" | b"\\", Some(comment)) => self.compile_entry(comment)?,
                (_, Some(id)) => self.postpone(id)?,
                (_, None) => self.number(&name).and_then(|code| self.postpone_literals(&code))?,
            }
        }
        Err(self.fail(-22, Diagnostic::new("`]]` has no `[[` after it").at(start, "")))
    }
}
