//! The message for a throw that nothing caught. It is the same from source and from an image.

#[cfg(feature = "alloc")]
use alloc::string::{String, ToString};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use crate::cell::Cell;
#[cfg(feature = "alloc")]
use crate::machine::{Explanation, Frame, MAX_FRAMES, Machine};
use crate::stop::meaning;

/// The longest `abort"` text that a message repeats.
#[cfg(feature = "alloc")]
const MAX_TEXT: Cell = 1024;

/// A line of a word that was running when a throw began.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The word's name.
    pub word: String,
    /// The source file.
    pub file: String,
    /// The line, counted from 1.
    pub line: u32,
}

/// A throw that nothing caught.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uncaught {
    /// The throw code.
    pub code: Cell,
    /// What the code means, or the text of `abort"`.
    #[cfg(feature = "alloc")]
    pub message: String,
    /// The words that were running, innermost first. It is empty for a stripped image.
    #[cfg(feature = "alloc")]
    pub backtrace: Vec<Call>,
}

#[cfg(feature = "alloc")]
impl Uncaught {
    /// Takes the record of a throw from a machine. `names` gives the word and file names of a frame.
    #[doc(hidden)]
    pub fn take<'a>(
        code: Cell,
        machine: &mut Machine,
        names: impl Fn(Frame) -> (&'a str, &'a str),
    ) -> Uncaught {
        let explained = match machine.unwinding.explanation.take() {
            Some(Explanation::Token) if code == -9 => {
                Some("invalid execution token, or a deferred word that is not set".to_string())
            }
            Some(Explanation::Refused(subject)) if code == -21 => {
                Some(alloc::format!("the host has not granted {subject}"))
            }
            Some(Explanation::Text { code: owner, address, len }) if owner == code => {
                let text = machine.memory.bytes(address, len.min(MAX_TEXT)).ok();
                text.map(|text| String::from_utf8_lossy(text).into_owned())
            }
            _ => None,
        };
        let call = |&frame: &Frame| {
            let (word, file) = names(frame);
            Call { word: word.into(), file: file.into(), line: frame.line }
        };
        let backtrace = machine.unwinding.frames().iter().map(call).collect();
        machine.unwinding.clear();
        Uncaught { code, message: explained.unwrap_or_else(|| describe(code)), backtrace }
    }
}

/// The meaning of a code. As in gforth, the codes from -512 down hold an error number of the system.
#[cfg(feature = "alloc")]
fn describe(code: Cell) -> String {
    #[cfg(feature = "std")]
    if (-2047..-512).contains(&code) {
        let text = std::io::Error::from_raw_os_error((-512 - code) as i32).to_string();
        return text.split(" (os error").next().unwrap_or_default().to_string();
    }
    meaning(code).unwrap_or("uncaught exception").to_string()
}

#[cfg(feature = "alloc")]
impl fmt::Display for Uncaught {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (throw {})", self.message, self.code)?;
        for run in self.backtrace.chunk_by(|a, b| a == b) {
            let Call { word, file, line } = &run[0];
            write!(f, "\n  in {word} at {file}:{line}")?;
            if run.len() > 1 {
                write!(f, " ({} times)", run.len())?;
            }
        }
        if self.backtrace.len() == MAX_FRAMES {
            write!(f, "\n  ...")?;
        }
        Ok(())
    }
}

#[cfg(not(feature = "alloc"))]
impl fmt::Display for Uncaught {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (throw {})", meaning(self.code).unwrap_or("uncaught exception"), self.code)
    }
}

impl core::error::Error for Uncaught {}
