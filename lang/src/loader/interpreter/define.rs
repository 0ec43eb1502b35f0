//! Adds words to the dictionary, and starts and ends colon definitions.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::fixed::DP;
use ttc_runtime::internal::stop::Stop;

use super::{Interpreter, Parts};
use crate::diagnostic::{Diagnostic, quoted};
use crate::ir::{Body, Inst, Token, WordId, Words, Xt};
use crate::limits;
use crate::loader::code::inner;
use crate::loader::definition::{Definition, Target};
use crate::loader::dictionary::{Entry, EntryId, Meaning, Role};
use crate::loader::error::{Error, Outcome};
use crate::loader::space::{Owner, variable};
use crate::lower::{self, Map, OpenWords, Surroundings};
use crate::source::Place;

/// The start of a new word.
pub struct Header {
    pub name: Vec<u8>,
    start: Place,
    /// Where data space ended before it.
    here: Cell,
}

impl Interpreter<'_> {
    /// Starts a word whose name comes from the input, or from `nextname`.
    pub(in crate::loader) fn header(&mut self) -> Outcome<Header> {
        let start = self.parts.input.place();
        let name = match self.parts.definitions.next_name.take() {
            Some(name) => name,
            None => self.parts.input.expect_name()?.to_vec(),
        };
        if name.len() > limits::NAME_BYTES {
            let diagnostic = Diagnostic::new(format!("the name {} is too long", quoted(&name)));
            return Err(Error::throw(
                -19,
                diagnostic.note(format!("the limit is {} bytes", limits::NAME_BYTES)),
            ));
        }
        Ok(Header { name, start, ..self.nameless_header()? })
    }

    pub(in crate::loader) fn nameless_header(&mut self) -> Outcome<Header> {
        let here = variable(&self.machine.memory, DP);
        if self.owner() == Owner::Program {
            self.parts.space.pad(&mut self.machine.memory)?;
        }
        Ok(Header { name: Vec::new(), start: self.parts.input.place(), here })
    }

    /// Makes a word the latest, and not yet visible.
    pub(in crate::loader) fn introduce(&mut self, header: &Header, meaning: Meaning) -> Outcome<EntryId> {
        let Parts { dictionary, definitions, input, runner, .. } = self.parts;
        let mut entry = Entry::new(&header.name, meaning);
        let id = if definitions.owner() == Owner::Library {
            dictionary.add(entry)?
        } else {
            // What a running word defines by `evaluate` or `included` is its own doing, and no part of the source.
            if input.direct_place(0).is_some() {
                runner.trailing.clear();
            }
            entry.extent = Some(header.start);
            entry.extend_to(input.place());
            dictionary.introduce(entry, header.here)?
        };
        Ok(*dictionary.latest.insert(id))
    }

    pub(in crate::loader) fn reveal(&mut self, id: EntryId) {
        self.note_redefinition(id);
        let dictionary = &mut self.parts.dictionary;
        match self.parts.definitions.owner() {
            Owner::Library => dictionary.reveal_system(&dictionary[id].name.clone(), id),
            Owner::Program => dictionary.reveal(id),
        }
    }

    pub(in crate::loader) fn define(&mut self, header: &Header, meaning: Meaning) -> Outcome<EntryId> {
        self.introduce(header, meaning).inspect(|&id| self.reveal(id))
    }

    /// Starts a colon definition. `label` names it in backtraces if it has no name.
    pub(in crate::loader) fn begin_definition(&mut self, header: &Header, label: &str) -> Outcome<EntryId> {
        let shown = if header.name.is_empty() { label.into() } else { String::from_utf8_lossy(&header.name) };
        let word = self.parts.code.add_simple(shown, &[], self.owner())?;
        let entry = self.introduce(header, Meaning::new(&[Inst::Call(word)], Role::Unfinished, 0))?;
        let target = Target { entry, word, action_of: None, start: header.start };
        self.parts.definitions.begin(target, self.parts.code.instructions).map(|()| entry)
    }

    pub(in crate::loader) fn definition(&mut self) -> Outcome<&mut Definition> {
        self.parts.definitions.cursor = self.cursor();
        self.parts.definitions.innermost()
    }

    pub(in crate::loader) fn compile(&mut self, code: &[Inst]) -> Outcome {
        self.definition()?.compile(code)
    }

    pub(in crate::loader) fn end_definition(&mut self) -> Outcome {
        let (definition, end) = (self.parts.definitions.end()?, self.cursor());
        let (Target { entry, word, action_of, .. }, size) = (definition.target, definition.size());
        let shape = definition.shape()?;
        self.lowering(|lowering| {
            lower::lower(word, shape, end.line(), lowering)?;
            // A quotation may call the word that it is in, so its execution token is bound only now.
            std::mem::take(&mut lowering.quotations).into_iter().try_for_each(|(xt, word)| {
                lowering.complete(word, Body::clone(&lowering.words()[word].body));
                lower::bind(xt, Token { word, data: 0 }, lowering)
            })
        })?;
        self.parts.code.instructions += size;
        let own = &mut self.parts.dictionary[entry];
        (own.meaning.role, own.size) = (Role::Plain, size as u32);
        own.extend_to(end.place);
        self.bind_xt(entry)?;
        self.reveal(entry);
        self.parts.dictionary.latest = action_of.or(Some(entry));
        if action_of.is_some() {
            self.set_action(word)?;
        }
        if end.owner == Owner::Program {
            self.parts.space.align(&mut self.machine.memory)?;
        }
        Ok(())
    }

    /// Sets what the execution token of an entry stands for.
    pub(super) fn bind_entry(&mut self, id: EntryId, xt: Xt, token: Token) -> Outcome {
        let is_frameless = *self.parts.dictionary[id].meaning.code != [Inst::Call(token.word)];
        self.lowering(|lowering| {
            if is_frameless && !lowering.is_library() {
                lower::note_frameless(token.word, lowering)?;
            }
            lower::bind(xt, token, lowering)
        })
    }

    fn lowering(&mut self, work: impl FnOnce(&mut Lowering) -> Result<(), Stop>) -> Outcome {
        work(&mut Lowering { it: self, quotations: Vec::new() })
            .map_err(|stop| self.parts.runner.recall(stop))
    }

    /// Fails if a source has ended inside a definition.
    pub(in crate::loader) fn expect_no_definition(&mut self) -> Outcome {
        let Parts { definitions, dictionary, .. } = self.parts;
        let error =
            definitions.all().last().map(|open| open.unended(&dictionary[open.target.entry].quoted()));
        definitions.abandon(0, 0);
        error.map_or(Ok(()), Err)
    }

    /// What `does>` does when its defining word runs. Code that was compiled before keeps the old meaning.
    pub(in crate::loader) fn set_action(&mut self, action: WordId) -> Outcome {
        let id = self.parts.dictionary.expect_latest()?;
        let (data, entry) = (self.data_of(id)?, &mut self.parts.dictionary[id]);
        if data == 0 {
            let title = format!("`does>` needs a word that `create` made, and {} is not one", entry.quoted());
            return Err(Error::throw(-31, title));
        }
        (entry.meaning.code, entry.meaning.role) =
            ([Inst::Lit(data), Inst::Call(action)].into(), Role::Plain);
        self.bind_xt(id)
    }
}

struct Lowering<'a, 'b> {
    it: &'a mut Interpreter<'b>,
    quotations: Vec<(Xt, WordId)>,
}

impl Surroundings for Lowering<'_, '_> {
    fn library(&mut self, name: &str) -> Result<Inst, Stop> {
        let word = self.it.expect_system(name).and_then(|id| self.it.word_of(id));
        word.map(Inst::Call).map_err(|error| self.it.parts.pass(error))
    }

    fn part_of(&mut self, whole: WordId, what: &str) -> Result<WordId, Stop> {
        let whole = self.it.parts.code.words()[whole].name.split(' ').next().unwrap_or_default();
        let part = self.it.parts.code.add_simple(format!("{whole} {what}"), &[], self.it.owner());
        part.map_err(|error| self.it.parts.pass(error))
    }

    fn complete(&mut self, word: WordId, body: Body) {
        self.it.parts.code.complete(word, Some(body), self.it.owner());
    }

    fn describe(&mut self, word: WordId, map: Map) {
        if let Some(symbols) = &mut self.it.parts.symbols {
            symbols.keep(word, map);
        }
    }

    fn token(&mut self, word: WordId) -> Xt {
        let xt = self.it.parts.code.new_xt();
        self.quotations.push((xt, word));
        xt
    }

    fn does(&mut self, action: WordId) -> [Inst; 2] {
        [Inst::Lit(action.as_u32().into()), Inst::Compiler(inner::DOES)]
    }

    fn words(&self) -> &Words {
        self.it.parts.code.words()
    }

    fn is_library(&self) -> bool {
        self.it.owner() == Owner::Library
    }

    fn open_words(&self) -> &OpenWords {
        &self.it.parts.code.open
    }

    fn open_words_mut(&mut self) -> &mut OpenWords {
        &mut self.it.parts.code.open
    }

    fn twin_of(&mut self, word: WordId) -> Result<WordId, Stop> {
        let twin = self.it.parts.code.add_simple(self.words()[word].name.clone(), &[], self.it.owner());
        twin.map_err(|error| self.it.parts.pass(error))
    }

    fn reconsider(&mut self, word: WordId) {
        self.it.parts.code.complete(word, None, self.it.owner());
        if !self.open_words().is_empty() {
            self.it.parts.code.close_exports();
        }
    }

    fn new_xt(&mut self) -> Xt {
        self.it.parts.code.new_xt()
    }

    fn bind(&mut self, xt: Xt, token: Token) {
        let Parts { code, dictionary, .. } = self.it.parts;
        match dictionary.owner(xt).is_some_and(|id| dictionary[id].is_only_name) {
            true => code.bind_unused(xt, token),
            false => code.bind(xt, token),
        }
    }
}
