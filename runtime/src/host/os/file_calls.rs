//! The calls on files and streams, between the stack and the file table.

use std::fs;
use std::io::{self, SeekFrom};
use std::path::{Path, PathBuf};

use super::file::Mode;
use super::process::{copy_out, os_string};
use super::{INVALID, NAME_TOO_LONG, NOT_PERMITTED, StdHost, error, output_failure};
use crate::cell::{Cell, flag};
use crate::host::bare::charge;
use crate::host::{HostCall, STDERR, STDIN, STDOUT};
use crate::machine::{Machine, Memory};
use crate::stop::{Fault, Stop};

/// No system takes a longer path, so none is copied.
const MAX_PATH: Cell = 1 << 16;

/// Why a call has no results: it gives an ior, or it throws.
enum Failure {
    Io(io::Error),
    Stop(Stop),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Io(error)
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::Stop(fault.into())
    }
}

impl StdHost {
    /// Serves a call whose last result is an ior. When it fails, its other results are zero.
    pub(super) fn file_call(
        &mut self,
        call: HostCall,
        granted: bool,
        machine: &mut Machine,
    ) -> Result<(), Stop> {
        let arity = call.signature().cells;
        let below = machine.stack.depth() - usize::from(arity.takes);
        let on_console = machine.stack.items().last().is_some_and(|fid| (STDIN..=STDERR).contains(fid));
        let outcome =
            if granted { self.attempt(call, machine) } else { error(NOT_PERMITTED).map_err(Failure::Io) };
        let ior = match outcome {
            Ok(()) => 0,
            Err(Failure::Stop(stop)) => return Err(stop),
            Err(Failure::Io(error)) if on_console && error.kind() == io::ErrorKind::BrokenPipe => {
                return Err(output_failure(error));
            }
            Err(Failure::Io(error)) => {
                machine.stack.set_depth(below);
                (1..arity.leaves).try_for_each(|_| machine.stack.push(0))?;
                StdHost::ior(&error)
            }
        };
        Ok(machine.stack.push(ior)?)
    }

    /// Does the work of a call, and pushes all of its results but the ior.
    fn attempt(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Failure> {
        let Machine { stack, memory, .. } = machine;
        let mut moved = 0;
        match call {
            HostCall::ReadLine => {
                let [address, room, fid] = stack.take()?;
                let line = memory.bytes_mut(address, room)?;
                let found = self.reader(fid)?.line(line.len(), |part| {
                    line[moved..moved + part.len()].copy_from_slice(part);
                    moved += part.len();
                })?;
                stack.give([moved as Cell, flag(found)])?;
            }
            HostCall::Read => {
                let [address, room, fid] = stack.take()?;
                let bytes = memory.bytes_mut(address, room)?;
                moved = self.reader(fid)?.fill(bytes)?;
                stack.push(moved as Cell)?;
            }
            HostCall::Write => {
                let [address, len, fid] = stack.take()?;
                self.write_to(fid, memory.bytes(address, len)?)?;
                moved = len as usize;
            }
            HostCall::Flush => match stack.pop()? {
                STDIN => {}
                STDOUT => self.console.flush()?,
                STDERR => self.console.errors.flush()?,
                fid => self.files.file(fid)?.flush()?,
            },
            HostCall::Open => {
                let [address, len, mode] = stack.take()?;
                stack.push(self.files.open(&path(memory, address, len)?, Mode::of(mode)?)?)?;
            }
            HostCall::Close => self.close(stack.pop()?)?,
            HostCall::Seek => {
                let [offset, origin, fid] = stack.take()?;
                let to = match origin {
                    0 => SeekFrom::Start(offset as u64),
                    1 => SeekFrom::Current(offset),
                    2 => SeekFrom::End(offset),
                    _ => error(INVALID)?,
                };
                stack.push(self.files.seek(fid, to)? as Cell)?;
            }
            HostCall::Truncate => {
                let [size, fid] = stack.take()?;
                self.files.file(fid)?.truncate(size as u64)?;
            }
            HostCall::Status => {
                let [address, len] = stack.take()?;
                stack.push(status(&path(memory, address, len)?)?)?;
            }
            HostCall::OpenDirectory => {
                let [address, len] = stack.take()?;
                stack.push(self.files.open_directory(&path(memory, address, len)?)?)?;
            }
            HostCall::ReadDirectory => {
                let [address, room, fid] = stack.take()?;
                let name = self.files.next_name(fid)?;
                let len = copy_out(name.as_ref().map(|name| name.as_encoded_bytes()), memory, address, room)?;
                stack.give([len.min(room).max(0), flag(name.is_some())])?;
            }
            HostCall::Delete => {
                let [address, len] = stack.take()?;
                fs::remove_file(path(memory, address, len)?)?;
            }
            HostCall::Rename => {
                let [old, old_len, new, new_len] = stack.take()?;
                fs::rename(path(memory, old, old_len)?, path(memory, new, new_len)?)?;
            }
            HostCall::MakeDirectory => {
                let [address, len, _permissions] = stack.take()?;
                let builder = &mut fs::DirBuilder::new();
                #[cfg(unix)]
                std::os::unix::fs::DirBuilderExt::mode(builder, _permissions as u32);
                builder.create(path(memory, address, len)?)?;
            }
            _ => error(INVALID)?,
        }
        charge(machine, moved);
        Ok(())
    }

    /// Serves a call that takes a file id and gives no ior: it throws one instead.
    pub(super) fn stream_call(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Stop> {
        let fid = machine.stack.pop()?;
        if call == HostCall::Terminal {
            return Ok(machine.stack.give(self.console.size(fid).unwrap_or_default())?);
        }
        let answer = self.ask(call, fid).map_err(output_failure)?;
        Ok(machine.stack.push(answer)?)
    }

    fn ask(&mut self, call: HostCall, fid: Cell) -> io::Result<Cell> {
        Ok(match (call, fid) {
            (HostCall::Redirect, ..0) => self.output,
            (HostCall::Redirect, _) => std::mem::replace(&mut self.output, fid),
            (HostCall::Key, STDIN) => self.console.keys()?.byte()?.map_or(-1, Cell::from),
            (HostCall::Key, _) => self.reader(fid)?.byte()?.map_or(-1, Cell::from),
            (HostCall::KeyReady, STDIN) => flag(self.console.key_ready()?),
            (HostCall::KeyReady, _) => flag(!self.files.file(fid)?.at_end()),
            (_, STDIN) => flag(self.console.at_end()),
            (_, STDOUT | STDERR) => flag(false),
            _ => flag(self.files.file(fid)?.at_end()),
        })
    }
}

fn path(memory: &Memory, address: Cell, len: Cell) -> Result<PathBuf, Failure> {
    let name = memory.bytes(address, len)?;
    Ok(if len > MAX_PATH { error(NAME_TOO_LONG)? } else { os_string(name).into() })
}

/// The result of `file-status`.
#[cfg(unix)]
fn status(path: &Path) -> io::Result<Cell> {
    fs::metadata(path)?;
    let path = std::ffi::CString::new(path.as_os_str().as_encoded_bytes())?;
    // SAFETY: the path is a C string that outlives the call.
    let may = |use_| unsafe { libc::access(path.as_ptr(), use_) } == 0;
    Ok(match (may(libc::R_OK), may(libc::W_OK)) {
        (true, true) => 2,
        (true, false) => 0,
        (false, true) => 4,
        (false, false) => 1,
    })
}

#[cfg(not(unix))]
fn status(path: &Path) -> io::Result<Cell> {
    Ok(if fs::metadata(path)?.permissions().readonly() { 0 } else { 2 })
}
