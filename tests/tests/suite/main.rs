//! The tests that are written in Rust. They share one binary, because linking each takes seconds.

mod benchmarks;
mod command;
mod compare;
mod compiling;
mod cycles;
mod embedding;
mod executables;
mod gforth_suite;
mod glossary;
mod harness;
mod heap;
mod host;
mod hostile;
mod images;
mod layers;
mod left_out;
mod manual;
mod modules;
mod random;
mod random_addresses;
mod random_programs;
mod tied_values;
mod tools;
mod untouched;
mod unwinding;
