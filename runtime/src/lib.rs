//! Verifies and runs ttc's threaded-code images.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod arith;
#[cfg(all(feature = "std", feature = "modules"))]
mod bundle;
mod cell;
mod code;
mod host;
mod image;
mod interpreter;
mod machine;
#[cfg(feature = "floats")]
mod math;
mod op;
#[cfg(all(feature = "std", feature = "modules"))]
mod process;
mod stop;
mod threading;
mod uncaught;
mod vm;

pub use cell::Cell;
pub use code::Flaw;
pub use image::{Image, ImageError};
pub use threading::Threading;
#[cfg(feature = "alloc")]
pub use uncaught::Call;
pub use uncaught::Uncaught;
pub use vm::{Builder, Caller, HostWord, LoadError, Name, RunError, Throw, Vm};

/// What the other ttc crates share with this one, by layer. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub mod cell {
        pub use crate::cell::*;
    }

    pub mod stop {
        pub use crate::stop::*;
    }

    pub mod arith {
        pub use crate::arith::*;
    }

    pub mod machine {
        pub use crate::machine::*;
    }

    pub mod op {
        pub use crate::op::*;
    }

    #[cfg(feature = "floats")]
    pub mod math {
        pub use crate::math::*;
    }

    pub mod host {
        pub use crate::host::*;
    }

    pub mod code {
        pub use crate::code::*;
    }

    pub mod interpreter {
        #[cfg(feature = "alloc")]
        pub use crate::interpreter::GrowingCode;
        #[cfg(feature = "std")]
        pub use crate::interpreter::perform;
        pub use crate::interpreter::{Dispatch, Event, Position};
    }

    pub mod image {
        pub use crate::image::checksum;
        pub use crate::image::format::{MAGIC, MAX_IMAGE_BYTES, MAX_MEMORY, Section, VERSION, is_image};
        #[cfg(feature = "modules")]
        pub use crate::image::{Export, Relocation};
        #[cfg(feature = "alloc")]
        pub use crate::image::{Lines, verify_in_windows};
    }

    #[cfg(all(feature = "std", feature = "modules"))]
    pub mod process {
        pub use crate::bundle::*;
        pub use crate::process::*;
    }
}
