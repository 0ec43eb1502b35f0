//! The message for a word that is not there.

use ttc_runtime::internal::cell::Cell;

use super::definition::Definition;
use super::dictionary::{Dictionary, folded};
use super::error::Error;
use super::left_out;
use crate::diagnostic::{Diagnostic, quoted};
use crate::source::Place;
use crate::syntax::lexer;

/// Words that are often typed against what follows them.
const OPENERS: [&str; 7] = [".\"", "s\"", "abort\"", ".(", "(", "\\", ":"];

/// Where a word was looked for.
pub(super) struct Search<'a> {
    pub dictionary: &'a Dictionary,
    pub definition: Option<&'a Definition>,
    pub system_names: Vec<&'static str>,
    pub base: Cell,
    /// The place of the word, if it is in a file.
    pub place: Option<Place>,
}

impl Search<'_> {
    pub fn failure(&self, name: &[u8]) -> Error {
        let key = String::from_utf8_lossy(&folded(&name[..name.len().min(64)])).into_owned();
        let (title, advice) = match (self.out_of_reach(name), left_out::family(&key)) {
            (None, Some(family)) => (
                format!("{} belongs to {}, which ttc does not have", quoted(name), family.name),
                Some(family.advice.into()),
            ),
            (reason, _) => (
                format!("unknown word {}", quoted(name)),
                reason.map(String::from).or_else(|| self.advice(name, &key)),
            ),
        };
        let mut diagnostic = Diagnostic::new(title);
        if let Some(advice) = advice {
            diagnostic = match self.place {
                Some(place) => diagnostic.at(place, advice),
                None => diagnostic.help(advice),
            };
        }
        Error::throw(-13, diagnostic)
    }

    fn locals(&self) -> impl Iterator<Item = &[u8]> {
        self.definition.into_iter().flat_map(Definition::locals).map(|(name, _)| name)
    }

    /// Why a name that the program has defined cannot be found here.
    fn out_of_reach(&self, name: &[u8]) -> Option<&'static str> {
        let is_it = |own: &[u8]| own.eq_ignore_ascii_case(name);
        if self.definition.is_some_and(|definition| is_it(&self.dictionary[definition.target.entry].name)) {
            return Some("a word is not visible until its `;`: use `recurse`");
        }
        if self.locals().any(is_it) {
            return Some("the local of this name is not visible here");
        }
        let is_defined = self.dictionary.own().any(|(_, entry)| is_it(&entry.name));
        is_defined.then_some("its word list is not in the search order")
    }

    fn advice(&self, name: &[u8], key: &str) -> Option<String> {
        let base = self.base;
        if base < 10 && lexer::number(name, 10).is_some() {
            return Some(format!("not a number in base {base}"));
        }
        if key.contains(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')) {
            return Some("this has a no-break or invisible space in it: use a plain one".into());
        }
        let after_code =
            key.strip_prefix('[').map(|rest| rest.trim_start_matches(|c| matches!(c, '0'..='9' | ';')));
        if after_code.is_some_and(|rest| rest.starts_with('m') && rest.len() + 1 < key.len()) {
            return Some("this starts with a terminal's colour code: remove it".into());
        }
        if key.contains(['“', '”', '‘', '’']) {
            return Some("this has a typographic quote in it: use a plain one".into());
        }
        self.nearest(key).map(|near| format!("did you mean `{near}`?")).or_else(|| {
            let opener =
                OPENERS.iter().find(|&opener| key.starts_with(opener)).map(|opener| ("after", opener));
            let (side, word) = opener.or(key.ends_with(';').then_some(("before", &";")))?;
            Some(format!("`{word}` is a word, and needs a space {side} it"))
        })
    }

    /// The visible name that is fewest edits away. The program's newest wins a tie.
    fn nearest(&self, key: &str) -> Option<String> {
        let system =
            self.system_names.iter().filter(|name| !name.starts_with('(')).map(|name| name.as_bytes());
        let names = self.locals().chain(self.dictionary.visible()).chain(system);
        let most = (key.len() / 3).min(3);
        let near = names.filter(|name| name.len().abs_diff(key.len()) <= most).filter_map(|name| {
            let name = str::from_utf8(name).ok()?;
            let edits = strsim::osa_distance(&name.to_ascii_lowercase(), key);
            (1..=most).contains(&edits).then_some((edits, name))
        });
        near.min_by_key(|&(edits, _)| edits).map(|(_, name)| name.to_owned())
    }
}
