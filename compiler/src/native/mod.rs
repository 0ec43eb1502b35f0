//! Subroutine threading: machine code through Cranelift.
//!
//! [`generator`] turns words into functions of any Cranelift module, by the conventions in [`abi`]. [`jit`]
//! runs them in this process.

mod abi;
mod generator;
mod isa;
mod jit;
mod lower;
mod plan;

use ttc_lang::engine::Engine;

use crate::passes::Level;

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
    /// Cranelift refused a function.
    #[error("cannot make machine code: {0}")]
    Cranelift(Box<cranelift_module::ModuleError>),
}

impl From<cranelift_module::ModuleError> for Error {
    fn from(error: cranelift_module::ModuleError) -> Error {
        Error::Cranelift(Box::new(error))
    }
}

/// An engine that compiles words to machine code when they are first run.
pub fn engine(level: Level) -> Result<Box<dyn Engine>, Error> {
    Ok(Box::new(jit::Jit::new(level)?))
}
