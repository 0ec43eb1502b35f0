//! Decides what gets a place in an opcode table.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use ttc_lang::ir::WordId;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::code::{Header, MAX_ENTRIES, Table};
use ttc_runtime::internal::op::{Opcode, Routine};

/// A table that cannot be planned keeps its last places for ops in loops, where an escape costs most.
const KEPT_FOR_LOOPS: usize = 100;

/// What an instruction can start with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Name {
    Op(Opcode),
    Word(WordId),
    Constant(Cell),
    Value(Routine, Cell),
}

impl Name {
    /// The whole of its definition, if it has one and is not a word.
    pub fn header(self) -> Option<Header> {
        match self {
            Name::Op(_) | Name::Word(_) => None,
            Name::Constant(cell) => Some(Header::Constant(cell)),
            Name::Value(routine, address) => Some(Header::Value(routine, address)),
        }
    }
}

/// An opcode table under construction.
#[derive(Default)]
pub struct TableBuilder {
    /// The short entries so far, unless the table is taken in instalments and so can have none.
    pub short: Option<Vec<u8>>,
    /// The wide entries so far.
    pub wide: Vec<Name>,
    opcodes: FxHashMap<Name, u8>,
    /// What has a place kept for it. Places that are not kept go to the ops that ask first.
    promised: FxHashSet<Name>,
}

impl TableBuilder {
    /// Keeps places for the names that are worth most.
    pub fn planned(worth: impl IntoIterator<Item = (Name, u64)>) -> TableBuilder {
        let mut ranked: Vec<_> = worth.into_iter().collect();
        ranked.sort_unstable_by_key(|&(name, worth)| (Reverse(worth), name));
        let promised = ranked.into_iter().take(MAX_ENTRIES).map(|(name, _)| name).collect();
        TableBuilder { promised, short: Some(Vec::new()), ..TableBuilder::default() }
    }

    /// The one-byte opcode for a name, which is entered in the table now if it can have a place.
    pub fn get(&mut self, name: Name, in_loop: bool) -> Option<u8> {
        if let Some(&byte) = self.opcodes.get(&name) {
            return Some(byte);
        }
        let places = if in_loop || self.short.is_some() { MAX_ENTRIES } else { MAX_ENTRIES - KEPT_FOR_LOOPS };
        let spare = matches!(name, Name::Op(_)) && self.opcodes.len() + self.promised.len() < places;
        (self.promised.remove(&name) || spare).then(|| {
            let own = if let (Name::Op(opcode), Some(short)) = (name, &mut self.short)
                && let Some(byte) = opcode.byte()
            {
                short.push(byte);
                short.len() as u8 - 1
            } else {
                self.wide.push(name);
                Table::wide_opcode(self.wide.len() - 1)
            };
            self.opcodes.insert(name, own);
            own
        })
    }
}
