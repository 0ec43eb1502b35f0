//! What a built program must do for its blocks as it starts and ends.

use ttc_runtime::internal::host::HostCall;

use crate::ir::{Body, Inst, Step, Words};
use crate::loader::error::Outcome;
use crate::loader::interpreter::Interpreter;

/// The code that saves changed blocks, if the program can have any.
pub(in crate::loader) fn saving(it: &mut Interpreter) -> Outcome<Option<Inst>> {
    call_if_known(it, "update", "save-buffers")
}

/// The code that drops the blocks that were read while loading, if there may be any.
pub(super) fn expiring(it: &mut Interpreter) -> Outcome<Option<Inst>> {
    call_if_known(it, "block", "(expire-buffers)")
}

fn call_if_known(it: &mut Interpreter, known: &str, name: &str) -> Outcome<Option<Inst>> {
    if it.parts.dictionary.system(known.as_bytes()).is_none() {
        return Ok(None);
    }
    it.expect_system(name).and_then(|id| it.word_of(id)).map(|word| Some(Inst::Call(word)))
}

/// Puts an instruction before each one that ends the program.
pub(super) fn precede_exits(words: &mut Words, inst: Inst) {
    let ends = |step: &Step| matches!(step.inst, Inst::Host(HostCall::Bye | HostCall::Quit));
    for word in Vec::from_iter(words.ids().filter(|&word| words[word].body.steps.iter().any(ends))) {
        let body = &words[word].body;
        let steps = body
            .steps
            .iter()
            .flat_map(|step| ends(step).then_some(Step { inst, ..*step }).into_iter().chain([*step]));
        words.complete(word, Body { steps: steps.collect(), ..Body::clone(body) });
    }
}
