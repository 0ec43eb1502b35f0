//! The note about a definition that hides an earlier word of the same word list.

use ttc_runtime::internal::op::Op;

use super::{Interpreter, Parts};
use crate::diagnostic::{Diagnostic, Severity};
use crate::library;
use crate::loader::dictionary::{EntryId, FORTH, Role, folded};
use crate::loader::space::{Owner, variable};

/// The most notes that wait to be shown.
const MOST_NOTES: usize = 100;

impl Interpreter<'_> {
    /// Notes what an entry is about to hide, if notes are wanted and the program has not said `warnings off`.
    pub(super) fn note_redefinition(&mut self, id: EntryId) {
        let Parts { dictionary, input, space, builtins, definitions, .. } = self.parts;
        let Some(wanted) = &dictionary.redefinitions else { return };
        if wanted.notes.len() >= MOST_NOTES
            || definitions.owner() == Owner::Library
            || space.library_variable("(warnings)").is_some_and(|at| variable(&self.machine.memory, at) == 0)
        {
            return;
        }
        let (entry, sources) = (&dictionary[id], input.sources.all());
        let Some(place) = entry.extent.filter(|_| !entry.name.is_empty()) else { return };
        let source = sources.get(place.file as usize);
        if source.is_some_and(|source| source.path.is_none() && library::file(&source.name).is_some()) {
            return;
        }
        let is_it = |own: &str| own.as_bytes().eq_ignore_ascii_case(&entry.name);
        let is_built_in = || match wanted.notes_all {
            _ if entry.wid != FORTH => false,
            true => builtins.system_names().into_iter().any(is_it),
            false => {
                Op::WORDS.iter().any(|op| is_it(op.signature().name))
                    || dictionary.system(&folded(&entry.name)).is_some_and(|id| dictionary[id].is_named)
            }
        };
        let earlier = match dictionary.wordlists.get(entry.wid, &entry.name) {
            Some(hidden) if hidden == id || dictionary[hidden].meaning.role == Role::Forward => return,
            None if !is_built_in() => return,
            hidden => hidden.and_then(|hidden| dictionary[hidden].extent),
        };
        let label =
            match earlier.and_then(|earlier| Some((sources.get(earlier.file as usize)?, earlier.line))) {
                Some((source, line)) => format!("this hides the word from {}:{line}", source.name),
                None => "this hides a built-in word".into(),
            };
        let note = Diagnostic::new(format!("redefined {}", entry.quoted()))
            .at(place, label)
            .report(Severity::Note, sources);
        dictionary.redefinitions.get_or_insert_default().notes.push(note);
    }
}
