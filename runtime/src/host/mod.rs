//! What a program asks of the world outside its machine.

mod calls;

pub use calls::HostCall;

use crate::machine::Machine;
use crate::stop::Stop;

/// What a host must grant before a call may go through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Nothing: the call only computes, or ends the run.
    None,
    /// Standard output.
    Output,
    /// Standard input.
    Input,
    /// The file system, or a standard stream: the arguments say which.
    Files,
    /// The clock.
    Clock,
    /// The command line and the environment.
    Arguments,
}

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
