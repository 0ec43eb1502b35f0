//! The Forth front end of ttc. It serves `ttc-compiler`, which has the public interface: everything here
//! may change in any release.

#![forbid(unsafe_code)]
#![doc(hidden)]

pub mod diagnostic;
pub mod engine;
pub mod evaluator;
pub mod ir;
pub mod library;
pub mod limits;
pub mod loader;
mod lower;
pub mod module;
pub mod observe;
pub mod program;
mod slab;
pub mod source;
pub mod syntax;
