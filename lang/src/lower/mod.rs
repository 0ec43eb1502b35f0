//! From the shape of a definition to IR.
//!
//! First the shape is flattened into code that still uses a return stack and locals. Then those get their
//! places: slots where the depth of the return stack is fixed at each step, and otherwise a frame in memory.
//! In between, a word that uses return addresses is rewritten into code that does not.

mod flatten;
mod layout;
mod map;
mod open;
mod place;

use std::ops::Range;

use cranelift_entity::EntityRef;
use ttc_runtime::internal::machine::Frame;
use ttc_runtime::internal::stop::Stop;

use crate::ir::{Body, Inst, Label, Token, WordId, Words, Xt};
use crate::syntax::shape::{Line, Local, Return, Sequence};
pub use layout::Home;
pub use map::{Map, Returns, Stretch};
pub use open::{OpenWords, bind, note_frameless};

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
    /// The words so far.
    fn words(&self) -> &Words;
    /// Whether the code is the library's, whose words are all closed.
    fn is_library(&self) -> bool;
    /// The open words so far.
    fn open_words(&self) -> &OpenWords;
    /// The same, to be changed.
    fn open_words_mut(&mut self) -> &mut OpenWords;
    /// A word with the name of another, and no code yet.
    fn twin_of(&mut self, word: WordId) -> Result<WordId, Stop>;
    /// Looks again at what a word may do, now that it is open.
    fn reconsider(&mut self, word: WordId);
    /// An execution token that stands for nothing yet.
    fn new_xt(&mut self) -> Xt;
    /// Sets what an execution token stands for.
    fn bind(&mut self, xt: Xt, token: Token);
}

/// A step of flat code.
#[derive(Clone)]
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
    /// The steps after this come from a word that these lines called, outermost first.
    Inlined(WordId, Vec<Frame>),
}

impl Flat {
    fn inst(&self) -> Option<Inst> {
        if let Flat::Inst(inst) = *self { Some(inst) } else { None }
    }

    /// The label that this may go to, and whether the next step can follow it.
    fn successors(&self) -> (Option<Label>, bool) {
        match *self {
            Flat::Inst(inst) => (inst.target(), inst.falls_through()),
            Flat::Loop { start, .. } => (Some(start), true),
            _ => (None, true),
        }
    }

    fn target_mut(&mut self) -> Option<&mut Label> {
        match self {
            Flat::Inst(inst) => inst.target_mut(),
            Flat::Loop { start, .. } => Some(start),
            _ => None,
        }
    }
}

/// The flat code of a word, or of what a `try` guards.
#[derive(Clone, Default)]
struct Code {
    steps: Vec<(Line, Flat)>,
    labels: u32,
    /// The steps inside each counted loop of the source.
    loops: Vec<Range<usize>>,
}

impl Code {
    fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label::new(self.labels as usize - 1)
    }

    /// The index of each label's step, by its number.
    fn label_positions(&self) -> Vec<usize> {
        let mut positions = vec![0; self.labels as usize];
        for (position, (_, step)) in self.steps.iter().enumerate() {
            if let Flat::Inst(Inst::Label(label)) = step {
                positions[label.index()] = position;
            }
        }
        positions
    }

    fn insts(&self) -> impl Iterator<Item = Inst> {
        self.steps.iter().filter_map(|(_, step)| step.inst())
    }

    /// Each use of a local, but for those in guarded code.
    fn locals(&self) -> impl Iterator<Item = Local> {
        self.steps.iter().filter_map(|(_, step)| match *step {
            Flat::Get(local) | Flat::Set(local) | Flat::Address(local) => Some(local),
            _ => None,
        })
    }
}

/// Completes a word, and makes words of its quotations and `does>` parts. `end` is the line of its `;`.
pub fn lower(word: WordId, shape: Sequence, end: Line, loader: &mut dyn Surroundings) -> Result<(), Stop> {
    let code = flatten::flatten(word, shape, end, loader)?;
    if loader.is_library() {
        place::place(word, word, code, loader)
    } else {
        open::complete(word, code, loader)
    }
}

/// Runs a step of a recursion over a shape, whose depth the source decides.
fn deeper<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, step)
}
