//! The passes that every back end shares. They keep output, faults and backtraces as they were.

mod reachable;

use std::sync::Arc;

use ttc_lang::ir::{Body, WordId, Words};

pub use reachable::{Reachable, reachable};

/// How hard to optimise, and for what.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// `-O0`: no folding, inlining or fusing.
    None,
    /// `-O2`.
    Speed,
    /// `-Os`.
    Size,
}

/// The kind of back end that the code is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// Each instruction costs a dispatch.
    Threaded,
    /// Stack shuffles and slots are free.
    Native,
}

/// Optimises words on demand, and remembers the results.
pub struct Optimizer {}

impl Optimizer {
    /// An optimiser for the words of one loader.
    pub fn new(_level: Level, _target: Target) -> Optimizer {
        Optimizer {}
    }

    /// The optimised code of a word.
    pub fn body(&mut self, words: &Words, word: WordId) -> Arc<Body> {
        words[word].body.clone()
    }
}
