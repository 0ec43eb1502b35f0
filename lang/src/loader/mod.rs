//! The text interpreter. It turns source into words, and runs what it must to get there.
//!
//! Top-level words wait in a pending phrase, which runs only when something needs the compiler to be up to
//! date. What is still pending at the end is the program's entry.

mod definition;
mod dictionary;
mod host;
mod input;
mod inspector;
mod interpret;
mod linking;
mod lookup;
mod memory;
mod needs;
mod phrase;
mod probe;
mod prompt;
mod rehearsal;
mod snapshot;
mod sources;
mod state;
mod symbols;
mod unknown;
mod words;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use ttc_runtime::Uncaught;
use ttc_runtime::internal::host::{STDIN, StdHost};
use ttc_runtime::internal::machine::{Frame, Machine, Sizes};
use ttc_runtime::internal::stop::Stop;

use crate::diagnostic::{Diagnostic, Report, Severity};
use crate::engine::Engine;
use crate::ir::WordId;
use crate::program::Program;
pub use inspector::{Datum, Inspector, Origin};
pub use lookup::ADDRESSES;
use phrase::TOP_LEVEL;
pub use prompt::{Keyboard, Turn, Typed};
use state::{Interpreter, Outcome, State};
pub use symbols::{LocalName, Mention};
pub use words::{Builtin, builtins};

/// Where code runs while the source is loading.
#[derive(Clone, Default)]
pub enum Route {
    /// All on the evaluator.
    #[default]
    Evaluator,
    /// On the evaluator, but for hot words and loops.
    Hot(Rc<dyn Engine>),
    /// Every phrase on this engine.
    All(Rc<dyn Engine>),
}

/// How to load.
#[derive(Clone)]
pub struct Options {
    /// The sizes of memory and stacks.
    pub sizes: Sizes,
    /// The allowance for all that runs, while loading and after.
    pub fuel: Option<u64>,
    /// Where `include` looks after the including file's folder and the current one.
    pub include_folders: Vec<PathBuf>,
    /// Whether the result is to be stored, so that loading must not depend on when or where it happens.
    pub building: bool,
    /// Where code runs.
    pub route: Route,
}

impl Default for Options {
    fn default() -> Options {
        let (include_folders, route) = Default::default();
        Options { sizes: Sizes::DEFAULT, fuel: None, include_folders, building: false, route }
    }
}

/// Why loading or running went no further.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ended {
    /// The program asked to end, with this status.
    Exit(i32),
    /// The program ran `quit`.
    Quit,
    /// The source is wrong.
    Error(Box<Report>),
    /// Nothing caught a throw.
    Uncaught(Uncaught),
    /// The fuel ran out.
    OutOfFuel,
}

/// A program that is being loaded, with its machine.
pub struct Loader {
    state: State,
    machine: Machine,
}

impl Loader {
    /// A loader that has only the built-in words. While building, `host` must keep its output.
    pub fn new(options: Options, host: StdHost) -> Result<Loader, Ended> {
        let refusal =
            |title: String| Ended::Error(Box::new(Diagnostic::new(title).report(Severity::Error, &[])));
        if options.sizes.dictionary < memory::RESERVED {
            return Err(refusal(format!("a program needs at least {} bytes of memory", memory::RESERVED)));
        }
        let mut machine = Machine::new(&options.sizes)
            .ok_or_else(|| refusal("the system cannot give memory and stacks of these sizes".into()))?;
        machine.fuel = options.fuel;
        let mut loader = Loader { state: State::new(options, host), machine };
        loader.attempt(|it| it.start_memory())?;
        Ok(loader)
    }

    /// Loads a file, unless a top-level `bye` has ended the source.
    pub fn load_file(&mut self, path: &Path) -> Result<(), Ended> {
        self.load(|it| it.load_file(path))
    }

    /// Loads a text, in any encoding that a file may have.
    pub fn load_text(&mut self, name: &str, text: &[u8]) -> Result<(), Ended> {
        self.load(|it| it.load_bytes(name, text, None))
    }

    /// Loads the rest of standard input.
    pub fn load_standard_input(&mut self) -> Result<(), Ended> {
        self.load(|it| it.load_open_file(STDIN, "<stdin>"))
    }

    fn load(&mut self, source: impl FnOnce(&mut Interpreter) -> Outcome) -> Result<(), Ended> {
        if self.state.said_bye {
            return Ok(());
        }
        self.attempt(|it| match source(it) {
            Err(Stop::Halt) if it.said_bye => Ok(()),
            outcome => outcome.and_then(|()| it.expect_no_definition()),
        })
    }

    /// Runs what is pending, and makes the word with this name the entry.
    pub fn start_at(&mut self, name: &str) -> Result<(), Ended> {
        self.attempt(|it| it.start_at(name.as_bytes()))
    }

    /// Runs the entry, with the compiler at hand.
    pub fn run(&mut self, engine: &dyn Engine) -> Result<(), Ended> {
        self.attempt(|it| it.run_phrase_on(engine))
    }

    /// Writes out what is buffered. Failing to do so is an error, unless there already is one.
    pub fn flush_after(&mut self, outcome: Result<(), Ended>) -> Result<(), Ended> {
        let flushed = self.state.host.flush();
        self.after_writing(outcome, flushed)
    }

    /// The same at the end of the program, whose files it also closes.
    pub fn close_after(&mut self, outcome: Result<(), Ended>) -> Result<(), Ended> {
        let finished = self.state.host.finish();
        self.after_writing(outcome, finished)
    }

    fn after_writing(&mut self, outcome: Result<(), Ended>, written: Result<(), Stop>) -> Result<(), Ended> {
        match (written, outcome) {
            (Err(stop @ Stop::Throw(_)), Ok(()) | Err(Ended::Exit(_) | Ended::Quit)) => {
                Err(self.explain(stop))
            }
            (_, outcome) => outcome,
        }
    }

    /// Closes the host, and leaves the rest for the end of the process to free.
    pub fn abandon(mut self) {
        drop(std::mem::take(&mut self.state.host));
        std::mem::forget(self);
    }

    /// The program without its compiler. One that ended while it was loading will only print and end.
    pub fn finish(&mut self, loaded: Result<(), Ended>) -> Result<Program, Ended> {
        let exit = match loaded {
            Ok(()) => None,
            Err(Ended::Exit(status)) => Some(status),
            Err(Ended::Quit) => Some(0),
            Err(failure) => return Err(failure),
        };
        self.attempt(|it| it.snapshot(exit))
    }

    /// The warnings and notes so far.
    pub fn take_remarks(&mut self) -> Vec<Report> {
        std::mem::take(&mut self.state.remarks)
    }

    /// The host, with any output that it has kept.
    pub fn host(&mut self) -> &mut StdHost {
        &mut self.state.host
    }

    /// Memory and the stacks.
    pub fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }

    fn attempt<T>(&mut self, action: impl FnOnce(&mut Interpreter) -> Outcome<T>) -> Result<T, Ended> {
        let outcome = action(&mut Interpreter { state: &mut self.state, machine: &mut self.machine });
        outcome.map_err(|stop| self.explain(stop))
    }

    fn explain(&mut self, stop: Stop) -> Ended {
        let Loader { state, machine } = self;
        let failure = state.failure.take().filter(|&(own, _)| own == stop);
        let names = |frame: Frame| {
            (&*state.words[WordId::from_u32(frame.word)].name, &*state.words.files[frame.file as usize])
        };
        let ended = match (stop, failure) {
            (_, Some((_, mut diagnostic))) => {
                let mut frames = machine.unwinding.frames().to_vec();
                frames.dedup();
                for frame in frames.into_iter().filter(|frame| frame.word != TOP_LEVEL).take(8) {
                    let (word, file) = names(frame);
                    diagnostic = diagnostic.note(format!("in {word} at {file}:{}", frame.line));
                }
                Ended::Error(Box::new(diagnostic.report(Severity::Error, &state.sources)))
            }
            (Stop::Throw(code), _) => Ended::Uncaught(Uncaught::take(code, machine, names)),
            (Stop::Exit(status), _) => Ended::Exit(status),
            (Stop::Quit, _) => Ended::Quit,
            (Stop::OutOfFuel, _) => Ended::OutOfFuel,
            (Stop::Halt, _) => {
                let diagnostic = Diagnostic::new("the back end could not go on with this program");
                Ended::Error(Box::new(diagnostic.report(Severity::Error, &[])))
            }
        };
        machine.unwinding.clear();
        ended
    }
}
