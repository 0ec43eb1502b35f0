//! Turns positions in the code into a backtrace. Nothing depends on this section being right, so it is
//! read only after a throw, and a malformed one just gives no backtrace.

use alloc::vec::Vec;

use super::{Image, Section};
use crate::cell::Cell;
use crate::code::Reader;
use crate::interpreter::Position;
use crate::machine::{Frame, MAX_FRAMES, Machine};
use crate::uncaught::Uncaught;

/// The most of a name that a backtrace repeats.
const MAX_NAME: usize = 4096;

/// A site's number is its index plus one, and zero stands for none.
#[derive(Default)]
pub struct Lines<'a> {
    names: Vec<&'a str>,
    /// Each with the number of the site that it was inlined into.
    sites: Vec<(Frame, u32)>,
    /// Each position at which the site changes.
    changes: Vec<(Position, u32)>,
}

impl<'a> Lines<'a> {
    fn read(section: &mut Reader<'a>) -> Option<Lines<'a>> {
        let mut lines = Lines::default();
        for _ in 0..section.index()? {
            let name = str::from_utf8(section.counted()?).ok()?;
            lines.names.push(&name[..name.floor_char_boundary(MAX_NAME)]);
        }
        for _ in 0..section.index()? {
            let frame = Frame { word: section.index()?, file: section.index()?, line: section.index()? };
            lines.sites.push((frame, section.index()?));
        }
        let mut offset = 0u32;
        while !section.is_empty() {
            let step = section.varint()?;
            offset = offset.checked_add((step >> 3).try_into().ok()?)?;
            lines.changes.push((Position { offset, part: step as u8 & 7 }, section.index()?));
        }
        Some(lines)
    }

    /// The line at a position, and those that it was inlined into.
    pub fn frames(&self, position: Position) -> impl Iterator<Item = Frame> {
        let site = |number: u32| self.sites.get(number.checked_sub(1)? as usize);
        let change = self.changes[..self.changes.partition_point(|&(start, _)| start <= position)].last();
        let innermost = change.and_then(|&(_, number)| site(number));
        core::iter::successors(innermost, move |&&(_, caller)| site(caller)).map(|&(frame, _)| frame)
    }

    /// The name of a frame's word or file.
    pub fn name(&self, index: u32) -> &'a str {
        self.names.get(index as usize).unwrap_or(&"?")
    }
}

impl Image<'_> {
    /// The line table, for listings.
    #[doc(hidden)]
    pub fn lines(&self) -> Lines<'_> {
        Lines::read(&mut Reader::at(self.section(Section::Lines), 0)).unwrap_or_default()
    }

    /// The report of a throw that left words at these positions.
    pub(crate) fn uncaught(
        &self,
        code: Cell,
        positions: impl Iterator<Item = Position>,
        machine: &mut Machine,
    ) -> Uncaught {
        let lines = self.lines();
        // Beyond the file's code lie only the stand-ins for replaced words.
        let positions = positions.filter(|position| position.offset as usize <= self.code().bytes.len());
        for frame in positions.flat_map(|position| lines.frames(position)).take(MAX_FRAMES) {
            machine.unwinding.leave(frame);
        }
        Uncaught::take(code, machine, |frame| (lines.name(frame.word), lines.name(frame.file)))
    }
}
