//! Subroutine threading: machine code through Cranelift.
//!
//! [`generator`] turns words into functions of any Cranelift module, by the conventions in [`abi`]. [`jit`]
//! runs them in this process, and [`object`] links them into a file.

mod abi;
mod batch;
mod branches;
mod generator;
mod isa;
mod jit;
mod listing;
mod lower;
mod object;
mod pieces;
mod placement;
mod plan;
mod pool;
mod return_area;
mod strides;
mod trampoline;
mod unit;
mod unwind_table;

use ttc_lang::engine::Engine;
use ttc_runtime::internal::machine::Sizes;

pub use self::isa::{Cpu, Target};
pub use self::listing::Listing;
pub use self::object::{Library, Options, code_bytes, executable, library, listing};
use crate::passes::Level;

/// How a call names the word that it goes to. These are Ritter and Walker's two kinds of subroutine threading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calls {
    /// By its distance, so that the code runs at any address.
    Relative,
    /// By its address. No 64-bit processor has such a call, so it is a load of the address and a call through a
    /// register. An executable then has a fixed place in memory.
    Absolute,
}

/// Why no machine code could be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Cranelift has no back end for this processor.
    #[error("cannot make machine code for this processor ({0}); use `--thread=direct`")]
    Processor(String),
    /// The system gave no memory for code.
    #[error("cannot get memory for machine code: {0}")]
    CodeMemory(std::io::Error),
    /// The perf map could not be made.
    #[error("cannot make the perf map in /tmp: {0}")]
    PerfMap(std::io::Error),
    /// A word has more slots than a frame can hold.
    #[error("`{0}` has more than {max} locals and items on the return stack", max = pieces::MAX_SLOTS)]
    Slots(String),
    /// `--target` names no target of ours.
    #[error("unknown target `{0}`; the targets are {list}", list = Target::list())]
    Target(String),
    /// `--cpu=native` with another processor's target.
    #[error("`--cpu=native` is this machine's processor, which cannot run code for {0}")]
    ForeignCpu(String),
    /// The C compiler could not be started.
    #[error(
        "cannot run the C compiler `{command}` to link: {source}\n  install Debian's package `{package}`, or name another with `--linker` or `CC`"
    )]
    NoLinker {
        /// What was tried.
        command: String,
        /// The package that has the target's usual compiler.
        package: &'static str,
        /// What the system said.
        source: std::io::Error,
    },
    /// The C compiler failed.
    #[error("`{command}` could not link the program:\n{messages}")]
    Link {
        /// What was run.
        command: String,
        /// What it said, and any advice.
        messages: String,
    },
    /// A host word that no library defines.
    #[error(
        "the host word `{word}` needs the C function `{symbol}`, which no library defines; add one with `-l`"
    )]
    MissingFunction {
        /// Its name in Forth.
        word: String,
        /// Its name in C.
        symbol: String,
    },
    /// A host word of an executable that would be bound to the executable's own `main`.
    #[error("the host word `{0}` would call the executable's own `main`; give it another name")]
    ReservedName(String),
    /// Two exports whose names become the same in C.
    #[error("the exports `{0}` and `{1}` would have the same name in C; rename one")]
    SameName(String, String),
    /// A temporary file could not be written or read.
    #[error("cannot use a temporary folder: {0}")]
    Scratch(std::io::Error),
    /// The object file could not be laid out.
    #[error("cannot write the object file: {0}")]
    Object(String),
    /// Cranelift refused a function.
    #[error("cannot make machine code: {0}")]
    Cranelift(Box<cranelift_module::ModuleError>),
}

impl From<cranelift_module::ModuleError> for Error {
    fn from(error: cranelift_module::ModuleError) -> Error {
        Error::Cranelift(Box::new(error))
    }
}

/// Runs an action on a stack that has room for machine code with a return stack of the usual size. Elsewhere each
/// run of an engine maps a stack of its own, which takes longer than a short run.
pub fn on_large_stack<T>(action: impl FnOnce() -> T) -> T {
    const LOADER_BYTES: usize = 8 << 20;
    stacker::grow(abi::native_stack(Sizes::DEFAULT.returns) + abi::STACK_RESERVE + LOADER_BYTES, action)
}

/// An engine that compiles words to machine code when they are first run.
pub fn engine(level: Level) -> Result<Box<dyn Engine>, Error> {
    engine_with_calls(level, Calls::Relative)
}

/// The same, with a choice of calls.
pub fn engine_with_calls(level: Level, calls: Calls) -> Result<Box<dyn Engine>, Error> {
    Ok(Box::new(jit::Jit::new(level, calls)?))
}

/// The same, with the name of each function written to the process's perf map.
pub fn engine_with_perf_map(level: Level, calls: Calls) -> Result<Box<dyn Engine>, Error> {
    Ok(Box::new(jit::Jit::new(level, calls)?.with_perf_map()?))
}
