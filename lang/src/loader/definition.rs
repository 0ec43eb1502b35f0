//! A colon definition while it is being collected, and its end.

use std::mem;

use cranelift_entity::EntityRef;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::stop::Stop;

use super::dictionary::{Entry, EntryId, Role, folded};
use super::memory::{DP, STATE};
use super::state::{Interpreter, Outcome};
use super::words;
use super::words::flow::Control;
use super::words::locals::{Named, Scope};
use crate::diagnostic::{Diagnostic, quoted};
use crate::ir::{self, Body, Inst, Label, WordId, Xt};
use crate::limits;
use crate::lower::{Map, Surroundings, lower};
use crate::source::Place;
use crate::syntax::shape::{Item, Line, Token, shape};

pub(super) struct Definition {
    pub entry: EntryId,
    pub word: WordId,
    /// The entry that is to get this as its action: `does>` began it outside any definition.
    pub action_of: Option<EntryId>,
    pub start: Place,
    tokens: Vec<(Line, Token)>,
    labels: u32,
    /// How many times `does>` has split it.
    pub parts: usize,
    /// The control-flow stack, which is not the data stack.
    pub control: Vec<Control>,
    pub locals: Vec<Named>,
    pub scope: Scope,
}

impl Definition {
    pub fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label::new(self.labels as usize - 1)
    }
}

impl Interpreter<'_> {
    /// The name of a new word, from the input or from `nextname`, and the start of its source.
    pub fn new_name(&mut self) -> Outcome<(Vec<u8>, Place)> {
        let start = self.place;
        let name = match self.context.next_name.take() {
            Some(name) => name,
            None => self.expect_name()?.to_vec(),
        };
        if name.len() > limits::NAME_BYTES {
            let diagnostic = Diagnostic::new(format!("the name {} is too long", quoted(&name)));
            return Err(self.fail(-19, diagnostic.note(format!("the limit is {} bytes", limits::NAME_BYTES))));
        }
        Ok((name, start))
    }

    /// Makes an entry the latest, and not yet visible. `here` is where data space ended before it.
    pub fn introduce(&mut self, mut entry: Entry, start: Place, here: Cell) -> Outcome<EntryId> {
        entry.extent = (!self.context.in_library).then_some(start);
        (entry.here, entry.wid) = (here, self.dictionary.current);
        let id = self.add_entry(entry)?;
        self.dictionary.latest = Some(id);
        self.extend_to_here(id);
        Ok(id)
    }

    fn extend_to_here(&mut self, id: EntryId) {
        let place = self.place;
        if let Some(extent) = self.dictionary.entries[id].extent.as_mut().filter(|own| own.file == place.file)
        {
            extent.end = extent.end.max(place.end);
        }
    }

    pub fn reveal(&mut self, id: EntryId) {
        if self.context.in_library {
            let key = folded(&self.dictionary.entries[id].name).into();
            self.dictionary.system.insert(key, id);
        } else {
            self.dictionary.reveal(id);
        }
    }

    /// Starts a colon definition. `label` names it in backtraces if it has no name.
    pub fn begin_definition(&mut self, name: &[u8], label: &str, start: Place) -> Outcome<EntryId> {
        self.state.within_limit(
            self.context.definitions.len(),
            limits::CONTROL_NESTING,
            "unfinished definitions",
        )?;
        let shown = if name.is_empty() { label.into() } else { String::from_utf8_lossy(name) };
        let word = self.add_word(shown, Body::of([]))?;
        let here = self.variable(DP);
        let entry = self.introduce(Entry::new(name, &[Inst::Call(word)], Role::Unfinished), start, here)?;
        let (action_of, tokens, labels, parts, control, locals, scope) = Default::default();
        let definition =
            Definition { entry, word, action_of, start, tokens, labels, parts, control, locals, scope };
        self.context.definitions.push(definition);
        self.set_variable(STATE, -1);
        Ok(entry)
    }

    pub fn definition(&mut self) -> Outcome<&mut Definition> {
        if self.context.definitions.is_empty() {
            let diagnostic = Diagnostic::new("there is no definition to compile into");
            return Err(self.fail(-14, diagnostic.help("start one with `:` or `:noname`")));
        }
        self.context.definitions.last_mut().ok_or(Stop::Halt)
    }

    fn line(&self) -> Line {
        let number = if self.context.in_library { 0 } else { self.place.line };
        Line { file: self.place.file, number, mark: self.mark_of_line() }
    }

    pub fn append(&mut self, token: Token) -> Outcome {
        self.instructions += 1;
        self.state.within_limit(self.instructions, limits::INSTRUCTIONS, "instructions")?;
        let line = self.line();
        self.definition()?.tokens.push((line, token));
        Ok(())
    }

    pub fn append_item(&mut self, item: Item) -> Outcome {
        self.append(Token::Item(item))
    }

    pub fn compile(&mut self, code: &[Inst]) -> Outcome {
        code.iter().try_for_each(|&inst| self.append_item(Item::Inst(inst)))
    }

    pub fn end_definition(&mut self) -> Outcome {
        self.expect_no_structure()?;
        let Definition { entry, word, action_of, start, tokens, .. } =
            self.context.definitions.pop().ok_or(Stop::Halt)?;
        self.set_variable(STATE, 0);
        let shape = shape(&tokens).map_err(|line| {
            let title = format!("the structures of this definition overlap on line {}", line.number);
            self.fail(-22, Diagnostic::new(title).at(start, ""))
        })?;
        drop(tokens);
        let (end, mut lowering) = (self.line(), Lowering { it: self, tokens: Vec::new() });
        lower(word, shape, end, &mut lowering)?;
        // A quotation may call the word that it is in, so it gets its token only now.
        for (xt, part) in mem::take(&mut lowering.tokens) {
            let body = self.words[part].body.clone();
            let needs = self.state.analysis.of_body(&body, self.context.in_library);
            self.analysis.declare(part, needs, false);
            self.analysis.token_taken(part);
            self.words.bind(xt, ir::Token { word: part, data: 0 });
        }
        self.dictionary.entries[entry].role = Role::Plain;
        self.extend_to_here(entry);
        self.bind_token(entry)?;
        self.reveal(entry);
        self.dictionary.latest = action_of.or(Some(entry));
        if action_of.is_some() {
            self.set_action(word)?;
        }
        self.align()
    }

    /// Fails if a source has ended inside a definition.
    pub fn expect_no_definition(&mut self) -> Outcome {
        let Some(Definition { entry, start, control, .. }) = self.context.definitions.pop() else {
            return Ok(());
        };
        self.context.definitions.clear();
        self.set_variable(STATE, 0);
        let mut diagnostic =
            Diagnostic::new(format!("the definition of {} has no `;`", self.quoted_name(entry)));
        diagnostic = diagnostic.at(start, "it starts here, and the source ends first");
        if let Some(open) = control.last() {
            diagnostic = diagnostic.at(open.place, "this is still open too");
        }
        Err(self.fail(-22, diagnostic))
    }
}

struct Lowering<'a, 'b> {
    it: &'a mut Interpreter<'b>,
    tokens: Vec<(Xt, WordId)>,
}

impl Surroundings for Lowering<'_, '_> {
    fn library(&mut self, name: &str) -> Outcome<Inst> {
        self.it.library_call(name)
    }

    fn part_of(&mut self, whole: WordId, what: &str) -> Outcome<WordId> {
        let whole = self.it.words[whole].name.clone();
        let name = whole.split(' ').next().unwrap_or_default();
        self.it.add_word(format!("{name} {what}"), Body::of([]))
    }

    fn complete(&mut self, word: WordId, body: Body) {
        let state = &mut *self.it.state;
        let needs = state.analysis.of_body(&body, state.context.in_library);
        state.analysis.declare(word, needs, false);
        state.words.complete(word, body);
    }

    fn describe(&mut self, word: WordId, map: Map) {
        if let Some(symbols) = &mut self.it.symbols {
            symbols.keep(word, map);
        }
    }

    fn token(&mut self, word: WordId) -> Xt {
        let xt = self.it.words.new_token();
        self.tokens.push((xt, word));
        xt
    }

    fn does(&mut self, action: WordId) -> [Inst; 2] {
        [Inst::Lit(action.as_u32().into()), Inst::Compiler(words::inner::DOES)]
    }
}
