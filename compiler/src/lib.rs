//! Compiles Forth to threaded-code images, which [`ttc_runtime`] verifies and runs.
//!
//! ```
//! use ttc_runtime::{Image, Vm};
//!
//! let bytes = ttc_compiler::compile("host: bonus ( -- n )  : score dup * bonus + ;  export score")?;
//! let image = Image::new(&bytes)?;
//! let mut vm = Vm::builder(&image).word("bonus", "( -- n )", |vm| vm.push(100)).fuel(10_000).build()?;
//! vm.push(7)?;
//! vm.call("score")?;
//! assert_eq!(vm.pop()?, 149);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Making images needs neither of the default features: `cli` is the `ttc` command, and `native` its machine code.

mod compiler;
mod error;
#[cfg(feature = "native")]
#[doc(hidden)]
pub mod mixed;
#[doc(hidden)]
pub mod modules;
#[cfg(feature = "native")]
#[doc(hidden)]
pub mod native;
#[doc(hidden)]
pub mod passes;
#[doc(hidden)]
pub mod threaded;

pub use compiler::{Compiler, compile};
pub use error::{Error, SourceError};
pub use passes::Level;
pub use ttc_runtime::Threading;
