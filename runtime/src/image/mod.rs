//! Images: built programs, as files and ready to run.

mod check;
mod checksum;
mod error;
pub(crate) mod format;
#[cfg(feature = "alloc")]
mod lines;
#[cfg(feature = "modules")]
mod links;
#[cfg(feature = "vectored")]
mod redirect;

#[cfg(feature = "alloc")]
use alloc::{sync::Arc, vec::Vec};
use core::fmt;

#[cfg(feature = "alloc")]
pub use check::verify_in_windows;
pub use checksum::checksum;
pub use error::ImageError;
use format::{Import, Requirements, Section};
#[cfg(feature = "alloc")]
pub use lines::Lines;
#[cfg(feature = "modules")]
pub use links::{Export, Relocation};

use crate::cell::{Cell, FIRST_XT};
use crate::code::{Code, Reader, Table};
use crate::interpreter::{Bound, Dispatch, Runnable};
use crate::threading::Threading;

#[derive(Clone)]
enum Bytes<'a> {
    Borrowed(&'a [u8]),
    #[cfg(feature = "alloc")]
    Shared(Arc<Vec<u8>>),
}

/// A built program that has passed the verifier.
///
/// An image never changes, so any number of [`Vm`](crate::Vm)s, on any threads, can share one. Clones
/// share their code.
#[derive(Clone)]
pub struct Image<'a> {
    bytes: Bytes<'a>,
    layout: Layout,
    #[cfg(feature = "alloc")]
    bound: Arc<Bound>,
}

/// What the header says, and where the sections are.
#[derive(Clone)]
struct Layout {
    threading: Threading,
    dispatch: &'static dyn Dispatch,
    sections: [(u32, u32); Section::COUNT],
    requirements: Requirements,
}

impl Layout {
    #[inline]
    fn section<'b>(&self, bytes: &'b [u8], section: Section) -> &'b [u8] {
        let (start, end) = self.sections[section as usize];
        bytes.get(start as usize..end as usize).unwrap_or_default()
    }

    #[inline]
    fn code<'b>(&self, bytes: &'b [u8]) -> Code<'b> {
        let (table, bytes) = (self.section(bytes, Section::Table), self.section(bytes, Section::Code));
        Code {
            encoding: self.dispatch,
            bytes,
            table: Table { bytes: table, entry_bytes: Table::entry_bytes(bytes.len()) },
        }
    }
}

impl<'a> Image<'a> {
    /// Verifies an image where it lies. A token image also runs there, and needs no allocator.
    pub fn new(bytes: &'a [u8]) -> Result<Image<'a>, ImageError> {
        Ok(Image::bind(check::image(bytes)?, Bytes::Borrowed(bytes)))
    }

    /// Verifies an image, and keeps its bytes.
    #[cfg(feature = "alloc")]
    pub fn from_vec(bytes: Vec<u8>) -> Result<Image<'static>, ImageError> {
        Ok(Image::bind(check::image(&bytes)?, Bytes::Shared(Arc::new(bytes))))
    }

    #[cfg(feature = "alloc")]
    fn bind(layout: Layout, bytes: Bytes<'a>) -> Image<'a> {
        let mut bound = Bound::new();
        layout.dispatch.bind(layout.code(bytes.as_slice()), &mut bound);
        Image { bytes, layout, bound: Arc::new(bound) }
    }

    #[cfg(not(feature = "alloc"))]
    fn bind(layout: Layout, bytes: Bytes<'a>) -> Image<'a> {
        Image { bytes, layout }
    }

    /// How its code is laid out.
    pub fn threading(&self) -> Threading {
        self.layout.threading
    }

    /// The names of the words that [`Vm::call`](crate::Vm::call) can run.
    pub fn exports(&self) -> impl Iterator<Item = &str> {
        self.entries(Section::Exports, format::export).filter_map(|(name, _)| str::from_utf8(name).ok())
    }

    /// Whether it is a module, which a program links to, and not a program itself.
    pub fn is_module(&self) -> bool {
        matches!(self.section(Section::Links), [1..=u8::MAX, ..])
    }

    /// The contents of a section, which are empty if it was left out.
    #[doc(hidden)]
    #[inline]
    pub fn section(&self, section: Section) -> &[u8] {
        self.layout.section(self.bytes.as_slice(), section)
    }

    /// The code as the file holds it, for listings.
    #[doc(hidden)]
    #[inline]
    pub fn code(&self) -> Code<'_> {
        self.layout.code(self.bytes.as_slice())
    }

    /// The offset of the entry, for listings.
    #[doc(hidden)]
    pub fn entry(&self) -> u32 {
        self.layout.requirements.entry
    }

    /// The name of a host word, for listings.
    #[doc(hidden)]
    pub fn import_name(&self, index: usize) -> Option<&str> {
        str::from_utf8(self.imports().nth(index)?.name).ok()
    }

    #[inline]
    pub(crate) fn runnable(&self) -> Runnable<'_> {
        #[cfg(feature = "alloc")]
        let bound = &*self.bound;
        #[cfg(not(feature = "alloc"))]
        let bound = &const { Bound::new() };
        bound.runnable(self.layout.dispatch, self.code(), self.section(Section::Tokens).as_chunks().0)
    }

    pub(crate) fn requirements(&self) -> &Requirements {
        &self.layout.requirements
    }

    fn entries<'s, T>(
        &'s self,
        section: Section,
        read: fn(&mut Reader<'s>) -> Option<T>,
    ) -> impl Iterator<Item = T> {
        let mut section = Reader::at(self.section(section), 0);
        core::iter::from_fn(move || read(&mut section))
    }

    pub(crate) fn imports(&self) -> impl Iterator<Item = Import<'_>> {
        self.entries(Section::Imports, Import::read)
    }

    /// The offset of an exported word. As in source, case does not matter.
    pub(crate) fn export(&self, name: &str) -> Option<u32> {
        let mut exports = self.entries(Section::Exports, format::export);
        exports.find(|(export, _)| export.eq_ignore_ascii_case(name.as_bytes())).map(|(_, word)| word)
    }

    /// The address of an exported tied value. It is not verified, so it is used as any address of the program is.
    #[cfg(feature = "alloc")]
    pub(crate) fn tied_value(&self, name: &str) -> Option<Cell> {
        let mut values = self.entries(Section::Ties, |section| section.counted().zip(section.varint()));
        values.find(|(own, _)| own.eq_ignore_ascii_case(name.as_bytes())).map(|(_, address)| address as Cell)
    }

    /// The parts of memory that are not zero, each with the number of zeros before it.
    pub(crate) fn segments(&self) -> impl Iterator<Item = (u64, &[u8])> {
        self.entries(Section::Memory, format::segment)
    }

    /// The cells or floats that make up a section.
    pub(crate) fn numbers<const BYTES: usize>(&self, section: Section) -> &[[u8; BYTES]] {
        self.section(section).as_chunks().0
    }

    /// The data field of an execution token.
    pub(crate) fn body(&self, xt: Cell) -> Option<Cell> {
        self.runnable().code.word(xt)?;
        Some(
            self.numbers(Section::Bodies)
                .get((xt - FIRST_XT) as usize)
                .map_or(0, |&cell| Cell::from_le_bytes(cell)),
        )
    }
}

impl Bytes<'_> {
    #[inline]
    fn as_slice(&self) -> &[u8] {
        match self {
            Bytes::Borrowed(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Bytes::Shared(bytes) => bytes,
        }
    }
}

impl fmt::Debug for Image<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut image = f.debug_struct("Image");
        image
            .field("threading", &self.threading())
            .field("bytes", &self.bytes.as_slice().len())
            .finish_non_exhaustive()
    }
}
