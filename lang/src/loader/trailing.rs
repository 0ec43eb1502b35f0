//! The top-level code after the last definition that has run while loading. Its author takes it to be the
//! program, so a build must say that it has already run, and why.

use rustc_hash::FxHashMap;

use super::code::Code;
use super::needs::Needs;
use super::phrase::Phrase;
use crate::diagnostic::Diagnostic;
use crate::ir::{Inst, WordId};
use crate::source::Place;

/// The most phrases that get a warning each.
const MOST_SHOWN: usize = 3;

/// Why a phrase could not wait.
#[derive(Clone, Copy)]
enum Reason {
    /// This instruction needs the compiler.
    Compiler(Inst),
    /// It runs an execution token.
    Execute,
    /// The word at this place depends on it.
    Before(Place),
    Entry,
}

#[derive(Default)]
pub(super) struct Trailing {
    /// The program's words that the code has named, and where.
    named: FxHashMap<WordId, Place>,
    shown: Vec<(Place, Reason)>,
    others: usize,
}

impl Trailing {
    /// Starts afresh, after a definition.
    pub fn clear(&mut self) {
        if !self.named.is_empty() || !self.shown.is_empty() {
            *self = Trailing::default();
        }
    }

    /// Notes a phrase that is about to run, because of the word at a place or else because of `--entry`.
    pub fn note(&mut self, phrase: &Phrase, cause: Option<Place>, code: &Code) {
        let (words, mut first_own) = (code.words(), None);
        for &(inst, place) in phrase.steps() {
            if let Inst::Call(word) = inst
                && !words[word].body.sites.is_empty()
            {
                let place = if place.line > 0 { place } else { cause.unwrap_or(place) };
                self.named.entry(word).or_insert(place);
                first_own.get_or_insert(place);
            }
        }
        // Words such as `hex` and `previous` only tell the compiler something.
        let Some(&(last, last_place)) = phrase.steps().last() else { return };
        if first_own.is_none() && !phrase.own_needs().include(Needs::WORLD | Needs::XTS) {
            return;
        }
        let (place, reason) = match cause {
            Some(cause) if phrase.own_needs().include(Needs::COMPILER) => (cause, Reason::Compiler(last)),
            Some(cause) if phrase.needs(&code.analysis).include(Needs::COMPILER) => (cause, Reason::Execute),
            _ => (first_own.unwrap_or(last_place), cause.map_or(Reason::Entry, Reason::Before)),
        };
        match self.shown.len() {
            MOST_SHOWN => self.others += 1,
            _ => self.shown.push((if place.line > 0 { place } else { cause.unwrap_or(place) }, reason)),
        }
    }

    /// A warning, if the code has run the word that is to be the entry. It takes the place of the others.
    pub fn repeated_entry(&mut self, entry: WordId, code: &Code) -> Option<Diagnostic> {
        let mut named: Vec<_> = self.named.iter().map(|(&word, &place)| (word, place)).collect();
        named.sort_by_key(|&(_, place)| (place.file, place.start));
        let path = code.words().path(named.iter().map(|&(word, _)| word), |word| word == entry, |_, _| {})?;
        let (name, place) = (&code.words()[entry].name, self.named[&path[0]]);
        self.shown.retain(|&(own, _)| own != place);
        let diagnostic =
            Diagnostic::new(format!("`{name}` runs twice: while the source loads, and as the entry"));
        Some(
            diagnostic
                .at(place, "this runs it first")
                .help("remove this from the source, or leave out `--entry`"),
        )
    }

    /// `builtin` gives the name of a word of the compiler.
    pub fn warnings(&self, code: &Code, builtin: &dyn Fn(u32) -> &'static str) -> Vec<Diagnostic> {
        const TITLE: &str = "this ran during the build, and the built program will not run it again";
        const AS_ENTRY: &str =
            "to run a word when the program starts, remove it here and name it with `--entry`";
        let warning = |(nth, &(place, reason)): (usize, &(Place, Reason))| {
            let diagnostic = Diagnostic::new(TITLE);
            let diagnostic = match reason {
                Reason::Compiler(inst) => (diagnostic
                    .at(place, "it needs the compiler, which a built program lacks"))
                .note(format!("it reaches the compiler through {}", way_to_compiler(inst, code, builtin)))
                .help("do the work that needs the compiler before the last definition"),
                Reason::Execute => {
                    let way = code
                        .analysis
                        .compiler_xt()
                        .map(|word| way_to_compiler(Inst::Call(word), code, builtin));
                    (diagnostic
                        .at(place, "it runs an execution token, as `execute`, `catch` and deferred words do"))
                    .note(format!("the program has one that needs the compiler: {}", way.unwrap_or_default()))
                    .help(AS_ENTRY)
                }
                Reason::Before(cause) => (diagnostic.at(place, "it could not wait"))
                    .at(cause, "because this needs the compiler, or a `base`, that is up to date")
                    .help("put this code in a word, and call that at the end of the source"),
                Reason::Entry => (diagnostic.at(place, "`--entry` runs all of the source first")).help(
                    "move this into the entry, or before the last definition if it is meant to run now",
                ),
            };
            match self.others {
                others @ 1.. if nth + 1 == self.shown.len() => {
                    diagnostic.note(format!("so did {others} later phrases"))
                }
                _ => diagnostic,
            }
        };
        self.shown.iter().enumerate().map(warning).collect()
    }
}

/// The calls from an instruction down to the word that needs the compiler.
fn way_to_compiler(inst: Inst, code: &Code, builtin: &dyn Fn(u32) -> &'static str) -> String {
    let words = code.words();
    let used = |word: WordId| words[word].body.steps.iter().find_map(|step| step.inst.compiler());
    // `state` and `>in` only give an address, and are known by their needs.
    let is_variable = |word: WordId| {
        words[word].body.steps.len() == 2 && matches!(words[word].body.steps[0].inst, Inst::Lit(_))
    };
    let is_end =
        |word| used(word).is_some() || is_variable(word) && code.analysis.of(word).include(Needs::COMPILER);
    let path = words.path(inst.callee(), is_end, |_, _| {}).unwrap_or_default();
    words.show_path(&path, path.last().map_or(inst.compiler(), |&last| used(last)).map(builtin))
}
