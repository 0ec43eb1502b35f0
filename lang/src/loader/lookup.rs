//! Finds a name, making the entry of a built-in or library word when it is first wanted, and gives words tokens.

use std::mem;
use std::sync::Arc;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Fault;

use super::dictionary::{Entry, EntryId, FORTH, ROOT, Role, Wid, folded};
use super::input::{Input, Origin};
use super::memory::{BASE, CELL, DATA_SPACE_END, DP, POSITION, STATE};
use super::needs::Needs;
use super::state::{Context, Interpreter, Outcome};
use super::words::{self, Kind};
use crate::diagnostic::quoted;
use crate::ir::{Body, Inst, Token, WordId, Xt};
use crate::{library, limits};

/// What can still be found after `only`.
const ROOT_WORDS: [&[u8]; 5] = [b"forth", b"forth-wordlist", b"set-order", b"order", b"words"];

/// The loader's variables and constants, with their meanings.
pub const ADDRESSES: [(&str, Cell, &str); 7] = [
    ("base", BASE, "The address of the radix of numbers."),
    ("state", STATE, "The address of a flag that is true while compiling."),
    (">in", POSITION, "The address of the offset at which parsing goes on."),
    ("dp", DP, "The address of the cell that holds `here`."),
    (
        "(pool)",
        DATA_SPACE_END,
        "The address of the cell that holds the end of data space, if that has moved.",
    ),
    ("forth-wordlist", FORTH as Cell, "The word list of the standard words."),
    ("(root-wordlist)", ROOT as Cell, "The word list that `only` leaves."),
];

/// Whether a name is the library's own business. A program that asks is told that there is no such word, since
/// it would mistake it for another system's.
fn is_private(name: &[u8]) -> bool {
    let is_address = || ADDRESSES.iter().any(|(own, ..)| own.as_bytes().eq_ignore_ascii_case(name));
    matches!(name, [b'(', .., b')']) && (is_address() || library::find(&folded(name)).is_some())
}

/// The name of every built-in and library word that a program can find.
pub(super) fn system_names() -> impl Iterator<Item = &'static str> {
    let ops = Op::WORDS.iter().map(|op| op.signature().name);
    let calls = HostCall::ALL.iter().map(|call| call.signature().name);
    let loader = words::builtins().map(|builtin| builtin.name).chain(ADDRESSES.map(|(name, ..)| name));
    let all = ops.chain(calls).chain(loader).chain(library::words().map(|word| word.name));
    all.filter(|name| !is_private(name.as_bytes()))
}

impl Interpreter<'_> {
    /// The word that a name in the source stands for. Private names come last, so that a file of the library can be
    /// loaded and checked like any other.
    pub fn find(&mut self, name: &[u8]) -> Outcome<Option<EntryId>> {
        match self.look_for(name)? {
            None if is_private(name) => self.system_word(name),
            found => Ok(found),
        }
    }

    /// Searches the search order. The library sees only the system's words.
    pub fn look_for(&mut self, name: &[u8]) -> Outcome<Option<EntryId>> {
        if self.context.in_library {
            return self.system_word(name);
        }
        let mut previous = None;
        for nth in (0..self.dictionary.order.len()).rev() {
            let wid = self.dictionary.order[nth];
            if previous.replace(wid) != Some(wid)
                && let Some(id) = self.search(wid, name)?
            {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    pub fn search(&mut self, wid: Wid, name: &[u8]) -> Outcome<Option<EntryId>> {
        match self.dictionary.own(wid, name) {
            None if wid == FORTH && !is_private(name) => self.system_word(name),
            None if wid == ROOT && ROOT_WORDS.iter().any(|own| own.eq_ignore_ascii_case(name)) => {
                self.system_word(name)
            }
            found => Ok(found),
        }
    }

    /// Parses a name, and finds it.
    pub fn expect_word(&mut self) -> Outcome<EntryId> {
        let name = self.expect_name()?;
        self.find(&name)?.ok_or_else(|| self.unknown(&name))
    }

    pub fn system_word(&mut self, name: &[u8]) -> Outcome<Option<EntryId>> {
        let key = &*folded(name);
        if let Some(&id) = self.dictionary.system.get(key) {
            return Ok(Some(id));
        }
        if let Some(entry) = self.primitive(key)? {
            let id = self.add_entry(entry)?;
            self.dictionary.system.insert(key.into(), id);
        } else if let Some(word) = library::find(key) {
            self.compile_library(word.source)?;
        }
        Ok(self.dictionary.system.get(key).copied())
    }

    /// The code of a library word that the loader's own words compile a call to.
    pub fn library_call(&mut self, name: &str) -> Outcome<Inst> {
        match self.system_word(name.as_bytes())? {
            Some(id) => self.word_of(id).map(Inst::Call),
            None => self.refuse(-13, format!("the library has no `{name}`")),
        }
    }

    fn primitive(&mut self, name: &[u8]) -> Outcome<Option<Entry>> {
        let is = |own: &str| own.as_bytes() == name;
        let plain = |inst| Ok(Some(Entry::new(name, &[inst], Role::Plain)));
        if let Some(&op) = Op::WORDS.iter().find(|op| is(op.signature().name)) {
            return plain(Inst::Op(op));
        }
        if let Some(&call) = HostCall::ALL.iter().find(|call| is(call.signature().name)) {
            return plain(Inst::Host(call));
        }
        if let Some(number) = words::number_of(name) {
            let kind = words::numbered(number).kind;
            let mut entry = Entry::new(name, &[Inst::Compiler(number)], Role::Builtin(number));
            entry.immediate = kind.is_immediate();
            entry.compile_only = matches!(kind, Kind::CompileOnly | Kind::Inline);
            return Ok(Some(entry));
        }
        let Some(&(own, value, _)) = ADDRESSES.iter().find(|(own, ..)| is(own)) else { return Ok(None) };
        // These three are words of their own, so that the analysis sees who uses them.
        let needs = match value {
            BASE => Needs::NONE,
            STATE => Needs::COMPILER,
            POSITION => Needs::COMPILER | Needs::POSITION,
            _ => return plain(Inst::Lit(value)),
        };
        let word = self.add_word(own, Body::of([Inst::Lit(value)]))?;
        self.analysis.declare(word, needs, value == BASE);
        plain(Inst::Call(word))
    }

    /// Compiles an entry of the library, in the middle of anything and without disturbing it.
    fn compile_library(&mut self, source: &str) -> Outcome {
        let context = mem::replace(&mut self.context, Context { in_library: true, ..Context::default() });
        let (state, latest, credit) = (self.variable(STATE), self.dictionary.latest, self.parse_credit);
        let bounds = (self.machine.fuel.take(), self.machine.interrupt.take());
        self.set_variable(STATE, 0);
        let outcome = self.with_input(Input::new(Origin::Library, source.as_bytes().into()), |it| {
            it.interpret().and_then(|()| it.expect_no_definition())
        });
        self.set_variable(STATE, state);
        (self.machine.fuel, self.machine.interrupt) = bounds;
        (self.context, self.dictionary.latest, self.parse_credit) = (context, latest, credit);
        outcome
    }

    pub fn add_entry(&mut self, entry: Entry) -> Outcome<EntryId> {
        self.state.within_limit(self.dictionary.entries.len(), limits::WORDS, "words")?;
        Ok(self.dictionary.entries.push(entry))
    }

    pub fn add_word(&mut self, name: impl Into<Arc<str>>, body: Body) -> Outcome<WordId> {
        self.state.within_limit(self.words.count(), limits::WORDS, "words")?;
        let needs = self.state.analysis.of_body(&body, self.context.in_library);
        let word = self.words.add(name, body);
        self.analysis.declare(word, needs, false);
        Ok(word)
    }

    /// A word that does what an entry does.
    pub fn word_of(&mut self, id: EntryId) -> Outcome<WordId> {
        let entry = self.dictionary.entries[id].clone();
        match *entry.code {
            [Inst::Call(word)] => Ok(word),
            _ => self.add_word(String::from_utf8_lossy(&entry.name), Body::of(entry.code.iter().copied())),
        }
    }

    /// The token of an entry, which the program is about to get.
    pub fn token_of(&mut self, id: EntryId) -> Outcome<Xt> {
        let id = self.dictionary.entries[id].original.unwrap_or(id);
        if let Some(xt) = self.dictionary.entries[id].xt {
            return Ok(xt);
        }
        let xt = self.words.new_token();
        self.dictionary.entries[id].xt = Some(xt);
        self.dictionary.owners[xt] = Some(id);
        self.bind_token(id).map(|()| xt)
    }

    /// Brings an entry's token up to date, if it has one. That of an unfinished word stands for nothing.
    pub fn bind_token(&mut self, id: EntryId) -> Outcome {
        let entry = &self.dictionary.entries[id];
        let Some(xt) = entry.xt.filter(|_| entry.role != Role::Unfinished) else { return Ok(()) };
        let (word, data) = (self.word_of(id)?, self.data_of(id)?);
        self.analysis.token_taken(word);
        self.words.bind(xt, Token { word, data });
        Ok(())
    }

    /// The data field of an entry, or 0.
    pub fn data_of(&mut self, id: EntryId) -> Outcome<Cell> {
        let Entry { role, data, code, .. } = self.dictionary.entries[id].clone();
        if role == Role::Constant && data != 0 {
            self.dictionary.entries[id].role = Role::Plain;
            for (nth, inst) in (0..).zip(code.iter().rev()) {
                match *inst {
                    Inst::Lit(cell) => self.write(data + nth * CELL, &cell.to_le_bytes())?,
                    Inst::FLit(bits) => self.write(data, &bits.to_le_bytes())?,
                    _ => {}
                }
            }
        }
        Ok(data)
    }

    /// Pushes the token of an entry.
    pub fn push_token(&mut self, id: EntryId) -> Outcome {
        let xt = self.token_of(id)?;
        self.evaluator.trail.token(xt);
        self.give([xt.cell()])
    }

    /// Pops a token, and gives its entry. A quotation gets one without a name.
    pub fn pop_token(&mut self) -> Outcome<EntryId> {
        let cell = self.pop()?;
        let Some(xt) = self.words.xt(cell) else { return Err(self.machine.fault(Fault::Token)) };
        if let Some(id) = self.dictionary.owners[xt] {
            return Ok(id);
        }
        let token = self.words.token(xt).ok_or_else(|| self.machine.fault(Fault::Token))?;
        let id = self
            .add_entry(Entry { xt: Some(xt), ..Entry::new(b"", &[Inst::Call(token.word)], Role::Plain) })?;
        self.dictionary.owners[xt] = Some(id);
        Ok(id)
    }

    pub fn pop_name_token(&mut self) -> Outcome<EntryId> {
        let cell = self.pop()?;
        match self.dictionary.named_by(cell) {
            Some(id) => Ok(id),
            None => self.state.refuse(-9, format!("`{}` needs a name token, and got {cell}", self.builtin)),
        }
    }

    /// The name of an entry, for a message.
    pub fn quoted_name(&self, id: EntryId) -> String {
        match &*self.dictionary.entries[id].name {
            b"" => "a word without a name".into(),
            name => quoted(name),
        }
    }
}
