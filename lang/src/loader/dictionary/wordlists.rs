//! Word lists and the search order.

use std::borrow::Cow;
use std::collections::HashMap;

use ttc_runtime::internal::cell::Cell;

use super::entry::EntryId;
use crate::limits;
use crate::loader::error::{Error, Outcome, within_limit};

/// A word list, by the number that programs know it by.
pub type Wid = usize;
pub const FORTH: Wid = 1;
pub const ROOT: Wid = 2;

/// A name in lower case.
pub fn folded(name: &[u8]) -> Cow<'_, [u8]> {
    if name.iter().any(u8::is_ascii_uppercase) { name.to_ascii_lowercase().into() } else { name.into() }
}

#[derive(Default)]
struct Wordlist {
    /// Keyed with a secret, since a hostile source could otherwise choose names that collide.
    names: HashMap<Box<[u8]>, EntryId>,
    case_sensitive: bool,
}

impl Wordlist {
    fn key<'a>(&self, name: &'a [u8]) -> Cow<'a, [u8]> {
        if self.case_sensitive { name.into() } else { folded(name) }
    }
}

/// Which lists are searched, and which takes new words.
#[derive(Clone)]
pub struct Selection {
    /// The first to be searched is last.
    pub order: Vec<Wid>,
    pub current: Wid,
}

pub struct Wordlists {
    lists: Vec<Wordlist>,
    /// The lists from this one on have been forgotten, and the next new one takes its number.
    pub(super) used: usize,
    pub selection: Selection,
}

impl Default for Wordlists {
    fn default() -> Wordlists {
        let selection = Selection { order: vec![ROOT, FORTH, FORTH], current: FORTH };
        Wordlists { lists: (0..=ROOT).map(|_| Wordlist::default()).collect(), used: ROOT + 1, selection }
    }
}

impl Wordlists {
    pub fn add(&mut self, case_sensitive: bool) -> Outcome<Wid> {
        within_limit(self.used, limits::WORDLISTS, "word lists")?;
        self.used += 1;
        self.lists.resize_with(self.lists.len().max(self.used), Wordlist::default);
        self.lists[self.used - 1] = Wordlist { case_sensitive, ..Wordlist::default() };
        Ok(self.used - 1)
    }

    pub fn wid(&self, cell: Cell) -> Outcome<Wid> {
        let wid = usize::try_from(cell).ok().filter(|wid| (FORTH..self.lists.len()).contains(wid));
        wid.ok_or_else(|| Error::misuse(-9, format!("needs a word list, and got {cell}")))
    }

    /// The program's own definition of a name.
    pub fn get(&self, wid: Wid, name: &[u8]) -> Option<EntryId> {
        let list = &self.lists[wid];
        list.names.get(&*list.key(name)).copied()
    }

    /// Sets what a name stands for, and gives what it stood for.
    pub(super) fn set(&mut self, wid: Wid, name: &[u8], entry: Option<EntryId>) -> Option<EntryId> {
        let list = &mut self.lists[wid];
        let key = list.key(name);
        match entry {
            Some(entry) => list.names.insert(key.into(), entry),
            None => list.names.remove(&*key),
        }
    }
}
