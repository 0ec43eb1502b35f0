//! Runs verified threads.
//!
//! What each op means is written once, in `ops`, for any threading. There are two ways from one op to the next,
//! and `build.rs` chooses:
//!
//! - `tail`, when optimising for speed: each op, fused or not, becomes a function that takes the machine's
//!   registers as arguments and ends by calling the next.
//! - `looped`, otherwise: a loop looks up each op and runs its parts in turn. It is a tenth of the size.
//!
//! Handlers never call the host. They leave, and the [`Task`] says what they asked for, so a run can pause,
//! and the host can start another inside it.

mod context;
#[cfg(not(tail_calls))]
mod looped;
mod ops;
mod regs;
mod state;
#[cfg(tail_calls)]
mod tail;
mod task;

pub use context::Context;
#[cfg(not(tail_calls))]
pub(crate) use looped::*;
#[cfg(feature = "std")]
pub use ops::perform;
#[cfg(tail_calls)]
pub(crate) use tail::*;
pub use task::{Event, Position, Task};
