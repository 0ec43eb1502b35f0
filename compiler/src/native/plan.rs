//! Decides how each word is called, from what it and its callees do.

use std::sync::Arc;

use cranelift_entity::SecondaryMap;
use ttc_lang::ir::effect::{self, Effect, Effects, Span};
use ttc_lang::ir::{Body, Inst, WordId, Words};
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::machine::STACK_MARGIN;
use ttc_runtime::internal::math;
use ttc_runtime::internal::op::{Control, Op, Purity};

use super::pieces;
use crate::passes::{Hints, Level, Optimizer, Target};

/// The most items of one stack that a register form takes or leaves. A caller loads the arguments before it
/// knows that they are there, so they must fit in the margin under the stack.
const MAX_ARGUMENTS: u32 = STACK_MARGIN as u32;

/// The most items that a register form piles on a stack.
const MAX_HEIGHT: i32 = 48;

/// The longest chain of calls in which no function checks the native stack.
const MAX_UNCHECKED_CALLS: u8 = 12;

/// What the callers of a word need to know.
#[derive(Clone, Debug)]
pub struct Summary {
    /// The optimised code.
    pub body: Arc<Body>,
    /// The effects on the data stack and the float stack, if the word has a register form.
    pub registers: Option<[Span; 2]>,
    /// Whether it can return.
    pub returns: bool,
    /// Whether it can fail in a way that must leave the stacks exact.
    pub throws: bool,
    /// Whether it can fail at all, but for overflowing the return stack.
    pub faults: bool,
    /// Whether it can call the host, which borrows the free end of the stacks.
    pub calls_host: bool,
    /// The longest chain of calls from it without a check of the native stack; 0 if it has the check.
    pub unchecked_calls: u8,
}

/// The summaries of the words seen so far.
pub struct Plan {
    level: Level,
    /// The source of optimised code.
    pub optimizer: Optimizer,
    effects: Effects,
    summaries: SecondaryMap<WordId, Option<Summary>>,
}

impl Plan {
    /// A plan for the words of one loader.
    pub fn new(level: Level) -> Plan {
        let optimizer = Optimizer::new(level, Target::Native);
        Plan { level, optimizer, effects: Effects::default(), summaries: SecondaryMap::new() }
    }

    /// Summarises a word and all that it calls.
    pub fn include(&mut self, words: &Words, word: WordId, hints: Hints) {
        let Plan { level, optimizer, effects, summaries } = self;
        effects.infer_each(
            word,
            &words.imports,
            |word| optimizer.speculative_body(words, word, hints),
            |effects, word, body| {
                let mut summary = summarise(body, summaries);
                summary.returns = effects.get(word).returns;
                if *level != Level::None && !pieces::is_huge(body) {
                    summary.registers = register_effect(word, body, words, effects, summaries);
                }
                summaries[word] = Some(summary);
            },
        );
    }

    /// The summary of code that is no word, and calls only words that have been included.
    pub fn summarise(&self, body: Body) -> Summary {
        summarise(&Arc::new(body), &self.summaries)
    }

    /// The effect of a word that has been included.
    pub fn inferred(&self, word: WordId) -> Effect {
        self.effects.get(word)
    }

    /// The effect of calling a word, as far as generated code relies on it.
    pub fn effect(&self, word: WordId) -> Effect {
        let Summary { registers, returns, .. } = self[word];
        Effect { cells: registers.map(|spans| spans[0]), floats: registers.map(|spans| spans[1]), returns }
    }
}

impl std::ops::Index<WordId> for Plan {
    type Output = Summary;

    fn index(&self, word: WordId) -> &Summary {
        self.summaries[word].as_ref().expect("a word is included before it is compiled")
    }
}

/// Whether the stacks must be exact after this instruction fails.
pub fn throws(inst: Inst) -> bool {
    matches!(inst, Inst::Op(Op::Throw) | Inst::Import(_) | Inst::Host(HostCall::Quit))
}

/// Whether a step of a register form can neither fail nor touch anything outside its word.
pub fn only_computes(body: &Body, index: usize) -> bool {
    match body.steps[index].inst {
        Inst::Op(Op::Div | Op::Mod | Op::DivMod) => {
            index > 0 && matches!(body.steps[index - 1].inst, Inst::Lit(1..))
        }
        // A function of the maths library is outside the word.
        Inst::Op(op) if math::unary(op).is_some() || math::binary(op).is_some() => false,
        Inst::Op(op) => op.facts().purity == Purity::Pure && !op.facts().reads_depth,
        Inst::Call(_) | Inst::Host(_) | Inst::Import(_) | Inst::Compiler(_) => false,
        _ => true,
    }
}

fn summarise(body: &Arc<Body>, summaries: &SecondaryMap<WordId, Option<Summary>>) -> Summary {
    let (mut throwing, mut faults, mut calls_host, mut chain) = (false, false, false, 0);
    for (index, step) in body.steps.iter().enumerate() {
        faults |= !matches!(step.inst, Inst::Call(_)) && !only_computes(body, index);
        throwing |= throws(step.inst);
        match step.inst {
            Inst::Host(_) | Inst::Import(_) => calls_host = true,
            Inst::Op(op) if op.facts().control == Control::Calls => chain = MAX_UNCHECKED_CALLS,
            Inst::Compiler(_) => chain = MAX_UNCHECKED_CALLS,
            Inst::Call(callee) => match &summaries[callee] {
                Some(callee) => {
                    throwing |= callee.throws;
                    faults |= callee.faults;
                    calls_host |= callee.calls_host;
                    chain = chain.max(callee.unchecked_calls);
                }
                // Callees come first, so this is recursion.
                None => chain = MAX_UNCHECKED_CALLS,
            },
            _ => {}
        }
    }
    let unchecked_calls = if chain < MAX_UNCHECKED_CALLS { chain + 1 } else { 0 };
    Summary {
        body: body.clone(),
        registers: None,
        returns: true,
        throws: throwing,
        faults,
        calls_host,
        unchecked_calls,
    }
}

fn register_effect(
    word: WordId,
    body: &Body,
    words: &Words,
    effects: &Effects,
    summaries: &SecondaryMap<WordId, Option<Summary>>,
) -> Option<[Span; 2]> {
    let spans: [Span; 2] = effects.get(word).fixed()?.into();
    if spans.iter().any(|span| span.takes.max(span.leaves) > MAX_ARGUMENTS) {
        return None;
    }
    let depths = effect::depths(body, &words.imports, |callee| effects.get(callee));
    let mut reached = body.steps.iter().zip(depths).filter_map(|(step, depths)| Some((step.inst, depths?)));
    let fits = reached.all(|(inst, depths)| {
        let needs_stacks = match inst {
            Inst::Op(op) => op.facts().reads_depth,
            Inst::Call(callee) if callee != word => {
                summaries[callee].as_ref().is_none_or(|callee| callee.registers.is_none())
            }
            _ => false,
        };
        !needs_stacks && depths.cells.max(depths.floats) <= Some(MAX_HEIGHT)
    });
    fits.then_some(spans)
}
