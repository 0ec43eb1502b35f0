//! Decides when a word is worth compiling: once the time spent in it is a fair part of what compiling it, with all
//! that it calls, would take. Time is counted in the jumps and calls of threaded code, and those that are far
//! apart count for more. A clock would make the fuel that a run burns differ from one run to the next.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use ttc_lang::ir::{Inst, WordId};

use crate::threaded::Bodies;

/// The time that a word must have taken before anything is compiled for it.
const BASE_COST: u64 = 30_000;
/// The time that it must have taken for each step that would be compiled.
const STEP_COST: u64 = 150;
/// The usual number of steps from one jump or call to the next.
const STEPS_PER_JUMP: u64 = 6;
/// When one frame is worth compiling, so is a frame around it that costs this many times as much. It soon would be
/// anyway, and compiling them together inlines the one in the other.
const OUTER_FACTOR: u64 = 5;
/// How many of the innermost frames a sample looks at.
const MAX_FRAMES: usize = 64;

#[derive(Clone, Copy, Default)]
struct Record {
    /// The time spent in the word and in what it called.
    time: u64,
    /// The number of the latest sample that found it.
    sample: u64,
    /// What each of its jumps counts for, once that has been worked out.
    weight: u64,
    /// It is known to need at least this many steps compiled.
    steps: u64,
    /// Whether it has been chosen, or is called by a word that has.
    native: bool,
}

#[derive(Default)]
pub struct Heat {
    records: SecondaryMap<WordId, Record>,
    samples: u64,
    /// The time of all samples.
    time: u64,
}

impl Heat {
    pub fn is_native(&self, word: WordId) -> bool {
        self.records[word].native
    }

    /// Whether any sample has found a word.
    pub fn has_found(&self, word: WordId) -> bool {
        self.records[word].time > 0
    }

    /// Whether the program has run for so long that something is likely to be compiled soon.
    pub fn is_warming(&self) -> bool {
        self.time >= BASE_COST / 2
    }

    /// Charges time to the frames, which come innermost first, each with its level. Gives the level of the
    /// outermost that is worth compiling.
    pub fn sample(
        &mut self,
        jumps: u64,
        frames: &mut dyn Iterator<Item = (usize, WordId)>,
        bodies: &Bodies,
    ) -> Option<usize> {
        self.samples += 1;
        let frames: Vec<(usize, WordId)> = frames.take(MAX_FRAMES).collect();
        let time = jumps * frames.first().map_or(1, |&(_, word)| self.weight(word, bodies));
        self.time += time;
        for &(_, word) in &frames {
            let record = &mut self.records[word];
            if std::mem::replace(&mut record.sample, self.samples) != self.samples {
                record.time += time;
            }
        }
        let inner = frames.iter().position(|&(_, word)| self.affords(word, 1, bodies))?;
        let &(level, word) =
            frames[inner..].iter().rfind(|&&(_, word)| self.affords(word, OUTER_FACTOR, bodies))?;
        for callee in self.uncompiled(word, u64::MAX, bodies).0 {
            self.records[callee].native = true;
        }
        Some(level)
    }

    fn weight(&mut self, word: WordId, bodies: &Bodies) -> u64 {
        if let (0, Some(body)) = (self.records[word].weight, &bodies[word]) {
            let leaps = |inst: Inst| inst.target().is_some() || matches!(inst, Inst::Call(_) | Inst::Exit);
            let jumps = body.steps.iter().filter(|step| leaps(step.inst)).count().max(1);
            self.records[word].weight = ((body.steps.len() / jumps) as u64 / STEPS_PER_JUMP).max(1);
        }
        self.records[word].weight.max(1)
    }

    fn affords(&mut self, word: WordId, factor: u64, bodies: &Bodies) -> bool {
        let record = self.records[word];
        let budget = (record.time * factor).saturating_sub(BASE_COST) / STEP_COST;
        if record.native || record.steps >= budget {
            return record.native;
        }
        // Counting further than is needed now keeps the recounts few.
        self.records[word].steps = self.uncompiled(word, 2 * budget, bodies).1;
        self.records[word].steps < budget
    }

    /// The words that compiling one would add, and their steps, until those pass a limit.
    fn uncompiled(&self, word: WordId, limit: u64, bodies: &Bodies) -> (FxHashSet<WordId>, u64) {
        let (mut found, mut steps, mut pending) = (FxHashSet::default(), 0, vec![word]);
        while let Some(word) = pending.pop().filter(|_| steps <= limit) {
            if let Some(body) = bodies[word].as_ref().filter(|_| !self.is_native(word) && found.insert(word))
            {
                steps += body.steps.len() as u64;
                pending.extend(body.steps.iter().filter_map(|step| match step.inst {
                    Inst::Call(callee) => Some(callee),
                    _ => None,
                }));
            }
        }
        (found, steps)
    }
}
