//! Finds the words of a loaded program that misuse the stacks.
//!
//! A warning needs evidence. Whatever the checker cannot follow, such as `execute`, is taken to be right.

mod claim;
pub mod dry_run;
mod explore;
mod path;
mod perform;
mod summary;
mod values;
mod verdict;
mod warning;

use cranelift_entity::{EntitySet, SecondaryMap};
use ttc_lang::ir::effect::Effects;
use ttc_lang::ir::{Inst, WordId};
use ttc_lang::library;
use ttc_lang::loader::{Inspector, Mention};
use ttc_lang::source::Place;

use claim::Claim;
use explore::{Findings, explore};
use summary::Summary;
pub use warning::Warning;

/// A recursive word whose effect still changes after this many iterations has none that can be followed.
const MOST_ITERATIONS: usize = 3;

struct Checker<'a> {
    inspector: &'a Inspector<'a>,
    summaries: SecondaryMap<WordId, Option<Summary>>,
    /// Their comments often tell of the code that they compile.
    immediate: EntitySet<WordId>,
    warnings: Vec<(WordId, Warning)>,
}

/// The warnings about every word that the program defined, in order, and then any about its entry. `depths` are
/// those of the data stack and the float stack when the entry starts.
pub fn warnings(inspector: &Inspector, entry: WordId, depths: [usize; 2]) -> Vec<Warning> {
    let (words, mut immediate) = (inspector.words(), EntitySet::new());
    inspector.immediate_words().for_each(|word| _ = immediate.insert(word));
    let mut checker = Checker { inspector, summaries: SecondaryMap::new(), immediate, warnings: Vec::new() };
    let mut order = Effects::default();
    for word in (0..words.count() as u32).map(WordId::from_u32).filter(|&word| inspector.has_source(word)) {
        order.infer_each(
            word,
            &words.imports,
            |word| words[word].body.clone(),
            |_, word, _| checker.visit(word),
        );
    }
    checker.warnings.sort_by_key(|&(word, _)| word);
    let underflow = checker.underflow(entry, depths.map(|depth| depth.min(1 << 30) as i32));
    checker.warnings.into_iter().map(|(_, warning)| warning).chain(underflow).collect()
}

/// The comment at the start of a text, and those after it that tell of other stacks.
fn leading_comments(text: &str) -> &str {
    let is_labelled = |comment: &str| {
        comment.split_whitespace().nth(1).is_some_and(|word| word.len() == 2 && word.ends_with(':'))
    };
    let mut comments = text.split_inclusive(')').take_while(|comment| comment.trim_start().starts_with("( "));
    let first = comments.next().unwrap_or_default();
    let further =
        comments.take_while(|comment| is_labelled(comment) || is_labelled(first) && comment.contains("--"));
    &text[..first.len() + further.map(str::len).sum::<usize>()]
}

impl Checker<'_> {
    /// Checks a word whose callees have been checked.
    fn visit(&mut self, word: WordId) {
        let (findings, mut summary) = self.analyse(word);
        if self.inspector.has_source(word) {
            let warning = self
                .imbalance(word, &findings)
                .or_else(|| self.judge(word, &findings, self.claim(word).as_ref()));
            summary.suspect |= warning.is_some();
            self.warnings.extend(warning.map(|warning| (word, warning)));
        } else if let Some(claim) = self.library_claim(word).filter(|_| summary.lost) {
            summary = Summary::claimed(&claim);
        }
        self.summaries[word] = Some(summary);
    }

    /// The first estimate at a recursive call is that it throws, which leaves the base case.
    fn analyse(&mut self, word: WordId) -> (Findings, Summary) {
        let recurses =
            self.inspector.words()[word].body.steps.iter().any(|step| step.inst == Inst::Call(word));
        let (mut estimate, mut uneven) = (Summary::default(), None);
        for _ in 0..MOST_ITERATIONS {
            self.summaries[word] = Some(estimate.clone());
            let findings = explore(word, None, &self.summaries, self.inspector);
            let summary = findings.summary().for_callers();
            if !recurses || summary == estimate {
                return (uneven.filter(|_| summary.lost).unwrap_or(findings), summary);
            }
            // The depths that a first recursive call leaves are real, whatever deeper ones do.
            uneven = uneven.or(Some(findings).filter(|findings| findings.exits.len() > 1));
            estimate = summary;
        }
        self.summaries[word] = Some(Summary::UNKNOWN);
        (uneven.unwrap_or_else(|| explore(word, None, &self.summaries, self.inspector)), Summary::UNKNOWN)
    }

    /// What the comment after a word's name claims, or else its locals, and where that is.
    fn claim(&self, word: WordId) -> Option<(Claim, Place)> {
        let text = |mention: &Mention| self.inspector.text(mention.place);
        let (opener, rest) = self.inspector.heading(word)?.split_first()?;
        let is_action = text(opener).eq_ignore_ascii_case("does>");
        // What a `try` guards is a word of its own, with the heading of the word that it is in.
        let is_guarded = self.inspector.words()[word].name.ends_with(" try");
        if is_guarded || self.immediate.contains(word) || !(is_action || text(opener).starts_with([':', '[']))
        {
            return None;
        }
        let mut rest = rest.iter().skip_while(|mention| text(mention).starts_with('\\'));
        let first = rest.clone().next()?.place;
        let comments = rest.clone().take_while(|mention| text(mention).starts_with("( "));
        let end = comments
            .last()
            .filter(|last| last.place.file == first.file)
            .map_or(first.start, |last| last.place.end);
        let written = leading_comments(self.inspector.text(Place { end, ..first }));
        let (mut claim, place) = if written.contains("--") {
            (Claim::read(written)?, Place { end: first.start + written.len() as u32, ..first })
        } else {
            let locals = rest.find(|mention| !text(mention).starts_with(['(', '\\']))?;
            (Claim::of_locals(Some(text(locals)).filter(|text| text.starts_with('{'))?)?, locals.place)
        };
        if is_action {
            claim.allow_address();
        }
        Some((claim, place))
    }

    /// The library's comments hold even where its code cannot be followed.
    fn library_claim(&self, word: WordId) -> Option<Claim> {
        let name = &self.inspector.words()[word].name;
        let source = library::find(name.to_lowercase().as_bytes())?.source.strip_prefix(": ")?;
        Claim::read(leading_comments(source.get(name.len()..)?))
    }
}
