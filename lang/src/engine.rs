//! All that the loader knows of a back end, and all that a back end knows of the loader.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Weak};

use ttc_runtime::internal::host::Host;
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::stop::Stop;

use crate::ir::{Body, Inst, WordId, Words};

/// The loader, as a running word sees it.
pub trait System: Host {
    /// The words so far. A call to [`Host::compiler`] may add more.
    fn words(&self) -> &Words;

    /// Adds a word that a back end has made for itself, if this loader takes such words.
    fn add_word(&mut self, _name: Arc<str>, _body: Body) -> Option<WordId> {
        None
    }

    /// An instruction that runs a word as load-time code does, on the evaluator unless it gets hot. It must be the
    /// next use of the compiler. There is none if this is no time for that.
    fn evaluate_next(&mut self, _word: WordId) -> Option<Inst> {
        None
    }

    /// The loader itself, for a tool that watches a run.
    fn as_any(&mut self) -> Option<&mut dyn Any> {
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

    /// Whether it notices a change of [`Words::identity`]. Unless it does, its loader gives no words back.
    fn follows_tables(&self) -> bool {
        false
    }
}

type Identity = Weak<()>;
type Make = Box<dyn Fn() -> Option<Box<dyn Engine>>>;

/// An engine of its own for each table of words, so that code goes when its table does.
pub struct PerTable {
    make: Make,
    first: RefCell<Option<Box<dyn Engine>>>,
    engines: RefCell<Vec<(Identity, Rc<dyn Engine>)>>,
}

impl PerTable {
    /// Makes the first engine now, and the others when they are needed.
    pub fn new<E>(make: impl Fn() -> Result<Box<dyn Engine>, E> + 'static) -> Result<PerTable, E> {
        Ok(PerTable {
            first: Some(make()?).into(),
            make: Box::new(move || make().ok()),
            engines: RefCell::default(),
        })
    }

    fn engine(&self, words: &Words) -> Option<Rc<dyn Engine>> {
        let mut engines = self.engines.borrow_mut();
        if let Some((_, engine)) =
            engines.iter().find(|(table, _)| table.as_ptr() == Arc::as_ptr(words.identity()))
        {
            return Some(engine.clone());
        }
        engines.retain(|(table, _)| table.strong_count() > 0);
        let engine = Rc::<dyn Engine>::from(self.first.take().or_else(&self.make)?);
        engines.push((Arc::downgrade(words.identity()), engine.clone()));
        Some(engine)
    }
}

impl Engine for PerTable {
    fn run(&self, word: WordId, machine: &mut Machine, system: &mut dyn System) -> Result<(), Stop> {
        self.engine(system.words()).ok_or(Stop::Halt)?.run(word, machine, system)
    }

    fn follows_tables(&self) -> bool {
        true
    }
}
