//! Gives back what has been forgotten, so that a long-lived program runs in flat memory.
//!
//! The library's words are compiled among the program's, and a forgotten word may still be running. So nothing is
//! freed at a marker. Once enough has been forgotten, a mark-and-sweep collection frees what nothing refers to.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashSet;
use ttc_runtime::internal::cell::{CELL_BYTES, Cell};
use ttc_runtime::internal::machine::fixed::DP;
use ttc_runtime::internal::machine::{FIRST_ADDRESS, Machine};

use super::{Interpreter, Parts};
use crate::engine::Engine;
use crate::ir::{Inst, WordId, Xt};
use crate::loader::code::{Object, inner};
use crate::loader::dictionary::{ENTRY_SIZE, EntryId};
use crate::loader::space::{Owner, variable};

/// The least garbage, in instructions, that is worth a collection and the fresh engines after it.
const LEAST_GARBAGE: usize = 1 << 16;

/// Source text takes about as much memory as one instruction for this many bytes.
const BYTES_PER_INSTRUCTION: usize = 16;

/// Decides when to collect.
#[derive(Default)]
pub struct Collector {
    /// An estimate, in instructions.
    garbage: usize,
    /// Whether some engine cannot follow.
    is_off: bool,
}

impl Collector {
    pub fn allow_for(&mut self, engine: &dyn Engine) {
        self.is_off |= !engine.follows_tables();
    }

    pub fn discard(&mut self, instructions: usize) {
        self.garbage += instructions;
    }

    pub fn discard_word(&mut self, instructions: usize) {
        self.discard(ENTRY_SIZE + instructions);
    }

    /// Counts a source that has been loaded. The words that it defined may keep it.
    pub fn discard_source(&mut self, bytes: usize) {
        self.discard_word(bytes / BYTES_PER_INSTRUCTION);
    }
}

impl Interpreter<'_> {
    /// Collects if it is time. If a run is in the way and `may_freeze` is set, that gets a copy of the table, and
    /// the next call collects.
    #[inline]
    pub(super) fn reclaim(&mut self, may_freeze: bool) {
        if self.parts.runner.collector.garbage >= LEAST_GARBAGE {
            reclaim(self.parts, self.machine, may_freeze);
        }
    }
}

#[cold]
fn reclaim(parts: &mut Parts, machine: &Machine, may_freeze: bool) {
    let Parts { code, dictionary, input, runner, .. } = parts;
    let end = variable(&machine.memory, DP).min(machine.memory.dictionary_end());
    let data = machine.memory.bytes(FIRST_ADDRESS, end.saturating_sub(FIRST_ADDRESS)).unwrap_or_default();
    // The work is in proportion to all that there is, so it waits for garbage in the same proportion.
    let bytes = input.sources.bytes() + data.len() / CELL_BYTES + machine.stack.depth();
    let work = code.instructions + ENTRY_SIZE * dictionary.len() + bytes / BYTES_PER_INSTRUCTION;
    let Collector { garbage, is_off } = runner.collector;
    if is_off || garbage < work / 2 || parts.symbols.is_some() || parts.definitions.owner() == Owner::Library
    {
        return;
    }
    if !code.is_settled() {
        if may_freeze {
            let files = (0..input.sources.all().len() as u32).map(Object::File);
            code.freeze(dictionary.ids().map(Object::Entry).chain(files));
        }
        return;
    }
    let cells = data.as_chunks::<CELL_BYTES>().0.iter().map(|&bytes| Cell::from_le_bytes(bytes));
    let live = Live::of(parts, cells.chain(machine.stack.items().iter().copied()));
    parts.dictionary.sweep(&live.entries);
    parts.code.sweep(&live.words, &live.xts);
    parts.input.sources.sweep(|file| live.files.contains(&file));
    parts.code.instructions = parts.dictionary.ids().map(|id| parts.dictionary[id].size as usize).sum();
    parts.runner.collector.garbage = 0;
}

#[derive(Default)]
struct Live {
    entries: EntitySet<EntryId>,
    words: EntitySet<WordId>,
    xts: EntitySet<Xt>,
    files: FxHashSet<u32>,
}

/// What a cell would keep, if it is an execution token, a return address or a name token.
fn named(parts: &Parts, cell: Cell) -> Option<Object> {
    let xt = [cell, cell >> 32].into_iter().find_map(|cell| parts.code.words().xt(cell));
    xt.map(Object::Xt).or_else(|| parts.dictionary.named_by(cell).map(Object::Entry))
}

fn trace(parts: &Parts, code: impl Iterator<Item = Inst>, pending: &mut Vec<Object>) {
    let mut previous = Inst::Exit;
    pending.extend(code.filter_map(|inst| match (std::mem::replace(&mut previous, inst), inst) {
        (_, Inst::Call(word)) => Some(Object::Word(word)),
        (_, Inst::Token(xt)) => Some(Object::Xt(xt)),
        (_, Inst::Lit(cell)) => named(parts, cell),
        (Inst::Lit(action), Inst::Compiler(inner::DOES)) => {
            Some(Object::Word(WordId::from_u32(action as u32)))
        }
        _ => None,
    }));
}

impl Live {
    /// `cells` are what the program may have kept tokens in.
    fn of(parts: &Parts, cells: impl Iterator<Item = Cell>) -> Live {
        let Parts { code, dictionary, input, definitions, phrase, .. } = parts;
        let (mut live, words) = (Live::default(), code.words());
        let files = input.files().chain(phrase.steps().iter().map(|(_, place)| place.file));
        let mut pending: Vec<_> = code
            .roots()
            .chain(dictionary.roots().map(Object::Entry))
            .chain(files.map(Object::File))
            .collect();
        pending.extend(cells.filter_map(|cell| named(parts, cell)));
        trace(parts, phrase.steps().iter().map(|&(inst, _)| inst), &mut pending);
        for definition in definitions.all() {
            pending.extend(
                [definition.target.entry].into_iter().chain(definition.target.action_of).map(Object::Entry),
            );
            trace(parts, definition.insts(), &mut pending);
        }
        while let Some(object) = pending.pop() {
            match object {
                Object::Entry(id) if live.entries.insert(id) => {
                    let entry = &dictionary[id];
                    let extent = entry.extent.map(|extent| Object::File(extent.file));
                    pending.extend(
                        [entry.xt.map(Object::Xt), entry.original.map(Object::Entry), extent]
                            .iter()
                            .flatten(),
                    );
                    trace(parts, entry.meaning.code.iter().copied(), &mut pending);
                }
                Object::Word(word) if live.words.insert(word) => {
                    let body = &words[word].body;
                    let frames = body.sites.values().map(|site| site.frame);
                    pending.extend(
                        frames.flat_map(|own| {
                            [Object::Word(WordId::from_u32(own.word)), Object::File(own.file)]
                        }),
                    );
                    trace(parts, body.steps.iter().map(|step| step.inst), &mut pending);
                    trace(parts, code.open.kept(word), &mut pending);
                }
                Object::Xt(xt) if live.xts.insert(xt) => {
                    pending.extend(words.token(xt).map(|token| Object::Word(token.word)));
                    pending.extend(dictionary.owner(xt).map(Object::Entry));
                }
                Object::File(file) if live.files.insert(file) => {
                    let includer =
                        input.sources.all().get(file as usize).and_then(|source| source.included_at);
                    pending.extend(includer.map(|place| Object::File(place.file)));
                }
                _ => {}
            }
        }
        live
    }
}
