//! Links modules to a program.
//!
//! Each image keeps its own code and opcode table. A call to another is a run inside the current one, so the
//! handlers know nothing of modules. A module's code holds no address: it adds its data's offsets, and its
//! execution tokens' numbers, to two cells of memory that are set whenever control comes to it.

#[cfg(feature = "vectored")]
mod replacing;
mod routing;

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{HostWords, LoadError, Name};
use crate::cell::{CELL, Cell, FIRST_XT};
use crate::image::format::{Import, Section};
use crate::image::{Image, Relocation};
use crate::interpreter::Runnable;
use crate::machine::{FIRST_ADDRESS, Memory, fixed};
use crate::stop::Fault;

const PROGRAM: usize = 0;

/// An image, and where it has been put.
struct Unit<'a> {
    image: Image<'a>,
    /// What is added to the addresses that it was built with.
    shift: Cell,
    /// What is added to its execution tokens.
    xt_shift: Cell,
    imports: Vec<Link>,
}

#[derive(Clone, Copy)]
enum Link {
    /// The host word with this number.
    Host(u32),
    Word {
        unit: usize,
        offset: u32,
    },
}

/// The program and its modules. It is empty if there are none.
#[derive(Default)]
pub(super) struct Modules<'a> {
    units: Vec<Unit<'a>>,
    /// How many of them others can import from. The rest came later, each to replace a word.
    linked: usize,
    /// The replaced words by name, each with its unit and offset now.
    #[cfg(feature = "vectored")]
    replaced: Vec<(alloc::string::String, usize, u32)>,
    /// The address of each variable of the library.
    shared: BTreeMap<Vec<u8>, Cell>,
    running: usize,
    /// The units that wait for a call to another to end.
    callers: Vec<usize>,
}

impl<'a> Modules<'a> {
    pub fn link(
        program: &Image<'a>,
        images: Vec<Image<'a>>,
        memory: &mut Memory,
        words: &mut HostWords,
    ) -> Result<Modules<'a>, LoadError> {
        if images.is_empty() {
            return words.link(program).map(|()| Modules::default());
        }
        let mut modules = Modules::around(program, Vec::new())?;
        images.into_iter().try_for_each(|image| modules.place(image, Vec::new(), memory))?;
        modules.linked = modules.units.len();
        for unit in 0..modules.linked {
            modules.units[unit].imports = modules.resolve(unit, &modules.units[unit].image, words)?;
        }
        Ok(modules)
    }

    /// A program without modules yet.
    fn around(program: &Image<'a>, imports: Vec<Link>) -> Result<Modules<'a>, LoadError> {
        let links = program.links().ok_or(LoadError::NotLinkable)?;
        let shared = links.shared().map(|(name, address)| (name.into(), address)).collect();
        let units = alloc::vec![Unit { image: program.clone(), shift: 0, xt_shift: 0, imports }];
        Ok(Modules { units, linked: 1, shared, ..Modules::default() })
    }

    /// Gives a module the top of data space, and the next execution tokens.
    fn place(&mut self, image: Image<'a>, imports: Vec<Link>, memory: &mut Memory) -> Result<(), LoadError> {
        let links = image.links().filter(|links| links.is_module).ok_or(LoadError::NotAModule)?;
        let cell = |address| memory.cell(address).map_err(|_| LoadError::NoRoom);
        let (here, size) = (cell(fixed::DP)?.max(FIRST_ADDRESS), image.requirements().used as Cell);
        let end =
            Some(cell(fixed::DATA_SPACE_END)?).filter(|&end| end != 0).unwrap_or(memory.dictionary_end());
        let start = end.saturating_sub(size) & -CELL;
        if start < here {
            let (allowed, short) =
                ((memory.dictionary_end() - FIRST_ADDRESS) as u64, here.abs_diff(start) as _);
            return Err(LoadError::Memory { needed: allowed.saturating_add(short), allowed });
        }
        let xt_shift = self.units.last().map_or(0, |last| last.xt_shift + last.xts());
        let mut copy = || {
            memory.set_cell(fixed::DATA_SPACE_END, start)?;
            memory.fill(start, size, 0)?;
            let mut address = start;
            for (zeros, bytes) in image.segments() {
                memory.write(address + zeros as Cell, bytes)?;
                address += zeros as Cell + bytes.len() as Cell;
            }
            let own = |offset: Cell| (0..=size - CELL).contains(&offset).then(|| start + offset);
            for (offset, relocation) in links.relocations() {
                let address = own(offset).ok_or(Fault::Address)?;
                let added = if relocation == Relocation::Token { xt_shift } else { start - FIRST_ADDRESS };
                memory.set_cell(address, memory.cell(address)?.wrapping_add(added))?;
            }
            // The first image to use a variable of the library provides it.
            for (name, pointer) in links.shared() {
                let (pointer, shared) =
                    (own(pointer.wrapping_sub(FIRST_ADDRESS)).ok_or(Fault::Address)?, name.into());
                let address = *self.shared.entry(shared).or_insert(memory.cell(pointer)?);
                memory.set_cell(pointer, address)?;
            }
            Ok::<(), Fault>(())
        };
        copy().map_err(|_| LoadError::NotAModule)?;
        self.units.push(Unit { image, shift: start - FIRST_ADDRESS, xt_shift, imports });
        Ok(())
    }

    /// Links each import of a unit to the one other image that exports its name, or else to a host word.
    fn resolve(&self, own: usize, image: &Image, words: &mut HostWords) -> Result<Vec<Link>, LoadError> {
        let mut exports = BTreeMap::<_, Vec<_>>::new();
        for (unit, Unit { image, .. }) in
            self.units[..self.linked].iter().enumerate().filter(|&(unit, _)| unit != own)
        {
            for export in image.linkable_exports() {
                exports.entry(export.name.to_ascii_lowercase()).or_default().push((
                    unit,
                    export.word,
                    export.effect,
                ));
            }
        }
        let link = |import: Import| match exports.get(&import.name.to_ascii_lowercase()).map(Vec::as_slice) {
            None => words.link_one(&import).map(Link::Host),
            Some(&[(unit, offset, effect)]) if effect == [import.cells, import.floats] => {
                Ok(Link::Word { unit, offset })
            }
            Some([_]) => Err(LoadError::MismatchedWord(Name::new(import.name))),
            Some(_) => Err(LoadError::AmbiguousWord(Name::new(import.name))),
        };
        image.imports().map(link).collect()
    }

    /// The code that is running, if it is a module's. Every `execute` in it comes to `Vm::route`.
    #[inline]
    pub fn runnable(&self) -> Option<Runnable<'_>> {
        (self.running != PROGRAM).then(|| self.units[self.running].image.runnable().without_xts())
    }

    /// The unit that an execution token belongs to, and the execution token as that unit knows it.
    fn owner(&self, xt: Cell) -> Option<(usize, Cell)> {
        let number = xt.checked_sub(FIRST_XT)?;
        let unit = self.units.partition_point(|unit| unit.xt_shift <= number).checked_sub(1)?;
        Some((unit, xt - self.units[unit].xt_shift))
    }
}

impl Unit<'_> {
    fn xts(&self) -> Cell {
        (self.image.section(Section::Tokens).len() / size_of::<u32>()) as Cell
    }
}
