//! From the shape of a definition to IR.
//!
//! First the shape is flattened into code that still uses a return stack and locals. Then those get their
//! places: slots where the depth of the return stack is fixed at each step, and otherwise a frame in memory.

mod flatten;
mod layout;
mod map;
mod place;

use ttc_runtime::internal::stop::Stop;

use crate::ir::{Body, Inst, Label, WordId, Xt};
use crate::syntax::shape::{Line, Local, Return, Sequence};
pub use layout::Home;
pub use map::{Map, Returns, Stretch};

/// What lowering needs of the loader.
pub trait Surroundings {
    /// The code that uses a word of the library.
    fn library(&mut self, name: &str) -> Result<Inst, Stop>;
    /// A word for a part of another, with no code yet.
    fn part_of(&mut self, whole: WordId, what: &str) -> Result<WordId, Stop>;
    /// Gives a word its code.
    fn complete(&mut self, word: WordId, body: Body);
    /// Keeps the map of a word whose lines have marks.
    fn describe(&mut self, word: WordId, map: Map);
    /// A token for a complete word.
    fn token(&mut self, word: WordId) -> Xt;
    /// The code that makes a word the action of the latest one.
    fn does(&mut self, action: WordId) -> [Inst; 2];
}

/// A step of flat code.
enum Flat {
    Inst(Inst),
    Return(Return),
    Get(Local),
    Set(Local),
    Address(Local),
    /// Steps the counted loop on top of the return stack, by one or by a popped cell.
    Loop {
        by_one: bool,
        start: Label,
    },
    /// Runs code under `catch`, sharing this word's frame. The code takes one cell, which is nonzero when it
    /// is to start at its handler. Leaves what `catch` leaves.
    Guarded(Code),
}

/// The flat code of a word, or of what a `try` guards.
#[derive(Default)]
struct Code {
    steps: Vec<(Line, Flat)>,
    labels: u32,
}

/// Completes a word, and makes words of its quotations and `does>` parts. `end` is the line of its `;`.
pub fn lower(word: WordId, shape: Sequence, end: Line, loader: &mut dyn Surroundings) -> Result<(), Stop> {
    let code = flatten::flatten(word, shape, end, loader)?;
    place::place(word, code, loader)
}

/// Runs a step of a recursion over a shape, whose depth the source decides.
fn deeper<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, step)
}
