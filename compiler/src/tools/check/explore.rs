//! Follows every path through a word.
//!
//! Paths that meet at the same depths are merged, and those at different depths stay apart. So a test is remembered
//! just where it decides the depth, as in `?dup if`, and a loop that changes the depth is unrolled.

use std::array;
use std::collections::BTreeSet;

use cranelift_entity::{EntityRef, SecondaryMap};
use ttc_lang::ir::{Body, Inst, Label, WordId};
use ttc_lang::loader::Inspector;
use ttc_runtime::internal::arith;
use ttc_runtime::internal::op::Op;

use super::path::{Drift, Footprint, Path};
use super::summary::{Outcome, Summary, lesser};
use super::values::{Term, Terms, Value};

/// A loop is followed to this many new depths.
const MOST_UNROLLED: usize = 24;
/// A label is followed at this many depths.
const MOST_DEPTHS: usize = 96;
/// The work on a word, in steps and slots, is at most this many times its size.
const EFFORT: usize = 2000;
const MOST_EFFORT: usize = 4 << 20;

/// What was found of a word.
#[derive(Default)]
pub struct Findings {
    /// The paths that return, by their depths.
    pub exits: Vec<Path>,
    /// The items that the paths need that end the program or were not followed to their ends.
    pub others: Option<[i32; 2]>,
    /// The same for those that go round a loop without a change of depth.
    pub looping: Option<[i32; 2]>,
    /// Whether a path ran code with an unknown effect.
    pub lost: bool,
    /// Whether there were too many depths to follow.
    pub truncated: bool,
    /// Each turn of a loop that reached a new depth, unless it has an excuse.
    pub drifts: Vec<Drift>,
    /// The first path to need more than is on the stacks, if their depths were given.
    pub underflow: Option<(usize, Path)>,
    pub footprints: Vec<Footprint>,
    pub terms: Terms,
}

impl Findings {
    pub fn summary(&self) -> Summary {
        let outcomes = self.exits.iter().map(|path| {
            let top = path.top().map(|top| path.facts.simplest(top, &self.terms));
            let truth = top.and_then(|top| path.facts.truth(top, &self.terms));
            let top = if let Some(Value::Known(cell)) = top { Some(cell) } else { None };
            Outcome { net: path.depth, least: path.least, most: path.most, top, truth }
        });
        let others = self.others.or(self.looping.filter(|_| self.exits.is_empty()));
        let suspect = self.exits.iter().any(|path| path.excused);
        Summary { outcomes: outcomes.collect(), others, lost: self.lost || self.truncated, suspect }
    }
}

#[derive(Clone, Default)]
struct Junction {
    paths: Vec<Path>,
    turns: usize,
}

pub struct Explorer<'a> {
    pub inspector: &'a Inspector<'a>,
    pub summaries: &'a SecondaryMap<WordId, Option<Summary>>,
    pub findings: Findings,
    word: WordId,
    body: &'a Body,
    positions: Vec<u32>,
    junctions: Vec<Junction>,
    /// The step of a label and the index of a path there, earliest first, so that paths meet before they go on.
    pending: BTreeSet<(usize, usize)>,
    available: Option<[i32; 2]>,
}

/// Explores a word. `available` are the depths of the stacks at its start, if they are known.
pub fn explore(
    word: WordId,
    available: Option<[i32; 2]>,
    summaries: &SecondaryMap<WordId, Option<Summary>>,
    inspector: &Inspector,
) -> Findings {
    let body = &*inspector.words()[word].body;
    let (findings, pending, positions) = (Findings::default(), BTreeSet::new(), body.label_positions());
    let junctions = vec![Junction::default(); positions.len()];
    let mut explorer =
        Explorer { inspector, summaries, findings, word, body, positions, junctions, pending, available };
    let mut start = Path::default();
    start.slots = vec![Value::Known(0); body.slots as usize];
    explorer.run(start);
    explorer.findings
}

impl Explorer<'_> {
    fn run(&mut self, start: Path) {
        let mut effort = (EFFORT * self.body.steps.len()).min(MOST_EFFORT).max(4 * self.body.steps.len());
        let (mut step, mut paths) = (0, vec![start]);
        loop {
            while !paths.is_empty() {
                let cost = paths.len()
                    + if self.body.steps[step].inst.target().is_some() { paths[0].slots.len() } else { 0 };
                let Some(left) = effort.checked_sub(cost).filter(|_| paths.len() <= MOST_DEPTHS) else {
                    (self.findings.lost, self.findings.others) = (true, Some([0; 2]));
                    return;
                };
                effort = left;
                let mut next = Vec::new();
                paths.into_iter().for_each(|path| self.advance(step, path, &mut next));
                (step, paths) = (step + 1, Vec::new());
                next.into_iter().for_each(|path| gather(&mut paths, path, step, &mut self.findings.terms));
            }
            let Some((position, nth)) = self.pending.pop_first() else { return };
            let Inst::Label(label) = self.body.steps[position].inst else {
                unreachable!("paths wait at labels")
            };
            (step, paths) = (position + 1, vec![self.junctions[label.index()].paths[nth].clone()]);
        }
    }

    /// Takes a path through a step, and adds what falls through to `next`.
    fn advance(&mut self, step: usize, mut path: Path, next: &mut Vec<Path>) {
        if self.inspector.beginning(self.word, step).is_some() {
            // A `case` without a default has an arm for all that the program gives it.
            let last = path.footprint.map(|last| self.findings.footprints[last].step);
            if self.is_written(step, "endcase") && last.is_some_and(|last| self.is_written(last, "of")) {
                return self.abandon(&path, false);
            }
            self.findings.footprints.push(Footprint { step, depth: path.depth, previous: path.footprint });
            path.footprint = Some(self.findings.footprints.len() - 1);
        }
        let (inst, terms) = (self.body.steps[step].inst, &mut self.findings.terms);
        let short =
            self.available.filter(|_| self.findings.underflow.is_none()).map(|depths| (depths, path.clone()));
        let condition = match inst {
            Inst::Exit => return gather(&mut self.findings.exits, path, step, terms),
            Inst::Label(label) | Inst::Jump(label) => return self.arrive(label, step, path),
            Inst::JumpIfNonZero(_) => Some(path.pop(terms)),
            Inst::JumpIfZero(_) => {
                let flag = path.pop(terms);
                Some(terms.is_zero(flag, &path.facts))
            }
            Inst::Loop(..) | Inst::PlusLoop(..) => Some(turn(inst, &mut path, terms)),
            _ => None,
        };
        let needs = match condition.zip(inst.target()) {
            Some((condition, label)) => {
                let (least, mut taken) = (path.least, path.clone());
                if path.facts.assume(condition, false, &self.findings.terms) {
                    next.push(path);
                }
                if taken.facts.assume(condition, true, &self.findings.terms) {
                    self.arrive(label, step, taken);
                }
                least
            }
            None => self.perform(inst, path, next),
        };
        if let Some((depths, mut before)) =
            short.filter(|(depths, _)| needs[0] > depths[0] || needs[1] > depths[1])
        {
            before.least = array::from_fn(|stack| needs[stack].max(depths[stack]));
            self.findings.underflow = Some((step, before));
        }
    }

    fn is_written(&self, step: usize, name: &str) -> bool {
        let origin = self.inspector.origin(self.word, step);
        origin.is_some_and(|origin| self.inspector.text(origin.mention.place).eq_ignore_ascii_case(name))
    }

    /// Notes a path that is followed no further.
    pub fn abandon(&mut self, path: &Path, lost: bool) {
        self.findings.others = lesser(self.findings.others, path.least);
        self.findings.lost |= lost;
    }

    fn arrive(&mut self, label: Label, from: usize, mut path: Path) {
        let (position, findings) = (self.positions[label.index()] as usize, &mut self.findings);
        let Junction { paths, turns } = &mut self.junctions[label.index()];
        if position < from {
            path.facts.forget_memory(&findings.terms);
        }
        // A loop's first turn stays apart from those after a change of depth, as it may be the only one to make it.
        let joins = |known: &Path| position < from || known.drift.is_some() == path.drift.is_some();
        if let Some(nth) = paths.iter().position(|known| known.depth == path.depth && joins(known)) {
            if position < from {
                findings.looping = lesser(findings.looping, path.least);
            }
            if paths[nth].meet(&path, position, &mut findings.terms) {
                self.pending.insert((position, nth));
            }
            return;
        }
        let change = |known: &Path| array::from_fn(|stack| path.depth[stack] - known.depth[stack]);
        let nearest =
            paths.iter().map(change).min_by_key(|change: &[i32; 2]| change[0].abs() + change[1].abs());
        if let Some(change) = nearest.filter(|_| position < from) {
            let drift = Drift { footprint: path.footprint, depth: path.depth, change };
            findings.drifts.extend(Some(drift).filter(|_| !path.excused));
            path.drift.get_or_insert(drift);
            *turns += 1;
        }
        let is_last = position < from && *turns >= MOST_UNROLLED;
        if is_last || paths.len() == MOST_DEPTHS {
            findings.truncated = true;
            findings.others = lesser(findings.others, path.least);
            if *turns > MOST_UNROLLED || paths.len() == MOST_DEPTHS {
                return;
            }
            // The last turn that is followed may leave the loop, whatever its count.
            path.forget(&mut findings.terms);
        }
        self.pending.insert((position, paths.len()));
        paths.push(path);
    }
}

/// Adds a path to those at a step.
fn gather(paths: &mut Vec<Path>, path: Path, step: usize, terms: &mut Terms) {
    match paths.iter_mut().find(|known| known.depth == path.depth) {
        Some(known) => _ = known.meet(&path, step, terms),
        None => paths.push(path),
    }
}

/// Steps the index of a counted loop, and gives whether the loop goes on.
fn turn(inst: Inst, path: &mut Path, terms: &mut Terms) -> Value {
    let (slot, stride) = match inst {
        Inst::PlusLoop(slot, _) => (slot, path.pop(terms)),
        Inst::Loop(slot, _) => (slot, Value::Known(1)),
        _ => unreachable!("{inst:?} is no loop"),
    };
    let (index, limit) = (path.slots[slot.index()], path.slots[slot.limit().index()]);
    let stepped = terms.binary(Op::Add, index, stride, &path.facts);
    path.slots[slot.index()] = stepped;
    // An index that has left zero is taken not to come back, since `i if` is how code skips the first turn.
    if stride == Value::Known(1) && path.facts.truth(index, terms) == Some(true) {
        path.facts.assume(stepped, true, terms);
    }
    match (index, limit, stride) {
        (Value::Known(index), Value::Known(limit), Value::Known(stride)) => {
            Value::Known((!arith::crosses_limit(index, limit, stride)).into())
        }
        _ => terms.symbol(Term::Unknown),
    }
}
