//! What back ends record while a throw unwinds, for the message that an uncaught one gets.

use crate::cell::Cell;

/// A backtrace keeps this many of the innermost frames.
pub const MAX_FRAMES: usize = 32;

/// A line of a word that was running. Library words have no frames; inlined words have theirs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Frame {
    /// The word's index among the names of the loader or of the image.
    pub word: u32,
    /// The file's index among the files of the loader or of the image.
    pub file: u32,
    /// The line, counted from 1.
    pub line: u32,
}

/// More than a throw code says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Explanation {
    /// The invalid address was an execution token.
    Token,
    /// The unsupported operation needed what this names, and the host has not granted it.
    Refused(&'static str),
    /// A message in the program's memory, such as that of `abort"`.
    Text {
        /// The throw code that it belongs to.
        code: Cell,
        /// Where it starts.
        address: Cell,
        /// Its length in bytes.
        len: Cell,
    },
}

/// The record of a throw.
#[derive(Debug, Default)]
pub struct Unwinding {
    /// The latest explanation. It outlives a `catch`, so that a rethrown `abort"` keeps its message.
    pub explanation: Option<Explanation>,
    #[cfg(feature = "alloc")]
    frames: alloc::vec::Vec<Frame>,
}

impl Unwinding {
    /// Forgets the frames: the throw was caught or reported.
    #[inline]
    pub fn clear(&mut self) {
        // A wrong address has the same code, and no explanation that would replace this one.
        self.explanation.take_if(|explanation| matches!(explanation, Explanation::Token));
        #[cfg(feature = "alloc")]
        self.frames.clear();
    }
}

#[cfg(feature = "alloc")]
impl Unwinding {
    /// Notes that the throw has left a frame.
    pub fn leave(&mut self, frame: Frame) {
        if self.frames.len() < MAX_FRAMES {
            self.frames.push(frame);
        }
    }

    /// The frames that the throw has left, innermost first.
    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }
}
