//! The calls on files and on the process, between the stack and the table of streams.

use std::fs;
use std::path::PathBuf;

use super::constants::END;
use super::errno::{self, CLOSED_OUTPUT, EACCES, ENAMETOOLONG, Errno, number};
use super::{StdHost, clock, system};
use crate::cell::{Cell, flag};
use crate::host::bare::charge;
use crate::host::{HostCall, STDIN, STDOUT, serve_bare};
use crate::machine::{Machine, Memory};
use crate::stop::{Fault, Stop};

/// A path of this many bytes is refused, as Linux refuses it.
const MAX_PATH: Cell = 4096;

/// Why a call has no results.
enum Failure {
    Io(Errno),
    Stop(Stop),
}

impl From<Errno> for Failure {
    fn from(errno: Errno) -> Failure {
        Failure::Io(errno)
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::Stop(fault.into())
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Failure::Stop(stop)
    }
}

impl StdHost {
    /// Serves any call. If its last result is an ior, a failure gives that and zeros. Otherwise a failure throws.
    #[inline(never)]
    pub(super) fn check_and_serve(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Stop> {
        let (arity, gives_ior) = (call.signature().cells, call.gives_ior());
        machine.stack.top(arity.takes.into())?;
        let below = machine.stack.depth() - usize::from(arity.takes);
        let outcome = match call.needs(machine) {
            needs if self.grants.allow(needs) || self.is_on_lent_file(call, machine) => {
                self.attempt(call, machine)
            }
            _ if gives_ior => Err(Failure::Io(EACCES)),
            needs => return Err(needs.refuse(machine)),
        };
        match outcome {
            Ok(()) if gives_ior => Ok(machine.stack.push(0)?),
            Ok(()) => Ok(()),
            Err(Failure::Io(errno)) if gives_ior && errno != CLOSED_OUTPUT => {
                machine.stack.set_depth(below);
                (1..arity.leaves).try_for_each(|_| machine.stack.push(0))?;
                Ok(machine.stack.push(errno::ior(errno))?)
            }
            Err(Failure::Io(errno)) => Err(errno::stop(errno)),
            Err(Failure::Stop(stop)) => Err(stop),
        }
    }

    fn is_on_lent_file(&self, call: HostCall, machine: &Machine) -> bool {
        use HostCall::*;
        matches!(call, ReadLine | Read | Key | KeyReady | AtEnd | Flush | Close | Seek)
            && machine.stack.items().last() >= Some(&super::table::FIRST_LENT_FID)
    }

    /// Does the work of a call, and pushes all of its results but an ior.
    #[inline]
    fn attempt(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Failure> {
        use HostCall::*;
        let (Machine { stack, memory, .. }, table) = (&mut *machine, &mut self.table);
        let mut moved = 0;
        match call {
            Emit | Type | Bye | Quit | Explain | Limits | Capacities | Yield | ParseFloat => {
                serve_bare(call, machine, |bytes| self.write(bytes))?;
            }
            Redirect => match stack.pop()? {
                ..0 => stack.push(self.output)?,
                fid => stack.push(std::mem::replace(&mut self.output, fid))?,
            },
            Terminal => match stack.pop()? {
                fid @ (STDIN | STDOUT) if table.standard(fid).device.is_inherited() => {
                    stack.give(system::terminal_size(fid).unwrap_or_default())?;
                }
                _ => stack.give([0, 0])?,
            },
            ReadLine => {
                let [address, room, fid] = stack.take()?;
                let line = memory.bytes_mut(address, room)?;
                let length = table.reader(fid, false)?.read_line(line)?;
                moved = if length == END { 0 } else { length };
                stack.give([moved as Cell, flag(length != END)])?;
            }
            Read => {
                let [address, room, fid] = stack.take()?;
                let bytes = memory.bytes_mut(address, room)?;
                moved = table.reader(fid, false)?.read(bytes)?;
                stack.push(moved as Cell)?;
            }
            Key => match table.reader(stack.pop()?, true)?.read_byte()? {
                END => stack.push(-1)?,
                byte => stack.push(byte as Cell)?,
            },
            KeyReady | AtEnd => {
                let fid = stack.pop()?;
                stack.push(flag(if call == AtEnd {
                    table.is_at_end(fid)?
                } else {
                    table.has_key(fid)?
                }))?;
            }
            Write => {
                let [address, len, fid] = stack.take()?;
                table.write_file(fid, memory.bytes(address, len)?)?;
                moved = len as usize;
            }
            Flush => table.stream(stack.pop()?)?.flush()?,
            Open => {
                let [address, len, mode] = stack.take()?;
                stack.push(table.open(&path(memory, address, len)?, mode)?)?;
            }
            Close => table.close(stack.pop()?)?,
            Seek => {
                let [offset, origin, fid] = stack.take()?;
                stack.push(table.seek(fid, offset, origin)?)?;
            }
            Truncate => {
                let [size, fid] = stack.take()?;
                table.truncate(fid, size)?;
            }
            Status => {
                let [address, len] = stack.take()?;
                let [reads, writes] = system::permissions(&path(memory, address, len)?)?;
                stack.push([[1, 4], [0, 2]][usize::from(reads)][usize::from(writes)])?;
            }
            OpenDirectory => {
                let [address, len] = stack.take()?;
                stack.push(table.open_directory(&path(memory, address, len)?)?)?;
            }
            ReadDirectory => {
                let [address, room, fid] = stack.take()?;
                let name = table.next_name(fid)?;
                let len = copy_out(name.as_ref().map(|name| name.as_encoded_bytes()), memory, address, room)?;
                stack.give([len.min(room).max(0), flag(name.is_some())])?;
            }
            Delete => {
                let [address, len] = stack.take()?;
                fs::remove_file(path(memory, address, len)?).map_err(number)?;
            }
            Rename => {
                let [old, old_len, new, new_len] = stack.take()?;
                fs::rename(path(memory, old, old_len)?, path(memory, new, new_len)?).map_err(number)?;
            }
            MakeDirectory => {
                let [address, len, permissions] = stack.take()?;
                system::make_directory(&path(memory, address, len)?, permissions)?;
            }
            Time => clock::time(machine)?,
            Date => clock::date(machine)?,
            Sleep => {
                table.flush_all(false)?;
                clock::sleep(machine)?;
            }
            Argument => {
                let [address, room, index] = stack.take()?;
                let text = usize::try_from(index).ok().and_then(|index| self.arguments.get(index));
                stack.push(copy_out(text.map(|text| &text[..]), memory, address, room)?)?;
            }
            Variable => {
                let [address, room, name, name_len] = stack.take()?;
                let name = memory.bytes(name, name_len)?;
                let found = std::env::vars_os().find(|(key, _)| key.as_encoded_bytes() == name);
                let value = found.as_ref().map(|(_, value)| value.as_encoded_bytes());
                stack.push(copy_out(value, memory, address, room)?)?;
            }
            System => {
                let [address, len] = stack.take()?;
                let command = memory.bytes(address, len)?;
                table.hand_over(false)?;
                stack.push(system::run_command(command)?)?;
                moved = command.len();
            }
            OpenPipe => {
                let [address, len, method] = stack.take()?;
                let command = memory.bytes(address, len)?;
                table.hand_over(false)?;
                stack.push(table.open_pipe(command, method)?)?;
                moved = command.len();
            }
            ClosePipe => {
                let fid = stack.pop()?;
                stack.push(table.close_pipe(fid)?)?;
            }
        }
        charge(machine, moved);
        Ok(())
    }
}

fn path(memory: &Memory, address: Cell, len: Cell) -> Result<PathBuf, Failure> {
    let name = memory.bytes(address, len)?;
    if len < MAX_PATH { Ok(system::os_string(name).into()) } else { Err(ENAMETOOLONG.into()) }
}

/// Copies as much of a text as fits, and gives its whole length, or -1 if there is none.
fn copy_out(text: Option<&[u8]>, memory: &mut Memory, address: Cell, room: Cell) -> Result<Cell, Fault> {
    let Some(text) = text else { return Ok(-1) };
    memory.bytes_mut(address, room)?.iter_mut().zip(text).for_each(|(to, from)| *to = *from);
    Ok(text.len() as Cell)
}
