//! The layout of an image file. `docs/image-format.md` describes it in full.

use crate::code::Reader;
use crate::machine::Sizes;
use crate::op::Arity;

/// The first bytes of every image. No text in UTF-8 or UTF-16 that is a program starts so.
pub const MAGIC: [u8; 4] = *b"\x7FSTI";

/// The version of the format that this runtime reads and writes.
pub const VERSION: u8 = 1;

/// The most bytes that an image can have.
pub const MAX_IMAGE_BYTES: usize = i32::MAX as usize;

/// The most memory that an image can ask for, dictionary and heap together.
pub const MAX_MEMORY: u64 = 1 << 38;

/// Whether these bytes claim to be an image.
pub fn is_image(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC)
}

/// A part of an image. They come in the order of their tags, and an empty one is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Section {
    /// The sizes of the machine, and the entry.
    Machine,
    /// The opcode table.
    Table,
    /// The definitions.
    Code,
    /// The word of each execution token.
    Tokens,
    /// The data field of each execution token.
    Bodies,
    /// The host words.
    Imports,
    /// The words that the host may call.
    Exports,
    /// The parts of memory that are not zero.
    Memory,
    /// The data stack.
    Stack,
    /// The float stack.
    Floats,
    /// What loading printed.
    Output,
    /// What linking with modules needs.
    Links,
    /// Names and lines, for backtraces.
    Lines,
    /// The name of each word, for listings.
    Names,
    /// The tied values that the host may tie.
    Ties,
}

impl Section {
    /// Every section, in order.
    pub const ALL: &[Section] = {
        use Section::*;
        &[
            Machine, Table, Code, Tokens, Bodies, Imports, Exports, Memory, Stack, Floats, Output, Links,
            Lines, Names, Ties,
        ]
    };

    pub(super) const COUNT: usize = Section::ALL.len();

    /// A runtime skips a section that it does not know if its tag is at least this, and otherwise refuses the image.
    pub(super) const FIRST_OPTIONAL: u8 = 0x80;

    /// The byte that starts it.
    pub const fn tag(self) -> u8 {
        match self {
            Section::Lines | Section::Names | Section::Ties => {
                Section::FIRST_OPTIONAL + (self as u8 - Section::Lines as u8)
            }
            _ => self as u8,
        }
    }
}

/// What an image needs of its machine: the contents of [`Section::Machine`].
#[derive(Clone, Copy)]
pub(crate) struct Requirements {
    pub sizes: Sizes,
    /// The bytes of memory that loading used.
    pub used: u64,
    pub entry: u32,
}

impl Requirements {
    pub fn read(section: &mut Reader) -> Option<Requirements> {
        let (dictionary, heap) = (section.varint()?, section.varint()?);
        let sizes = Sizes {
            dictionary,
            heap,
            stack: section.index()?,
            floats: section.index()?,
            returns: section.index()?,
        };
        let needs = Requirements { sizes, used: section.varint()?, entry: section.index()? };
        (needs.used <= dictionary.checked_add(heap)?).then_some(needs)
    }
}

/// An entry of [`Section::Imports`].
pub(crate) struct Import<'a> {
    pub name: &'a [u8],
    pub cells: Arity,
    pub floats: Arity,
}

impl<'a> Import<'a> {
    pub fn read(section: &mut Reader<'a>) -> Option<Import<'a>> {
        let name = section.counted()?;
        let mut arity = || Some(Arity { takes: section.byte()?, leaves: section.byte()? });
        Some(Import { name, cells: arity()?, floats: arity()? })
    }
}

/// An entry of [`Section::Exports`]: a name and the offset of a word.
pub(super) fn export<'a>(section: &mut Reader<'a>) -> Option<(&'a [u8], u32)> {
    Some((section.counted()?, section.index()?))
}

/// An entry of [`Section::Memory`]: the number of zeros since the last, and some bytes.
pub(super) fn segment<'a>(section: &mut Reader<'a>) -> Option<(u64, &'a [u8])> {
    Some((section.varint()?, section.counted()?))
}
