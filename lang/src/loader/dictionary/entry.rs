//! What the dictionary knows of one word.

use std::rc::Rc;

use cranelift_entity::entity_impl;
use ttc_runtime::internal::cell::Cell;

use crate::diagnostic::quoted;
use crate::ir::{Inst, Xt};
use crate::source::Place;
use crate::syntax::comment::Content;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EntryId(u32);
entity_impl!(EntryId, "entry");

/// Code that the loader compiles refers to an entry by a cell from this one up, which is far from numbers and
/// addresses. The name tokens that a program gets are execution tokens.
pub(super) const FIRST_NAME_TOKEN: Cell = 0x7400_0000;

impl EntryId {
    pub fn name_token(self) -> Cell {
        FIRST_NAME_TOKEN + Cell::from(self.0)
    }
}

/// What sets a word apart from a colon definition.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Plain,
    /// Its data field gets its value only if a program comes to see it.
    Constant,
    Value(Content),
    /// A value with routines that can be swapped.
    Tied,
    Defer,
    /// A deferred word that the next colon definition of its name sets.
    Forward,
    Builtin(u32),
    /// Its definition has not ended.
    Unfinished,
}

/// What it takes to use a word. Its second names have the same.
#[derive(Clone, Default)]
pub struct Meaning {
    /// What using the word compiles.
    pub code: Rc<[Inst]>,
    pub role: Role,
    /// Its data field, or 0.
    pub data: Cell,
    /// The address of the class that `set-to` gave it, or 0.
    pub class: Cell,
    pub immediate: bool,
    pub compile_only: bool,
}

impl Meaning {
    pub fn new(code: &[Inst], role: Role, data: Cell) -> Meaning {
        Meaning { code: code.into(), role, data, class: 0, immediate: false, compile_only: false }
    }

    pub fn of(code: &[Inst]) -> Meaning {
        Meaning::new(code, Role::Plain, 0)
    }
}

#[derive(Clone, Default)]
pub struct Entry {
    pub name: Rc<[u8]>,
    pub meaning: Meaning,
    pub xt: Option<Xt>,
    /// Whether `xt` has been given out only as a name token. It is then taken not to run, which keeps programs that
    /// only look names up as they would be without it.
    pub is_only_name: bool,
    /// Whether the program has looked it up, if it is the system's.
    pub is_named: bool,
    /// The entry whose execution token this one shares.
    pub original: Option<EntryId>,
    /// Its source, if a program defined it. The end may be on a later line.
    pub extent: Option<Place>,
    /// The instructions of its definition.
    pub size: u32,
    /// The word list that it goes into.
    pub wid: usize,
}

impl Entry {
    pub fn new(name: &[u8], meaning: Meaning) -> Entry {
        Entry { name: name.into(), meaning, ..Entry::default() }
    }

    pub fn is_ticked(&self) -> bool {
        self.xt.is_some() && !self.is_only_name
    }

    /// Its name, for a message.
    pub fn quoted(&self) -> String {
        if self.name.is_empty() { "a word without a name".into() } else { quoted(&self.name) }
    }

    /// Lets its source reach up to a place.
    pub fn extend_to(&mut self, place: Place) {
        if let Some(extent) = self.extent.as_mut().filter(|own| own.file == place.file) {
            extent.end = extent.end.max(place.end);
        }
    }
}
