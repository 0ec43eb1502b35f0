//! How the parts of the loader fail. A part says what went wrong, and the text interpreter adds where.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::stop::{Fault, Stop};

use crate::diagnostic::Diagnostic;

/// The result of the loader's work.
pub type Outcome<T = ()> = Result<T, Error>;

/// An early end, with what to tell the user if nothing catches it.
#[derive(Debug)]
pub struct Error {
    pub(super) stop: Stop,
    message: Option<Box<(Diagnostic, Lacks)>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Lacks {
    SubjectAndPlace,
    Place,
    Nothing,
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        Error { stop, message: None }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Error {
        Stop::from(fault).into()
    }
}

impl Error {
    fn new(stop: Stop, diagnostic: Diagnostic, lacks: Lacks) -> Error {
        Error { stop, message: Some(Box::new((diagnostic, lacks))) }
    }

    /// A throw, which a program may catch.
    pub(super) fn throw(code: Cell, diagnostic: impl Into<Diagnostic>) -> Error {
        Error::new(Stop::Throw(code), diagnostic.into(), Lacks::Place)
    }

    /// A throw whose title is the rest of a sentence that starts with the name of the running built-in word.
    pub(super) fn misuse(code: Cell, predicate: impl Into<Diagnostic>) -> Error {
        Error::new(Stop::Throw(code), predicate.into(), Lacks::SubjectAndPlace)
    }

    /// An error that no program can catch.
    pub(super) fn halt(diagnostic: Diagnostic) -> Error {
        Error::new(Stop::Halt, diagnostic, Lacks::Place)
    }

    /// Gives a misuse the name of its word.
    pub(super) fn by(self, word: &str) -> Error {
        self.supply(Lacks::SubjectAndPlace, Lacks::Place, |diagnostic| diagnostic.about(word))
    }

    /// Adds the place, the first time that it is called.
    pub(super) fn locate(self, add: impl FnOnce(Diagnostic) -> Diagnostic) -> Error {
        self.supply(Lacks::Place, Lacks::Nothing, add)
    }

    fn supply(mut self, lack: Lacks, next: Lacks, add: impl FnOnce(Diagnostic) -> Diagnostic) -> Error {
        if let Some((diagnostic, lacks)) = self.message.as_deref_mut().filter(|(_, lacks)| *lacks == lack) {
            (*diagnostic, *lacks) = (add(std::mem::take(diagnostic)), next);
        }
        self
    }

    pub(super) fn has_message(&self) -> bool {
        self.message.is_some()
    }

    pub(super) fn into_message(self) -> Option<Diagnostic> {
        self.message.map(|message| message.0)
    }
}

/// Ends loading if there are more of something than the limit.
pub(super) fn within_limit(count: usize, limit: usize, what: &str) -> Outcome {
    if count <= limit {
        return Ok(());
    }
    Err(Error::halt(Diagnostic::new(format!("too many {what}")).note(format!("the limit is {limit}"))))
}
