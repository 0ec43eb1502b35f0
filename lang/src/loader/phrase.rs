//! The top-level words that have been read and have not run yet.

use std::mem;

use ttc_runtime::internal::machine::Frame;

use super::Route;
use super::input::Origin;
use super::needs::{Needs, Scan};
use super::state::{Interpreter, Outcome};
use crate::engine::Engine;
use crate::ir::{Body, Inst, Site, Step, TOP_LEVEL_NAME, WordId};
use crate::limits;
use crate::source::Place;

/// The number of the word that stands for top-level code in a backtrace.
pub(super) const TOP_LEVEL: u32 = 0;

#[derive(Default)]
pub(super) struct Phrase {
    /// What did not come straight from a file is on line 0.
    pub steps: Vec<(Inst, Place)>,
    scan: Scan,
}

fn frame(place: Place) -> Frame {
    Frame { word: TOP_LEVEL, file: place.file, line: place.line }
}

impl Interpreter<'_> {
    /// The place of the current word, if a file's text interpreter is handling it.
    fn direct_place(&self) -> Option<Place> {
        let input = self.inputs.last()?;
        (matches!(input.origin, Origin::File(_)) && input.runs == self.runs).then_some(self.place)
    }

    /// Adds to the phrase, and runs it if it cannot wait any more.
    pub fn pend(&mut self, code: &[Inst]) -> Outcome {
        let place = self.direct_place().unwrap_or_default();
        let state = &mut *self.state;
        for &inst in code {
            state.analysis.extend(&mut state.context.phrase.scan, inst);
            state.context.phrase.steps.push((inst, place));
        }
        state.within_limit(state.context.phrase.steps.len(), limits::INSTRUCTIONS, "words in a row")?;
        let needs = self.phrase_needs();
        if let Some(input) = self.inputs.last_mut() {
            input.eager |= needs.include(Needs::POSITION);
        }
        if needs.include(Needs::COMPILER) { self.flush() } else { Ok(()) }
    }

    pub fn phrase_needs(&self) -> Needs {
        self.analysis.resolve(self.context.phrase.scan.needs)
    }

    /// Runs code now.
    pub fn perform(&mut self, code: &[Inst]) -> Outcome {
        self.pend(code).and_then(|()| self.flush())
    }

    /// Runs the phrase.
    pub fn flush(&mut self) -> Outcome {
        if self.context.phrase.steps.is_empty() {
            return Ok(());
        }
        if let (Route::All(engine), false) = (&self.options.route, self.context.in_library) {
            return self.run_phrase_on(&*engine.clone());
        }
        let mut steps = self.take_phrase();
        let evaluator = self.evaluator.clone();
        let outcome = self.nested_run(|it| {
            steps.drain(..).try_for_each(|(inst, place)| {
                it.running = if place.line > 0 { place } else { it.running };
                evaluator.perform(inst, it.machine, it.state).inspect_err(|_| {
                    if place.line > 0 {
                        it.machine.unwinding.leave(frame(place));
                    }
                })
            })
        });
        if self.context.phrase.steps.is_empty() {
            self.context.phrase.steps = steps;
        }
        outcome
    }

    pub fn run_phrase_on(&mut self, engine: &dyn Engine) -> Outcome {
        let last = self.context.phrase.steps.iter().rev().find(|(_, place)| place.line > 0);
        self.running = last.map_or(self.running, |&(_, place)| place);
        let word = self.phrase_as_word()?;
        self.evaluator.trail.lose();
        self.nested_run(|it| engine.run(word, it.machine, it.state))
    }

    fn nested_run(&mut self, run: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if !self.context.in_library {
            self.guard_nesting(self.runs)?;
        }
        self.runs += 1;
        let outcome = stacker::maybe_grow(256 << 10, 4 << 20, || run(self));
        self.runs -= 1;
        outcome
    }

    fn take_phrase(&mut self) -> Vec<(Inst, Place)> {
        let Phrase { steps, scan } = mem::take(&mut self.context.phrase);
        self.analysis.conclude(scan);
        steps
    }

    /// Takes the phrase, as a word.
    pub fn phrase_as_word(&mut self) -> Outcome<WordId> {
        let mut body = Body::default();
        let steps = self.take_phrase();
        for line in steps.chunk_by(|a, b| frame(a.1) == frame(b.1)) {
            let place = line[0].1;
            let site = (place.line > 0).then(|| body.sites.push(Site { frame: frame(place), caller: None }));
            body.steps.extend(line.iter().map(|&(inst, _)| Step { inst, site: site.into() }));
        }
        body.steps.push(Step { inst: Inst::Exit, site: None.into() });
        self.state.within_limit(self.words.count(), limits::WORDS, "words")?;
        let word = self.words.add(TOP_LEVEL_NAME, body);
        if let Some(symbols) = &mut self.symbols {
            symbols.keep_phrase(word, steps.iter().map(|&(_, place)| place));
        }
        Ok(word)
    }

    /// Notes that a throw has left the current word of a file, unless the phrase has noted that.
    pub fn leave_top_level(&mut self, place: Place) {
        let last = self.machine.unwinding.frames().last();
        let noted = last.is_some_and(|last| (last.word, last.file) == (TOP_LEVEL, place.file));
        if self.direct_place().is_some() && !noted {
            self.machine.unwinding.leave(frame(place));
        }
    }
}
