//! What an image needs to be linked with others: see "Modules" in `docs/image-format.md`.

use super::{Image, Section, format};
use crate::cell::Cell;
use crate::code::Reader;
use crate::op::Arity;

/// The [`Section::Links`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Links<'a> {
    pub is_module: bool,
    /// For each export, in order.
    effects: &'a [[u8; 4]],
    shared: &'a [u8],
    relocations: &'a [u8],
}

/// A cell of a module's data that depends on where the module is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relocation {
    /// It holds an address in the module's data.
    Address,
    /// It holds one of the module's execution tokens.
    Token,
}

/// A word that an image exports.
#[derive(Clone, Copy, Debug)]
pub struct Export<'a> {
    /// Its name.
    pub name: &'a [u8],
    /// Its offset in the code.
    pub word: u32,
    /// Its effects on the data stack and the float stack.
    pub effect: [Arity; 2],
}

impl<'a> Links<'a> {
    fn read(section: &mut Reader<'a>) -> Option<Links<'a>> {
        let is_module = section.byte()? != 0;
        let (effects, shared, relocations) = (section.counted()?, section.counted()?, section.counted()?);
        Some(Links { is_module, effects: effects.as_chunks().0, shared, relocations })
    }

    /// The library's variables by name: a program's addresses of them, or a module's of its pointers to them.
    pub fn shared(self) -> impl Iterator<Item = (&'a [u8], Cell)> {
        let mut shared = Reader::at(self.shared, 0);
        core::iter::from_fn(move || Some((shared.counted()?, shared.varint()? as Cell)))
    }

    /// Each relocation, with its offset in the module's data.
    pub fn relocations(self) -> impl Iterator<Item = (Cell, Relocation)> {
        let (mut relocations, mut offset) = (Reader::at(self.relocations, 0), 0 as Cell);
        core::iter::from_fn(move || {
            let entry = relocations.varint()?;
            offset = offset.saturating_add((entry >> 1) as Cell);
            Some((offset, if entry & 1 == 0 { Relocation::Address } else { Relocation::Token }))
        })
    }
}

impl Image<'_> {
    /// Nothing unsafe rests on this section, so it is read only when it is needed, as far as it is well formed.
    pub(crate) fn links(&self) -> Option<Links<'_>> {
        Links::read(&mut Reader::at(self.section(Section::Links), 0))
    }

    /// The exports that other images can be linked to.
    #[doc(hidden)]
    pub fn linkable_exports(&self) -> impl Iterator<Item = Export<'_>> {
        let effects = self.links().unwrap_or_default().effects;
        self.entries(Section::Exports, format::export).zip(effects).map(|((name, word), &[a, b, c, d])| {
            Export { name, word, effect: [Arity { takes: a, leaves: b }, Arity { takes: c, leaves: d }] }
        })
    }
}
