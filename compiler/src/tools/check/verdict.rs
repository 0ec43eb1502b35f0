//! Decides what is wrong with a word whose paths are known, and says so.

use ttc_lang::diagnostic::Diagnostic;
use ttc_lang::ir::{Inst, WordId};
use ttc_lang::source::Place;
use ttc_runtime::internal::op::Op;

use super::Checker;
use super::claim::{Claim, Count};
use super::explore::{Findings, explore};
use super::path::{Drift, Footprint, Path};
use super::warning::{Depth, Warning};
use crate::tools::show::{counted, source_word};

const ITEMS: [&str; 2] = ["cell", "float"];
/// An underflow is followed into this many calls.
const MOST_CALLS: usize = 4;

/// The footprints of a path, from the start of its word.
fn history(findings: &Findings, last: Option<usize>) -> Vec<usize> {
    let mut history: Vec<_> = std::iter::successors(last, |&own| findings.footprints[own].previous).collect();
    history.reverse();
    history
}

/// The alternative of a comment that is nearest to what a path does.
fn nearest(claim: &Claim, path: &Path) -> [Count; 2] {
    let unclaimed = Count { takes: path.most[1], leaves: path.most[1] + path.depth[1] };
    let counts = claim.standard.iter().map(|reading| [reading.cells, reading.floats.unwrap_or(unclaimed)]);
    let distance = |counts: &[Count; 2]| {
        let misses = |stack: usize| {
            (counts[stack].net() - path.depth[stack]).abs()
                + 2 * (path.most[stack] - counts[stack].takes).max(0)
        };
        misses(0) + misses(1)
    };
    counts.min_by_key(distance).unwrap_or_default()
}

impl Checker<'_> {
    fn place(&self, word: WordId, footprint: Footprint) -> Option<Place> {
        Some(self.inspector.origin(word, footprint.step)?.mention.place)
    }

    /// The depths after each word of a history, in a word that starts with `start` items.
    fn depths(
        &self,
        word: WordId,
        findings: &Findings,
        last: Option<usize>,
        end: [i32; 2],
        start: [i32; 2],
    ) -> Vec<Depth> {
        let history: Vec<_> =
            history(findings, last).into_iter().map(|own| findings.footprints[own]).collect();
        let afters = history.iter().skip(1).map(|next| next.depth).chain([end]);
        let depths = history.iter().zip(afters).filter_map(|(&footprint, after)| {
            let place = self.place(word, footprint)?;
            let (cells, floats) = (start[0] + after[0], start[1] + after[1]);
            Some(Depth { word: source_word(place, self.inspector), line: place.line, cells, floats })
        });
        depths.collect()
    }

    /// In a word's closed code, a path that goes beyond its own return stack is a throw that the source did not write.
    /// A stack comment that tells of the return stack shows that it is meant.
    pub(super) fn imbalance(&self, word: WordId, findings: &Findings) -> Option<Warning> {
        let heading = self.inspector.heading(word).into_iter().flatten();
        let mut comments =
            heading.map(|own| self.inspector.text(own.place)).filter(|text| text.starts_with("( "));
        if comments.any(|text| text.split_whitespace().any(|item| item.to_lowercase().starts_with("r:"))) {
            return None;
        }
        let (steps, name) = (&self.inspector.words()[word].body.steps, &self.inspector.words()[word].name);
        findings.footprints.iter().find_map(|footprint| {
            let origin = self.inspector.origin(word, footprint.step)?;
            let code = steps[origin.steps].windows(3).find_map(|steps| {
                match [0, 1, 2].map(|nth| steps[nth].inst) {
                    [Inst::Lit(code @ (-6 | -25)), Inst::Op(Op::Throw), Inst::Exit] => Some(code),
                    _ => None,
                }
            })?;
            let (title, help, label) = match code {
                -6 => (
                    "takes from the return stack what it did not put there",
                    "each `r>` needs its `>r`; if this is meant, say so in a comment `( R: ... )`",
                    "this takes a return address, or a cell of a caller",
                ),
                _ => (
                    "returns with cells on the return stack",
                    "each `>r` needs its `r>`, and `exit` in a counted loop needs `unloop`",
                    "this takes the top one for a return address",
                ),
            };
            let diagnostic = Diagnostic::new(format!("`{name}` {title}")).help(help);
            Some(Warning::new("returns", diagnostic.at(origin.mention.place, label), [0; 2], Vec::new()))
        })
    }

    /// At most one warning for a word, since one mistake often shows in several ways.
    pub(super) fn judge(
        &self,
        word: WordId,
        findings: &Findings,
        claim: Option<&(Claim, Place)>,
    ) -> Option<Warning> {
        let drifts = |sign: i32| {
            findings.drifts.iter().any(|drift| drift.change.iter().any(|own| own.signum() == sign))
        };
        let one_way = !(drifts(1) && drifts(-1));
        // One loop may take what another has left, and so may code that cannot be followed.
        if (findings.truncated && !one_way) || (findings.lost && !findings.drifts.is_empty()) {
            return None;
        }
        if findings.truncated && findings.exits.is_empty() {
            return self.leak(word, findings, *findings.drifts.first()?, claim);
        }
        let own @ (claim, comment) = claim?;
        let exits = findings.exits.iter().filter(|path| !path.excused);
        let (right, wrong): (Vec<_>, Vec<_>) = exits.partition(|path| claim.allows(path.depth, path.most));
        // The comment may know how many turns a loop takes.
        if findings.truncated && right.iter().any(|path| path.drift.is_some()) {
            return None;
        }
        if let Some(drift) = wrong.iter().find_map(|path| path.drift).filter(|_| one_way) {
            return self.leak(word, findings, drift, Some(own));
        }
        let path = *wrong.iter().min_by_key(|path| path.most)?;
        let (counts, name) = (nearest(claim, path), &self.inspector.words()[word].name);
        let stack = usize::from(counts[0].net() == path.depth[0] && counts[0].takes >= path.most[0]);
        let (count, item) = (counts[stack], ITEMS[stack]);
        let leaves = |path: &Path| count.takes + path.depth[stack];
        let (code, diagnostic) =
            match right.iter().chain(&wrong).find(|other| other.depth[stack] != path.depth[stack]) {
                _ if path.most[stack] > count.takes => {
                    let takes = counted(path.most[stack], item);
                    let title = format!("`{name}` takes {takes}, but its stack comment says {}", count.takes);
                    ("comment", Diagnostic::new(title).at(*comment, ""))
                }
                Some(other) => {
                    let shared =
                        history(findings, path.footprint).into_iter().zip(history(findings, other.footprint));
                    let (fork, _) = shared.take_while(|(ours, theirs)| ours == theirs).last()?;
                    let label = format!(
                        "one path from here leaves {}, and another {}",
                        counted(leaves(path), item),
                        leaves(other)
                    );
                    let diagnostic =
                        Diagnostic::new(format!("the branches of `{name}` leave different depths"));
                    let diagnostic = diagnostic.at(self.place(word, findings.footprints[fork])?, label);
                    ("branches", diagnostic.at(*comment, format!("this does not allow for {}", leaves(path))))
                }
                None => {
                    let leaves = counted(leaves(path), item);
                    let title =
                        format!("`{name}` leaves {leaves}, but its stack comment says {}", count.leaves);
                    ("comment", Diagnostic::new(title).at(*comment, ""))
                }
            };
        let start = counts.map(|count| count.takes);
        Some(Warning::new(
            code,
            diagnostic,
            start,
            self.depths(word, findings, path.footprint, path.depth, start),
        ))
    }

    fn leak(
        &self,
        word: WordId,
        findings: &Findings,
        drift: Drift,
        claim: Option<&(Claim, Place)>,
    ) -> Option<Warning> {
        let stack = usize::from(drift.change[0] == 0);
        let (change, name) = (drift.change[stack], &self.inspector.words()[word].name);
        let (verb, items) = (if change > 0 { "leaks" } else { "eats" }, counted(change.abs(), ITEMS[stack]));
        let diagnostic = Diagnostic::new(format!("a loop in `{name}` {verb} {}s", ITEMS[stack]));
        let end = self.place(word, findings.footprints[drift.footprint?])?;
        let mut diagnostic = diagnostic.at(end, format!("a turn that ends here {verb} {items}"));
        let mut start = [0; 2];
        if let Some((claim, comment)) = claim {
            diagnostic = diagnostic.at(*comment, "this does not allow for that");
            start = nearest(claim, &Path::default()).map(|count| count.takes);
        }
        Some(Warning::new(
            "loop",
            diagnostic,
            start,
            self.depths(word, findings, drift.footprint, drift.depth, start),
        ))
    }

    /// The first step of a word that needs more than there is, if every path has one.
    fn shortage(&self, word: WordId, depths: [i32; 2]) -> Option<(Findings, usize, Path)> {
        let mut findings = explore(word, Some(depths), &self.summaries, self.inspector);
        let needs = findings.summary().needs();
        let (step, path) =
            findings.underflow.take().filter(|_| needs[0] > depths[0] || needs[1] > depths[1])?;
        Some((findings, step, path))
    }

    /// The warning for an entry that cannot avoid an underflow, with the calls that lead to it.
    pub(super) fn underflow(&self, entry: WordId, depths: [i32; 2]) -> Option<Warning> {
        let (mut word, mut start, mut marks, mut last) = (entry, depths, Vec::new(), None);
        while let Some((findings, step, path)) =
            self.shortage(word, start).filter(|_| marks.len() <= MOST_CALLS)
        {
            let stack = usize::from(path.least[0] <= start[0]);
            let held = [0, 1].map(|stack| start[stack] + path.depth[stack]);
            let needs = counted(path.least[stack] + path.depth[stack], ITEMS[stack]);
            let label = format!("this needs {needs}, and the stack has {}", held[stack]);
            marks.extend(self.inspector.origin(word, step).map(|origin| (origin.mention.place, label)));
            let culprit = path.footprint.map(|own| findings.footprints[own]);
            let (before, end) = culprit.map_or((None, [0; 2]), |own| (own.previous, own.depth));
            last = Some((stack, start, self.depths(word, &findings, before, end, start)));
            match self.inspector.words()[word].body.steps[step].inst {
                Inst::Call(callee) if callee != word && self.inspector.has_source(callee) => {
                    (word, start) = (callee, held)
                }
                _ => break,
            }
        }
        let (stack, start, depths) = last?;
        let title = format!("the program must underflow the {} stack", ["data", "float"][stack]);
        let diagnostic =
            marks.into_iter().fold(Diagnostic::new(title), |own, (place, label)| own.at(place, label));
        Some(Warning::new("underflow", diagnostic, start, depths))
    }
}
