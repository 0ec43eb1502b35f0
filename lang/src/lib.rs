//! The Forth front end of ttc. It serves `ttc-compiler`, which has the public interface: everything here
//! may change in any release.

#![forbid(unsafe_code)]
#![doc(hidden)]

pub mod engine;
pub mod ir;
pub mod program;
