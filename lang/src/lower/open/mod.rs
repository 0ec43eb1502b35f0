//! Words that use return addresses, or the cells of their callers.
//!
//! A *closed* word can be run by a plain call: whatever happens inside it, it returns once, to its caller. Any other
//! word is *open*. A word that calls open ones has them spliced into it, if each return can be followed while
//! compiling and the result is closed. Otherwise it is open too, and gets a resumable form, whose return stack is in
//! memory. Closed code runs that form through an entry, beyond which it cannot reach.

mod reach;
mod resumable;
mod splice;
mod state;
mod table;

use std::rc::Rc;

use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Stop;

use super::place::place;
use super::{Code, Flat, Surroundings};
use crate::ir::{Body, Inst, Token, WordId, Words, Xt};
use crate::syntax::shape::Line;
pub use table::OpenWords;
use table::Source;

/// Completes a word of the program's from its flat code.
pub(super) fn complete(word: WordId, code: Code, loader: &mut dyn Surroundings) -> Result<(), Stop> {
    let (table, words) = (loader.open_words(), loader.words());
    let calls_open = code.insts().filter_map(Inst::callee).any(|callee| table.get(callee).is_some());
    let executes = code.insts().any(|inst| table.executes(inst) || is_perform(inst, words));
    let needs_addresses =
        calls_open || executes && table.has_open_xts() || reach::is_beyond(&code, table, words);
    if !(needs_addresses || executes) {
        return place(word, word, code, loader);
    }
    let source = Rc::new(Source { word, code: without_perform(&code, words), frameless: false });
    let spliced = needs_addresses.then(|| splice::splice(&source, table, words)).flatten();
    // What a `try` guards runs under `catch`, which no return can cross, so its word has no resumable form.
    if code.steps.iter().any(|(_, step)| matches!(step, Flat::Guarded(_))) {
        return place(word, word, spliced.unwrap_or(code), loader);
    }
    let is_open = needs_addresses && spliced.is_none();
    // An open word gets this code too, in which reaching too far is a throw. The tools read it.
    place(word, word, spliced.unwrap_or(code), loader)?;
    if executes {
        loader.open_words_mut().note_executing(source.clone());
    }
    if is_open { resumable::make(source, loader) } else { Ok(()) }
}

/// Notes a word that stands for code that is compiled in line, such as a deferred word or a child of `does>`. It has
/// no return address of its own.
pub fn note_frameless(word: WordId, loader: &mut dyn Surroundings) -> Result<(), Stop> {
    let (table, steps) = (loader.open_words(), &loader.words()[word].body.steps);
    let [.., last, _] = steps[..] else { return Ok(()) };
    let executes = table.executes(last.inst);
    let is_open = last.inst.callee().is_some_and(|callee| table.get(callee).is_some())
        || executes && table.has_open_xts();
    if !(is_open || executes) {
        return Ok(());
    }
    let steps = steps.iter().map(|step| (Line::default(), Flat::Inst(step.inst))).collect();
    let source = Rc::new(Source { word, code: Code { steps, ..Code::default() }, frameless: true });
    if executes {
        loader.open_words_mut().note_executing(source.clone());
    }
    if is_open { resumable::make(source, loader) } else { Ok(()) }
}

/// Binds an execution token. Once one stands for an open word, every word that runs `execute` is open.
pub fn bind(xt: Xt, token: Token, loader: &mut dyn Surroundings) -> Result<(), Stop> {
    if loader.open_words().get(token.word).is_some() && !loader.open_words().has_open_xts() {
        for source in loader.open_words_mut().open_xts() {
            resumable::make(source, loader)?;
        }
        let words = loader.words();
        let mut bound: Vec<_> = words.xts().filter_map(|xt| Some((xt, words.token(xt)?))).collect();
        bound.retain(|(_, token)| loader.open_words().get(token.word).is_some());
        bound.into_iter().try_for_each(|(xt, token)| bind(xt, token, loader))?;
    }
    let Some(open) = loader.open_words().get(token.word).cloned() else {
        loader.bind(xt, token);
        return Ok(());
    };
    let (word, answer) = (loader.twin_of(token.word)?, loader.library("(answer)")?);
    loader.complete(word, Body::of([Inst::Token(xt), Inst::Token(open.start), answer]));
    loader.open_words_mut().insert(word, open);
    loader.bind(xt, Token { word, ..token });
    Ok(())
}

/// Whether this calls the library's `perform`, which like `execute` must leave no return address of its own.
fn is_perform(inst: Inst, words: &Words) -> bool {
    calls_library(inst, "perform", words)
}

fn calls_library(inst: Inst, name: &str, words: &Words) -> bool {
    inst.callee().is_some_and(|word| &*words[word].name == name && words[word].body.sites.is_empty())
}

fn without_perform(code: &Code, words: &Words) -> Code {
    let mut steps = Vec::with_capacity(code.steps.len());
    for (line, step) in &code.steps {
        match *step {
            Flat::Inst(inst) if is_perform(inst, words) => {
                steps.extend(
                    [Inst::Op(Op::Fetch), Inst::Op(Op::Execute)].map(|inst| (*line, Flat::Inst(inst))),
                );
            }
            _ => steps.push((*line, step.clone())),
        }
    }
    Code { steps, labels: code.labels, loops: Vec::new() }
}
