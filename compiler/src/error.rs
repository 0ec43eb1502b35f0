//! Why a source did not compile.

use std::fmt;

use ttc_lang::diagnostic::Report;
use ttc_lang::loader::Ended;
use ttc_runtime::Uncaught;

/// Why a source did not compile.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source is wrong, cannot be read, or is past a limit.
    #[error(transparent)]
    Source(SourceError),
    /// Code that ran while loading threw, and nothing caught it.
    #[error(transparent)]
    Uncaught(Uncaught),
    /// Code that ran while loading used up its fuel.
    #[error("the program ran out of fuel while it was loading")]
    OutOfFuel,
}

impl Error {
    pub(crate) fn of(ended: Ended) -> Error {
        match ended {
            Ended::Error(report) => Error::Source(SourceError(report)),
            Ended::Uncaught(uncaught) => Error::Uncaught(uncaught),
            Ended::OutOfFuel => Error::OutOfFuel,
            Ended::Exit(_) | Ended::Quit => {
                Error::without_place("the program ended before it could be stored")
            }
        }
    }

    pub(crate) fn without_place(message: impl ToString) -> Error {
        Error::of(Ended::error(message))
    }
}

/// A mistake in a source. It displays as the `ttc` command shows it, with the line itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceError(Box<Report>);

impl SourceError {
    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.title
    }

    /// The name of the source, if the mistake has a place.
    pub fn file(&self) -> Option<&str> {
        self.0.marks.first().map(|mark| mark.file.as_str())
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<u32> {
        self.0.marks.first().map(|mark| mark.line)
    }

    /// The character within the line, counted from 1.
    pub fn column(&self) -> Option<u32> {
        self.0.marks.first().map(|mark| mark.column)
    }
}

impl fmt::Display for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for SourceError {}
