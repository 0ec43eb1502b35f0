//! Arguments, the environment and shell commands.

use std::ffi::OsString;
use std::process::{Command, ExitStatus};
use std::vec::Vec;

use super::StdHost;
use crate::cell::Cell;
use crate::host::bare::charge;
use crate::machine::{Machine, Memory};
use crate::stop::{Fault, Stop};

/// `(argument)`.
pub fn argument(arguments: &[Vec<u8>], machine: &mut Machine) -> Result<(), Stop> {
    let [address, room, index] = machine.stack.take()?;
    let text = usize::try_from(index).ok().and_then(|index| arguments.get(index));
    let len = copy_out(text.map(Vec::as_slice), &mut machine.memory, address, room)?;
    Ok(machine.stack.push(len)?)
}

/// `(getenv)`.
pub fn variable(machine: &mut Machine) -> Result<(), Stop> {
    let [address, room, name, name_len] = machine.stack.take()?;
    let name = machine.memory.bytes(name, name_len)?;
    let value = std::env::vars_os().find(|(key, _)| key.as_encoded_bytes() == name).map(|(_, value)| value);
    let len =
        copy_out(value.as_ref().map(|value| value.as_encoded_bytes()), &mut machine.memory, address, room)?;
    Ok(machine.stack.push(len)?)
}

/// `(system)`.
pub fn system(machine: &mut Machine) -> Result<(), Stop> {
    let [address, len] = machine.stack.take()?;
    let (shell, option) = if cfg!(windows) { ("cmd", "/c") } else { ("/bin/sh", "-c") };
    let status = Command::new(shell).arg(option).arg(os_string(machine.memory.bytes(address, len)?)).status();
    charge(machine, len as usize);
    Ok(machine.stack.push(wait_status(status.map_err(|error| Stop::Throw(StdHost::ior(&error)))?))?)
}

/// Copies as much of a text as fits, and gives its whole length, or -1 if there is none.
pub fn copy_out(text: Option<&[u8]>, memory: &mut Memory, address: Cell, room: Cell) -> Result<Cell, Fault> {
    let Some(text) = text else { return Ok(-1) };
    memory.bytes_mut(address, room)?.iter_mut().zip(text).for_each(|(to, from)| *to = *from);
    Ok(text.len() as Cell)
}

#[cfg(unix)]
pub fn os_string(bytes: &[u8]) -> OsString {
    std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec())
}

#[cfg(not(unix))]
pub fn os_string(bytes: &[u8]) -> OsString {
    std::string::String::from_utf8_lossy(bytes).into_owned().into()
}

#[cfg(unix)]
fn wait_status(status: ExitStatus) -> Cell {
    std::os::unix::process::ExitStatusExt::into_raw(status).into()
}

#[cfg(not(unix))]
fn wait_status(status: ExitStatus) -> Cell {
    status.code().unwrap_or(-1).into()
}
