//! Makes a whole program small: `-Os` for an image.
//!
//! A word is inlined wherever its copies are smaller than its definition and calls, which is always so
//! for one that is used once. Then sequences that recur become words of their own.

use std::sync::Arc;

use ttc_lang::ir::{Body, WordId, Words};
use ttc_lang::program::Program;

use super::size::{CallCounts, Prices};
use super::{Level, Optimizer, Reachable, Target, factor, reachable};

/// A program that behaves like this one, with its words optimised for size. They need no further pass.
///
/// With `strip` it has no sites, which lets code from different lines be shared.
pub fn shrink(program: &Program, prices: Prices, strip: bool) -> Program {
    let mut program = program.clone();
    if strip {
        for word in reachable(&program, &mut Optimizer::new(Level::None, Target::Threaded)).words {
            forget_sites(&mut program.words, word);
        }
    }
    let mut live = optimize(&mut program, None);
    // Inlining lets more be folded, and so leaves other words with fewer calls.
    for _ in 0..2 {
        let call_counts = CallCounts::new(&program, &live.words, &live.tokens, prices);
        live = optimize(&mut program, Some(call_counts));
    }
    factor::factor(&mut program.words, live.words, prices);
    // A word that is now only a call, or a new one that later iterations have left with one use, can go.
    let live = reachable(&program, &mut Optimizer::new(Level::None, Target::Threaded));
    let call_counts = CallCounts::new(&program, &live.words, &live.tokens, prices);
    optimize(&mut program, Some(call_counts));
    program
}

/// Replaces the code of each live word with its optimised form.
fn optimize(program: &mut Program, call_counts: Option<CallCounts>) -> Reachable {
    let mut optimizer = Optimizer::new(Level::Size, Target::Threaded);
    (optimizer.goal.counted, optimizer.call_counts) = (call_counts.is_some(), call_counts);
    let live = reachable(program, &mut optimizer);
    let bodies: Vec<Arc<Body>> =
        live.words.iter().map(|&word| optimizer.body(&program.words, word)).collect();
    drop(optimizer);
    for (&word, body) in live.words.iter().zip(bodies) {
        program.words.complete(word, Arc::unwrap_or_clone(body));
    }
    live
}

fn forget_sites(words: &mut Words, word: WordId) {
    let mut body = Body::clone(&words[word].body);
    body.sites.clear();
    body.steps.iter_mut().for_each(|step| step.site = None.into());
    words.complete(word, body);
}
