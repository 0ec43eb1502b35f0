//! What loading leaves for a back end that builds a file.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::image::Relocation;
use ttc_runtime::internal::machine::Sizes;

use crate::diagnostic::Report;
use crate::ir::{WordId, Words, Xt};

/// Bytes of memory that loading set. Memory outside the segments is zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    /// Where they go.
    pub address: Cell,
    /// The bytes.
    pub bytes: Vec<u8>,
}

/// What linking a program with modules needs.
#[derive(Clone, Debug, Default)]
pub struct Links {
    /// Whether this is itself a module.
    pub is_module: bool,
    /// The library's variables by name: a program's addresses of them, or a module's of its pointers to them.
    pub shared: Vec<(String, Cell)>,
    /// The offsets in a module's data of the cells that depend on where it lies, in rising order.
    pub relocations: Vec<(Cell, Relocation)>,
}

/// A loaded program, without the compiler: nothing that it can reach has an `Inst::Compiler`.
#[derive(Clone, Debug)]
pub struct Program {
    /// Every word that was loaded. Only those reachable from the entry, the exports and the tokens matter.
    pub words: Words,
    /// What runs first.
    pub entry: WordId,
    /// The words that an embedder may call, by name.
    pub exports: Vec<(String, WordId)>,
    /// The exports that are tied values, with their data fields.
    pub ties: Vec<(String, Cell)>,
    /// The tokens that may be in memory or on the stack. Others matter only where an `Inst::Token` is reachable.
    pub tokens: Vec<Xt>,
    /// How large a machine the program asks for.
    pub sizes: Sizes,
    /// The address after the last one in use, zeros included. A smaller memory cannot hold the program.
    pub memory_used: Cell,
    /// The memory, in order of address.
    pub memory: Vec<Segment>,
    /// The data stack, deepest first.
    pub stack: Vec<Cell>,
    /// The float stack, deepest first.
    pub floats: Vec<f64>,
    /// What loading printed. The program prints it before the entry runs.
    pub output: Vec<u8>,
    /// If it is to be linked, any of its tokens may be used by another image.
    pub links: Option<Links>,
    /// The ways in which it will not do what its source does under `ttc run`.
    pub warnings: Vec<Report>,
}
