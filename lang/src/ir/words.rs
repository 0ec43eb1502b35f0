//! All the words of a program, and its table of execution tokens.

use std::collections::VecDeque;
use std::ops::Index;
use std::sync::Arc;

use cranelift_entity::{EntitySet, SecondaryMap};
use ttc_runtime::internal::cell::{Cell, FIRST_XT};
use ttc_runtime::internal::op::Arity;

use super::{Body, Inst, WordId, Xt};
use crate::slab::Slab;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Fault;

/// The name of each word that is made of top-level code.
pub const TOP_LEVEL_NAME: &str = "(top level)";

/// A name and its code. Once code that can run refers to a word, the word never changes.
#[derive(Clone, Debug)]
pub struct Word {
    /// For backtraces and listings. It need not be unique.
    pub name: Arc<str>,
    /// The code.
    pub body: Arc<Body>,
}

/// What an execution token stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// What `execute` runs.
    pub word: WordId,
    /// What `>body` gives: the data field, or 0.
    pub data: Cell,
}

/// A word that the source declares and the embedder supplies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// Its name.
    pub name: String,
    /// Its effect on the data stack.
    pub cells: Arity,
    /// Its effect on the float stack.
    pub floats: Arity,
}

/// The code of a program. While it loads, words, tokens and imports are added.
#[derive(Clone, Debug, Default)]
pub struct Words {
    words: Slab<WordId, Word>,
    tokens: Slab<Xt, Option<Token>>,
    bindings: Vec<Xt>,
    identity: Arc<()>,
    /// The host words, in the order of their declarations.
    pub imports: Vec<Import>,
    /// The names of the source files, by the `file` of a frame.
    pub files: Vec<Arc<str>>,
}

impl Words {
    /// Adds a word.
    pub fn add(&mut self, name: impl Into<Arc<str>>, body: Body) -> WordId {
        self.words.insert(Word { name: name.into(), body: Arc::new(body) })
    }

    /// Gives a word its code, before anything that can run refers to it.
    pub fn complete(&mut self, word: WordId, body: Body) {
        self.words[word].body = Arc::new(body);
    }

    /// The number of every word is below this one.
    pub fn count(&self) -> usize {
        self.words.len()
    }

    /// Takes a token that stands for nothing yet.
    pub fn new_token(&mut self) -> Xt {
        self.tokens.insert(None)
    }

    /// Sets what a token stands for. `does>` does this to a token that is already in use.
    pub fn bind(&mut self, xt: Xt, token: Token) {
        self.tokens.grow_to(xt, || None);
        if self.tokens[xt].replace(token).is_none_or(|old| old.word != token.word) {
            self.bindings.push(xt);
        }
    }

    /// Each execution token whenever it has been given another word, in order. An engine remembers how many it has
    /// seen, and catches up at the start of a run and after each call to the compiler.
    pub fn bindings(&self) -> &[Xt] {
        &self.bindings
    }

    /// What a token stands for. Using one that stands for nothing is a fault.
    pub fn token(&self, xt: Xt) -> Option<Token> {
        self.tokens[xt]
    }

    /// The token that a cell names, if it is in the table.
    pub fn xt(&self, cell: Cell) -> Option<Xt> {
        let xt =
            Xt::from_u32(u32::try_from(cell.wrapping_sub(FIRST_XT)).ok().filter(|&index| index != u32::MAX)?);
        ((xt.as_u32() as usize) < self.tokens.len()).then_some(xt)
    }

    /// The shortest chain of calls from one of some words to one that is wanted. `more` adds to a word's callees.
    pub fn path(
        &self,
        from: impl IntoIterator<Item = WordId>,
        is_wanted: impl Fn(WordId) -> bool,
        mut more: impl FnMut(WordId, &mut Vec<WordId>),
    ) -> Option<Vec<WordId>> {
        let mut pending: VecDeque<_> = from.into_iter().map(|word| (word, None)).collect();
        let (mut seen, mut callers) = (EntitySet::new(), SecondaryMap::new());
        while let Some((word, caller)) = pending.pop_front() {
            if !seen.insert(word) {
                continue;
            }
            callers[word] = caller;
            if is_wanted(word) {
                let mut path: Vec<_> = std::iter::successors(Some(word), |&word| callers[word]).collect();
                path.reverse();
                return Some(path);
            }
            let mut callees = self[word].body.steps.iter().filter_map(|step| step.inst.callee()).collect();
            more(word, &mut callees);
            pending.extend(callees.into_iter().map(|callee| (callee, Some(word))));
        }
        None
    }

    /// A chain of calls for a message, with the name of a built-in word at its end.
    pub fn show_path(&self, path: &[WordId], last: Option<&str>) -> String {
        const ENDS: usize = 6;
        let names =
            path.iter().map(|&word| &*self[word].name).filter(|&name| name != TOP_LEVEL_NAME).chain(last);
        let mut names: Vec<_> = names.map(|name| format!("`{name}`")).collect();
        names.dedup();
        if names.len() > 2 * ENDS + 1 {
            names.splice(ENDS..names.len() - ENDS, ["...".into()]);
        }
        names.join(" -> ")
    }
}

/// Giving words back.
impl Words {
    /// While this stays the same, so does the word that each number stands for.
    pub fn identity(&self) -> &Arc<()> {
        &self.identity
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = WordId> {
        self.words.keys()
    }

    pub(crate) fn xts(&self) -> impl Iterator<Item = Xt> {
        self.tokens.keys()
    }

    /// A copy, which takes over the identity.
    pub(crate) fn fork(&mut self) -> Words {
        Words { identity: std::mem::take(&mut self.identity), ..self.clone() }
    }

    /// Frees the numbers of all but these words and execution tokens.
    pub(crate) fn sweep(&mut self, words: &EntitySet<WordId>, xts: &EntitySet<Xt>) {
        let body = Arc::new(Body::of([Inst::Lit(Fault::Token.code()), Inst::Op(Op::Throw)]));
        let vacant = Word { name: "(forgotten)".into(), body };
        self.words.sweep(words, || vacant.clone());
        self.tokens.sweep(xts, || None);
        self.bindings = self.tokens.keys().filter(|&xt| self.tokens[xt].is_some()).collect();
        self.identity = Arc::default();
    }
}

impl Index<WordId> for Words {
    type Output = Word;

    fn index(&self, word: WordId) -> &Word {
        &self.words[word]
    }
}
