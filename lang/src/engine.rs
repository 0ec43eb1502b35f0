//! All that the loader knows of a back end, and all that a back end knows of the loader.

use std::sync::Arc;

use ttc_runtime::internal::host::Host;
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::stop::Stop;

use crate::ir::{Body, WordId, Words};
use crate::loader::Inspector;

/// The loader, as a running word sees it.
pub trait System: Host {
    /// The words so far. A call to [`Host::compiler`] may add more.
    fn words(&self) -> &Words;

    /// Adds a word that a back end has made for itself, if this loader takes such words.
    fn add_word(&mut self, _name: Arc<str>, _body: Body) -> Option<WordId> {
        None
    }

    /// Names and sources, for a tool that watches a run.
    fn inspector(&mut self) -> Option<Inspector<'_>> {
        None
    }
}

/// A back end that runs words in this process, compiling them as they are needed.
///
/// An engine serves one loader and one machine for its whole life. It is re-entrant: a call to
/// [`Host::compiler`] may define words and run them through the same engine.
pub trait Engine {
    /// Runs a word on the machine's stacks.
    ///
    /// When a throw ends the run, the frames that it left have been added to `machine.unwinding`; after a
    /// `throw`, though not after a fault, the stacks are as they were then. Catching a throw clears the frames.
    fn run(&self, word: WordId, machine: &mut Machine, system: &mut dyn System) -> Result<(), Stop>;
}
