//! Threaded code: from IR to images, and to code that runs while a program loads.
//!
//! A word is lowered to base ops, those are fused into instructions, and the instructions are assembled. Only
//! the last step depends on the threading, and it leaves the bytes to the threading's `Encoding` in the runtime.

mod assemble;
mod count;
mod engine;
mod fuse;
mod image;
mod lines;
mod links;
pub mod lower;
mod select;
mod table;
mod vectors;
mod writer;

pub use count::instrumented;
pub use engine::engine;
#[cfg(feature = "native")]
pub(crate) use engine::{Bodies, EntryPoint, Progress, ThreadedEngine};
pub use image::build;
use ttc_runtime::Threading;
use ttc_runtime::internal::code::{MAX_CODE_BYTES, MAX_SLOTS};
use ttc_runtime::internal::image::MAX_IMAGE_BYTES;
use ttc_runtime::internal::interpreter::Dispatch;

/// A program is beyond what an image can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    /// Its code.
    #[error("the program's code is larger than the limit of {MAX_CODE_BYTES} bytes")]
    Code,
    /// One of its words.
    #[error("a word has more than the limit of {MAX_SLOTS} locals and loop counters")]
    Frame,
    /// Its code, memory and output together.
    #[error("the image is larger than the limit of {MAX_IMAGE_BYTES} bytes")]
    Image,
}

fn dispatch(threading: Threading) -> &'static dyn Dispatch {
    threading.dispatch().expect("the compiler turns on every threading")
}
