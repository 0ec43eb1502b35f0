//! What the tools may see of a loader: sources, names, and the source behind each step.

use std::ops::Range;

use ttc_runtime::internal::cell::{CELL_BYTES, Cell};
use ttc_runtime::internal::host::StdHost;
use ttc_runtime::internal::machine::Machine;

use ttc_runtime::internal::machine::fixed::BASE;

use super::code::inner;
use super::dictionary::{Entry, Role, folded};
use super::interpreter::Parts;
use super::interpreter::builtin::Timing;
use super::symbols::{LocalName, Mention};
use crate::engine::System;
use crate::ir::{Inst, WordId, Words};
use crate::lower::{Home, Map, Returns};
use crate::source::{Place, Source};
use crate::syntax::comment::Content;

/// A view of a loader that keeps symbols.
pub struct Inspector<'a>(pub(super) &'a mut Parts);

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

impl<'a> Inspector<'a> {
    /// The loader behind a run.
    pub(crate) fn of(system: &'a mut dyn System) -> Option<Inspector<'a>> {
        system.as_any()?.downcast_mut().map(Inspector)
    }

    /// The code so far.
    pub fn words(&self) -> &Words {
        self.0.code.words()
    }

    /// The texts so far.
    pub fn sources(&self) -> &[Source] {
        self.0.input.sources.all()
    }

    /// The host.
    pub fn host(&mut self) -> &mut StdHost {
        &mut self.0.world.host
    }

    /// The names that can be found now: the program's, newest first, and then the system's.
    pub fn names(&self) -> Vec<String> {
        let own = self.0.dictionary.visible().map(|name| String::from_utf8_lossy(name).into_owned());
        own.chain(
            self.0
                .builtins
                .system_names()
                .into_iter()
                .filter(|name| !name.starts_with('('))
                .map(String::from),
        )
        .collect()
    }

    /// The radix of numbers.
    pub fn base(machine: &Machine) -> Cell {
        machine.memory.cell(BASE).unwrap_or(10)
    }

    /// The text at a place.
    pub fn text(&self, place: Place) -> &str {
        self.sources()[place.file as usize].text.get(place.start as usize..place.end as usize).unwrap_or("")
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
        let end = stretches.get(next).map_or(self.words()[word].body.steps.len(), |next| next.step as usize);
        let mention = self.mentions().get((own.mark as usize).checked_sub(1)?)?;
        Some(Origin { mention, steps: own.step as usize..end, returns: own.returns })
    }

    /// The word of the source that begins to act at a step. One that only places a label never does.
    pub fn beginning(&self, word: WordId, step: usize) -> Option<Origin<'_>> {
        let (origin, steps) = (self.origin(word, step)?, &self.words()[word].body.steps);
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
        let meanings = self.0.dictionary.ids().map(|id| &self.0.dictionary[id].meaning);
        meanings
            .filter(|meaning| meaning.immediate && meaning.code.len() == 1)
            .filter_map(|meaning| meaning.code[0].callee())
    }

    /// The stack comment of a word of the compiler, unless that tells of the code that it compiles.
    pub fn compiler_comment(&self, number: u32) -> Option<&'static str> {
        let builtin = self.0.builtins.numbered(number);
        (builtin.timing == Timing::Ordinary && number != inner::POSTPONED).then_some(builtin.comment)
    }

    /// The name of a word of the compiler.
    pub fn compiler_name(&self, number: u32) -> &'static str {
        self.0.builtins.numbered(number).name
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        let (dictionary, name) = (&self.0.dictionary, name.as_bytes());
        let own = dictionary.own().find(|(_, entry)| entry.name.eq_ignore_ascii_case(name));
        own.map(|(id, _)| id).or_else(|| dictionary.system(&folded(name))).map(|id| &dictionary[id])
    }

    /// The data of the newest word with a name, in any word list.
    pub fn datum(&self, name: &str) -> Option<Datum> {
        let Some(entry) = self.entry(name) else {
            return name.eq_ignore_ascii_case("base").then_some(Datum::Stored(BASE, Content::Cell));
        };
        let definer = entry.extent.and_then(|extent| self.text(extent).split_whitespace().next());
        let content = match (entry.meaning.role, definer.map(str::to_ascii_lowercase).as_deref()) {
            (Role::Value(content), _) => content,
            (_, Some("2variable")) => Content::Double,
            (_, Some("fvariable")) => Content::Float,
            _ => Content::Cell,
        };
        match *entry.meaning.code {
            _ if entry.meaning.role == Role::Tied => Some(Datum::Stored(entry.meaning.data, content)),
            [Inst::Lit(address), ..]
                if address == entry.meaning.data && entry.meaning.role != Role::Constant =>
            {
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
        let cells = if local.content == Content::Double { 2 } else { 1 };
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
                    let variable = |name| machine.memory.cell(self.0.space.library_variable(name)?).ok();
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

/// The address of a word's frame in memory, once it has one.
fn frame(map: &Map, slots: &[Cell]) -> Option<Cell> {
    slots.get(map.frame?.as_u32() as usize).copied().filter(|&address| address != 0)
}
