//! What can go wrong in making a VM and in running it.

use core::fmt;

use crate::cell::Cell;
use crate::stop::{Fault, meaning};
use crate::uncaught::Uncaught;

/// A throw code: the error of a stack or memory access, and what a host word returns to throw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} (throw {})", meaning(self.0).unwrap_or("exception"), self.0)]
pub struct Throw(pub Cell);

impl From<Fault> for Throw {
    fn from(fault: Fault) -> Throw {
        Throw(fault.code())
    }
}

/// Why a VM cannot be made for an image, or cannot take a new definition or routine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// The program needs a word that no host word or module supplies.
    #[error("the program needs the word `{0}`, which neither the host nor a module supplies")]
    MissingWord(Name),
    /// A host word or a module's word has another stack effect than the program was built for.
    #[error("the word `{0}` has another stack effect than the program was built for")]
    MismatchedWord(Name),
    /// A word that is needed could come from several modules.
    #[error("more than one module exports `{0}`")]
    AmbiguousWord(Name),
    /// The program is not vectored, or does not export the word that was to be replaced.
    #[error("`{0}` cannot be replaced: only the exports of a vectored program can")]
    NotReplaceable(Name),
    /// The program exports no `tied-value` of this name.
    #[error("`{0}` cannot be tied: only a `tied-value` that the program exports can")]
    NotTied(Name),
    /// The image that is to run is a module.
    #[error("this is a module, which only a program can use")]
    NotAProgram,
    /// An image that was given as a module is not one, or is malformed.
    #[error("an image that was given as a module is not one")]
    NotAModule,
    /// Modules were given to a program that was not built against any.
    #[error("the program was not built for modules")]
    NotLinkable,
    /// What loading left in memory does not fit under the cap, or in the storage.
    #[error("the program starts with {needed} bytes of memory in use, and the host allows {allowed}")]
    Memory {
        /// The bytes that the program starts with.
        needed: u64,
        /// The most that it may have.
        allowed: u64,
    },
    /// What loading left on a stack does not fit under the cap.
    #[error("the program starts with more on a stack than the host allows")]
    Stack,
    /// The allocator refused, the storage cannot hold the stacks, or there is neither.
    #[error("there is no room for the program's memory and stacks")]
    NoRoom,
}

/// Why a run did not reach its end.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// A throw or fault was not caught. The stacks are now empty; memory is as the program left it.
    #[error(transparent)]
    Throw(Uncaught),
    /// The fuel is spent. The run can be resumed with more.
    #[error("the program ran out of fuel")]
    OutOfFuel,
    /// The program said `pause`, or a host word asked for one. The run can be resumed.
    #[error("the program has yielded")]
    Yielded,
    /// The program said `bye`, `quit` or `(bye)`.
    #[error("the program exited with status {0}")]
    Exit(i32),
    /// No exported word has this name.
    #[error("the program does not export `{0}`")]
    NotExported(Name),
    /// There was no run to resume.
    #[error("the program is not paused")]
    NotPaused,
    /// A host word returned with the stacks at other depths than its stack effect says.
    #[error("the host word `{0}` did not have the stack effect that it declares")]
    WrongEffect(Name),
}

/// The name of a word, in an error. A long one is cut short.
#[derive(Clone, PartialEq, Eq)]
pub struct Name {
    len: u8,
    bytes: [u8; 63],
}

impl Name {
    pub(super) fn new(text: &[u8]) -> Name {
        let mut name = Name { len: 0, bytes: [0; _] };
        for (place, &byte) in name.bytes.iter_mut().zip(text) {
            *place = byte;
            name.len += 1;
        }
        name
    }

    /// The name as text.
    pub fn as_str(&self) -> &str {
        self.bytes[..self.len.into()].utf8_chunks().next().map_or("", |chunk| chunk.valid())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
