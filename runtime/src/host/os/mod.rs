//! The host of a program that has an operating system under it.

mod clock;
mod console;
mod file;
mod file_calls;
mod lines;
mod process;
mod terminal;

use std::boxed::Box;
use std::io::{self, Read, Write};
use std::path::Path;
use std::vec::Vec;

use self::console::Console;
use self::file::{Mode, Table};
use super::{Grants, Host, HostCall, STDERR, STDIN, STDOUT, serve_bare};
use crate::cell::Cell;
use crate::machine::Machine;
use crate::stop::Stop;

// The error numbers of Linux, for errors that the system did not report itself.
const IO_ERROR: i32 = 5;
const BAD_FILE_ID: i32 = 9;
const NOT_PERMITTED: i32 = 13;
const INVALID: i32 = 22;
const TOO_MANY_FILES: i32 = 24;
const NOT_SEEKABLE: i32 = 29;
const NAME_TOO_LONG: i32 = 36;

/// Serves every host call, for a process or for an embedded machine.
///
/// Output is buffered. It is flushed before the program waits, before it writes to standard error, after
/// each line on a terminal, and when the host is dropped.
pub struct StdHost {
    /// What the program may use.
    pub grants: Grants,
    /// The program's name, and then its arguments.
    pub arguments: Vec<Vec<u8>>,
    console: Console,
    files: Table,
    /// The file id that `emit` and `type` write to.
    output: Cell,
}

impl Default for StdHost {
    /// A host that grants nothing, has empty input, and keeps output for [`StdHost::take_output`].
    fn default() -> StdHost {
        StdHost::with(Console::detached(), Grants::default())
    }
}

impl StdHost {
    /// A host on the standard streams of this process.
    pub fn process(grants: Grants) -> StdHost {
        StdHost::with(Console::of_process(), grants)
    }

    fn with(console: Console, grants: Grants) -> StdHost {
        StdHost { grants, arguments: Vec::new(), console, files: Table::default(), output: STDOUT }
    }

    /// Replaces standard input.
    pub fn set_input(&mut self, input: impl Read + Send + 'static) {
        self.console.set_input(Box::new(input));
    }

    /// Reads the same standard input through a new reader, and gives a terminal back its own mode.
    pub fn renew_input(&mut self, input: impl Read + Send + 'static) {
        self.console.renew_input(Box::new(input));
    }

    /// Replaces standard output. What is still buffered goes to the new one.
    pub fn set_output(&mut self, output: impl Write + Send + 'static) {
        self.console.set_output(Box::new(output));
    }

    /// Replaces standard error, which a default host discards.
    pub fn set_errors(&mut self, errors: impl Write + Send + 'static) {
        self.console.errors = Box::new(errors);
    }

    /// What has been written and not yet flushed: all of it, if the host has no standard output.
    pub fn output(&self) -> &[u8] {
        &self.console.pending
    }

    /// Removes and returns [`StdHost::output`].
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.console.pending)
    }

    /// Whether output since the last call has left a terminal in the middle of a line.
    pub fn take_mid_line(&mut self) -> bool {
        std::mem::take(&mut self.console.mid_line)
    }

    /// Writes as `type` does. A closed pipe gives `Stop::Exit(0)`.
    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.write_to(self.output, bytes).map_err(output_failure)
    }

    /// Flushes standard output and every open file.
    pub fn flush(&mut self) -> Result<(), Stop> {
        let files = self.files.flush();
        self.console.flush().and(files).map_err(output_failure)
    }

    /// Opens a file for reading, whatever the grants, and gives its file id.
    pub fn open(&mut self, path: &Path) -> io::Result<Cell> {
        self.files.open(path, Mode::READ)
    }

    /// Closes a file. The standard streams stay open.
    pub fn close(&mut self, fid: Cell) -> io::Result<()> {
        match fid {
            STDIN | STDERR => Ok(()),
            STDOUT => self.console.flush(),
            _ => self.files.close(fid),
        }
    }

    /// Reads the rest of a file or of standard input, but at most `limit` bytes.
    pub fn read_to_end(&mut self, fid: Cell, limit: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.reader(fid)?.take(limit).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Reads a line of at most `limit` bytes, without its line end; `None` at the end of the file.
    pub fn read_line(&mut self, fid: Cell, limit: usize) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        let found = self.reader(fid)?.line(limit, |part| line.extend_from_slice(part))?;
        Ok(found.then_some(line))
    }

    /// The I/O result that stands for an error: -512 less the system's error number.
    pub fn ior(error: &io::Error) -> Cell {
        let fallback = if error.kind() == io::ErrorKind::InvalidInput { INVALID } else { IO_ERROR };
        -512 - Cell::from(error.raw_os_error().unwrap_or(fallback))
    }

    #[inline]
    fn write_to(&mut self, fid: Cell, bytes: &[u8]) -> io::Result<()> {
        match fid {
            STDOUT => self.console.write(bytes),
            STDERR => self.console.flush().and_then(|()| self.console.errors.write_all(bytes)),
            _ => self.files.file(fid)?.write(bytes),
        }
    }

    fn reader(&mut self, fid: Cell) -> io::Result<&mut dyn lines::Lines> {
        Ok(if fid == STDIN { self.console.lines()? } else { self.files.file(fid)?.reader()? })
    }

    #[inline(never)]
    fn serve(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Stop> {
        match call {
            HostCall::Type => serve_bare(HostCall::Type, machine, |bytes| self.write(bytes)),
            // Every `allot` asks.
            HostCall::Limits => serve_bare(HostCall::Limits, machine, |_| Ok(())),
            _ => self.check_and_serve(call, machine),
        }
    }

    #[inline(never)]
    fn check_and_serve(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Stop> {
        use HostCall::*;
        machine.stack.top(call.signature().cells.takes.into())?;
        let needs = call.needs(machine);
        let granted = self.grants.allow(needs);
        match call {
            Emit | Type | Bye | Quit | Explain | Limits | Capacities | Yield | ParseFloat => {
                serve_bare(call, machine, |bytes| self.write(bytes))
            }
            ReadLine | Read | Write | Flush | Open | Close | Seek | Truncate | Status | OpenDirectory
            | ReadDirectory | Delete | Rename | MakeDirectory => self.file_call(call, granted, machine),
            _ if !granted => Err(needs.refuse(machine)),
            Redirect | Terminal | Key | KeyReady | AtEnd => self.stream_call(call, machine),
            Time => clock::time(machine),
            Date => clock::date(machine),
            Sleep => self.flush().and_then(|()| clock::sleep(machine)),
            Argument => process::argument(&self.arguments, machine),
            Variable => process::variable(machine),
            System => self.flush().and_then(|()| process::system(machine)),
        }
    }
}

impl Host for StdHost {
    #[inline]
    fn call(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Stop> {
        if let (HostCall::Emit, STDOUT, Some(&char)) = (call, self.output, machine.stack.items().last())
            && self.console.buffer(char as u8)
        {
            return Ok(machine.stack.pop().map(drop)?);
        }
        self.serve(call, machine)
    }
}

impl Drop for StdHost {
    fn drop(&mut self) {
        // Whoever cares about a failure has called `flush` already.
        let _ = self.flush();
    }
}

fn error<T>(number: i32) -> io::Result<T> {
    Err(io::Error::from_raw_os_error(number))
}

/// When nobody reads the output any more, the program has nothing left to do.
#[cold]
fn output_failure(error: io::Error) -> Stop {
    if error.kind() == io::ErrorKind::BrokenPipe { Stop::Exit(0) } else { Stop::Throw(StdHost::ior(&error)) }
}
