//! What a call needs of its host, and what a host allows.

use crate::machine::{Explanation, Machine};
use crate::stop::Stop;

/// What a host must grant before a call may go through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Nothing: the call only computes, or ends the run.
    None,
    /// Standard output and standard error.
    Output,
    /// Standard input.
    Input,
    /// Reading files. In the table of calls it may also stand for `Input`, `Output` or `Changes`: see
    /// `HostCall::needs`.
    Files,
    /// Creating, writing and removing files.
    Changes,
    /// The clock.
    Clock,
    /// The command line and the environment.
    Arguments,
    /// Running other programs.
    Commands,
}

impl Access {
    /// What a message calls it.
    pub const fn subject(self) -> &'static str {
        match self {
            Access::None => "this call",
            Access::Output => "standard output",
            Access::Input => "standard input",
            Access::Files => "files",
            Access::Changes => "writing files",
            Access::Clock => "the clock",
            Access::Arguments => "arguments and the environment",
            Access::Commands => "shell commands",
        }
    }

    /// The throw for a call that needs this and may not have it.
    #[cold]
    pub fn refuse(self, machine: &mut Machine) -> Stop {
        // Without an allocator there are no messages, and firmware is spared the text.
        if cfg!(feature = "alloc") {
            machine.unwinding.explanation = Some(Explanation::Refused(self.subject()));
        }
        Stop::Throw(-21)
    }
}

/// What a program may use besides the standard streams. The default is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Grants {
    /// Reading and changing files.
    pub files: bool,
    /// Reading the clock, and sleeping.
    pub clock: bool,
    /// The command line and the environment.
    pub arguments: bool,
    /// Running shell commands.
    pub commands: bool,
}

impl Grants {
    /// All that a process may do.
    pub const ALL: Grants = Grants { files: true, clock: true, arguments: true, commands: true };

    /// Whether a call that needs `access` may go through.
    pub const fn allow(self, access: Access) -> bool {
        match access {
            Access::None | Access::Output | Access::Input => true,
            Access::Files | Access::Changes => self.files,
            Access::Clock => self.clock,
            Access::Arguments => self.arguments,
            Access::Commands => self.commands,
        }
    }
}
