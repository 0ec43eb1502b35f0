//! The calls that need neither an operating system nor an allocator.

use super::{Host, HostCall, STDERR, STDOUT};
use crate::cell::Cell;
use crate::machine::{BYTES_PER_FUEL, Explanation, Machine};
use crate::stop::Stop;

/// A host whose only link to the world is a function that takes the program's output.
pub struct BareHost<W>(pub W);

impl<W: FnMut(&[u8]) -> Result<(), Stop>> Host for BareHost<W> {
    fn call(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Stop> {
        serve_bare(call, machine, &mut self.0)
    }
}

/// Serves a call with nothing but `write` for output. Any call that needs more throws -21.
#[inline]
pub fn serve_bare(
    call: HostCall,
    machine: &mut Machine,
    mut write: impl FnMut(&[u8]) -> Result<(), Stop>,
) -> Result<(), Stop> {
    match call {
        HostCall::Emit => write(&[machine.stack.pop()? as u8])?,
        HostCall::Type => {
            let [address, len] = machine.stack.take()?;
            write(machine.memory.bytes(address, len)?)?;
            charge(machine, len as usize);
        }
        HostCall::Bye => return Err(Stop::Exit(machine.stack.pop()? as i32)),
        HostCall::Quit => return Err(Stop::Quit),
        HostCall::Explain => {
            let [address, len, code] = machine.stack.take()?;
            machine.unwinding.explanation = Some(Explanation::Text { code, address, len });
        }
        HostCall::Limits => machine.stack.give([machine.memory.dictionary_end(), machine.memory.end()])?,
        HostCall::Capacities => {
            #[cfg(feature = "floats")]
            let floats = machine.floats.capacity();
            #[cfg(not(feature = "floats"))]
            let floats = 0;
            machine.stack.give([machine.stack.capacity() as Cell, floats as Cell, machine.returns.into()])?;
        }
        // A back end that can pause does so itself, and to the others there is nothing to do.
        HostCall::Yield => {}
        #[cfg(feature = "floats")]
        HostCall::ParseFloat => {
            let [address, len, exponent] = machine.stack.take()?;
            machine.floats.push(super::decimal::nearest(machine.memory.bytes(address, len)?, exponent))?;
            charge(machine, len as usize);
        }
        HostCall::Redirect if matches!(machine.stack.top(1)?, [..=-1 | STDOUT | STDERR]) => {
            machine.stack.top(1)?.fill(STDOUT);
        }
        HostCall::Terminal => {
            machine.stack.pop()?;
            machine.stack.give([0, 0])?;
        }
        _ => return Err(call.needs(machine).refuse(machine)),
    }
    Ok(())
}

/// Takes the fuel for bytes that have been moved. What is done cannot be tried again, so an empty tank is
/// left for the next call or loop to find.
#[inline]
pub(super) fn charge(machine: &mut Machine, bytes: usize) {
    if let Some(fuel) = &mut machine.fuel {
        *fuel = fuel.saturating_sub(bytes as u64 / BYTES_PER_FUEL);
    }
}
