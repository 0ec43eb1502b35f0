//! What a program asks of the world outside its machine.

mod access;
mod bare;
mod calls;
#[cfg(feature = "floats")]
mod decimal;
#[cfg(feature = "std")]
mod os;

pub use access::{Access, Grants};
pub use bare::{BareHost, serve_bare};
pub use calls::HostCall;
#[cfg(feature = "c-source")]
pub use os::STREAMS_IN_C;
#[cfg(feature = "std")]
pub use os::StdHost;

use crate::cell::Cell;
use crate::machine::Machine;
use crate::stop::Stop;

/// The file id of standard input.
pub const STDIN: Cell = 0;
/// The file id of standard output.
pub const STDOUT: Cell = 1;
/// The file id of standard error.
pub const STDERR: Cell = 2;

/// The other side of a program's calls. Arguments and results are on the machine's stacks, and the
/// host checks their depth.
pub trait Host {
    /// Serves a built-in call. On success the stacks have changed just as its signature says.
    fn call(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Stop>;

    /// Runs the host word at this index among the program's imports. On success the stacks have
    /// changed just as its declaration says.
    fn import(&mut self, _index: u32, _machine: &mut Machine) -> Result<(), Stop> {
        Err(Stop::Throw(-21))
    }

    /// Runs a word that needs the compiler. It may change the stacks in any way, define words, and
    /// run them on this machine before it returns.
    fn compiler(&mut self, _number: u32, _machine: &mut Machine) -> Result<(), Stop> {
        Err(Stop::Throw(-21))
    }
}
