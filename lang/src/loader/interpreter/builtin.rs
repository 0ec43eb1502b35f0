//! The words that are not written in Forth, and the names of all words that come with the system.

use ttc_runtime::internal::cell::{CELL, Cell};
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::machine::fixed::{BASE, DATA_SPACE_END, DP, POSITION, STATE};
use ttc_runtime::internal::op::Op;

use super::Interpreter;
use crate::library;
use crate::loader::dictionary::{FORTH, ROOT, folded};
use crate::loader::error::Outcome;

/// When a built-in word acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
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

/// A word of the loader.
#[derive(Clone, Copy)]
pub struct Builtin {
    /// Its name.
    pub name: &'static str,
    /// Its stack comment. For a word that compiles, it is that of the compiled code.
    pub comment: &'static str,
    /// One line of meaning.
    pub meaning: &'static str,
    /// When it acts.
    pub timing: Timing,
    /// What it does.
    pub action: fn(&mut Interpreter) -> Outcome,
}

/// The loader's variables and constants, with their meanings.
pub const ADDRESSES: [(&str, Cell, &str); 8] = [
    ("cell", CELL, "The number of bytes in a cell."),
    ("base", BASE, "The address of the radix of numbers."),
    ("state", STATE, "The address of a flag that is true while compiling."),
    (">in", POSITION, "The address of the offset at which parsing goes on."),
    ("dp", DP, "The address of the cell that holds `here`."),
    (
        "(pool)",
        DATA_SPACE_END,
        "The address of the cell that holds the end of data space, if that has moved.",
    ),
    ("forth-wordlist", FORTH as Cell, "The word list of the standard words."),
    ("(root-wordlist)", ROOT as Cell, "The word list that `only` leaves."),
];

/// Whether a name is the library's own business. A program that asks is told that there is no such word, since
/// it would mistake it for another system's.
pub(super) fn is_private(name: &[u8]) -> bool {
    let is_address = || ADDRESSES.iter().any(|(own, ..)| own.as_bytes().eq_ignore_ascii_case(name));
    matches!(name, [b'(', .., b')']) && (is_address() || library::find(&folded(name)).is_some())
}

/// A word's number is that of its table, then eight bits for its row. Those of the first table have no names in
/// the dictionary.
pub(in crate::loader) struct Builtins {
    pub tables: Vec<&'static [Builtin]>,
    /// The data field of `rec-forth`, once a program has it. From then on, that recognizes each word.
    pub recognizer: Option<Cell>,
}

impl Builtins {
    pub fn numbered(&self, number: u32) -> &'static Builtin {
        &self.tables[(number >> 8) as usize][(number & 0xFF) as usize]
    }

    pub fn number_of(&self, name: &[u8]) -> Option<u32> {
        (0..).zip(&self.tables).skip(1).find_map(|(table, words)| {
            Some(table << 8 | words.iter().position(|word| word.name.as_bytes() == name)? as u32)
        })
    }

    /// The name, the stack comment and the meaning of each word that is not written in Forth.
    pub fn glossary(&self) -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
        let ops = Op::WORDS
            .iter()
            .map(|op| op.signature())
            .chain(HostCall::ALL.iter().map(|call| call.signature()));
        ops.map(|signature| (signature.name, signature.comment, signature.meaning))
            .chain(
                self.tables[1..]
                    .iter()
                    .copied()
                    .flatten()
                    .map(|word| (word.name, word.comment, word.meaning)),
            )
            .chain(ADDRESSES.map(|(name, _, meaning)| (name, "( -- x )", meaning)))
    }

    /// The name of every built-in and library word that a program can find.
    pub fn system_names(&self) -> Vec<&'static str> {
        let all = self.glossary().map(|(name, ..)| name).chain(library::words().map(|word| word.name));
        all.filter(|name| !is_private(name.as_bytes())).collect()
    }
}
