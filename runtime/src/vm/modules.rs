//! Links modules to a program, and carries calls from one image to another.
//!
//! Each image keeps its own code and token table. A call to another is a run inside the current one, so the
//! handlers know nothing of modules. A module's code holds no address: it adds its data's offsets, and its
//! execution tokens' numbers, to two cells of memory that are set whenever control comes to it.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{HostWords, LoadError, Name, RunError, Vm};
use crate::cell::{CELL_BYTES, Cell, FIRST_XT};
use crate::code::Runnable;
use crate::image::format::Section;
use crate::image::{Image, Relocation};
use crate::interpreter::Event;
use crate::machine::{FIRST_ADDRESS, MAX_FRAMES, Memory, fixed};
use crate::stop::Fault;

const PROGRAM: usize = 0;

/// An image, and where it has been put.
struct Unit<'a> {
    image: Image<'a>,
    /// What is added to the addresses that it was built with.
    shift: Cell,
    /// What is added to its execution tokens.
    first_token: Cell,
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
        let mut modules = Modules::default();
        if images.is_empty() {
            return words.link(program).map(|()| modules);
        }
        let links = program.links().ok_or(LoadError::NotLinkable)?;
        modules.shared = links.shared().map(|(name, address)| (name.into(), address)).collect();
        modules.units.push(Unit { image: program.clone(), shift: 0, first_token: 0, imports: Vec::new() });
        images.into_iter().try_for_each(|image| modules.place(image, memory))?;
        modules.resolve(words).map(|()| modules)
    }

    /// Gives a module the top of data space, and the next execution tokens.
    fn place(&mut self, image: Image<'a>, memory: &mut Memory) -> Result<(), LoadError> {
        let links = image.links().filter(|links| links.is_module).ok_or(LoadError::NotAModule)?;
        let cell = |address| memory.cell(address).map_err(|_| LoadError::NoRoom);
        let (here, size) = (cell(fixed::DP)?.max(FIRST_ADDRESS), image.needs().used as Cell);
        let end =
            Some(cell(fixed::DATA_SPACE_END)?).filter(|&end| end != 0).unwrap_or(memory.dictionary_end());
        let start = end.saturating_sub(size) & -(CELL_BYTES as Cell);
        if start < here {
            let (allowed, short) = ((memory.dictionary_end() - FIRST_ADDRESS) as u64, here.abs_diff(start));
            return Err(LoadError::Memory { needed: allowed.saturating_add(short), allowed });
        }
        let first_token = self.units.last().map_or(0, |last| last.first_token + last.tokens());
        let mut copy = || {
            memory.set_cell(fixed::DATA_SPACE_END, start)?;
            memory.fill(start, size, 0)?;
            let mut address = start;
            for (zeros, bytes) in image.segments() {
                memory.write(address + zeros as Cell, bytes)?;
                address += zeros as Cell + bytes.len() as Cell;
            }
            let own =
                |offset: Cell| (0..=size - CELL_BYTES as Cell).contains(&offset).then(|| start + offset);
            for (offset, relocation) in links.relocations() {
                let address = own(offset).ok_or(Fault::Address)?;
                let added = if relocation == Relocation::Token { first_token } else { start - FIRST_ADDRESS };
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
        self.units.push(Unit { image, shift: start - FIRST_ADDRESS, first_token, imports: Vec::new() });
        Ok(())
    }

    /// Links each import to the one other image that exports its name, or else to a host word.
    fn resolve(&mut self, words: &mut HostWords) -> Result<(), LoadError> {
        let mut exports = BTreeMap::<_, Vec<_>>::new();
        for (unit, Unit { image, .. }) in self.units.iter().enumerate() {
            for export in image.linkable_exports() {
                exports.entry(export.name.to_ascii_lowercase()).or_default().push((
                    unit,
                    export.word,
                    export.effect,
                ));
            }
        }
        for (own, Unit { image, imports, .. }) in self.units.iter_mut().enumerate() {
            for import in image.imports() {
                let exporters = exports.get(&import.name.to_ascii_lowercase()).into_iter().flatten();
                let (mut others, name) =
                    (exporters.filter(|&&(unit, ..)| unit != own), Name::new(import.name));
                imports.push(match (others.next(), others.next()) {
                    (None, _) => Link::Host(words.link_one(&import)?),
                    (Some(_), Some(_)) => return Err(LoadError::AmbiguousWord(name)),
                    (Some(&(unit, offset, effect)), None) if effect == [import.cells, import.floats] => {
                        Link::Word { unit, offset }
                    }
                    (Some(_), None) => return Err(LoadError::MismatchedWord(name)),
                });
            }
        }
        Ok(())
    }

    /// The code that is running, if it is a module's. Every `execute` in it comes to [`Vm::cross`].
    #[inline]
    pub fn runnable(&self) -> Option<Runnable<'_>> {
        (self.running != PROGRAM).then(|| self.units[self.running].image.runnable().without_tokens())
    }

    /// The unit that an execution token belongs to, and the token as that unit knows it.
    fn owner(&self, xt: Cell) -> Option<(usize, Cell)> {
        let number = xt.checked_sub(FIRST_XT)?;
        let unit = self.units.partition_point(|unit| unit.first_token <= number).checked_sub(1)?;
        Some((unit, xt - self.units[unit].first_token))
    }
}

impl Unit<'_> {
    fn tokens(&self) -> Cell {
        (self.image.section(Section::Tokens).len() / size_of::<u32>()) as Cell
    }
}

impl Vm<'_> {
    /// Answers an event that concerns more than one image. Any other is given back.
    #[inline]
    pub(super) fn cross(&mut self, event: Event) -> Result<Option<Event>, RunError> {
        if self.modules.units.is_empty() { Ok(Some(event)) } else { self.cross_linked(event) }
    }

    fn cross_linked(&mut self, event: Event) -> Result<Option<Event>, RunError> {
        let Modules { units, running, callers, .. } = &self.modules;
        let outcome = match event {
            Event::Done if !callers.is_empty() => {
                self.return_to_caller();
                self.task.returned(&mut self.machine)
            }
            Event::Throw(code) => return self.unwind(code).map(|()| None),
            Event::Import(index) => match units[*running].imports[index as usize] {
                Link::Host(number) => return Ok(Some(Event::Import(number))),
                Link::Word { unit, offset } => self.enter(unit, offset),
            },
            Event::Execute(xt) => {
                let word = |(unit, xt): (usize, _)| Some((unit, units[unit].image.runnable().word(xt)?));
                self.modules
                    .owner(xt)
                    .and_then(word)
                    .map_or(Err(Fault::Token), |(unit, offset)| self.enter(unit, offset))
            }
            Event::Body(xt) => {
                let body = |(unit, xt): (usize, _)| match units[unit].image.body(xt)? {
                    0 => Some(0),
                    address => Some(address.wrapping_add(units[unit].shift)),
                };
                self.modules
                    .owner(xt)
                    .and_then(body)
                    .ok_or(Fault::Token)
                    .and_then(|body| self.machine.stack.push(body))
            }
            _ => return Ok(Some(event)),
        };
        if let Err(fault) = outcome {
            self.machine.fault(fault);
            self.task.throw(fault.code());
        }
        Ok(None)
    }

    /// Calls a word, whose offset the verifier has checked in its unit.
    fn enter(&mut self, unit: usize, offset: u32) -> Result<(), Fault> {
        if unit == self.modules.running {
            self.task.call(offset);
        } else {
            self.task.start(offset)?;
            self.modules.callers.push(self.modules.running);
            self.switch_to(unit);
        }
        Ok(())
    }

    fn return_to_caller(&mut self) {
        let caller = self.modules.callers.pop().unwrap_or(PROGRAM);
        self.switch_to(caller);
    }

    fn switch_to(&mut self, unit: usize) {
        self.modules.running = unit;
        let Unit { shift, first_token, .. } = self.modules.units[unit];
        for (cell, value) in [(fixed::MODULE_DATA, shift), (fixed::MODULE_TOKENS, first_token)] {
            // A memory too small for these cells is too small for any module's data.
            let _ = self.machine.memory.set_cell(cell, value);
        }
    }

    /// Takes a throw that its own image does not catch back through the calls between images.
    fn unwind(&mut self, code: Cell) -> Result<(), RunError> {
        let (explanation, mut backtrace) = (self.machine.unwinding.explanation, Vec::new());
        loop {
            let is_last = self.modules.callers.is_empty();
            if is_last || backtrace.len() < MAX_FRAMES {
                let image = &self.modules.units[self.modules.running].image;
                let mut uncaught = image.uncaught(code, self.task.positions(), &mut self.machine);
                backtrace.append(&mut uncaught.backtrace);
                self.machine.unwinding.explanation = explanation;
            }
            if is_last {
                backtrace.truncate(MAX_FRAMES);
                return Err(RunError::Throw(crate::Uncaught { backtrace, ..self.uncaught(code) }));
            }
            self.task.abandon();
            self.return_to_caller();
            if self.task.would_catch() {
                self.task.throw(code);
                return Ok(());
            }
        }
    }

    /// Ends the calls between images that are under way.
    pub(super) fn abandon_modules(&mut self) {
        while !self.modules.callers.is_empty() {
            self.task.abandon();
            self.return_to_caller();
        }
    }
}
