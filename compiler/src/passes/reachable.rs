//! Dead-word removal: finds the words and xts that a built program must carry.

use cranelift_entity::EntitySet;
use ttc_lang::ir::{Inst, WordId, Xt};
use ttc_lang::program::Program;

use super::Optimizer;

/// What a program can use once it is optimised.
#[derive(Clone, Debug, Default)]
pub struct Reachable {
    /// Each word that can run, once. The entry is first.
    pub words: Vec<WordId>,
    /// The xts that the program's table must hold, in rising order. Each stands for one of `words`.
    ///
    /// There are none if no word can execute an xt or ask for its body. An `Inst::Token` may therefore
    /// name one that is not here; it still pushes its cell.
    pub tokens: Vec<Xt>,
}

/// Follows calls and xts from the entry and the exports, through the optimised code.
pub fn reachable(program: &Program, optimizer: &mut Optimizer) -> Reachable {
    let mut live = Reachable::default();
    let (mut seen_words, mut seen_tokens) = (EntitySet::new(), EntitySet::new());
    let mut pending: Vec<WordId> = program.exports.iter().rev().map(|&(_, word)| word).collect();
    pending.push(program.entry);
    let mut taken = program.tokens.clone();
    let mut uses_tokens = program.links.is_some();

    while let Some(word) = pending.pop() {
        if seen_words.insert(word) {
            live.words.push(word);
            for step in &optimizer.body(&program.words, word).steps {
                match step.inst {
                    Inst::Call(callee) => pending.push(callee),
                    Inst::Token(xt) => taken.push(xt),
                    Inst::Op(op) => uses_tokens |= op.facts().takes_xt,
                    _ => {}
                }
            }
        }
        if uses_tokens {
            for xt in taken.drain(..).filter(|&xt| seen_tokens.insert(xt)) {
                if let Some(token) = program.words.token(xt) {
                    live.tokens.push(xt);
                    pending.push(token.word);
                }
            }
        }
    }
    live.tokens.sort_unstable();
    live
}
