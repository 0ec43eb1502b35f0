//! Verifies and runs ttc's threaded-code images.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod arith;
mod cell;
mod host;
mod machine;
#[cfg(feature = "floats")]
mod math;
mod op;
mod stop;
#[cfg(feature = "alloc")]
mod uncaught;

pub use cell::Cell;
#[cfg(feature = "alloc")]
pub use uncaught::{Call, Uncaught};

/// What the other ttc crates share with this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::cell::*;
    pub use crate::host::*;
    pub use crate::machine::*;
    pub use crate::op::*;
    pub use crate::stop::*;

    /// Integer operations.
    pub mod arith {
        pub use crate::arith::*;
    }

    /// The maths library.
    #[cfg(feature = "floats")]
    pub mod math {
        pub use crate::math::*;
    }
}
