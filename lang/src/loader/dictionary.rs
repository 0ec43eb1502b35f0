//! Names, word lists and the search order. None of this is in the program's memory.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use ttc_runtime::internal::cell::Cell;

use crate::ir::{Inst, Xt};
use crate::source::Place;
use crate::syntax::comment::Content;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct EntryId(u32);
entity_impl!(EntryId, "entry");

/// The name token of the first entry. Like execution tokens, name tokens are far from numbers and addresses.
const FIRST_NAME_TOKEN: Cell = 0x7400_0000;

impl EntryId {
    pub fn name_token(self) -> Cell {
        FIRST_NAME_TOKEN + Cell::from(self.0)
    }
}

/// A word list, by the number that programs know it by.
pub(super) type Wid = usize;
pub(super) const FORTH: Wid = 1;
pub(super) const ROOT: Wid = 2;

/// What sets a word apart from a colon definition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// Its data field gets its value only if a program comes to see it.
    Constant,
    Value(Content),
    /// A value with routines that can be swapped.
    Tied,
    Defer,
    Builtin(u32),
    /// Its definition has not ended.
    Unfinished,
}

#[derive(Clone)]
pub(super) struct Entry {
    pub name: Rc<[u8]>,
    /// What using the word compiles.
    pub code: Rc<[Inst]>,
    pub role: Role,
    /// Its data field, or 0.
    pub data: Cell,
    pub immediate: bool,
    pub compile_only: bool,
    pub xt: Option<Xt>,
    /// The entry whose token this one shares.
    pub original: Option<EntryId>,
    /// Its source, if a program defined it. The end may be on a later line.
    pub extent: Option<Place>,
    /// `here` before it was defined.
    pub here: Cell,
    /// The word list that it goes into.
    pub wid: Wid,
}

impl Entry {
    pub fn new(name: &[u8], code: &[Inst], role: Role) -> Entry {
        let (data, immediate, compile_only, xt, original, extent, here) = Default::default();
        Entry {
            name: name.into(),
            code: code.into(),
            role,
            data,
            immediate,
            compile_only,
            xt,
            original,
            extent,
            here,
            wid: FORTH,
        }
    }
}

#[derive(Default)]
struct Wordlist {
    /// Keyed with a secret, since a hostile source could otherwise choose names that collide.
    names: HashMap<Box<[u8]>, EntryId>,
    case_sensitive: bool,
}

impl Wordlist {
    fn key<'a>(&self, name: &'a [u8]) -> Cow<'a, [u8]> {
        if self.case_sensitive { Cow::Borrowed(name) } else { folded(name) }
    }
}

/// A name in lower case.
pub(super) fn folded(name: &[u8]) -> Cow<'_, [u8]> {
    if name.iter().any(u8::is_ascii_uppercase) {
        Cow::Owned(name.to_ascii_lowercase())
    } else {
        Cow::Borrowed(name)
    }
}

/// What a marker goes back to.
#[derive(Clone)]
pub(super) struct Mark {
    pub revealed: usize,
    pub here: Cell,
    pub order: Vec<Wid>,
    pub current: Wid,
    pub latest: Option<EntryId>,
    pub included: usize,
}

pub(super) struct Dictionary {
    pub entries: PrimaryMap<EntryId, Entry>,
    /// The built-in and library words that have been looked up. They lie under the program's own in `FORTH`.
    pub system: rustc_hash::FxHashMap<Box<[u8]>, EntryId>,
    wordlists: Vec<Wordlist>,
    /// The program's visible definitions in order, each with the one that it hides.
    revealed: Vec<(EntryId, Option<EntryId>)>,
    /// The first to be searched is last.
    pub order: Vec<Wid>,
    pub current: Wid,
    /// The newest definition, which may have no name or no end yet.
    pub latest: Option<EntryId>,
    pub owners: SecondaryMap<Xt, Option<EntryId>>,
    pub marks: Vec<Mark>,
}

impl Dictionary {
    pub fn new() -> Dictionary {
        let (entries, system, revealed, latest, owners, marks) = Default::default();
        let wordlists = (0..=ROOT).map(|_| Wordlist::default()).collect();
        let order = vec![ROOT, FORTH, FORTH];
        Dictionary { entries, system, wordlists, revealed, order, current: FORTH, latest, owners, marks }
    }

    pub fn new_wordlist(&mut self, case_sensitive: bool) -> Wid {
        self.wordlists.push(Wordlist { case_sensitive, ..Wordlist::default() });
        self.wordlists.len() - 1
    }

    pub fn wid(&self, cell: Cell) -> Option<Wid> {
        usize::try_from(cell).ok().filter(|wid| (FORTH..self.wordlists.len()).contains(wid))
    }

    pub fn named_by(&self, name_token: Cell) -> Option<EntryId> {
        let index = u32::try_from(name_token.wrapping_sub(FIRST_NAME_TOKEN)).ok()?;
        ((index as usize) < self.entries.len()).then_some(EntryId(index))
    }

    /// The program's own definition of a name.
    pub fn own(&self, wid: Wid, name: &[u8]) -> Option<EntryId> {
        let list = &self.wordlists[wid];
        list.names.get(&*list.key(name)).copied()
    }

    /// Lets an entry be found.
    pub fn reveal(&mut self, id: EntryId) {
        let Entry { name, wid, .. } = &self.entries[id];
        let list = &mut self.wordlists[*wid];
        if !name.is_empty() {
            let hidden = list.names.insert(list.key(name).into(), id);
            if hidden != Some(id) {
                self.revealed.push((id, hidden));
            }
        }
    }

    /// The program's definitions, oldest first, with those that later ones hide.
    pub fn revealed(&self) -> impl DoubleEndedIterator<Item = EntryId> + ExactSizeIterator {
        self.revealed.iter().map(|&(id, _)| id)
    }

    /// Forgets all but the first `count` definitions.
    pub fn keep(&mut self, count: usize) {
        for (id, hidden) in self.revealed.drain(count.min(self.revealed.len())..).rev() {
            let Entry { name, wid, .. } = &self.entries[id];
            let list = &mut self.wordlists[*wid];
            let key = list.key(name);
            match hidden {
                Some(hidden) => list.names.insert(key.into(), hidden),
                None => list.names.remove(&*key),
            };
        }
    }
}
