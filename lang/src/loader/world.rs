//! The host, as code that runs while loading finds it. A build refuses what the built program could not repeat,
//! and records what it must.

use std::collections::BTreeMap;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::{Access, Host, HostCall, STDOUT, StdHost};
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::stop::Stop;

use super::error::{Error, Outcome, within_limit};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::Place;

/// Serves each call in place of the host, to which it may pass some on.
pub type Filter = fn(&mut StdHost, HostCall, &mut Machine) -> Result<(), Stop>;

const MOVE_IT_LATER: &str = "all before the last definition runs while loading: move this after it, \
    or into a word that is called after it";
/// Moving is no cure for a word that runs as soon as it is read.
const NAME_AN_ENTRY: &str = "a word runs while loading if it uses the compiler, or runs an execution token once a \
    word that does has one: put the work that needs no compiler in a word, and name that with `--entry`";

/// The top-level word that is running while the source loads, and the word that made it run.
#[derive(Clone, Copy)]
pub(super) struct EarlyRun {
    pub running: Place,
    pub cause: Place,
}

impl EarlyRun {
    pub fn mark(self, diagnostic: Diagnostic) -> Diagnostic {
        let EarlyRun { running, cause } = self;
        match () {
            _ if running.line == 0 => diagnostic,
            _ if running == cause => diagnostic.at(running, "this needs the compiler, so it ran at once"),
            _ if cause.line == 0 => diagnostic.at(running, "this ran while loading"),
            _ => diagnostic.at(running, "this ran while loading").at(cause, "before this was read"),
        }
    }
}

#[derive(Default)]
struct Record {
    /// The name of each open file.
    open_files: BTreeMap<Cell, Vec<u8>>,
    has_printed: bool,
}

pub(super) struct World {
    pub host: StdHost,
    pub filter: Option<Filter>,
    /// Whether `environment?` is to answer as gforth, if the user has a flag for that.
    pub as_gforth: Option<bool>,
    /// Only a build has one.
    record: Option<Record>,
}

impl World {
    pub fn new(host: StdHost, building: bool) -> World {
        World { host, filter: None, as_gforth: None, record: building.then(Record::default) }
    }

    pub fn is_building(&self) -> bool {
        self.record.is_some()
    }

    /// Whether calls go straight to the host.
    pub fn is_open(&self) -> bool {
        self.record.is_none() && self.filter.is_none()
    }

    pub fn call(&mut self, call: HostCall, machine: &mut Machine, run: EarlyRun) -> Outcome {
        let (None, Some(record)) = (self.filter, &mut self.record) else {
            return Ok(self.filter.unwrap_or(StdHost::call)(&mut self.host, call, machine)?);
        };
        let arguments = machine.stack.top(call.signature().cells.takes.into())?.to_vec();
        let access = call.needs(machine);
        if !matches!(access, Access::None | Access::Output | Access::Files) {
            let title = format!("{} cannot be used while a program is being built", access.subject());
            let help = if run.running == run.cause { NAME_AN_ENTRY } else { MOVE_IT_LATER };
            return Err(Error::halt(run.mark(Diagnostic::new(title)).help(help)));
        }
        // The builder's terminal is not the program's.
        if call == HostCall::Terminal {
            machine.stack.pop()?;
            return Ok(machine.stack.give([0, 0])?);
        }
        if let (HostCall::Type, &[address, len]) | (HostCall::Write, &[address, len, STDOUT]) =
            (call, &arguments[..])
        {
            within_output_limit(machine.memory.bytes(address, len)?)?;
        }
        self.host.call(call, machine)?;
        match (call, &arguments[..], machine.stack.items()) {
            (HostCall::Open, &[address, len, _], &[.., fid, 0]) => {
                record.open_files.insert(fid, machine.memory.bytes(address, len)?.to_vec());
            }
            (HostCall::Close, [fid], _) => drop(record.open_files.remove(fid)),
            _ => {}
        }
        Ok(())
    }

    /// Checks what a build has printed. The first time that there is any, it gives a note for the builder.
    pub fn check_output(&mut self, run: EarlyRun) -> Outcome<Option<Diagnostic>> {
        let Some(record) = self.record.as_mut().filter(|_| !self.host.output().is_empty()) else {
            return Ok(None);
        };
        within_output_limit(self.host.output())?;
        let title =
            "this printed while the program was loading; the built program will print the same text first";
        Ok((!std::mem::replace(&mut record.has_printed, true)).then(|| run.mark(Diagnostic::new(title))))
    }

    pub fn close(&mut self, fid: Cell) -> std::io::Result<()> {
        self.record.iter_mut().for_each(|record| _ = record.open_files.remove(&fid));
        self.host.close(fid)
    }

    /// The ids and names of the files that a build has left open.
    pub fn take_open_files(&mut self) -> BTreeMap<Cell, Vec<u8>> {
        self.record.take().unwrap_or_default().open_files
    }
}

fn within_output_limit(output: &[u8]) -> Outcome {
    within_limit(output.len(), limits::EARLY_OUTPUT, "bytes printed while building")
}
