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
