//! The words that need the compiler. Each is a row in the table of the file for its job.

mod compiling;
mod conditional;
mod control;
mod defining;
mod embedding;
pub(super) mod flow;
pub(super) mod inner;
pub(super) mod locals;
mod names;
mod parsing;
mod returns;
mod strings;
mod tied;

use super::state::{Interpreter, Outcome};

/// When a built-in word acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// When it is executed, after the phrase before it.
    Ordinary,
    /// The same, but it needs only the text after it, so the phrase can go on waiting.
    Text,
    /// In both states, after the phrase before it.
    Immediate,
    /// In both states, and it needs only text.
    ImmediateText,
    /// When it is compiled. It is immediate.
    CompileOnly,
    /// When it is compiled. It is not immediate, and what it compiles cannot stand alone as a word.
    Inline,
}

impl Kind {
    pub fn is_immediate(self) -> bool {
        matches!(self, Kind::Immediate | Kind::ImmediateText | Kind::CompileOnly)
    }

    pub fn needs_only_text(self) -> bool {
        matches!(self, Kind::Text | Kind::ImmediateText)
    }
}

/// A word of the loader.
#[derive(Clone, Copy)]
pub struct Builtin {
    /// Its name.
    pub name: &'static str,
    /// Its stack comment. For a word that compiles, it is that of the compiled code.
    pub comment: &'static str,
    /// One line of meaning.
    pub meaning: &'static str,
    pub(super) kind: Kind,
    pub(super) action: fn(&mut Interpreter) -> Outcome,
}

/// Declares the words of a file: meaning, kind, name, stack comment, action.
macro_rules! declare {
    ($(#[doc = $meaning:literal] $kind:ident $name:literal $comment:literal => $action:expr;)*) => {
        pub(super) const WORDS: &[super::Builtin] = &[$(super::Builtin {
            name: $name,
            comment: $comment,
            meaning: $meaning.trim_ascii(),
            kind: super::Kind::$kind,
            action: $action,
        }),*];
    };
}
use declare;

/// A word's number is that of its table, then eight bits for its row. Those of the first table have no names
/// in the dictionary.
const TABLES: [&[Builtin]; 12] = [
    inner::WORDS,
    compiling::WORDS,
    conditional::WORDS,
    control::WORDS,
    defining::WORDS,
    embedding::WORDS,
    locals::WORDS,
    names::WORDS,
    parsing::WORDS,
    returns::WORDS,
    strings::WORDS,
    tied::WORDS,
];

/// Every word of the loader that a program can name.
pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    TABLES.into_iter().skip(1).flatten()
}

pub(super) fn numbered(number: u32) -> &'static Builtin {
    &TABLES[(number >> 8) as usize][(number & 0xFF) as usize]
}

pub(super) fn number_of(name: &[u8]) -> Option<u32> {
    (0..).zip(TABLES).skip(1).find_map(|(table, words)| {
        Some(table << 8 | words.iter().position(|word| word.name.as_bytes() == name)? as u32)
    })
}
