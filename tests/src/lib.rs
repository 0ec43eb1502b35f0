//! What the tests and benchmarks share.

pub mod backend;
pub mod benchmark;
pub mod case;
pub mod differential;
pub mod fuzz;
pub mod generator;
pub mod gforth;
pub mod process;
pub mod terminal;
pub mod workspace;

/// The Rust in the manual.
#[cfg(doctest)]
#[doc = concat!(include_str!("../../docs/embedding.md"), include_str!("../../docs/modules.md"))]
struct Manual;
