//! The outer interpreter: what happens to each word of the source.

use std::mem;

use ttc_runtime::internal::cell::split;
use ttc_runtime::internal::stop::Stop;

use super::dictionary::{EntryId, Role};
use super::memory::{BASE, STATE};
use super::needs::Needs;
use super::state::{Interpreter, Outcome};
use super::words::{self, Kind};
use crate::diagnostic::Diagnostic;
use crate::ir::Inst;
use crate::syntax::lexer::{self, Number};

/// One unit of fuel pays for parsing this many bytes again.
const PARSED_PER_FUEL: u64 = 8;

impl Interpreter<'_> {
    /// Interprets the input to its end, and leaves the phrase pending.
    pub fn interpret(&mut self) -> Outcome {
        while let Some(name) = self.next_word() {
            self.failure = None;
            let place = self.place;
            let outcome = self.pay_for_parsing().and_then(|()| match self.symbols {
                None => self.interpret_word(&name),
                Some(_) => self.interpret_mention(&name),
            });
            if let Err(stop) = outcome {
                if self.said_bye {
                    return Err(stop);
                }
                // What came before the mistake would have run by now, had it not waited.
                let failure = self.failure.take();
                self.flush()?;
                self.failure = failure;
                self.leave_top_level(place);
                return Err(stop);
            }
        }
        Ok(())
    }

    pub fn pay_for_parsing(&mut self) -> Outcome {
        if self.parse_credit >= 0 {
            return Ok(());
        }
        let debt = mem::take(&mut self.parse_credit).unsigned_abs();
        self.machine.burn(debt.div_ceil(PARSED_PER_FUEL))
    }

    pub fn is_compiling(&self) -> bool {
        self.variable(STATE) != 0
    }

    pub fn interpret_word(&mut self, name: &[u8]) -> Outcome {
        let compiling = self.is_compiling();
        if compiling && let Some(local) = self.local(name) {
            return self.compile_local(local);
        }
        match (self.find(name)?, compiling) {
            (Some(id), _) if self.is_probe(id)? => self.probe()?,
            (Some(id), true) => self.compile_entry(id)?,
            (Some(id), false) => self.interpret_entry(id)?,
            (None, true) => self.number(name).and_then(|code| self.compile(&code))?,
            (None, false) => self.number(name).and_then(|code| self.pend(&code))?,
        }
        if compiling || self.inputs.last().is_some_and(|input| input.eager) { self.flush() } else { Ok(()) }
    }

    /// The code that pushes a number.
    pub fn number(&mut self, name: &[u8]) -> Outcome<Vec<Inst>> {
        if !lexer::ignores_base(name) && self.phrase_needs().include(Needs::BASE) {
            self.flush()?;
        }
        let base = if self.context.in_library { 10 } else { self.variable(BASE) };
        match lexer::number(name, base) {
            Some(Number::Single(cell)) => Ok(vec![Inst::Lit(cell)]),
            Some(Number::Double(double)) => Ok(<[_; 2]>::from(split(double)).map(Inst::Lit).into()),
            Some(Number::Float(float)) => Ok(vec![Inst::FLit(float.to_bits())]),
            None => Err(self.unknown(name)),
        }
    }

    /// Performs the interpretation semantics of an entry.
    fn interpret_entry(&mut self, id: EntryId) -> Outcome {
        let entry = &self.dictionary.entries[id];
        match entry.role {
            _ if entry.compile_only => {
                // The return stack of the text interpreter is in the library, as `(top-level->r)` and so on.
                let stand_in = [b"(top-level-", &*entry.name, b")"].concat();
                if entry.extent.is_none()
                    && let Some(stand_in) = self.system_word(&stand_in)?
                {
                    return self.interpret_entry(stand_in);
                }
                let title = format!("{} works only inside a definition", self.quoted_name(id));
                let help = "put this code in a word, and run that: `: main ... ; main`";
                Err(self.fail(-14, Diagnostic::new(title).help(help)))
            }
            Role::Builtin(number) => {
                if !words::numbered(number).kind.needs_only_text() {
                    self.flush()?;
                }
                self.run_builtin(number, false)
            }
            _ if self.runs == 0 && entry.extent.is_none() && *entry.name == *b"bye" => {
                self.said_bye = true;
                Err(Stop::Halt)
            }
            _ => self.runnable(id).and_then(|code| self.pend(&code)),
        }
    }

    fn runnable(&mut self, id: EntryId) -> Outcome<std::rc::Rc<[Inst]>> {
        let entry = &self.dictionary.entries[id];
        match entry.role {
            Role::Unfinished => {
                self.state.refuse(-27, format!("{} cannot run before its `;`", self.quoted_name(id)))
            }
            _ => Ok(entry.code.clone()),
        }
    }

    /// Performs the compilation semantics of an entry.
    pub fn compile_entry(&mut self, id: EntryId) -> Outcome {
        let entry = &self.dictionary.entries[id];
        match (entry.immediate, entry.role) {
            (true, Role::Builtin(number)) => self.run_builtin(number, true),
            (true, _) => self.runnable(id).and_then(|code| self.perform(&code)),
            (false, _) => self.compile_use(id),
        }
    }

    /// Appends the execution semantics of an entry to the definition.
    pub fn compile_use(&mut self, id: EntryId) -> Outcome {
        let entry = &self.dictionary.entries[id];
        let own = self.context.definitions.last().is_some_and(|definition| definition.entry == id);
        match entry.role {
            Role::Builtin(number) if words::numbered(number).kind == Kind::Inline => {
                self.run_builtin(number, true)
            }
            Role::Unfinished if !own => {
                let title = format!(
                    "{} is not finished, so only its own definition can use it",
                    self.quoted_name(id)
                );
                self.refuse(-29, title)
            }
            _ => self.compile(&entry.code.clone()),
        }
    }

    pub fn run_builtin(&mut self, number: u32, postponed: bool) -> Outcome {
        let builtin = words::numbered(number);
        let outer =
            (mem::replace(&mut self.builtin, builtin.name), mem::replace(&mut self.postponed, postponed));
        let outcome = (builtin.action)(self);
        (self.builtin, self.postponed) = outer;
        outcome
    }

    /// Whether a word that works in both states is to compile.
    pub fn is_to_compile(&self) -> bool {
        self.postponed || self.is_compiling()
    }

    /// Compiles code or adds it to the phrase, whichever the running word is to do.
    pub fn emit(&mut self, code: &[Inst]) -> Outcome {
        if self.is_to_compile() { self.compile(code) } else { self.pend(code) }
    }

    pub fn start_at(&mut self, name: &[u8]) -> Outcome {
        self.flush()?;
        let id = self.find(name)?.ok_or_else(|| self.unknown(name))?;
        let code = self.runnable(id)?;
        self.context.phrase.steps.extend(code.iter().map(|&inst| (inst, Default::default())));
        Ok(())
    }
}
