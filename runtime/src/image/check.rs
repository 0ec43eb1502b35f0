//! Decides whether some bytes are an image that is safe to run.

use super::format::{self, Import, MAGIC, MAX_IMAGE_BYTES, MAX_MEMORY, Requirements, Section, VERSION};
use super::{ImageError, Layout, checksum};
use crate::cell::{CELL_BYTES, Cell, FLOAT_BYTES};
use crate::code::{Flaw, MAX_CODE_BYTES, Mark, Marks, Reader};
use crate::threading::Threading;

pub(super) fn image(bytes: &[u8]) -> Result<Layout, ImageError> {
    let layout = layout(bytes)?;
    let imports = data(&layout, bytes)?;
    #[cfg(feature = "alloc")]
    let marks = &mut alloc::vec![0; layout.section(bytes, Section::Code).len() / Marks::PER_BYTE + 1];
    #[cfg(not(feature = "alloc"))]
    let marks = &mut [0; 256];
    code(&layout, bytes, imports, marks)?;
    Ok(layout)
}

fn malformed(section: Section) -> ImageError {
    ImageError::Section { tag: section.tag() }
}

/// Checks the header and the checksum, and finds the sections.
fn layout(bytes: &[u8]) -> Result<Layout, ImageError> {
    // A later version may lay out the rest differently, so nothing after the version is read before it.
    match bytes.strip_prefix(&MAGIC).ok_or(ImageError::NotAnImage)? {
        &[found, ..] if found != VERSION => return Err(ImageError::Version { found }),
        _ if bytes.len() > MAX_IMAGE_BYTES => return Err(ImageError::TooLarge),
        _ => {}
    }
    let intact = |&(bytes, &sum): &(&[u8], &[u8; 4])| checksum(bytes) == u32::from_le_bytes(sum);
    let (bytes, _) = bytes.split_last_chunk().filter(intact).ok_or(ImageError::Checksum)?;
    let mut file = Reader::at(bytes, MAGIC.len() + 1);
    let Some(&[number, bits]) = file.bytes(2) else { return Err(ImageError::Checksum) };
    let threading = Threading::ALL.iter().find(|&&threading| threading as u8 == number);
    let threading = *threading.ok_or(ImageError::UnknownThreading(number))?;
    let dispatch = threading.dispatch().ok_or(ImageError::Threading(threading))?;
    if u32::from(bits) != Cell::BITS {
        return Err(ImageError::CellWidth { bits });
    }

    let (mut sections, mut last) = ([(0, 0); Section::COUNT], None);
    while let Some(tag) = file.byte() {
        let contents = file.counted().filter(|_| last < Some(tag)).ok_or(ImageError::Section { tag })?;
        last = Some(tag);
        let index = match tag {
            Section::FIRST_OPTIONAL.. => Section::Lines as u8 + (tag - Section::FIRST_OPTIONAL),
            _ if tag < Section::Lines as u8 => tag,
            _ => return Err(ImageError::Section { tag }),
        };
        if let Some(section) = sections.get_mut(usize::from(index)) {
            *section = ((file.position() - contents.len()) as u32, file.position() as u32);
        }
    }
    let (start, end) = sections[Section::Machine as usize];
    let mut machine = Reader::at(bytes.get(..end as usize).unwrap_or_default(), start as usize);
    let needs =
        Requirements::read(&mut machine).filter(|_| machine.is_empty()).ok_or(malformed(Section::Machine))?;
    match needs.sizes.dictionary + needs.sizes.heap {
        ..=MAX_MEMORY => Ok(Layout { threading, dispatch, sections, requirements: needs }),
        bytes => Err(ImageError::Memory { bytes }),
    }
}

/// Checks the form and size of every section but the code, and counts the imports.
fn data(layout: &Layout, bytes: &[u8]) -> Result<usize, ImageError> {
    let entries = |section, entry: &mut dyn FnMut(&mut Reader) -> Option<()>| {
        let (mut reader, mut count) = (Reader::at(layout.section(bytes, section), 0), 0);
        while !reader.is_empty() {
            entry(&mut reader).ok_or(malformed(section))?;
            count += 1;
        }
        Ok(count)
    };
    let mut room = layout.requirements.used;
    entries(Section::Memory, &mut |reader| {
        let (zeros, segment) = format::segment(reader)?;
        room = room.checked_sub(zeros)?.checked_sub(segment.len() as u64)?;
        Some(())
    })?;
    entries(Section::Exports, &mut |reader| format::export(reader).map(drop))?;
    let sizes = &layout.requirements.sizes;
    let floats = if cfg!(feature = "floats") { sizes.floats } else { 0 };
    for (section, size, most) in [
        (Section::Code, 1, MAX_CODE_BYTES),
        (Section::Tokens, 4, usize::MAX),
        (Section::Bodies, CELL_BYTES, usize::MAX),
        (Section::Stack, CELL_BYTES, sizes.stack as usize),
        (Section::Floats, FLOAT_BYTES, floats as usize),
    ] {
        let len = layout.section(bytes, section).len();
        if !len.is_multiple_of(size) || len / size > most {
            return Err(malformed(section));
        }
    }
    entries(Section::Imports, &mut |reader| Import::read(reader).map(drop))
}

/// Verifies the code, and every way into it, for as many windows as the marks need.
fn code(layout: &Layout, bytes: &[u8], imports: usize, bits: &mut [u8]) -> Result<(), ImageError> {
    let code = layout.code(bytes);
    let mut marks = Marks { start: 0, bits };
    loop {
        code.verify(0, imports, &mut marks)?;
        let mut word = |offset: u32| match offset as usize {
            offset if offset < code.bytes.len() && marks.allows(offset, Mark::Word) => Ok(()),
            offset => Err(ImageError::Code { offset, flaw: Flaw::Definition }),
        };
        word(layout.requirements.entry)?;
        let mut exports = Reader::at(layout.section(bytes, Section::Exports), 0);
        while let Some((_, offset)) = format::export(&mut exports) {
            word(offset)?;
        }
        for &entry in layout.section(bytes, Section::Tokens).as_chunks().0 {
            u32::from_le_bytes(entry).checked_sub(1).map_or(Ok(()), &mut word)?;
        }
        marks.start += marks.bits.len() * Marks::PER_BYTE;
        if marks.start >= code.bytes.len() {
            return Ok(());
        }
        marks.bits.fill(0);
    }
}

/// Verifies an image with marks of this many bytes, as a runtime without an allocator does.
#[cfg(feature = "alloc")]
pub fn verify_in_windows(bytes: &[u8], marks: core::num::NonZeroUsize) -> Result<(), ImageError> {
    let layout = layout(bytes)?;
    code(&layout, bytes, data(&layout, bytes)?, &mut alloc::vec![0; marks.get()])
}
