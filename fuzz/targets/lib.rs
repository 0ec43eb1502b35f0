//! The part of the tests' crate that the targets need, without the rest of its dependencies.

#[path = "../../tests/src/fuzz/mod.rs"]
pub mod fuzz;
#[path = "../../tests/src/generator/mod.rs"]
pub mod generator;
