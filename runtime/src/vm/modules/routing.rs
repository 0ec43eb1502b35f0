//! Carries calls, execution tokens and throws from one image to another.

use alloc::vec::Vec;

use super::{Link, Modules, PROGRAM, Unit};
use crate::cell::Cell;
use crate::interpreter::Event;
use crate::machine::{MAX_FRAMES, fixed};
use crate::stop::Fault;
use crate::vm::{RunError, Vm};

impl Vm<'_> {
    /// Answers an event that concerns more than one image. Any other is given back.
    #[inline]
    pub(in crate::vm) fn route(&mut self, event: Event) -> Result<Option<Event>, RunError> {
        if self.modules.units.is_empty() { Ok(Some(event)) } else { self.route_linked(event) }
    }

    fn route_linked(&mut self, event: Event) -> Result<Option<Event>, RunError> {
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
            // The vector of a replaced word leads here.
            #[cfg(feature = "vectored")]
            Event::Compiler(number) => match self.modules.replaced.get(number as usize) {
                Some(&(_, unit, offset)) => self.enter(unit, offset),
                None => return Ok(Some(event)),
            },
            Event::Execute(xt) => {
                let word = |(unit, xt): (usize, _)| Some((unit, units[unit].image.runnable().code.word(xt)?));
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
        let Unit { shift, xt_shift, .. } = self.modules.units[unit];
        for (cell, value) in [(fixed::MODULE_DATA, shift), (fixed::MODULE_TOKENS, xt_shift)] {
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
                // What lies past the image's own code only passes on the call of a replaced word.
                let positions =
                    self.task.positions().filter(|at| at.offset as usize <= image.code().bytes.len());
                let mut uncaught = image.uncaught(code, positions, &mut self.machine);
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
    pub(in crate::vm) fn abandon_modules(&mut self) {
        while !self.modules.callers.is_empty() {
            self.task.abandon();
            self.return_to_caller();
        }
    }
}
