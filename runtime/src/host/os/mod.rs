//! The host of a program that has an operating system under it.
//!
//! Native executables have a host in C, and the two share their logic: `build/translate.rs` turns `constants.rs`,
//! `stream.rs` and `files.rs` into C. So those files keep to the part of Rust that it lists, and what they import from the
//! other files here has a twin in `devices.c` or `table.c` of ttc-compiler.

mod calls;
mod clock;
mod constants;
mod device;
mod errno;
mod files;
mod pending;
mod stream;
#[cfg_attr(unix, path = "unix/mod.rs")]
#[cfg_attr(not(unix), path = "portable.rs")]
mod system;
mod table;

use std::boxed::Box;
use std::io::{self, IsTerminal, Read, SeekFrom, Write};
use std::path::Path;
use std::sync::Arc;
use std::vec::Vec;

use self::constants::{CURRENT, END};
use self::device::Device;
use self::errno::{CLOSED_OUTPUT, Errno, Io, error};
use self::stream::Stream;
use self::table::Table;
use super::{Grants, Host, HostCall, STDERR, STDIN, STDOUT, serve_bare};
use crate::cell::Cell;
use crate::machine::Machine;
use crate::stop::Stop;

/// `constants.rs`, `stream.rs` and `files.rs` in C.
#[cfg(feature = "c-source")]
pub const STREAMS_IN_C: [&str; 3] = include!(concat!(env!("OUT_DIR"), "/streams_in_c.rs"));

/// Serves every host call, for a process or for an embedded machine.
///
/// Output is buffered. It is flushed before the program waits, before it writes to standard error, after
/// each line on a terminal, and when the host is dropped.
pub struct StdHost {
    /// What the program may use.
    pub grants: Grants,
    /// The program's name, and then its arguments.
    pub arguments: Vec<Vec<u8>>,
    table: Table,
    /// The file id that `emit` and `type` write to.
    output: Cell,
    /// Why [`StdHost::flush`] lost output, or 0.
    lost: Errno,
}

impl Default for StdHost {
    /// A host that grants nothing, has empty input, and keeps output for [`StdHost::take_output`].
    fn default() -> StdHost {
        let (grants, arguments, table) = Default::default();
        let mut host = StdHost { grants, arguments, table, output: STDOUT, lost: 0 };
        host.attach(STDOUT, Device::Null).keeps_all = true;
        host.attach(STDERR, Device::Null);
        host
    }
}

impl StdHost {
    /// The host of a program that has this process to itself, and runs on this thread. It uses the standard streams,
    /// and handles the signals that would lose output or leave the terminal in key mode.
    pub fn process(grants: Grants) -> StdHost {
        let mut host = StdHost::default();
        host.grants = grants;
        host.attach(STDIN, Device::Input { reader: Box::new(io::stdin()), inherited: true });
        host.attach(STDERR, Device::Output { writer: system::output(STDERR), inherited: true });
        let output = host.attach(STDOUT, Device::Output { writer: system::output(STDOUT), inherited: true });
        output.by_line = io::stdout().is_terminal();
        output.pending.guard = system::guard_output(output.by_line);
        host
    }

    /// Puts a new device behind a standard stream, and forgets what that had buffered.
    fn attach(&mut self, fid: Cell, device: Device) -> &mut Stream {
        let stream = self.table.standard(fid);
        *stream = Stream::default();
        (stream.device, stream.writable, stream.unbuffered) = (device, fid != STDIN, fid == STDERR);
        stream
    }

    /// Replaces standard input.
    pub fn set_input(&mut self, input: impl Read + Send + 'static) {
        self.attach(STDIN, Device::Input { reader: Box::new(input), inherited: false });
    }

    /// Reads the process's standard input through a new reader. A terminal gets its own mode back, now and also if a
    /// signal ends the process while a line editor has changed it.
    pub fn renew_input(&mut self, input: impl Read + Send + 'static) {
        self.attach(STDIN, Device::Input { reader: Box::new(input), inherited: true });
        system::set_key_mode(false);
        system::remember_mode();
    }

    /// Replaces standard output, before anything has been written.
    pub fn set_output(&mut self, output: impl Write + Send + 'static) {
        self.attach(STDOUT, Device::Output { writer: Box::new(output), inherited: false });
    }

    /// Replaces standard error, which a default host discards.
    pub fn set_errors(&mut self, errors: impl Write + Send + 'static) {
        self.attach(STDERR, Device::Output { writer: Box::new(errors), inherited: false });
    }

    /// What has been written and not yet flushed: all of it, if the host has no standard output.
    pub fn output(&self) -> &[u8] {
        self.table.standard[STDOUT as usize].pending.bytes()
    }

    /// Removes and returns [`StdHost::output`], unless this is the host of a process.
    pub fn take_output(&mut self) -> Vec<u8> {
        self.table.standard(STDOUT).pending.take()
    }

    /// Whether output since the last call has left a terminal in the middle of a line.
    pub fn take_mid_line(&mut self) -> bool {
        std::mem::take(&mut self.table.standard(STDOUT).mid_line)
    }

    /// Writes as `type` does. A closed pipe gives `Stop::Exit(0)`.
    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        if self.output == STDOUT && self.table.standard(STDOUT).put(bytes) {
            return Ok(());
        }
        self.table.write_file(self.output, bytes).map_err(errno::stop)
    }

    /// Flushes standard output and every open file. [`StdHost::finish`] reports a failure again.
    pub fn flush(&mut self) -> Result<(), Stop> {
        let flushed = self.table.flush_all(false);
        if let Err(errno @ ..CLOSED_OUTPUT) = flushed {
            self.lost = errno;
        }
        flushed.map_err(errno::stop)
    }

    /// Ends the program's input and output: closes its files, gives back input that was read ahead, and restores the
    /// terminal. Dropping the host does the same, but cannot report a failure.
    pub fn finish(&mut self) -> Result<(), Stop> {
        let finished = self.table.hand_over(true);
        errno::outcome(std::mem::take(&mut self.lost)).and(finished).map_err(errno::stop)
    }

    /// Opens a file for reading, whatever the grants, and gives its file id.
    pub fn open(&mut self, path: &Path) -> io::Result<Cell> {
        self.table.open(path, 0).map_err(error)
    }

    /// Gives a file id with which the program can read these bytes, whatever the grants. It is far above the ids of the
    /// files that the program opens.
    pub fn lend(&mut self, bytes: Arc<[u8]>) -> Cell {
        self.table.lend(bytes)
    }

    /// Moves within a file, and gives the new position.
    pub fn seek(&mut self, fid: Cell, to: SeekFrom) -> io::Result<u64> {
        let (offset, origin) = match to {
            SeekFrom::Start(offset) => (offset as Cell, 0),
            SeekFrom::Current(offset) => (offset, CURRENT),
            SeekFrom::End(offset) => (offset, 2),
        };
        self.table.seek(fid, offset, origin).map(|position| position as u64).map_err(error)
    }

    /// Closes a file. The standard streams stay open.
    pub fn close(&mut self, fid: Cell) -> io::Result<()> {
        self.table.close(fid).map_err(error)
    }

    /// Reads the rest of a file or of standard input, but at most `limit` bytes.
    pub fn read_to_end(&mut self, fid: Cell, limit: u64) -> io::Result<Vec<u8>> {
        let stream = self.table.reader(fid, false).map_err(error)?;
        let mut bytes = std::vec![0; (stream.ahead().len() as u64).min(limit) as usize];
        let ahead = stream.read(&mut bytes).map_err(error)?;
        (&mut stream.device).take(limit - ahead as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Reads a line of at most `limit` bytes, without its line end; `None` at the end of the file.
    pub fn read_line(&mut self, fid: Cell, limit: usize) -> io::Result<Option<Vec<u8>>> {
        let (mut line, mut part) = (Vec::new(), [0; 256]);
        let mut read = || -> Io<bool> {
            loop {
                let room = part.len().min(limit - line.len());
                let length @ ..END = self.table.reader(fid, false)?.read_line(&mut part[..room])? else {
                    return Ok(!line.is_empty());
                };
                line.extend_from_slice(&part[..length]);
                if length < part.len() {
                    return Ok(true);
                }
            }
        };
        Ok(read().map_err(error)?.then_some(line))
    }

    /// The I/O result that stands for an error: -512 less the system's error number.
    pub fn ior(error: &io::Error) -> Cell {
        errno::ior(errno::number(error))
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
}

impl Host for StdHost {
    #[inline]
    fn call(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Stop> {
        if let (HostCall::Emit, STDOUT, Some(&char)) = (call, self.output, machine.stack.items().last())
            && self.table.standard(STDOUT).put(&[char as u8])
        {
            return Ok(machine.stack.pop().map(drop)?);
        }
        self.serve(call, machine)
    }
}

impl Drop for StdHost {
    fn drop(&mut self) {
        // Whoever cares about a failure has called `finish` already.
        let _ = self.finish();
    }
}
