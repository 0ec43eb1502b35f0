//! What a host needs of Unix, and the standard library does not offer. `c/devices.c` and `c/signals.c` do the same
//! for native executables.

mod signals;
mod terminal;

use core::mem::{ManuallyDrop, zeroed};
use std::boxed::Box;
use std::ffi::{CString, OsString};
use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::os::fd::{FromRawFd, IntoRawFd, OwnedFd};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::DirBuilderExt;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};

pub use self::signals::{Guard, guard_output, set_key_mode};
pub use self::terminal::{input_ready, remember_mode, terminal_size};
use super::errno::{EINVAL, Io, number};
use crate::cell::Cell;

fn checked(result: libc::c_int) -> Io<Cell> {
    if result < 0 { Err(number(io::Error::last_os_error())) } else { Ok(result.into()) }
}

fn standard(fid: Cell) -> ManuallyDrop<File> {
    // SAFETY: the three standard descriptors are open for the whole of a Rust program, and this never closes one.
    ManuallyDrop::new(unsafe { File::from_raw_fd(fid as i32) })
}

/// Standard output or standard error, without the standard library's buffer.
pub fn output(fid: Cell) -> Box<dyn Write + Send> {
    Box::new(&mut **Box::leak(Box::new(standard(fid))))
}

pub fn seek_input(to: SeekFrom) -> Io<Cell> {
    standard(0).seek(to).map(|position| position as Cell).map_err(number)
}

/// Closes a file. Dropping it would lose the error of a write that the system had put off.
pub fn close(file: File) -> Io<()> {
    // SAFETY: the descriptor is ours, and is closed once.
    checked(unsafe { libc::close(file.into_raw_fd()) }).map(drop)
}

pub fn os_string(bytes: &[u8]) -> OsString {
    OsString::from_vec(bytes.to_vec())
}

/// Whether a file that exists may be read, and whether it may be written.
pub fn permissions(path: &Path) -> Io<[bool; 2]> {
    fs::metadata(path).map_err(number)?;
    let path = CString::new(path.as_os_str().as_encoded_bytes()).map_err(|_| EINVAL)?;
    // SAFETY: the path is a C string that outlives the call.
    Ok([libc::R_OK, libc::W_OK].map(|use_| unsafe { libc::access(path.as_ptr(), use_) } == 0))
}

pub fn make_directory(path: &Path, permissions: Cell) -> Io<()> {
    fs::DirBuilder::new().mode(permissions as u32).create(path).map_err(number)
}

/// Runs a shell command. Meanwhile Ctrl-C goes to the command alone.
pub fn run_command(command: &[u8]) -> Io<Cell> {
    let command = CString::new(command).map_err(|_| EINVAL)?;
    // SAFETY: the command is a C string that outlives the call.
    checked(unsafe { libc::system(command.as_ptr()) })
}

pub fn shell(command: &[u8]) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.arg("-c").arg(os_string(command));
    shell
}

/// Our end of the one pipe that a command has.
pub fn take_pipe(child: &mut Child) -> Option<File> {
    child.stdout.take().map(OwnedFd::from).or_else(|| child.stdin.take().map(OwnedFd::from)).map(File::from)
}

/// A status as `system` gives it.
pub fn status(status: ExitStatus) -> Cell {
    status.into_raw().into()
}

/// Microseconds in the program and in the system.
pub fn processor_time() -> [Cell; 2] {
    // SAFETY: zeros are a valid `rusage`, and `getrusage` writes only to it.
    let usage = unsafe {
        let mut usage = zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    [usage.ru_utime, usage.ru_stime].map(|time| time.tv_sec as Cell * 1_000_000 + time.tv_usec as Cell)
}

/// Second, minute, hour, day, month and year in the local zone.
pub fn calendar(seconds: Cell) -> [Cell; 6] {
    // SAFETY: zeros are a valid `tm`, and `localtime_r` writes only to it.
    let time = unsafe {
        let mut time: libc::tm = zeroed();
        libc::localtime_r(&(seconds as _), &mut time);
        time
    };
    [time.tm_sec, time.tm_min, time.tm_hour, time.tm_mday, time.tm_mon + 1, time.tm_year + 1900]
        .map(Cell::from)
}
