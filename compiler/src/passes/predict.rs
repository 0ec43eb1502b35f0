//! Predicts which words an `execute` will run, for speculative inlining. A prediction decides only how fast code is, never what it does.

use cranelift_entity::{EntityRef, EntitySet};
use rustc_hash::FxHashMap;
use ttc_lang::ir::{Inst, Step, WordId, Words, Xt};
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::op::Op;

/// With more candidates than this, testing for each takes longer than the call.
const MAX_TARGETS: usize = 6;

/// What is known of a program besides its code.
#[derive(Clone, Copy)]
pub struct Hints<'a> {
    /// The cell at an address, as it is now.
    pub cell: &'a dyn Fn(Cell) -> Option<Cell>,
    /// Whether the program has an xt.
    pub has_token: &'a dyn Fn(Xt) -> bool,
}

/// What code stores at one constant address.
#[derive(Default)]
struct Stores {
    tokens: Vec<Xt>,
    /// Whether it also stores cells that are not literal xts.
    others: bool,
}

/// Where the xts of a program go.
#[derive(Default)]
pub struct Predictor {
    stores: FxHashMap<Cell, Stores>,
    /// The xts that code pushes, and neither stores nor runs at once.
    passed: Vec<Xt>,
    /// The xts that code pushes at all. The others were taken while loading, and so are in memory.
    pushed: EntitySet<Xt>,
    words_seen: usize,
}

/// Notes an xt, up to one more than are worth testing for.
fn note(tokens: &mut Vec<Xt>, xt: Xt) {
    if tokens.len() <= MAX_TARGETS && !tokens.contains(&xt) {
        tokens.push(xt);
    }
}

impl Predictor {
    fn catch_up(&mut self, words: &Words) {
        for word in (std::mem::replace(&mut self.words_seen, words.count())..words.count()).map(WordId::new) {
            let steps = &words[word].body.steps;
            let inst = |index: usize| steps.get(index).map(|step| step.inst);
            for index in 0..steps.len() {
                match [index.wrapping_sub(1), index, index + 1, index + 2].map(inst) {
                    [before, Some(Inst::Lit(address)), Some(Inst::Op(Op::Store)), _] => {
                        let stores = self.stores.entry(address).or_default();
                        match before {
                            Some(Inst::Token(xt)) => note(&mut stores.tokens, xt),
                            _ => stores.others = true,
                        }
                    }
                    [_, Some(Inst::Token(xt)), next, last] => {
                        self.pushed.insert(xt);
                        match (next, last) {
                            (Some(Inst::Lit(_)), Some(Inst::Op(Op::Store))) => {}
                            (Some(Inst::Op(op)), _) if op.facts().takes_xt => {}
                            _ => note(&mut self.passed, xt),
                        }
                    }
                    _ => {}
                }
            }
        }
    }

    /// The likely xts for an `execute` after these steps, each with its word.
    pub fn targets(&mut self, before: &[Step], words: &Words, hints: Hints) -> Vec<(Xt, WordId)> {
        self.catch_up(words);
        let mut tokens = Vec::new();
        let back = |count: usize| before.iter().rev().nth(count).map(|step| step.inst);
        let (sure, possible) = match (back(1), back(0)) {
            (Some(Inst::Lit(address)), Some(Inst::Op(Op::Fetch))) => {
                let stores = self.stores.get(&address);
                tokens.extend((hints.cell)(address).and_then(|cell| words.xt(cell)));
                stores.iter().flat_map(|stores| &stores.tokens).for_each(|&xt| note(&mut tokens, xt));
                (tokens.len(), stores.is_some_and(|stores| stores.others))
            }
            (_, Some(Inst::Op(Op::Fetch))) => {
                for &xt in words.bindings().iter().filter(|&&xt| !self.pushed.contains(xt)) {
                    if tokens.len() > MAX_TARGETS {
                        break;
                    }
                    if target(xt, words, hints).is_some() {
                        note(&mut tokens, xt);
                    }
                }
                (tokens.len(), true)
            }
            _ => (0, true),
        };
        self.passed.iter().filter(|_| possible).for_each(|&xt| note(&mut tokens, xt));
        if tokens.len() > MAX_TARGETS {
            tokens.truncate(if sure > MAX_TARGETS { 0 } else { sure });
        }
        tokens.into_iter().filter_map(|xt| Some((xt, target(xt, words, hints)?))).collect()
    }
}

/// The xt of a word with a data field is left alone, because `does>` may yet give it other code.
fn target(xt: Xt, words: &Words, hints: Hints) -> Option<WordId> {
    words.token(xt).filter(|token| token.data == 0 && (hints.has_token)(xt)).map(|token| token.word)
}
