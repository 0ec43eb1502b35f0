//! What the tools may see of a loader: sources, names, and the source behind each step.

use std::ops::Range;

use ttc_runtime::internal::cell::{CELL_BYTES, Cell};
use ttc_runtime::internal::host::StdHost;
use ttc_runtime::internal::machine::Machine;

use super::dictionary::{Entry, Role, folded};
use super::lookup::system_names;
use super::memory::BASE;
use super::state::State;
use super::symbols::{LocalName, Mention};
use super::words::{self, Kind};
use super::{Ended, Loader};
use crate::ir::{Inst, WordId, Words};
use crate::lower::{Home, Map, Returns};
use crate::source::{Place, Source};
use crate::syntax::comment::Content;

/// A view of a loader that keeps symbols.
pub struct Inspector<'a>(pub(super) &'a mut State);

/// The steps that one word of the source became.
#[derive(Clone, Debug)]
pub struct Origin<'a> {
    /// The word.
    pub mention: &'a Mention,
    /// The steps.
    pub steps: Range<usize>,
    returns: u32,
}

/// What a name stands for, if that is data.
#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    /// The data field of a variable, a value, a deferred word or a `create`d word.
    Stored(Cell, Content),
    /// The cells of a constant.
    Cells(Vec<Cell>),
    /// A float constant.
    Float(f64),
}

impl Loader {
    /// From now on, keeps what [`Inspector::origin`] needs.
    pub fn keep_symbols(&mut self) {
        self.state.symbols.get_or_insert_default();
    }

    /// Keeps symbols, and lets loading change nothing outside the machine. It needs [`super::Options::building`].
    pub fn rehearse(&mut self) {
        self.state.symbols.get_or_insert_default().rehearsing = true;
    }

    /// The loader, for a tool.
    pub fn inspector(&mut self) -> Inspector<'_> {
        Inspector(&mut self.state)
    }

    /// Takes the entry as a word, without running it.
    pub fn take_entry(&mut self) -> Result<WordId, Ended> {
        self.attempt(|it| it.phrase_as_word())
    }
}

impl State {
    /// The names that can be found now: the program's, newest first, and then the system's.
    pub(super) fn visible_names(&self) -> Vec<String> {
        let own = self.dictionary.revealed().rev().map(|id| &self.dictionary.entries[id]);
        let own = own.filter(|entry| self.dictionary.order.contains(&entry.wid));
        let system = system_names().filter(|name| !name.starts_with('(')).map(String::from);
        own.map(|entry| String::from_utf8_lossy(&entry.name).into_owned()).chain(system).collect()
    }
}

impl Inspector<'_> {
    /// The code so far.
    pub fn words(&self) -> &Words {
        &self.0.words
    }

    /// The texts so far.
    pub fn sources(&self) -> &[Source] {
        &self.0.sources
    }

    /// The host.
    pub fn host(&mut self) -> &mut StdHost {
        &mut self.0.host
    }

    /// The names that can be found now.
    pub fn names(&self) -> Vec<String> {
        self.0.visible_names()
    }

    /// The radix of numbers.
    pub fn base(machine: &Machine) -> Cell {
        machine.memory.cell(BASE).unwrap_or(10)
    }

    /// The text at a place.
    pub fn text(&self, place: Place) -> &str {
        self.0.sources[place.file as usize].text.get(place.start as usize..place.end as usize).unwrap_or("")
    }

    fn map(&self, word: WordId) -> Option<&Map> {
        self.0.symbols.as_ref()?.maps[word].as_deref()
    }

    fn mentions(&self) -> &[Mention] {
        self.0.symbols.as_ref().map_or(&[], |symbols| &symbols.mentions)
    }

    /// Whether the program wrote a word. Those of the library have no source.
    pub fn has_source(&self, word: WordId) -> bool {
        self.map(word).is_some()
    }

    /// The word of the source that a step came from.
    pub fn origin(&self, word: WordId, step: usize) -> Option<Origin<'_>> {
        let stretches = &self.map(word)?.stretches;
        let next = stretches.partition_point(|stretch| stretch.step as usize <= step);
        let own = stretches[..next].last()?;
        let end = stretches.get(next).map_or(self.0.words[word].body.steps.len(), |next| next.step as usize);
        let mention = self.mentions().get((own.mark as usize).checked_sub(1)?)?;
        Some(Origin { mention, steps: own.step as usize..end, returns: own.returns })
    }

    /// The word of the source that begins to act at a step. One that only places a label never does.
    pub fn beginning(&self, word: WordId, step: usize) -> Option<Origin<'_>> {
        let (origin, steps) = (self.origin(word, step)?, &self.0.words[word].body.steps);
        let first = origin.steps.clone().find(|&index| !matches!(steps[index].inst, Inst::Label(_)));
        let ends_phrase = steps[step].inst == Inst::Exit && steps[step].site.is_none();
        (first == Some(step) && !ends_phrase).then_some(origin)
    }

    /// What opens a word, such as `: name` or `does>`, and then what follows up to its first code.
    pub fn heading(&self, word: WordId) -> Option<&[Mention]> {
        let first = (self.map(word)?.stretches.first()?.mark as usize).checked_sub(1)?;
        let mentions = &self.mentions()[..=first];
        let within = mentions[first].within?;
        let opens = |mention: &Mention| {
            let text = self.text(mention.place);
            mention.within != Some(within) || text == "[:" || text.eq_ignore_ascii_case("does>")
        };
        Some(&mentions[mentions[..first].iter().rposition(opens)?..])
    }

    /// The words that run when they are compiled.
    pub fn immediate_words(&self) -> impl Iterator<Item = WordId> {
        self.0.dictionary.entries.values().filter_map(|entry| match *entry.code {
            [Inst::Call(word)] if entry.immediate => Some(word),
            _ => None,
        })
    }

    /// The stack comment of a word of the compiler, unless that tells of the code that it compiles.
    pub fn compiler_comment(number: u32) -> Option<&'static str> {
        let builtin = words::numbered(number);
        (builtin.kind == Kind::Ordinary && number != words::inner::POSTPONED).then_some(builtin.comment)
    }

    /// The name of a word of the compiler.
    pub fn compiler_name(number: u32) -> &'static str {
        words::numbered(number).name
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        let (dictionary, name) = (&self.0.dictionary, name.as_bytes());
        let mut own = dictionary.revealed().rev().map(|id| &dictionary.entries[id]);
        own.find(|entry| entry.name.eq_ignore_ascii_case(name))
            .or_else(|| Some(&dictionary.entries[*dictionary.system.get(&*folded(name))?]))
    }

    /// The data of the newest word with a name, in any word list.
    pub fn datum(&self, name: &str) -> Option<Datum> {
        let Some(entry) = self.entry(name) else {
            return name.eq_ignore_ascii_case("base").then_some(Datum::Stored(BASE, Content::Cell));
        };
        let definer = entry.extent.and_then(|extent| self.text(extent).split_whitespace().next());
        let content = match (entry.role, definer.map(str::to_ascii_lowercase).as_deref()) {
            (Role::Value(content), _) => content,
            (_, Some("2variable")) => Content::Double,
            (_, Some("fvariable")) => Content::Float,
            _ => Content::Cell,
        };
        match *entry.code {
            _ if entry.role == Role::Tied => Some(Datum::Stored(entry.data, content)),
            [Inst::Lit(address), ..] if address == entry.data && entry.role != Role::Constant => {
                Some(Datum::Stored(address, content))
            }
            [Inst::Lit(cell)] => Some(Datum::Cells(vec![cell])),
            [Inst::Lit(low), Inst::Lit(high)] => Some(Datum::Cells(vec![low, high])),
            [Inst::FLit(bits)] => Some(Datum::Float(f64::from_bits(bits))),
            _ => (*entry.name == *b"base").then_some(Datum::Stored(BASE, Content::Cell)),
        }
    }

    /// The bits of a local in the order of the stack, or `None` if the word never uses it.
    pub fn local(
        &self,
        word: WordId,
        local: &LocalName,
        slots: &[Cell],
        machine: &Machine,
    ) -> Option<Vec<Cell>> {
        let map = self.map(word)?;
        let cells = if local.kind.content == Content::Double { 2 } else { 1 };
        let part = |index| match map.homes.iter().find(|&&(own, _)| own == index)?.1 {
            Home::Slot(slot) => slots.get(slot.as_u32() as usize).copied(),
            Home::Memory(offset) => machine.memory.cell(frame(map, slots)?.wrapping_add(offset)).ok(),
        };
        (local.index..local.index + cells).rev().map(part).collect()
    }

    /// What a word has on the return stack before a step, deepest first. Later calls may cover a return stack in
    /// memory, so this holds only while the word is the innermost.
    pub fn returns(&self, word: WordId, step: usize, slots: &[Cell], machine: &Machine) -> Vec<Cell> {
        let cells = || {
            let (map, origin) = (self.map(word)?, self.origin(word, step)?);
            match map.returns {
                Returns::Slots(first) => {
                    let own = slots.get(first as usize..(first + origin.returns) as usize)?;
                    Some(own.to_vec())
                }
                Returns::Memory(offset) => {
                    let variable = |name| machine.memory.cell(self.0.library_variable(name)?).ok();
                    let top = variable("(frames)")?.wrapping_add(variable("(frames-used)")?);
                    let floor = frame(map, slots)?.wrapping_add(offset);
                    let bytes = machine.memory.bytes(floor, top.wrapping_sub(floor)).ok()?;
                    Some(
                        bytes
                            .as_chunks::<CELL_BYTES>()
                            .0
                            .iter()
                            .map(|&cell| Cell::from_le_bytes(cell))
                            .collect(),
                    )
                }
            }
        };
        cells().unwrap_or_default()
    }
}

impl State {
    /// The address of a variable of the library, if anything has used it.
    pub(super) fn library_variable(&self, name: &str) -> Option<Cell> {
        Some(self.dictionary.entries[*self.dictionary.system.get(name.as_bytes())?].data)
    }
}

/// The address of a word's frame in memory, once it has one.
fn frame(map: &Map, slots: &[Cell]) -> Option<Cell> {
    slots.get(map.frame?.as_u32() as usize).copied().filter(|&address| address != 0)
}
