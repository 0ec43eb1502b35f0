//! What each instruction that is no branch does to a path.

use cranelift_entity::EntityRef;
use ttc_lang::ir::{Inst, WordId};
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::op::{Arity, Op};

use super::claim::Claim;
use super::explore::Explorer;
use super::path::Path;
use super::summary::{Summary, lesser};
use super::values::{Term, Value};

/// A word of at most this many plain steps is followed in its caller, where its values are known.
const SHORT_WORD: usize = 8;

/// Whether an instruction always goes on to the next, with an effect that is known, and needs no frame.
fn is_plain(inst: Inst) -> bool {
    match inst {
        Inst::Op(op) => !matches!(op, Op::Execute | Op::Catch | Op::Throw | Op::Depth | Op::FDepth),
        _ => matches!(inst, Inst::Lit(_) | Inst::FLit(_) | Inst::Token(_)),
    }
}

impl Explorer<'_> {
    /// Adds the paths after an instruction to `next`, and gives the items from before the word that all need.
    pub fn perform(&mut self, inst: Inst, mut path: Path, next: &mut Vec<Path>) -> [i32; 2] {
        let (terms, mut goes_on) = (&mut self.findings.terms, true);
        match inst {
            _ if is_plain(inst) => self.plain(inst, &mut path),
            Inst::Call(word) => return self.call(word, path, next),
            Inst::Compiler(number) => {
                let claim = self.inspector.compiler_comment(number).and_then(Claim::read);
                return self.apply(&claim.as_ref().map_or(Summary::UNKNOWN, Summary::claimed), path, next);
            }
            Inst::Get(slot) => path.push(path.slots[slot.index()]),
            Inst::Set(slot) => path.slots[slot.index()] = path.pop(terms),
            Inst::FGet(_) => path.depth[1] += 1,
            Inst::FSet(_) => self.fixed(Arity::default(), Arity { takes: 1, leaves: 0 }, &mut path),
            Inst::Op(Op::Throw) => {
                let code = path.pop(terms);
                goes_on = path.facts.assume(code, false, terms);
            }
            Inst::Host(call) => {
                self.fixed(call.signature().cells, call.signature().floats, &mut path);
                goes_on = !matches!(call, HostCall::Bye | HostCall::Quit);
                if !goes_on {
                    self.abandon(&path, false);
                }
            }
            Inst::Import(index) => {
                let import = &self.inspector.words().imports[index as usize];
                self.fixed(import.cells, import.floats, &mut path);
            }
            // Code that runs an execution token, or asks for the depth, may do anything.
            _ => {
                if matches!(inst, Inst::Op(Op::Execute | Op::Catch)) {
                    path.pop(terms);
                }
                self.abandon(&path, true);
                goes_on = false;
            }
        }
        let least = path.least;
        next.extend(goes_on.then_some(path));
        least
    }

    fn fixed(&mut self, cells: Arity, floats: Arity, path: &mut Path) {
        let takes = [cells, floats].map(|arity| i32::from(arity.takes));
        path.need(takes, takes);
        let net = [cells, floats].map(|arity| i32::from(arity.leaves) - i32::from(arity.takes));
        path.shift(takes[0], net, &mut self.findings.terms);
    }

    fn plain(&mut self, inst: Inst, path: &mut Path) {
        let terms = &mut self.findings.terms;
        let op = match inst {
            Inst::Op(op) => op,
            Inst::Lit(cell) => return path.push(Value::Known(cell)),
            Inst::Token(xt) => return path.push(Value::Known(xt.cell())),
            _ => return path.depth[1] += 1,
        };
        if let Some(leaves) = op.facts().picture() {
            let values = path.take(op.signature().cells.takes.into(), terms);
            return leaves.iter().for_each(|&nth| path.push(values[usize::from(nth)]));
        }
        let (cells, floats) = (op.signature().cells, op.signature().floats);
        let result = match (op, path.top()) {
            (Op::Pick | Op::Roll, Some(Value::Known(above @ 0..=255))) => {
                path.pop(terms);
                let mut values = path.take(above as usize + 1, terms);
                let deepest = if op == Op::Roll { values.remove(0) } else { values[0] };
                values.into_iter().for_each(|value| path.push(value));
                deepest
            }
            (Op::Pick | Op::Roll, _) => {
                path.pop(terms);
                path.forget(terms);
                return path.shift(0, [(op == Op::Pick).into(), 0], terms);
            }
            (Op::Fetch, _) => {
                let address = path.pop(terms);
                terms.symbol(Term::Fetch(address))
            }
            (Op::ZeroEq, _) => {
                let value = path.pop(terms);
                terms.is_zero(value, &path.facts)
            }
            _ if (cells.takes, cells.leaves, floats) == (2, 1, Arity::default()) => {
                let (b, a) = (path.pop(terms), path.pop(terms));
                terms.binary(op, a, b, &path.facts)
            }
            (_, address) => {
                if let (Op::Store | Op::PlusStore, Some(address)) = (op, address) {
                    path.facts.forget(terms.symbol(Term::Fetch(address)));
                }
                return self.fixed(cells, floats, path);
            }
        };
        path.push(result);
    }

    fn call(&mut self, word: WordId, mut path: Path, next: &mut Vec<Path>) -> [i32; 2] {
        let (summary, steps) = (self.summaries[word].as_ref(), &self.inspector.words()[word].body.steps);
        let code = &steps[..steps.len() - 1];
        if code.len() > SHORT_WORD || !code.iter().all(|step| is_plain(step.inst)) {
            return self.apply(summary.unwrap_or(&Summary::UNKNOWN), path, next);
        }
        code.iter().for_each(|step| self.plain(step.inst, &mut path));
        path.excused |= summary.is_some_and(|summary| summary.suspect);
        next.push_mut(path).least
    }

    fn apply(&mut self, summary: &Summary, mut path: Path, next: &mut Vec<Path>) -> [i32; 2] {
        path.excused |= summary.suspect;
        let mut least = None;
        if let Some(needs) = summary.others {
            let mut other = path.clone();
            other.need(needs, needs);
            least = lesser(least, other.least);
            self.abandon(&other, summary.lost);
        }
        for outcome in &summary.outcomes {
            let (mut after, terms) = (path.clone(), &mut self.findings.terms);
            after.need(outcome.least, outcome.most);
            least = lesser(least, after.least);
            after.shift(outcome.most[0], outcome.net, terms);
            match (outcome.top, outcome.truth.zip(after.top())) {
                _ if outcome.most[0] + outcome.net[0] <= 0 => {}
                (Some(cell), _) => {
                    after.pop(terms);
                    after.push(Value::Known(cell));
                }
                (_, Some((truth, top))) => _ = after.facts.assume(top, truth, terms),
                _ => {}
            }
            next.push(after);
        }
        least.unwrap_or(path.least)
    }
}
