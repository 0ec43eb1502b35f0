//! The text interpreter. It has no data of its own, and passes work between the parts of the loader.
//!
//! This file decides what happens to each word of the source. [`recognize`] and [`lookup`] find what it is, [`define`] adds words, and
//! [`run`] runs the phrase and serves what the running code asks for.

pub(super) mod builtin;
mod define;
mod lookup;
mod on_demand;
mod reclaim;
pub(super) mod recognize;
mod redefinition;
mod run;
pub(super) mod translate;

use std::mem;
use std::rc::Rc;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Stop;

use super::code::{Code, TOP_LEVEL, inner};
use super::definition::{Cursor, Definitions};
use super::dictionary::{Dictionary, EntryId, Role};
use super::error::{Error, Outcome};
use super::exposed::Exposed;
use super::input::{Input, MoreLines, Origin, Stream};
use super::needs::Needs;
use super::phrase::{Phrase, frame};
use super::space::{DataSpace, Owner};
use super::symbols::Symbols;
use super::world::World;
use crate::diagnostic::Diagnostic;
use crate::ir::Inst;
use crate::source::Source;
use crate::syntax::lexer;
use builtin::{Builtins, Timing};
pub(super) use define::Header;
use recognize::{Translation, recognize};
pub use run::Route;
pub(super) use run::Runner;
use translate::{Mode, translate};

/// The loader without its machine, which is what a running word calls back into.
pub(super) struct Parts {
    pub input: Input,
    pub dictionary: Dictionary,
    pub space: DataSpace,
    pub code: Code,
    pub definitions: Definitions,
    pub phrase: Phrase,
    pub runner: Runner,
    pub world: World,
    pub builtins: Builtins,
    pub exposed: Exposed,
    pub symbols: Option<Box<Symbols>>,
}

/// The loader at work on its machine.
pub struct Interpreter<'a> {
    pub(super) parts: &'a mut Parts,
    pub(super) machine: &'a mut Machine,
}

/// Runs a step of a recursion whose depth the program decides.
fn deeper<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, step)
}

/// Sources.
impl Interpreter<'_> {
    /// Interprets a text whose first line has this number. `file` is the open file that it was read from.
    pub(super) fn load(
        &mut self,
        source: Source,
        number: u32,
        more: Option<MoreLines>,
        file: Option<(Cell, u64)>,
    ) -> Outcome {
        let Parts { input, code, .. } = self.parts;
        let (name, text) = (source.name.clone(), source.text.clone());
        let included_at = Some(input.place()).filter(|place| place.line > 0);
        let index = input.sources.add(Source { included_at, ..source })?;
        code.name_file(index, &name);
        let stream = Stream::lines(Origin::File(index), text.clone().into(), number)
            .continued_by(more)
            .read_from(file);
        let outcome = self.with_stream(stream, file.map(|(fid, _)| fid), |it| {
            if text.starts_with("#!") && it.parts.input.refill(&mut it.parts.world.host, false) {
                it.parts.input.parse(b'\n');
            }
            it.interpret()
        });
        self.parts.runner.collector.discard_source(text.len());
        outcome
    }

    /// Runs an action on another input. If it fails, the definitions that it began are dropped.
    pub(super) fn with_stream(
        &mut self,
        stream: Stream,
        fid: Option<Cell>,
        action: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let (open, state) = (self.parts.definitions.all().len(), self.parts.definitions.state);
        self.parts.input.push(stream, self.parts.code.runs())?;
        let outcome = deeper(|| action(self)).map_err(|error| self.parts.input.locate(error));
        self.parts.input.pop(fid);
        outcome.inspect_err(|_| self.parts.definitions.abandon(open, state))
    }

    /// Interprets the input to its end, and leaves the phrase pending.
    pub(super) fn interpret(&mut self) -> Outcome {
        loop {
            let Parts { input, world, definitions, runner, .. } = self.parts;
            let Some(name) = input.next_word(&mut world.host, !definitions.all().is_empty()) else {
                return Ok(());
            };
            let place = input.place();
            runner.forget_failure();
            self.reclaim(true);
            let outcome = self.pay_for_parsing().and_then(|()| match self.parts.symbols {
                None => self.interpret_word(&name),
                Some(_) => self.interpret_mention(&name),
            });
            let Err(error) = outcome.map_err(|error| self.parts.input.locate(error)) else { continue };
            if !self.parts.runner.said_bye {
                // What came before the mistake would have run by now, had it not waited.
                self.flush()?;
                let last = self.machine.unwinding.frames().last();
                let is_noted = last.is_some_and(|last| (last.word, last.file) == (TOP_LEVEL, place.file));
                if !is_noted && self.parts.input.direct_place(self.parts.code.runs()).is_some() {
                    self.machine.unwinding.leave(frame(place));
                }
            }
            return Err(error);
        }
    }

    fn pay_for_parsing(&mut self) -> Outcome {
        match self.parts.input.take_debt() {
            0 => Ok(()),
            debt => Ok(self.machine.burn(debt)?),
        }
    }

    /// Interprets a word, and keeps where it is for the tools.
    #[cold]
    fn interpret_mention(&mut self, name: &[u8]) -> Outcome {
        let Parts { input, definitions, symbols, .. } = self.parts;
        let Some(symbols) = symbols.as_mut().filter(|_| input.is_file()) else {
            return self.interpret_word(name);
        };
        let index = symbols.mention(input.place(), definitions)?;
        self.interpret_word(name)?;
        if let Some(symbols) = &mut self.parts.symbols {
            let place = &mut symbols.mentions[index].place;
            place.end = place.end.max(self.parts.input.parsed_end() as u32);
        }
        Ok(())
    }
}

/// Words.
impl Interpreter<'_> {
    fn interpret_word(&mut self, name: &[u8]) -> Outcome {
        let compiling = self.parts.definitions.state != 0;
        match (recognize(self, name)?, compiling) {
            (Translation::Word(id), true) if self.is_probe(id)? => {
                self.compile(&[Inst::Compiler(inner::PROBE)])?
            }
            (Translation::Word(id), false) if self.is_probe(id)? => {
                self.flush().and_then(|()| self.run_builtin(inner::PROBE, false))?
            }
            (found, true) => translate(self, found, Mode::Compile)?,
            (found, false) => translate(self, found, Mode::Interpret)?,
        }
        if compiling || self.parts.input.line_state().is_some_and(|line| line.eager) {
            self.flush()
        } else {
            Ok(())
        }
    }

    /// Whether a word is the `find` of `find nip`, the portable way to ask whether a word exists.
    ///
    /// Once a program holds the execution token of a word that needs the compiler, every `execute` may need it too,
    /// and so runs while loading. Many programs start by asking for such a word, so a probe gives them no token.
    fn is_probe(&mut self, id: EntryId) -> Outcome<bool> {
        let meaning = &self.parts.dictionary[id].meaning;
        let Role::Builtin(number) = meaning.role else { return Ok(false) };
        let is_find = self.parts.builtins.numbered(number).name == "find" && !meaning.immediate;
        Ok(is_find
            && (self.line_goes_on_with(&[Op::Nip])? || self.line_goes_on_with(&[Op::Swap, Op::Drop])?))
    }

    fn line_goes_on_with(&mut self, ops: &[Op]) -> Outcome<bool> {
        let mut rest = &*self.parts.input.unparsed();
        for &op in ops {
            let Some(part) = lexer::first_word(rest) else { return Ok(false) };
            let name = &rest[part.clone()];
            if !name.eq_ignore_ascii_case(op.signature().name.as_bytes())
                || self.parts.definitions.local(name).is_some()
            {
                return Ok(false);
            }
            let found = self.find(name)?.map(|id| &self.parts.dictionary[id].meaning);
            if !found.is_some_and(|meaning| !meaning.immediate && *meaning.code == [Inst::Op(op)]) {
                return Ok(false);
            }
            rest = &rest[part.end..];
        }
        Ok(true)
    }

    /// Performs the interpretation semantics of an entry.
    fn interpret_entry(&mut self, id: EntryId) -> Outcome {
        let entry = &self.parts.dictionary[id];
        let is_system = entry.extent.is_none();
        match entry.meaning.role {
            _ if entry.meaning.compile_only => {
                // The return stack of the text interpreter is in the library, as `(top-level->r)` and so on.
                let stand_in = [b"(top-level-", &*entry.name, b")"].concat();
                if is_system && let Some(stand_in) = self.system_word(&stand_in)? {
                    return self.interpret_entry(stand_in);
                }
                let title = format!("{} works only inside a definition", self.parts.dictionary[id].quoted());
                let help = "put this code in a word, and run that: `: main ... ; main`";
                Err(Error::throw(-14, Diagnostic::new(title).help(help)))
            }
            Role::Builtin(number) => {
                if !matches!(
                    self.parts.builtins.numbered(number).timing,
                    Timing::Text | Timing::ImmediateText
                ) {
                    self.flush()?;
                }
                self.run_builtin(number, false)
            }
            _ if is_system && self.parts.code.runs() == 0 && *entry.name == *b"bye" => {
                self.parts.runner.said_bye = true;
                Err(Stop::Halt.into())
            }
            _ => {
                self.runnable(id).and_then(|code| self.pend(&code))?;
                // A file word may move the source's own file, and so change which line comes next.
                let has_id = is_system && self.parts.input.line_state().is_some_and(|line| line.has_id);
                if has_id && self.parts.phrase.own_needs().include(Needs::FILES) {
                    self.flush()
                } else {
                    Ok(())
                }
            }
        }
    }

    pub(super) fn runnable(&self, id: EntryId) -> Outcome<Rc<[Inst]>> {
        let entry = &self.parts.dictionary[id];
        match entry.meaning.role {
            Role::Unfinished => {
                Err(Error::throw(-27, format!("{} cannot run before its `;`", entry.quoted())))
            }
            _ => Ok(entry.meaning.code.clone()),
        }
    }

    /// Performs the compilation semantics of an entry.
    pub(super) fn compile_entry(&mut self, id: EntryId) -> Outcome {
        let meaning = &self.parts.dictionary[id].meaning;
        match (meaning.immediate, meaning.role) {
            (true, Role::Builtin(number)) => self.run_builtin(number, true),
            (true, _) => self.runnable(id).and_then(|code| self.perform(&code)),
            (false, _) => self.compile_use(id),
        }
    }

    /// Appends the execution semantics of an entry to the definition.
    pub(super) fn compile_use(&mut self, id: EntryId) -> Outcome {
        let entry = &self.parts.dictionary[id];
        match entry.meaning.role {
            Role::Builtin(number) if self.parts.builtins.numbered(number).timing == Timing::Inline => {
                self.run_builtin(number, true)
            }
            Role::Unfinished
                if self.parts.definitions.all().last().is_none_or(|own| own.target.entry != id) =>
            {
                Err(Error::throw(
                    -29,
                    format!("{} is not finished, so only its own definition can use it", entry.quoted()),
                ))
            }
            _ => self.compile(&entry.meaning.code.clone()),
        }
    }

    /// `forced` tells a word that works in both states to compile.
    fn run_builtin(&mut self, number: u32, forced: bool) -> Outcome {
        let builtin = self.parts.builtins.numbered(number);
        let cursor = Cursor { word: builtin.name, forced, ..self.cursor() };
        let outer = mem::replace(&mut self.parts.definitions.cursor, cursor);
        let outcome = (builtin.action)(self);
        self.parts.definitions.cursor = outer;
        outcome.map_err(|error| error.by(builtin.name))
    }

    fn cursor(&self) -> Cursor {
        let mark = self.parts.symbols.as_ref().map_or(0, |symbols| symbols.mark());
        Cursor { place: self.parts.input.place(), mark, ..self.parts.definitions.cursor }
    }

    pub(super) fn owner(&self) -> Owner {
        self.parts.definitions.owner()
    }

    /// Compiles code or adds it to the phrase, whichever the running word is to do.
    pub(super) fn emit(&mut self, code: &[Inst]) -> Outcome {
        if self.parts.definitions.is_to_compile() { self.compile(code) } else { self.pend(code) }
    }
}
