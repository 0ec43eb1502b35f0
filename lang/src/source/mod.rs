//! The texts that have been loaded, and places in them.

mod decode;

use std::path::PathBuf;
use std::sync::Arc;

pub use decode::decode;

/// A stretch of one line of a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The index of the source.
    pub file: u32,
    /// The line, counted from 1.
    pub line: u32,
    /// The offset of its first byte in the source.
    pub start: u32,
    /// The offset after its last byte.
    pub end: u32,
}

/// A file, or a text that stands for one.
#[derive(Clone, Debug)]
pub struct Source {
    /// What messages call it.
    pub name: Arc<str>,
    /// The decoded text.
    pub text: Arc<str>,
    /// The file, beside which `include` looks first.
    pub path: Option<PathBuf>,
    /// The same file without links or dots in its path.
    pub identity: Option<PathBuf>,
    /// The `include` that loaded it.
    pub included_at: Option<Place>,
}

impl Source {
    /// A text that is in no file.
    pub fn new(name: &str, text: impl Into<Arc<str>>) -> Source {
        Source { name: name.into(), text: text.into(), path: None, identity: None, included_at: None }
    }

    /// The line that holds a place, and the place's range of bytes within it.
    pub fn line_of(&self, place: Place) -> (&str, std::ops::Range<usize>) {
        let text = &*self.text;
        let start = text.floor_char_boundary(place.start as usize);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |newline| start + newline);
        let end = text.ceil_char_boundary((place.end as usize).clamp(start, line_end));
        (&text[line_start..line_end], start - line_start..end - line_start)
    }
}
