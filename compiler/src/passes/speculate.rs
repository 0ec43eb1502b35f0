//! Speculative inlining. It inlines the words that an `execute` is likely to run, each behind a test of the xt:
//!
//! ```text
//! dup ['] a = if  drop a  else  dup ['] b = if  drop b  else  execute  then then
//! ```
//!
//! It comes after all other passes, and only for machine code, where the items can then stay in registers.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use ttc_lang::ir::{Body, Inst, Step, WordId, Words};
use ttc_runtime::internal::op::Op;

use super::frequency::Loops;
use super::predict::Hints;
use super::{Level, Optimizer, inline};

const EXECUTE: Inst = Inst::Op(Op::Execute);

/// The size of the largest word that is inlined speculatively.
const MAX_SIZE: usize = 40;
/// The most steps that the pass adds to a word.
const MAX_GROWTH: usize = 500;
/// The most `execute`s of a word that are looked at.
const MAX_SITES: usize = 16;
/// How often the pass is applied in turn to a word that it inlines.
const MAX_NESTING: u8 = 1;

impl Optimizer {
    /// The optimised code of a word, after speculative inlining.
    pub fn speculative_body(&mut self, words: &Words, word: WordId, hints: Hints) -> Arc<Body> {
        let body = self.body(words, word);
        if self.goal.level != Level::Speed {
            return body;
        }
        self.speculate(body, self.frequencies.runs_once(word), MAX_NESTING, words, hints)
    }

    fn speculate(
        &mut self,
        body: Arc<Body>,
        once: bool,
        nesting: u8,
        words: &Words,
        hints: Hints,
    ) -> Arc<Body> {
        if !body.steps.iter().any(|step| step.inst == EXECUTE) {
            return body;
        }
        // The deepest loops have the first claim on the room.
        let loops = Loops::of(&body);
        let mut sites =
            Vec::from_iter((0..body.steps.len()).filter(|&position| body.steps[position].inst == EXECUTE));
        sites.retain(|&position| !once || loops.contain(position));
        sites.sort_by_key(|&position| Reverse(loops.depth(position)));
        let (mut chosen, mut room) = (FxHashMap::default(), MAX_GROWTH);
        for position in sites.into_iter().take(MAX_SITES) {
            let targets = self.target_bodies(&body.steps[..position], nesting, words, hints);
            let growth: usize = targets.iter().map(|(_, code)| code.steps.len()).sum();
            if (1..=room).contains(&growth) {
                room -= growth;
                chosen.insert(position, targets);
            }
        }

        let mut new = Body { steps: Vec::new(), sites: body.sites.clone(), ..*body };
        let mut steps = body.steps.iter().enumerate().peekable();
        while let Some((position, &step)) = steps.next() {
            let Some(targets) = chosen.remove(&position) else {
                new.steps.push(step);
                continue;
            };
            // A flag is tested where it is made, since a branch on a comparison needs no flag at all.
            let test =
                steps.next_if(|(_, next)| matches!(next.inst, Inst::JumpIfZero(_) | Inst::JumpIfNonZero(_)));
            let (test, done) = (test.map(|(_, &test)| test), new.new_label());
            let here = |inst| Step { inst, ..step };
            for (token, code) in targets {
                let other = new.new_label();
                let guard = [Inst::Op(Op::Dup), token, Inst::Op(Op::Eq), Inst::JumpIfZero(other)];
                new.steps.extend(guard.into_iter().chain([Inst::Op(Op::Drop)]).map(here));
                inline::splice(&mut new, step, &code, body.slots);
                new.steps.extend(test.into_iter().chain([Inst::Jump(done), Inst::Label(other)].map(here)));
            }
            new.steps.extend([step].into_iter().chain(test).chain([here(Inst::Label(done))]));
        }
        Arc::new(new)
    }

    /// Each likely xt of a small word, with its code.
    fn target_bodies(
        &mut self,
        before: &[Step],
        nesting: u8,
        words: &Words,
        hints: Hints,
    ) -> Vec<(Inst, Arc<Body>)> {
        let mut bodies = Vec::new();
        for (xt, word) in self.predictor.targets(before, words, hints) {
            if words[word].body.steps.len() > 2 * MAX_SIZE {
                continue;
            }
            let mut code = self.body(words, word);
            // What it calls would be compiled though it may never run.
            if code.steps.len() > MAX_SIZE || code.steps.iter().any(|step| matches!(step.inst, Inst::Call(_)))
            {
                continue;
            }
            if nesting > 0 {
                code = self.speculate(code, false, nesting - 1, words, hints);
            }
            bodies.push((Inst::Token(xt), code));
        }
        bodies
    }
}
