//! How a word calls itself.

use ttc_lang::ir::{Body, Inst, WordId};

use super::heat::Loops;
use super::shape::{Conduct, Shape, is_control};

/// How many labels and jumps may lie between a tail call and its `Exit`. They may be circular.
const MAX_HOPS: usize = 14;

/// The steps at which a word calls itself.
pub struct SelfCalls {
    /// Those after which it only returns.
    pub tail: Vec<usize>,
    /// The others.
    pub inner: Vec<usize>,
    in_loop: bool,
}

impl SelfCalls {
    /// Finds the calls.
    pub fn of(body: &Body, word: WordId) -> SelfCalls {
        let calls = || (0..body.steps.len()).filter(|&index| body.steps[index].inst == Inst::Call(word));
        let (tail, inner) = calls().partition(|&index| SelfCalls::is_tail(body, index));
        let loops = Loops::of(body);
        SelfCalls { tail, inner, in_loop: calls().any(|index| loops.contain(index)) }
    }

    /// Whether the word only returns after a step.
    pub fn is_tail(body: &Body, index: usize) -> bool {
        let next = |&index: &usize| match body.steps[index].inst {
            Inst::Label(_) | Inst::Need(_) => Some(index + 1),
            Inst::Jump(label) => body.steps.iter().position(|step| step.inst == Inst::Label(label)),
            _ => None,
        };
        let mut after = std::iter::successors(Some(index + 1), next).take(MAX_HOPS);
        after.any(|index| body.steps[index].inst == Inst::Exit)
    }

    /// The one call that is left, with or without the tail calls, if it is in no loop.
    pub fn only_other(&self, without_tail: bool) -> Option<usize> {
        match (&self.inner[..], if without_tail { &[][..] } else { &self.tail }) {
            (&[call], []) | ([], &[call]) if !self.in_loop => Some(call),
            _ => None,
        }
    }
}

/// Whether machine code is likely to run a word's recursion as loops, which unrolling it would prevent.
pub fn becomes_loops(body: &Body, word: WordId) -> bool {
    let computes =
        |inst| inst == Inst::Call(word) || is_control(inst) || Shape::of(inst).conduct == Conduct::Pure;
    SelfCalls::of(body, word).only_other(body.steps.iter().all(|step| computes(step.inst))).is_some()
}
