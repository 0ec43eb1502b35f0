//! Why a command failed, and how the user is told.

use std::fmt::Display;
use std::io::{IsTerminal, Write};

use ttc_lang::diagnostic::Report;
use ttc_lang::loader::Ended;
use ttc_runtime::RunError;

pub enum Failure {
    /// The command line is wrong.
    Usage(String),
    /// Loading or running went no further.
    Ended(Ended),
    Other(String),
}

impl From<Ended> for Failure {
    fn from(ended: Ended) -> Failure {
        Failure::Ended(ended)
    }
}

impl Failure {
    pub fn other(error: impl Display) -> Failure {
        Failure::Other(error.to_string())
    }

    /// A failure of the system, without its error number.
    pub fn io(action: impl Display, error: &std::io::Error) -> Failure {
        let reason = error.to_string();
        Failure::Other(format!("{action}: {}", reason.split(" (os error").next().unwrap_or_default()))
    }

    /// Tells the user, and gives the exit status.
    pub fn report(self) -> i32 {
        match self {
            Failure::Usage(message) => {
                error(message);
                return 2;
            }
            Failure::Ended(Ended::Exit(status)) => return status,
            Failure::Ended(Ended::Quit) => return 0,
            Failure::Ended(Ended::Error(report)) => show(&report),
            Failure::Ended(Ended::Uncaught(uncaught)) => error(uncaught),
            Failure::Ended(Ended::OutOfFuel) => error(RunError::OutOfFuel),
            Failure::Other(message) => error(message),
        }
        1
    }
}

/// Whether messages are to have colour.
pub fn colour() -> bool {
    let set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    std::io::stderr().is_terminal()
        && set("NO_COLOR").is_none()
        && set("TERM").is_none_or(|term| term != "dumb")
}

/// If standard error is closed, the exit status is all that can be said.
pub fn say(text: impl Display) {
    let _ = std::io::stderr().write_all(format!("{text}\n").as_bytes());
}

pub fn show(report: &Report) {
    say(report.render(colour()));
}

fn error(message: impl Display) {
    say(format_args!("{}: {message}", if colour() { "\x1b[1;91merror\x1b[0m" } else { "error" }));
}
