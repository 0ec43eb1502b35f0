//! Tells code that runs once from code that may run often. Effort spent on the first kind is wasted.

use cranelift_entity::{EntityRef, SecondaryMap};
use ttc_lang::ir::{Body, Inst, TOP_LEVEL_NAME, WordId, Words};

#[derive(Clone, Copy, Default, PartialEq)]
enum Runs {
    #[default]
    Never,
    Once,
    Often,
}

/// What is known of how words are called. It decides only how fast code is, never what it does.
#[derive(Default)]
pub struct Frequencies {
    runs: SecondaryMap<WordId, Runs>,
    /// How many calls and xts refer to each word.
    references: SecondaryMap<WordId, u8>,
    /// How many of the loader's bindings have been taken into account.
    bindings: usize,
}

impl Frequencies {
    /// Takes in a word that a back end asks for, and every word that has an xt.
    pub fn include(&mut self, words: &Words, root: WordId) {
        let tokens = words.bindings().iter().skip(self.bindings).filter_map(|&xt| words.token(xt));
        let mut pending: Vec<(WordId, bool)> = tokens.map(|token| (token.word, true)).collect();
        pending.iter().for_each(|&(word, _)| self.references[word] = u8::MAX);
        self.bindings = words.bindings().len();
        pending.push((root, &*words[root].name != TOP_LEVEL_NAME));

        while let Some((word, repeated)) = pending.pop() {
            let before = self.runs[word];
            let repeated = match before {
                Runs::Never => repeated,
                Runs::Once => true,
                Runs::Often => continue,
            };
            self.runs[word] = if repeated { Runs::Often } else { Runs::Once };
            let body = &words[word].body;
            let loops = if repeated { Loops::default() } else { Loops::of(body) };
            for (position, step) in body.steps.iter().enumerate() {
                if let Inst::Call(callee) = step.inst {
                    let references = &mut self.references[callee];
                    *references = references.saturating_add((before == Runs::Never).into());
                    pending.push((callee, repeated || loops.contain(position)));
                }
            }
        }
    }

    /// Whether a word runs at most once for each run of the top level.
    pub fn runs_once(&self, word: WordId) -> bool {
        self.runs[word] == Runs::Once
    }

    /// Whether there is only one call to a word, so that inlining it copies nothing.
    pub fn has_one_caller(&self, word: WordId) -> bool {
        self.references[word] == 1
    }
}

/// Where a word has loops.
#[derive(Default)]
pub struct Loops {
    /// How many backward jumps span each step. It is empty if there are none.
    depths: Vec<i32>,
}

impl Loops {
    /// Finds the loops of a word.
    pub fn of(body: &Body) -> Loops {
        let mut depths = Vec::new();
        let positions = body.label_positions();
        for (position, step) in body.steps.iter().enumerate().filter(|_| body.labels > 0) {
            let head = step.inst.target().map(|label| positions[label.index()] as usize);
            if let Some(head) = head.filter(|&head| head < position) {
                depths.resize(body.steps.len(), 0);
                depths[head] += 1;
                depths[position] -= 1;
            }
        }
        for position in 1..depths.len() {
            depths[position] += depths[position - 1];
        }
        Loops { depths }
    }

    /// Whether there are any.
    pub fn exist(&self) -> bool {
        !self.depths.is_empty()
    }

    /// Whether the step at a position is in one.
    pub fn contain(&self, position: usize) -> bool {
        self.depth(position) > 0
    }

    /// How many it is in.
    pub fn depth(&self, position: usize) -> i32 {
        self.depths.get(position).copied().unwrap_or(0)
    }
}
