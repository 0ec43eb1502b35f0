//! The table of words and execution tokens, and the frozen copies of it that older runs keep.
//!
//! An engine remembers code by the number of its word, so those numbers cannot be used again under it. Before the
//! loader gives any back, it leaves the runs that are in progress a copy of the table, and later runs get fresh
//! engines. In a copy, each execution token that is bound afterwards runs a stub, which asks the loader.

use std::sync::Arc;

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use ttc_runtime::internal::cell::Cell;

use super::dictionary::EntryId;
use super::error::{Outcome, within_limit};
use super::needs::{Analysis, Needs};
use super::space::Owner;
use crate::ir::{Body, Import, Inst, TOP_LEVEL_NAME, Token, WordId, Words, Xt};
use crate::limits;
use crate::lower::OpenWords;

/// The number of the word that stands for top-level code in a backtrace.
pub(super) const TOP_LEVEL: u32 = 0;

/// The numbers of the built-in words that only other built-in words compile.
pub(super) mod inner {
    pub const DOES: u32 = 0;
    pub const POSTPONED: u32 = 1;
    pub const MARKER: u32 = 2;
    pub const PROBE: u32 = 3;
    pub const EXECUTE: u32 = 4;
    /// This one has no row, since it does not need the text interpreter.
    pub const EVALUATE_NEXT: u32 = u32::MAX;
}

/// Something that the loader can give back.
#[derive(Clone, Copy)]
pub(super) enum Object {
    Entry(EntryId),
    Word(WordId),
    Xt(Xt),
    File(u32),
}

struct Frozen {
    words: Words,
    /// It serves the runs up to this depth, but for those that an earlier copy serves.
    depth: usize,
    stubs: FxHashMap<Xt, WordId>,
    /// All that there was when it was made.
    objects: Vec<Object>,
}

/// A word that an embedder may call.
pub(super) struct Export {
    pub name: String,
    pub word: WordId,
    /// Its data field, if it is a tied value.
    pub tie: Option<Cell>,
}

#[derive(Default)]
pub(super) struct Code {
    pub analysis: Analysis,
    /// The instructions of all finished definitions.
    pub instructions: usize,
    pub open: OpenWords,
    words: Words,
    exports: Vec<Export>,
    /// How many runs are in progress inside one another.
    runs: usize,
    frozen: Vec<Frozen>,
    /// Instructions, each with the one that takes its place in all code.
    replacements: Vec<(Inst, Inst)>,
}

impl Code {
    pub fn new() -> Code {
        let mut code = Code::default();
        code.words.add(TOP_LEVEL_NAME, Body::of([]));
        code
    }

    pub fn words(&self) -> &Words {
        &self.words
    }

    pub fn add(&mut self, name: impl Into<Arc<str>>, body: Body, needs: Needs) -> Outcome<WordId> {
        within_limit(self.words.count(), limits::WORDS, "words")?;
        let word = self.words.add(name, self.closed(body));
        self.analysis.declare(word, needs);
        Ok(word)
    }

    /// Adds a word of straight-line code.
    pub fn add_simple(&mut self, name: impl Into<Arc<str>>, code: &[Inst], owner: Owner) -> Outcome<WordId> {
        let body = Body::of(code.iter().map(|&inst| self.replaced(inst)));
        let needs = self.analysis.of_body(&body, owner);
        self.add(name, body, needs)
    }

    /// Gives a word its code, or looks at its code again.
    pub fn complete(&mut self, word: WordId, body: Option<Body>, owner: Owner) {
        body.into_iter().for_each(|body| self.words.complete(word, self.closed(body)));
        let mut needs = self.analysis.of_body(&self.words[word].body, owner);
        // An open word runs through the execution tokens of its resume points.
        if self.open.closed(Inst::Call(word)) != Inst::Call(word) {
            needs |= Needs::XTS;
        }
        self.analysis.declare(word, needs);
    }

    fn closed(&self, mut body: Body) -> Body {
        if !self.open.is_empty() || !self.replacements.is_empty() {
            body.steps.iter_mut().for_each(|step| step.inst = self.open.closed(self.replaced(step.inst)));
        }
        body
    }

    /// What takes the place of an instruction.
    pub fn replaced(&self, inst: Inst) -> Inst {
        self.replacements.iter().find(|&&(old, _)| old == inst).map_or(inst, |&(_, new)| new)
    }

    /// Puts a call of a deferred word in place of an instruction that uses the host, in all words but one, now and
    /// later. Later runs get fresh engines.
    pub fn replace(&mut self, old: Inst, new: Inst, spared: WordId) {
        debug_assert!(self.is_settled());
        self.replacements.push((old, new));
        for word in Vec::from_iter(self.words.ids().filter(|&word| word != spared)) {
            if self.words[word].body.steps.iter().any(|step| step.inst == old) {
                let mut body = Body::clone(&self.words[word].body);
                body.steps.iter_mut().filter(|step| step.inst == old).for_each(|step| step.inst = new);
                self.words.complete(word, body);
            }
            if self.analysis.of(word).include(Needs::WORLD) {
                self.analysis.declare(word, self.analysis.of(word) | Needs::XTS);
            }
        }
        drop(self.words.fork());
    }

    pub fn new_xt(&mut self) -> Xt {
        self.words.new_token()
    }

    pub fn bind(&mut self, xt: Xt, token: Token) {
        self.analysis.xt_taken(token.word);
        self.bind_unused(xt, token);
    }

    /// The same for an execution token that is taken not to run.
    pub fn bind_unused(&mut self, xt: Xt, token: Token) {
        self.words.bind(xt, token);
        for Frozen { words, stubs, .. } in &mut self.frozen {
            let stub =
                || words.add("execute", Body::of([Inst::Lit(xt.cell()), Inst::Compiler(inner::EXECUTE)]));
            let word = *stubs.entry(xt).or_insert_with(stub);
            words.bind(xt, Token { word, ..token });
        }
    }

    pub fn name_file(&mut self, file: u32, name: &Arc<str>) {
        let files = &mut self.words.files;
        files.resize(files.len().max(file as usize + 1), name.clone());
        files[file as usize] = name.clone();
    }

    /// Adds a host word, and gives its index.
    pub fn import(&mut self, import: Import) -> u32 {
        self.words.imports.push(import);
        self.words.imports.len() as u32 - 1
    }

    pub fn export(&mut self, export: Export) -> Outcome {
        self.exports.retain(|known| !known.name.eq_ignore_ascii_case(&export.name));
        self.exports.push(export);
        self.close_exports();
        within_limit(self.exports.len(), limits::HOST_WORDS, "exported words")
    }

    pub fn exports(&self) -> &[Export] {
        &self.exports
    }

    /// Makes each export of an open word go to its entry.
    pub fn close_exports(&mut self) {
        for Export { word, .. } in &mut self.exports {
            *word = self.open.closed(Inst::Call(*word)).callee().unwrap_or(*word);
        }
    }
}

/// Runs, and giving words back.
impl Code {
    pub fn runs(&self) -> usize {
        self.runs
    }

    pub fn begin_run(&mut self) {
        self.runs += 1;
    }

    pub fn end_run(&mut self) {
        self.runs -= 1;
        if let Some(mut last) = self.frozen.pop_if(|last| last.depth > self.runs) {
            last.depth = self.runs;
            if !self.is_settled() {
                self.frozen.push(last);
            }
        }
    }

    /// Whether no run in progress uses the table itself.
    pub fn is_settled(&self) -> bool {
        self.frozen.last().map_or(0, |last| last.depth) == self.runs
    }

    /// The table of the innermost run.
    pub fn running(&self) -> &Words {
        self.frozen.last().filter(|last| last.depth == self.runs).map_or(&self.words, |last| &last.words)
    }

    pub fn running_mut(&mut self) -> &mut Words {
        self.frozen
            .last_mut()
            .filter(|last| last.depth == self.runs)
            .map_or(&mut self.words, |last| &mut last.words)
    }

    /// Leaves a copy to the runs that use the table. It keeps all words, and these other objects, until they end.
    pub fn freeze(&mut self, others: impl Iterator<Item = Object>) {
        let objects = self
            .words
            .ids()
            .map(Object::Word)
            .chain(self.words.xts().map(Object::Xt))
            .chain(others)
            .collect();
        self.frozen.push(Frozen {
            words: self.words.fork(),
            depth: self.runs,
            stubs: FxHashMap::default(),
            objects,
        });
    }

    pub fn roots(&self) -> impl Iterator<Item = Object> {
        let words = self.exports.iter().map(|export| export.word).chain([WordId::from_u32(TOP_LEVEL)]);
        words.map(Object::Word).chain(self.frozen.iter().flat_map(|frozen| frozen.objects.iter().copied()))
    }

    /// Gives back the words and execution tokens that nothing refers to.
    pub fn sweep(&mut self, words: &EntitySet<WordId>, xts: &EntitySet<Xt>) {
        debug_assert!(self.is_settled());
        self.words.sweep(words, xts);
        self.open.sweep(words);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_keeps_its_table_and_reaches_newer_words_through_the_loader() {
        let mut code = Code::new();
        code.begin_run();
        code.freeze([].into_iter());
        let (word, xt) = (code.add_simple("new", &[], Owner::Program).unwrap(), code.new_xt());
        code.bind(xt, Token { word, data: 8 });
        let stub = code.running().token(xt).unwrap();
        assert_eq!(
            (code.running()[stub.word].body.steps[1].inst, stub.data),
            (Inst::Compiler(inner::EXECUTE), 8)
        );

        code.begin_run();
        assert!(!code.is_settled() && &*code.running()[word].name == "new");
        code.end_run();
        code.end_run();
        assert!(code.is_settled() && code.roots().count() == 1);
    }
}
