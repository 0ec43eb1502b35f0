//! Keeps exported words apart from their callers, so that changing a vector replaces every use.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use ttc_lang::ir::{Body, Inst};
use ttc_lang::program::Program;

use crate::passes::{Optimizer, reachable};

/// Moves the code of each export to a new word, and leaves `Inst::Compiler` with the export's index in its place.
/// A built program has no other use for that instruction, and the passes assume nothing about it.
pub(super) fn hide(program: &Program) -> Program {
    let (mut program, mut moved) = (program.clone(), FxHashMap::default());
    for (index, (_, word)) in (0..).zip(&mut program.exports) {
        *word = *moved.entry(*word).or_insert_with(|| {
            let original = program.words[*word].clone();
            program.words.complete(*word, Body::of([Inst::Compiler(index)]));
            program.words.add(original.name, Arc::unwrap_or_clone(original.body))
        });
    }
    program
}

/// Gives each word of a hidden program its final code, with calls of the exports put back.
pub(super) fn reveal(hidden: &Program, optimizer: &mut Optimizer) -> Program {
    let mut program = hidden.clone();
    for word in reachable(hidden, optimizer).words {
        let mut body = Arc::unwrap_or_clone(optimizer.body(&hidden.words, word));
        for step in &mut body.steps {
            if let Inst::Compiler(index) = step.inst {
                step.inst = Inst::Call(hidden.exports[index as usize].1);
            }
        }
        program.words.complete(word, body);
    }
    program
}
