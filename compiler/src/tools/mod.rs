//! What the commands for people at work on a program do: the prompt, the checker, the disassembler, the tracer, the
//! debugger and the profiler.

pub mod check;
pub mod debugger;
pub mod editor;
pub mod failure;
mod help;
pub mod interrupt;
pub mod ir_listing;
pub mod listing;
pub mod profile;
pub mod repl;
mod show;
pub mod trace;
