//! All the words of a program, and its table of execution tokens.

use std::ops::Index;
use std::sync::Arc;

use cranelift_entity::{PrimaryMap, entity_impl};
use ttc_runtime::internal::cell::{Cell, FIRST_XT};
use ttc_runtime::internal::op::Arity;

use super::Body;

/// The name of each word that is made of top-level code.
pub const TOP_LEVEL_NAME: &str = "(top level)";

/// A word, whether or not it still has a name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WordId(u32);
entity_impl!(WordId, "word");

/// An index into the table of execution tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Xt(u32);
entity_impl!(Xt, "xt");

impl Xt {
    /// The cell that a program sees.
    pub fn cell(self) -> Cell {
        FIRST_XT + Cell::from(self.0)
    }
}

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
    words: PrimaryMap<WordId, Word>,
    tokens: PrimaryMap<Xt, Option<Token>>,
    bindings: Vec<Xt>,
    /// The host words, in the order of their declarations.
    pub imports: Vec<Import>,
    /// The names of the source files, by the `file` of a frame.
    pub files: Vec<Arc<str>>,
}

impl Words {
    /// Adds a word.
    pub fn add(&mut self, name: impl Into<Arc<str>>, body: Body) -> WordId {
        self.words.push(Word { name: name.into(), body: Arc::new(body) })
    }

    /// Gives a word its code, before anything that can run refers to it.
    pub fn complete(&mut self, word: WordId, body: Body) {
        self.words[word].body = Arc::new(body);
    }

    /// How many words there are.
    pub fn count(&self) -> usize {
        self.words.len()
    }

    /// Takes a token that stands for nothing yet.
    pub fn new_token(&mut self) -> Xt {
        self.tokens.push(None)
    }

    /// Sets what a token stands for. `does>` does this to a token that is already in use.
    pub fn bind(&mut self, xt: Xt, token: Token) {
        self.tokens[xt] = Some(token);
        self.bindings.push(xt);
    }

    /// The token of every call to [`Words::bind`] so far, in order. An engine remembers how many it has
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
        let xt = Xt(u32::try_from(cell.wrapping_sub(FIRST_XT)).ok().filter(|&index| index != u32::MAX)?);
        self.tokens.is_valid(xt).then_some(xt)
    }
}

impl Index<WordId> for Words {
    type Output = Word;

    fn index(&self, word: WordId) -> &Word {
        &self.words[word]
    }
}
