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

mod bound;
mod cached;
mod context;
mod event;
mod frame;
#[cfg(feature = "alloc")]
mod growing;
#[cfg(not(tail_calls))]
mod looped;
mod next;
mod ops;
mod regs;
mod state;
#[cfg(tail_calls)]
mod tail;
mod task;

pub use bound::Dispatch;
pub(crate) use bound::{Bound, Runnable};
pub(crate) use context::{Context, Handler};
pub use event::{Event, Position};
#[cfg(feature = "alloc")]
pub use growing::GrowingCode;
#[cfg(not(tail_calls))]
pub(crate) use looped::*;
pub(crate) use next::*;
#[cfg(feature = "std")]
pub use ops::perform;
#[cfg(tail_calls)]
pub(crate) use tail::*;
pub(crate) use task::Task;
