//! What `unix` gives, as far as the standard library can. A terminal is read like a pipe, signals are not caught, and
//! the time is UTC.

use std::boxed::Box;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, SeekFrom, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};

use super::errno::{ESPIPE, Io, number};
use crate::cell::Cell;
use crate::host::STDOUT;

pub enum Guard {}

impl Guard {
    pub fn of(_: &File) -> Option<Guard> {
        None
    }
    pub fn set_start(&self, _: *const u8) {}
    pub fn set_len(&self, _: usize) {}
    pub fn hold(&self) -> usize {
        0
    }
    pub fn signal_waits(&self) -> bool {
        false
    }
    pub fn release(&self) {}
}

pub fn guard_output(_on_terminal: bool) -> Option<Guard> {
    None
}

pub fn remember_mode() {}

pub fn set_key_mode(_on: bool) {}

pub fn input_ready() -> bool {
    true
}

pub fn terminal_size(_fid: Cell) -> Option<[Cell; 2]> {
    None
}

pub fn output(fid: Cell) -> Box<dyn Write + Send> {
    if fid == STDOUT { Box::new(io::stdout()) } else { Box::new(io::stderr()) }
}

pub fn seek_input(_: SeekFrom) -> Io<Cell> {
    Err(ESPIPE)
}

pub fn close(_: File) -> Io<()> {
    Ok(())
}

pub fn os_string(bytes: &[u8]) -> OsString {
    std::string::String::from_utf8_lossy(bytes).into_owned().into()
}

pub fn permissions(path: &Path) -> Io<[bool; 2]> {
    Ok([true, !fs::metadata(path).map_err(number)?.permissions().readonly()])
}

pub fn make_directory(path: &Path, _permissions: Cell) -> Io<()> {
    fs::create_dir(path).map_err(number)
}

pub fn run_command(command: &[u8]) -> Io<Cell> {
    shell(command).status().map(status).map_err(number)
}

pub fn shell(command: &[u8]) -> Command {
    let mut shell = Command::new("cmd");
    shell.arg("/c").arg(os_string(command));
    shell
}

#[cfg(windows)]
pub fn take_pipe(child: &mut Child) -> Option<File> {
    use std::os::windows::io::OwnedHandle;
    child
        .stdout
        .take()
        .map(OwnedHandle::from)
        .or_else(|| child.stdin.take().map(OwnedHandle::from))
        .map(File::from)
}

#[cfg(not(windows))]
pub fn take_pipe(_: &mut Child) -> Option<File> {
    None
}

pub fn status(status: ExitStatus) -> Cell {
    status.code().unwrap_or(-1).into()
}

pub fn processor_time() -> [Cell; 2] {
    static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    [START.get_or_init(std::time::Instant::now).elapsed().as_micros() as Cell, 0]
}

pub fn calendar(seconds: Cell) -> [Cell; 6] {
    let (mut day, mut month, mut year) = (seconds / 86_400, 0, 1970);
    loop {
        let leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let length = [31, 28 + Cell::from(leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month as usize];
        if day < length {
            return [seconds % 60, seconds / 60 % 60, seconds / 3600 % 24, day + 1, month + 1, year];
        }
        (day, month, year) = (day - length, (month + 1) % 12, year + Cell::from(month == 11));
    }
}
