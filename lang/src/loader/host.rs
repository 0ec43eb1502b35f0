//! The loader as a running word sees it: the host, with the compiler added and, while building, the world held off.

use std::sync::Arc;

use ttc_runtime::internal::cell::{Cell, flag};
use ttc_runtime::internal::host::{Access, Host, HostCall, STDOUT};
use ttc_runtime::internal::machine::Machine;

use super::Inspector;
use super::input::Origin;
use super::state::{Interpreter, Outcome, State};
use super::words::{self, Kind};
use crate::diagnostic::{Diagnostic, Severity};
use crate::engine::System;
use crate::evaluator::Extensible;
use crate::ir::{Body, WordId, Words};
use crate::limits;

/// What `source-id` gives for the first source. Of the file words, `read-line` takes these.
pub(super) const FIRST_SOURCE_ID: Cell = 0x7000_0000;

const MOVE_IT_LATER: &str = "all before the last definition runs while loading: move this after it, \
    or into a word that is called after it";
/// Moving is no cure for a word that runs as soon as it is read.
const NAME_AN_ENTRY: &str = "a word runs while loading if it uses the compiler, or runs a token once a word that \
    does has one: put the work that needs no compiler in a word, and name that with `--entry`";

impl System for State {
    fn words(&self) -> &Words {
        &self.words
    }

    fn add_word(&mut self, name: Arc<str>, body: Body) -> Option<WordId> {
        Some(self.words.add(name, body))
    }

    fn inspector(&mut self) -> Option<Inspector<'_>> {
        Some(Inspector(self))
    }
}

impl Extensible for State {
    fn words_mut(&mut self) -> &mut Words {
        &mut self.words
    }
}

impl Host for State {
    #[inline]
    fn call(&mut self, call: HostCall, machine: &mut Machine) -> Outcome {
        match call {
            HostCall::ReadLine if self.read_source_line(machine)? => Ok(()),
            _ if self.options.building => self.call_while_building(call, machine),
            _ => self.host.call(call, machine),
        }
    }

    fn import(&mut self, index: u32, _: &mut Machine) -> Outcome {
        let title = format!(
            "`{}` cannot run here, since it is not in this source",
            self.words.imports[index as usize].name
        );
        let help = "host words and the words of modules are there only when the built program runs";
        let diagnostic = Diagnostic::new(title).help(help);
        let diagnostic = if self.options.building { self.ran_early(diagnostic) } else { diagnostic };
        Err(self.fail(-21, diagnostic))
    }

    fn compiler(&mut self, number: u32, machine: &mut Machine) -> Outcome {
        let builtin = words::numbered(number);
        if builtin.kind == Kind::Inline {
            return self.refuse(-14, format!("`{}` cannot be executed, only compiled", builtin.name));
        }
        machine.burn(1)?;
        let mut it = Interpreter { state: self, machine };
        it.run_builtin(number, false)?;
        it.flush().and_then(|()| it.pay_for_parsing())
    }
}

impl State {
    /// Serves `read-line` if its file is a source that is being loaded.
    fn read_source_line(&mut self, machine: &mut Machine) -> Outcome<bool> {
        let &mut [address, room, fid] = machine.stack.top(3)? else { return Ok(false) };
        let origin = u32::try_from(fid.wrapping_sub(FIRST_SOURCE_ID)).map(Origin::File);
        let Some(input) = self.inputs.iter_mut().rfind(|input| Ok(input.origin) == origin) else {
            return Ok(false);
        };
        let line = input.take_line(machine.memory.bytes(address, room)?.len());
        let text = line.as_deref().unwrap_or_default();
        machine.memory.write(address, text)?;
        self.evaluator.trail.store(address, room, machine);
        machine.stack.top(3)?.copy_from_slice(&[text.len() as Cell, flag(line.is_some()), 0]);
        Ok(true)
    }

    /// Refuses what a built program could not repeat, and keeps track of what it must.
    fn call_while_building(&mut self, call: HostCall, machine: &mut Machine) -> Outcome {
        if self.symbols.as_ref().is_some_and(|symbols| symbols.rehearsing) {
            return self.rehearse(call, machine);
        }
        let arguments = machine.stack.top(call.signature().cells.takes.into())?.to_vec();
        match call.needs(machine) {
            Access::None | Access::Output => {}
            Access::Files => self.evaluator.trail.lose_stores(),
            access => {
                let title = format!("{} cannot be used while a program is being built", access.subject());
                let help = if self.running == self.place { NAME_AN_ENTRY } else { MOVE_IT_LATER };
                let diagnostic = self.ran_early(Diagnostic::new(title)).help(help);
                return Err(self.halt(diagnostic));
            }
        }
        // The builder's terminal is not the program's.
        if call == HostCall::Terminal {
            machine.stack.pop()?;
            return Ok(machine.stack.give([0, 0])?);
        }
        if let (HostCall::Type, &[_, len]) | (HostCall::Write, &[_, len, STDOUT]) = (call, &arguments[..]) {
            machine.memory.bytes(arguments[0], len)?;
            self.within_limit(len as usize, limits::EARLY_OUTPUT, "bytes printed while building")?;
        }
        self.host.call(call, machine)?;
        match (call, &arguments[..], machine.stack.items()) {
            (HostCall::Open, &[address, len, _], &[.., fid, 0]) => {
                self.open_files.insert(fid, machine.memory.bytes(address, len)?.to_vec());
            }
            (HostCall::Close, [fid], _) => drop(self.open_files.remove(fid)),
            _ => {}
        }
        self.printed()
    }

    /// While building, tells the builder the first time that there is output.
    pub fn printed(&mut self) -> Outcome {
        if !self.options.building {
            return Ok(());
        }
        if !self.printed_early && !self.host.output().is_empty() {
            self.printed_early = true;
            let title = "this printed while the program was loading; the built program will print the same text first";
            self.remark(Severity::Note, self.ran_early(Diagnostic::new(title)));
        }
        self.within_limit(self.host.output().len(), limits::EARLY_OUTPUT, "bytes printed while building")
    }

    /// Marks the top-level word that is running, and the word that made it run.
    fn ran_early(&self, diagnostic: Diagnostic) -> Diagnostic {
        match (self.running, self.place) {
            (running, _) if running.line == 0 => diagnostic,
            (running, cause) if running == cause => {
                diagnostic.at(running, "this needs the compiler, so it ran at once")
            }
            (running, cause) if cause.line == 0 => diagnostic.at(running, "this ran while loading"),
            (running, cause) => {
                diagnostic.at(running, "this ran while loading").at(cause, "before this was read")
            }
        }
    }
}
