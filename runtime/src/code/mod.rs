//! Threaded code: reading it, verifying it, and binding it to this process.

mod bound;
mod decode;
#[cfg(feature = "alloc")]
mod growing;
mod verify;

pub(crate) use bound::{Bound, Runnable};
pub use decode::{Code, Piece};
#[cfg(feature = "alloc")]
pub use growing::GrowingCode;
pub use verify::{Defect, Flaw, MAX_CODE_BYTES, MAX_RUN, MAX_SLOTS};
pub(crate) use verify::{Mark, Marks};
