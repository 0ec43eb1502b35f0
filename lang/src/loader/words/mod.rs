//! The words that need the compiler. Each is a row in the table of the file for its job.

mod behaviour;
mod blocks;
mod classes;
mod compiling;
mod conditional;
mod control;
mod defining;
mod embedding;
mod inner;
mod internals;
mod locals;
mod names;
mod parsing;
mod recognizers;
mod returns;
mod strings;
mod tied;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::Machine;

use super::error::{Error, Outcome, within_limit};
use super::input::Input;
use super::interpreter::builtin::Builtin;
use super::space::DataSpace;
use crate::limits;
pub(super) use parsing::include_file;

/// Declares the words of a file: meaning, timing, name, stack comment, and an action on the parts that it names.
macro_rules! declare {
    ($(#[doc = $meaning:literal] $timing:ident $name:literal $comment:literal => |$($part:ident),*| $action:expr;)*) => {
        #[allow(unused_mut, unused_variables, reason = "an action may take no part, or any kind")]
        pub(super) const WORDS: &[super::Builtin] = &[$(super::Builtin {
            name: $name,
            comment: $comment,
            meaning: $meaning.trim_ascii(),
            timing: crate::loader::interpreter::builtin::Timing::$timing,
            action: |it| {
                $(let mut $part = super::part!(it, $part);)*
                $action;
                Ok(())
            },
        }),*];
    };
}
use declare;

/// What an action may name. One that looks up a name or runs code takes `it`, the text interpreter, since the
/// library compiles its words on demand.
#[rustfmt::skip]
macro_rules! part {
    ($it:ident, it) => { &mut *$it };
    ($it:ident, machine) => { &mut *$it.machine };
    ($it:ident, stack) => { &mut $it.machine.stack };
    ($it:ident, floats) => { &mut $it.machine.floats };
    ($it:ident, host) => { &mut $it.parts.world.host };
    ($it:ident, definition) => { $it.parts.definitions.innermost()? };
    ($it:ident, flow) => { crate::loader::definition::Flow::new($it.parts.definitions.innermost()?, &mut $it.machine.stack) };
    ($it:ident, $part:ident) => { &mut $it.parts.$part };
}
use part;

pub(super) const TABLES: &[&[Builtin]] = &[
    inner::WORDS,
    blocks::WORDS,
    compiling::WORDS,
    conditional::WORDS,
    control::WORDS,
    defining::WORDS,
    embedding::WORDS,
    internals::WORDS,
    locals::WORDS,
    names::WORDS,
    parsing::WORDS,
    recognizers::WORDS,
    returns::WORDS,
    strings::WORDS,
    tied::WORDS,
    behaviour::WORDS,
    classes::WORDS,
];

/// Every word of the loader that a program can name.
pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    TABLES.iter().copied().skip(1).flatten()
}

/// Pops an address and a length, and copies what they point to.
fn pop_string(machine: &mut Machine, input: &mut Input) -> Outcome<Vec<u8>> {
    let [address, len] = machine.stack.take()?;
    let bytes = machine.memory.bytes(address, len)?;
    within_limit(bytes.len(), limits::SOURCE_BYTES, "bytes in a string for the compiler")?;
    input.charge(bytes.len());
    Ok(bytes.to_vec())
}

/// Pushes a string that is only to be read.
fn push_string(machine: &mut Machine, space: &mut DataSpace, text: &[u8]) -> Outcome {
    let address = space.shared_string(&mut machine.memory, text)?;
    Ok(machine.stack.give([address, text.len() as Cell])?)
}

fn counted(text: &[u8]) -> Outcome<Vec<u8>> {
    let too_long = |_| {
        Error::throw(-18, format!("a counted string holds at most 255 bytes, and this has {}", text.len()))
    };
    Ok([&[u8::try_from(text.len()).map_err(too_long)?], text].concat())
}
