//! What is kept of open words, and of the words that an open word's execution token would make open.

use std::rc::Rc;

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use ttc_runtime::internal::op::Op;

use crate::ir::{Inst, WordId, Xt};
use crate::lower::Code;

/// The flat code of a word.
pub(super) struct Source {
    pub word: WordId,
    pub code: Code,
    /// Whether it is straight code whose last call returns to its caller.
    pub frameless: bool,
}

pub(super) struct Open {
    pub source: Rc<Source>,
    /// Its resumable form.
    pub resumable: WordId,
    /// The resume point at its start.
    pub start: Xt,
    /// What closed code calls in its place.
    pub entry: WordId,
}

/// The open words of a program.
#[derive(Default)]
pub struct OpenWords {
    /// By the word, its entry, and each word that its execution token runs.
    open: FxHashMap<WordId, Rc<Open>>,
    /// The words that run `execute`, themselves or through others, each with its place in the order of definition.
    executing: FxHashMap<WordId, (u64, Rc<Source>)>,
    defined: u64,
    has_open_xts: bool,
}

impl OpenWords {
    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    /// The instruction as closed code must have it: a call of an open word goes to its entry.
    pub fn closed(&self, inst: Inst) -> Inst {
        inst.callee().and_then(|word| self.get(word)).map_or(inst, |open| Inst::Call(open.entry))
    }

    /// All that may yet be compiled on behalf of a word, and so lives as long as it does.
    pub fn kept(&self, word: WordId) -> impl Iterator<Item = Inst> {
        let open = self.get(word);
        let source = open.map(|open| &open.source).or(self.executing.get(&word).map(|(_, source)| source));
        let forms = open.into_iter().flat_map(|open| [open.source.word, open.entry].map(Inst::Call));
        forms.chain(source.into_iter().flat_map(|source| source.code.insts()))
    }

    /// Forgets all but these words.
    pub fn sweep(&mut self, words: &EntitySet<WordId>) {
        self.open.retain(|&word, _| words.contains(word));
        self.executing.retain(|&word, _| words.contains(word));
    }

    /// A word may have been given a newer form since its entry was made.
    pub(super) fn get(&self, word: WordId) -> Option<&Rc<Open>> {
        self.open.get(&self.open.get(&word)?.source.word)
    }

    pub(super) fn insert(&mut self, word: WordId, open: Rc<Open>) {
        self.open.insert(word, open);
    }

    /// Whether an instruction may run `execute` with no entry in between.
    pub(super) fn executes(&self, inst: Inst) -> bool {
        let original = |word| self.get(word).map_or(word, |open| open.source.word);
        inst == Inst::Op(Op::Execute)
            || inst.callee().is_some_and(|word| self.executing.contains_key(&original(word)))
    }

    pub(super) fn note_executing(&mut self, source: Rc<Source>) {
        self.defined += 1;
        self.executing.insert(source.word, (self.defined, source));
    }

    /// Whether `execute` may run an open word.
    pub(super) fn has_open_xts(&self) -> bool {
        self.has_open_xts
    }

    /// Notes that it may from now on, and gives the words that this makes open, callees first.
    pub(super) fn open_xts(&mut self) -> Vec<Rc<Source>> {
        self.has_open_xts = true;
        let mut sources: Vec<_> = self.executing.values().cloned().collect();
        sources.sort_by_key(|&(nth, _)| nth);
        sources.into_iter().map(|(_, source)| source).collect()
    }
}
