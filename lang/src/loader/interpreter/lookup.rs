//! Finds a name, making the entry of a built-in or library word when it is first wanted, and gives words their
//! execution tokens.

use std::mem;

use ttc_runtime::internal::cell::{CELL, Cell};
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::machine::fixed::{BASE, POSITION, STATE};
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Fault;

use super::builtin::{ADDRESSES, Timing, is_private};
use super::recognize::scoped;
use super::{Interpreter, Parts};
use crate::ir::{Body, Inst, Token, WordId, Xt};
use crate::library;
use crate::loader::definition::Definitions;
use crate::loader::dictionary::{Entry, EntryId, FORTH, Meaning, ROOT, Role, Wid, folded};
use crate::loader::error::{Error, Outcome};
use crate::loader::input::{Origin, Stream};
use crate::loader::needs::Needs;
use crate::loader::space::{Owner, variable};
use crate::loader::suggest::Search;
use crate::source::{Place, Source};

/// What can still be found after `only`.
const ROOT_WORDS: [&[u8]; 5] = [b"forth", b"forth-wordlist", b"set-order", b"order", b"words"];

/// Names.
impl Interpreter<'_> {
    /// The word that a name in the source stands for. Private names come last, so that a file of the library can be
    /// loaded and checked like any other.
    pub(in crate::loader) fn find(&mut self, name: &[u8]) -> Outcome<Option<EntryId>> {
        match self.look_for(name)? {
            None if is_private(name) => self.system_word(name),
            None => scoped(self, name),
            found => Ok(found),
        }
    }

    pub(in crate::loader) fn expect(&mut self, name: &[u8]) -> Outcome<EntryId> {
        self.find(name)?.ok_or_else(|| self.unknown(name))
    }

    /// Parses a name, and finds it.
    pub(in crate::loader) fn expect_word(&mut self) -> Outcome<EntryId> {
        self.parts.input.expect_name().and_then(|name| self.expect(&name))
    }

    /// Searches the search order. The library sees only the system's words.
    pub(in crate::loader) fn look_for(&mut self, name: &[u8]) -> Outcome<Option<EntryId>> {
        if self.owner() == Owner::Library {
            return self.system_word(name);
        }
        let mut previous = None;
        for nth in (0..self.parts.dictionary.wordlists.selection.order.len()).rev() {
            let wid = self.parts.dictionary.wordlists.selection.order[nth];
            if previous.replace(wid) != Some(wid)
                && let Some(id) = self.search(wid, name)?
            {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    pub(in crate::loader) fn search(&mut self, wid: Wid, name: &[u8]) -> Outcome<Option<EntryId>> {
        match self.parts.dictionary.wordlists.get(wid, name) {
            None if wid == FORTH && !is_private(name) => self.system_word_for_program(name),
            None if wid == ROOT && ROOT_WORDS.iter().any(|own| own.eq_ignore_ascii_case(name)) => {
                self.system_word(name)
            }
            found => Ok(found),
        }
    }

    pub(super) fn unknown(&mut self, name: &[u8]) -> Error {
        let Parts { input, dictionary, definitions, builtins, .. } = self.parts;
        input.charge(dictionary.len() + 1000);
        let (definition, place) = (definitions.all().last(), input.is_file().then(|| input.place()));
        let base = variable(&self.machine.memory, BASE);
        Search { dictionary, definition, system_names: builtins.system_names(), base, place }.failure(name)
    }

    pub(in crate::loader) fn system_word(&mut self, name: &[u8]) -> Outcome<Option<EntryId>> {
        let key = &*folded(name);
        if let Some(id) = self.parts.dictionary.system(key) {
            return Ok(Some(id));
        }
        if let Some(meaning) = self.primitive(key)? {
            let id = self.parts.dictionary.add(Entry::new(key, meaning))?;
            self.parts.dictionary.reveal_system(key, id);
        } else if let Some(word) = library::find(key) {
            self.compile_library(word.source)?;
            if key == b"rec-forth" {
                self.parts.builtins.recognizer = self.parts.space.library_variable(word.name);
            }
        }
        Ok(self.parts.dictionary.system(key))
    }

    /// A word of the system that the loader's own words use.
    pub(in crate::loader) fn expect_system(&mut self, name: &str) -> Outcome<EntryId> {
        self.system_word(name.as_bytes())?
            .ok_or_else(|| Error::throw(-13, format!("the library has no `{name}`")))
    }

    fn primitive(&mut self, name: &[u8]) -> Outcome<Option<Meaning>> {
        let is = |own: &str| own.as_bytes() == name;
        let plain = |inst| Ok(Some(Meaning::of(&[inst])));
        if let Some(&op) = Op::WORDS.iter().find(|op| is(op.signature().name)) {
            return plain(Inst::Op(op));
        }
        if let Some(&call) = HostCall::ALL.iter().find(|call| is(call.signature().name)) {
            return plain(Inst::Host(call));
        }
        if let Some(number) = self.parts.builtins.number_of(name) {
            let timing = self.parts.builtins.numbered(number).timing;
            return Ok(Some(Meaning {
                immediate: matches!(timing, Timing::Immediate | Timing::ImmediateText | Timing::CompileOnly),
                compile_only: matches!(timing, Timing::CompileOnly | Timing::Inline),
                ..Meaning::new(&[Inst::Compiler(number)], Role::Builtin(number), 0)
            }));
        }
        let Some(&(own, value, _)) = ADDRESSES.iter().find(|(own, ..)| is(own)) else { return Ok(None) };
        // These three are words of their own, so that the analysis sees who uses them.
        let needs = match value {
            BASE => Needs::NONE,
            STATE => Needs::COMPILER,
            POSITION => Needs::COMPILER | Needs::POSITION,
            _ => return plain(Inst::Lit(value)),
        };
        let word = self.parts.code.add(own, Body::of([Inst::Lit(value)]), needs)?;
        if value == BASE {
            self.parts.code.analysis.declare_base(word);
        }
        plain(Inst::Call(word))
    }

    /// Compiles an entry of the library, in the middle of anything and without disturbing it.
    fn compile_library(&mut self, source: &str) -> Outcome {
        let Parts { definitions, phrase, dictionary, input, .. } = self.parts;
        let work = (
            mem::replace(definitions, Definitions::of(Owner::Library)),
            mem::take(phrase),
            dictionary.latest,
        );
        let (credit, bounds) = (input.charge(0), (self.machine.fuel.take(), self.machine.interrupt.take()));
        let stream = Stream::lines(Origin::Library, source.as_bytes().into(), 1);
        let outcome =
            self.with_stream(stream, None, |it| it.interpret().and_then(|()| it.expect_no_definition()));
        (self.machine.fuel, self.machine.interrupt) = bounds;
        (self.parts.definitions, self.parts.phrase, self.parts.dictionary.latest) = work;
        self.parts.input.set_credit(credit);
        outcome
    }
}

/// Execution tokens.
impl Interpreter<'_> {
    /// A word that does what an entry does.
    pub(in crate::loader) fn word_of(&mut self, id: EntryId) -> Outcome<WordId> {
        let (entry, owner) = (&self.parts.dictionary[id], self.owner());
        match *entry.meaning.code {
            [Inst::Call(word)] => Ok(word),
            ref code => self.parts.code.add_simple(String::from_utf8_lossy(&entry.name), code, owner),
        }
    }

    /// The execution token of an entry, which the program is about to get.
    pub(in crate::loader) fn xt_of(&mut self, id: EntryId) -> Outcome<Xt> {
        let id = self.parts.dictionary[id].original.unwrap_or(id);
        let entry = &mut self.parts.dictionary[id];
        if let (Some(xt), false) = (entry.xt, mem::take(&mut entry.is_only_name)) {
            return Ok(xt);
        }
        let xt = entry.xt.unwrap_or_else(|| self.parts.code.new_xt());
        self.parts.dictionary.give_xt(id, xt);
        self.bind_xt(id).and_then(|()| self.defer_reachable()).map(|()| xt)
    }

    /// Pushes the name token of an entry that has a name, or 0. It is the entry's execution token, but a second
    /// name has one of its own.
    pub(in crate::loader) fn push_name(&mut self, id: Option<EntryId>) -> Outcome {
        let id = id.filter(|&id| !self.parts.dictionary[id].name.is_empty());
        if let Some(id) = id.filter(|&id| self.parts.dictionary[id].xt.is_none()) {
            self.parts.dictionary.give_xt(id, self.parts.code.new_xt());
            self.parts.dictionary[id].is_only_name = true;
            self.bind_xt(id)?;
        }
        Ok(self.machine.stack.push(id.and_then(|id| self.parts.dictionary[id].xt).map_or(0, Xt::cell))?)
    }

    /// Brings an entry's execution token up to date, if it has one. That of an unfinished word stands for nothing.
    pub(super) fn bind_xt(&mut self, id: EntryId) -> Outcome {
        let entry = &self.parts.dictionary[id];
        let Some(xt) = entry.xt.filter(|_| entry.meaning.role != Role::Unfinished) else { return Ok(()) };
        let token = Token { word: self.word_of(id)?, data: self.data_of(id)? };
        self.bind_entry(id, xt, token)
    }

    /// The data field of an entry, or 0.
    pub(super) fn data_of(&mut self, id: EntryId) -> Outcome<Cell> {
        let Meaning { role, data, code, .. } = &mut self.parts.dictionary[id].meaning;
        if *role == Role::Constant && *data != 0 {
            *role = Role::Plain;
            for (nth, inst) in (0..).zip(code.iter().rev()) {
                let bytes = match *inst {
                    Inst::Lit(cell) => cell.to_le_bytes(),
                    Inst::FLit(bits) => bits.to_le_bytes(),
                    _ => continue,
                };
                self.parts.space.write(&mut self.machine.memory, *data + nth * CELL, &bytes)?;
            }
        }
        Ok(*data)
    }

    pub(in crate::loader) fn push_xt(&mut self, id: EntryId) -> Outcome {
        let xt = self.xt_of(id)?;
        self.parts.runner.footprint().token(xt);
        Ok(self.machine.stack.push(xt.cell())?)
    }

    /// Pops an execution token, and gives its entry. A quotation gets one without a name.
    pub(in crate::loader) fn pop_xt(&mut self) -> Outcome<EntryId> {
        let Parts { code, dictionary, .. } = self.parts;
        let xt =
            code.words().xt(self.machine.stack.pop()?).ok_or_else(|| self.machine.fault(Fault::Token))?;
        if let Some(id) = dictionary.owner(xt) {
            return Ok(id);
        }
        let token = code.words().token(xt).ok_or_else(|| self.machine.fault(Fault::Token))?;
        let id = dictionary.add(Entry::new(b"", Meaning::of(&[Inst::Call(token.word)])))?;
        dictionary.give_xt(id, xt);
        Ok(id)
    }
}

/// What the words that a user of the loader adds may ask.
impl Interpreter<'_> {
    /// The next word of the line, which is empty at its end.
    pub fn parse_name(&mut self) -> Vec<u8> {
        self.parts.input.parse_name().to_vec()
    }

    /// Where the program has defined a word, or `None` if the word comes with the system.
    pub fn definition_of(&mut self, name: &[u8]) -> Outcome<Option<(&Source, Place)>> {
        let extent = self.expect(name).map(|id| self.parts.dictionary[id].extent)?;
        Ok(extent
            .and_then(|extent| Some((self.parts.input.sources.all().get(extent.file as usize)?, extent))))
    }

    /// The stack comment and the meaning of a word that is not written in Forth.
    pub fn glossary(&self, name: &[u8]) -> Option<(&'static str, &'static str)> {
        let found =
            self.parts.builtins.glossary().find(|(own, ..)| own.as_bytes().eq_ignore_ascii_case(name));
        found.map(|(_, comment, meaning)| (comment, meaning))
    }
}
