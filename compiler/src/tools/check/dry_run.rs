//! A host that only pretends to change the world, so that a program can be loaded just to be checked.

use std::path::Path;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::{Host, HostCall, StdHost};
use ttc_runtime::internal::machine::Machine;

use ttc_runtime::internal::stop::Stop;

/// The bit of an `(open)` mode that creates or empties the file.
const CREATES: Cell = 8;

const EMPTY_FILE: &str = if cfg!(windows) { "NUL" } else { "/dev/null" };

/// Serves a call. Files are opened only for reading, and each change succeeds without happening.
pub fn serve(host: &mut StdHost, call: HostCall, machine: &mut Machine) -> Result<(), Stop> {
    use HostCall::*;
    let cells = call.signature().cells;
    machine.stack.top(cells.takes.into())?;
    match call {
        _ if !host.grants.allow(call.needs(machine)) => host.call(call, machine),
        Open | OpenPipe => {
            let [address, len, mode] = machine.stack.take()?;
            if call == Open && mode & CREATES == 0 {
                machine.stack.give([address, len, 0])?;
                return host.call(call, machine);
            }
            let opened = host.open(Path::new(EMPTY_FILE));
            Ok(machine.stack.give(opened.map_or_else(|error| [0, StdHost::ior(&error)], |fid| [fid, 0]))?)
        }
        Emit | Type | Write | Flush | Truncate | Delete | Rename | MakeDirectory | System | ClosePipe
        | Sleep => {
            machine.stack.set_depth(machine.stack.depth() - usize::from(cells.takes));
            Ok((0..cells.leaves).try_for_each(|_| machine.stack.push(0))?)
        }
        _ => host.call(call, machine),
    }
}
