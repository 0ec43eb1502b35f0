//! The one representation that the loader makes and every back end takes.
//!
//! A word is a flat list of stack-machine instructions with labels. It has no return stack: locals, loop
//! counters and `>r` have become numbered slots of the word's own frame. The evaluator defines what each
//! instruction does.

mod body;
pub mod effect;
mod ids;
mod resume;
mod words;

pub use body::{Body, Inst, Label, Site, SiteId, Slot, Step};
pub use ids::{WordId, Xt};
pub use words::{Import, TOP_LEVEL_NAME, Token, Word, Words};
