//! The top-level words that have been read and have not run yet.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::Frame;

use super::code::TOP_LEVEL;
use super::error::{Outcome, within_limit};
use super::needs::{Analysis, Needs, Scan};
use crate::ir::{Body, Inst, Site, Step};
use crate::limits;
use crate::source::Place;

/// What a backtrace shows for top-level code.
pub(super) fn frame(place: Place) -> Frame {
    Frame { word: TOP_LEVEL, file: place.file, line: place.line }
}

#[derive(Default)]
pub(super) struct Phrase {
    /// What did not come straight from a file is on line 0.
    steps: Vec<(Inst, Place)>,
    scan: Scan,
}

impl Phrase {
    pub fn steps(&self) -> &[(Inst, Place)] {
        &self.steps
    }

    pub fn extend(&mut self, code: &[Inst], place: Place, analysis: &mut Analysis) -> Outcome {
        for &inst in code {
            analysis.extend(&mut self.scan, inst);
            self.steps.push((inst, place));
        }
        within_limit(self.steps.len(), limits::INSTRUCTIONS, "words in a row")
    }

    /// Puts in code that is to be stored, and so cannot make the phrase run.
    pub fn insert(&mut self, position: usize, code: &[Inst]) {
        self.steps.splice(position..position, code.iter().map(|&inst| (inst, Place::default())));
    }

    /// What its code may do, leaving aside what the execution tokens that it runs may.
    pub fn own_needs(&self) -> Needs {
        self.scan.needs
    }

    /// All that it may do.
    pub fn needs(&self, analysis: &Analysis) -> Needs {
        analysis.resolve(self.scan.needs)
    }

    /// Takes back a literal at its end.
    pub fn pop_literal(&mut self) -> Option<Cell> {
        let &(Inst::Lit(cell), _) = self.steps.last()? else { return None };
        self.steps.pop().map(|_| cell)
    }

    /// Takes the steps, to run them.
    pub fn take(&mut self, analysis: &mut Analysis) -> Vec<(Inst, Place)> {
        analysis.conclude(std::mem::take(&mut self.scan));
        std::mem::take(&mut self.steps)
    }
}

/// The steps of a phrase, as the code of a word.
pub(super) fn body(steps: &[(Inst, Place)]) -> Body {
    let mut body = Body::default();
    for line in steps.chunk_by(|a, b| frame(a.1) == frame(b.1)) {
        let place = line[0].1;
        let site = (place.line > 0).then(|| body.sites.push(Site { frame: frame(place), caller: None }));
        body.steps.extend(line.iter().map(|&(inst, _)| Step { inst, site: site.into() }));
    }
    body.steps.push(Step { inst: Inst::Exit, site: None.into() });
    body
}

#[cfg(test)]
mod tests {
    use ttc_runtime::internal::op::Op;

    use super::*;
    use crate::ir::WordId;

    #[test]
    fn execute_needs_the_compiler_once_a_word_that_does_has_an_xt() {
        let (mut phrase, mut analysis, word) = (Phrase::default(), Analysis::default(), WordId::from_u32(1));
        analysis.declare(word, Needs::COMPILER);
        phrase.extend(&[Inst::Op(Op::Execute)], Place::default(), &mut analysis).unwrap();
        assert!(!phrase.needs(&analysis).include(Needs::COMPILER));
        analysis.xt_taken(word);
        assert!(phrase.needs(&analysis).include(Needs::COMPILER));
    }
}
