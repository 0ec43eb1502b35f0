//! The words by name, in the order of their definitions, and the ways to forget them. None of this is in the
//! program's memory.

mod entry;
mod wordlists;

use std::ops::{Index, IndexMut};

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use ttc_runtime::internal::cell::{Cell, FIRST_XT};

use super::error::{Error, Outcome, within_limit};
use crate::diagnostic::Report;
use crate::ir::Xt;
use crate::limits;
use crate::slab::Slab;
use entry::FIRST_NAME_TOKEN;
pub(super) use entry::{Entry, EntryId, Meaning, Role};
pub(super) use wordlists::{FORTH, ROOT, Wid, folded};
use wordlists::{Selection, Wordlists};

/// An entry and its word take about as much memory as this many instructions.
pub(super) const ENTRY_SIZE: usize = 16;

/// A definition of the program's, and how things stood before it.
#[derive(Clone, Copy)]
struct Defined {
    id: EntryId,
    here: Cell,
    wordlists: usize,
}

/// What a marker goes back to.
#[derive(Clone)]
struct Mark {
    before: Defined,
    /// The lengths of the two lists of definitions.
    lengths: (usize, usize),
    selection: Selection,
    latest: Option<EntryId>,
    included: usize,
}

/// What the other parts must do when words have been forgotten.
pub(super) struct Forgotten {
    pub here: Cell,
    /// How many included files to remember, if that changes.
    pub included: Option<usize>,
    /// What can be given back, in instructions.
    pub size: usize,
}

#[derive(Default)]
pub(super) struct Redefinitions {
    pub notes: Vec<Report>,
    /// Whether hiding any word of the system gets a note, or only hiding an op or a word that the program has used.
    pub notes_all: bool,
}

#[derive(Default)]
pub(super) struct Dictionary {
    pub wordlists: Wordlists,
    /// The newest definition, which may have no name or no end yet.
    pub latest: Option<EntryId>,
    /// The notes about redefined words, if they are wanted.
    pub redefinitions: Option<Redefinitions>,
    entries: Slab<EntryId, Entry>,
    /// The built-in and library words that have been looked up. They lie under the program's own in `FORTH`.
    system: FxHashMap<Box<[u8]>, EntryId>,
    defined: Vec<Defined>,
    /// The program's visible definitions in order, each with the one that it hides.
    revealed: Vec<(EntryId, Option<EntryId>)>,
    owners: SecondaryMap<Xt, Option<EntryId>>,
    marks: FxHashMap<EntryId, Mark>,
}

impl Index<EntryId> for Dictionary {
    type Output = Entry;

    fn index(&self, id: EntryId) -> &Entry {
        &self.entries[id]
    }
}

impl IndexMut<EntryId> for Dictionary {
    fn index_mut(&mut self, id: EntryId) -> &mut Entry {
        &mut self.entries[id]
    }
}

impl Dictionary {
    /// Adds an entry that cannot be found yet, for the current word list.
    pub fn add(&mut self, entry: Entry) -> Outcome<EntryId> {
        within_limit(self.entries.len(), limits::WORDS, "words")?;
        Ok(self.entries.insert(Entry { wid: self.wordlists.selection.current, ..entry }))
    }

    /// Adds a definition of the program's. `here` is where data space ended before it.
    pub fn introduce(&mut self, entry: Entry, here: Cell) -> Outcome<EntryId> {
        let id = self.add(entry)?;
        self.defined.push(Defined { id, here, wordlists: self.wordlists.used });
        Ok(id)
    }

    /// Lets an entry of the program's be found.
    pub fn reveal(&mut self, id: EntryId) {
        let Entry { name, wid, .. } = &self.entries[id];
        if !name.is_empty() {
            let hidden = self.wordlists.set(*wid, name, Some(id));
            self.revealed.extend((hidden != Some(id)).then_some((id, hidden)));
        }
    }

    /// Lets a built-in or library word be found by a name.
    pub fn reveal_system(&mut self, name: &[u8], id: EntryId) {
        self.system.insert(folded(name).into(), id);
    }

    /// Adds a word of the system that programs find in place of the one that the library uses.
    pub fn add_over_system(&mut self, wid: Wid, entry: Entry) -> Outcome<EntryId> {
        let (name, id) = (entry.name.clone(), self.add(entry)?);
        self.wordlists.set(wid, &name, Some(id));
        // No source can spell this name, which keeps the entry from being given back.
        self.reveal_system(&[b" ", &*name].concat(), id);
        Ok(id)
    }

    /// A built-in or library word, by its name in lower case, if it has been looked up before.
    pub fn system(&self, name: &[u8]) -> Option<EntryId> {
        self.system.get(name).copied()
    }

    pub fn expect_latest(&self) -> Outcome<EntryId> {
        self.latest.ok_or_else(|| Error::misuse(-21, "needs a definition before it"))
    }

    pub fn latest_meaning(&mut self) -> Outcome<&mut Meaning> {
        self.expect_latest().map(|id| &mut self.entries[id].meaning)
    }

    /// Goes back to the newest word that can be found.
    pub fn reset_latest(&mut self) {
        self.latest = self.revealed.last().map(|&(id, _)| id);
    }

    /// The entry that a cell stands for as a name token.
    pub fn named_by(&self, cell: Cell) -> Option<EntryId> {
        if let Some(index) =
            u32::try_from(cell.wrapping_sub(FIRST_XT)).ok().filter(|&index| index != u32::MAX)
        {
            return self.owner(Xt::from_u32(index));
        }
        let index = u32::try_from(cell.wrapping_sub(FIRST_NAME_TOKEN)).ok()?;
        ((index as usize) < self.entries.len()).then(|| EntryId::from_u32(index))
    }

    pub fn expect_named_by(&self, cell: Cell) -> Outcome<EntryId> {
        self.named_by(cell).ok_or_else(|| Error::misuse(-9, format!("needs a name token, and got {cell}")))
    }

    pub fn owner(&self, xt: Xt) -> Option<EntryId> {
        self.owners[xt]
    }

    pub fn give_xt(&mut self, id: EntryId, xt: Xt) {
        (self.entries[id].xt, self.owners[xt]) = (Some(xt), Some(id));
    }

    /// Every entry, forgotten or not.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = EntryId> {
        self.entries.keys()
    }

    /// The program's definitions, newest first, and then the system's.
    pub fn newest_first(&self) -> impl Iterator<Item = EntryId> {
        self.defined.iter().rev().map(|defined| defined.id).chain(self.system.values().copied())
    }

    /// There are at most this many entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The program's named definitions, newest first, with those that later ones hide.
    pub fn own(&self) -> impl Iterator<Item = (EntryId, &Entry)> {
        self.revealed.iter().rev().map(|&(id, _)| (id, &self.entries[id]))
    }

    /// Those of them that are in one of these word lists.
    pub fn own_in(&self, wids: &[Wid]) -> impl Iterator<Item = (EntryId, &Entry)> {
        self.own().filter(|(_, entry)| wids.contains(&entry.wid))
    }

    /// Their names, if their word lists are in the search order.
    pub fn visible(&self) -> impl Iterator<Item = &[u8]> {
        self.own_in(&self.wordlists.selection.order).map(|(_, entry)| &*entry.name)
    }
}

/// Forgetting.
impl Dictionary {
    /// Makes the entry that was just introduced a marker. `latest` is what was the latest before it.
    pub fn mark(&mut self, latest: Option<EntryId>, included: usize) {
        let Some(&before) = self.defined.last() else { return };
        let (lengths, selection) =
            ((self.defined.len() - 1, self.revealed.len()), self.wordlists.selection.clone());
        self.marks.insert(before.id, Mark { before, lengths, selection, latest, included });
    }

    /// Runs a marker.
    pub fn go_back(&mut self, marker: EntryId) -> Outcome<Forgotten> {
        let mark =
            self.marks.get(&marker).cloned().ok_or_else(|| Error::misuse(-15, "has been forgotten"))?;
        let size = self.truncate(mark.lengths, mark.before);
        (self.wordlists.selection, self.latest) = (mark.selection, mark.latest);
        Ok(Forgotten { here: mark.before.here, included: Some(mark.included), size })
    }

    pub fn forget(&mut self, id: EntryId) -> Outcome<Forgotten> {
        let defined = self.defined.iter().rposition(|defined| defined.id == id);
        let Some(lengths) = defined.zip(self.revealed.iter().rposition(|&(own, _)| own == id)) else {
            return Err(Error::throw(
                -15,
                format!("{} is built in, and cannot be forgotten", self[id].quoted()),
            ));
        };
        // The search order stays as it is, so the lists in it must too.
        let Selection { order, current } = &self.wordlists.selection;
        let mut before = self.defined[lengths.0];
        before.wordlists =
            order.iter().chain([current]).fold(before.wordlists, |used, wid| used.max(wid + 1));
        let size = self.truncate(lengths, before);
        self.reset_latest();
        Ok(Forgotten { here: before.here, included: None, size })
    }

    fn truncate(&mut self, (defined, revealed): (usize, usize), before: Defined) -> usize {
        for (id, hidden) in self.revealed.drain(revealed.min(self.revealed.len())..).rev() {
            self.wordlists.set(self.entries[id].wid, &self.entries[id].name, hidden);
        }
        self.wordlists.used = before.wordlists;
        let forgotten = self.defined.drain(defined.min(self.defined.len())..);
        forgotten.map(|defined| ENTRY_SIZE + self.entries[defined.id].size as usize).sum()
    }

    /// The entries that have not been forgotten.
    pub fn roots(&self) -> impl Iterator<Item = EntryId> {
        self.newest_first().chain(self.own().map(|(id, _)| id)).chain(self.latest)
    }

    /// Gives back the entries that nothing refers to.
    pub fn sweep(&mut self, live: &EntitySet<EntryId>) {
        self.entries.sweep(live, Entry::default);
        self.marks.retain(|&id, _| live.contains(id));
        self.owners.values_mut().for_each(|owner| *owner = owner.filter(|&id| live.contains(id)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn define(dictionary: &mut Dictionary, name: &str, here: Cell) -> EntryId {
        dictionary.introduce(Entry::new(name.as_bytes(), Meaning::default()), here).unwrap()
    }

    #[test]
    fn a_marker_uncovers_old_names_and_frees_what_came_after_it() {
        let mut dictionary = Dictionary::default();
        let old = define(&mut dictionary, "x", 8);
        dictionary.reveal(old);
        let marker = define(&mut dictionary, "m", 16);
        dictionary.mark(Some(old), 0);
        let (wid, new) = (dictionary.wordlists.add(false).unwrap(), define(&mut dictionary, "X", 24));
        dictionary.reveal(new);
        assert_eq!(dictionary.wordlists.get(FORTH, b"x"), Some(new));

        assert_eq!(dictionary.go_back(marker).unwrap().here, 16);
        assert_eq!(dictionary.wordlists.get(FORTH, b"x"), Some(old));
        let mut live = EntitySet::new();
        dictionary.roots().for_each(|id| _ = live.insert(id));
        dictionary.sweep(&live);
        assert_eq!(
            (define(&mut dictionary, "y", 16), dictionary.wordlists.add(false).unwrap()),
            (marker, wid)
        );
    }
}
