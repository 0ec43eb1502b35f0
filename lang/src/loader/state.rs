//! All that the text interpreter remembers, and how it fails.

use std::collections::BTreeMap;
use std::ops::{Deref, DerefMut};
use std::path::PathBuf;
use std::rc::Rc;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::StdHost;
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::stop::Stop;

use super::definition::Definition;
use super::dictionary::Dictionary;
use super::input::{Input, Origin};
use super::linking::Variable;
use super::memory::Pool;
use super::needs::Analysis;
use super::phrase::Phrase;
use super::prompt::Prompt;
use super::symbols::Symbols;
use super::{Options, Route};
use crate::diagnostic::{Diagnostic, Report, Severity, quoted};
use crate::evaluator::Evaluator;
use crate::ir::{Body, WordId, Words};
use crate::source::{Place, Source};

pub(super) type Outcome<T = ()> = Result<T, Stop>;

/// The loader without its machine, which is what a running word calls back into.
pub(super) struct State {
    pub options: Options,
    pub host: StdHost,
    pub evaluator: Rc<Evaluator>,
    pub words: Words,
    pub exports: Vec<(String, WordId)>,
    /// The exports that are tied values, with their data fields.
    pub ties: Vec<(String, Cell)>,
    pub dictionary: Dictionary,
    pub analysis: Analysis,
    pub pool: Pool,
    pub variables: Vec<Variable>,
    /// Whether the program is to be linked with modules.
    pub linkable: bool,

    pub sources: Vec<Source>,
    /// The files that `require` will skip.
    pub included: Vec<PathBuf>,
    /// The innermost is last.
    pub inputs: Vec<Input>,
    /// The latest word that was read from a file.
    pub place: Place,
    /// Bytes that may still be parsed without burning fuel. Reading a file once is free.
    pub parse_credit: i64,
    pub source_bytes: usize,
    pub instructions: usize,

    pub context: Context,
    /// How many runs are in progress inside one another.
    pub runs: usize,
    /// The top-level word that is running.
    pub running: Place,
    /// The name of the built-in word that is running.
    pub builtin: &'static str,
    /// Whether that word was told to compile, whatever `state` says.
    pub postponed: bool,
    pub said_bye: bool,

    /// While building: whether the builder has been told that something was printed.
    pub printed_early: bool,
    /// While building: the name of each open file.
    pub open_files: BTreeMap<Cell, Vec<u8>>,
    /// What to say if this stop reaches the top.
    pub failure: Option<(Stop, Diagnostic)>,
    pub remarks: Vec<Report>,

    pub symbols: Option<Box<Symbols>>,
    pub prompt: Option<Box<Prompt>>,
}

/// The work in progress, which is set aside while a word of the library is compiled.
#[derive(Default)]
pub(super) struct Context {
    pub phrase: Phrase,
    /// The innermost is last.
    pub definitions: Vec<Definition>,
    /// The name that `nextname` or `noname` gave to the next definition.
    pub next_name: Option<Vec<u8>>,
    pub in_library: bool,
}

impl State {
    pub fn new(options: Options, host: StdHost) -> State {
        let faster = match &options.route {
            Route::Hot(engine) => Some(engine.clone()),
            Route::Evaluator | Route::All(_) => None,
        };
        let mut words = Words::default();
        words.add("(top level)", Body::of([]));
        State {
            options,
            host,
            evaluator: Rc::new(Evaluator::backed_by(faster)),
            words,
            exports: Vec::new(),
            ties: Vec::new(),
            dictionary: Dictionary::new(),
            analysis: Analysis::default(),
            pool: Pool::default(),
            variables: Vec::new(),
            linkable: false,
            sources: Vec::new(),
            included: Vec::new(),
            inputs: Vec::new(),
            place: Place::default(),
            parse_credit: 0,
            source_bytes: 0,
            instructions: 0,
            context: Context::default(),
            runs: 0,
            running: Place::default(),
            builtin: "",
            postponed: false,
            said_bye: false,
            printed_early: false,
            open_files: BTreeMap::new(),
            failure: None,
            remarks: Vec::new(),
            symbols: None,
            prompt: None,
        }
    }

    /// A throw that a program may catch, with the message to give if it does not.
    pub fn fail(&mut self, code: Cell, diagnostic: Diagnostic) -> Stop {
        self.stop(Stop::Throw(code), diagnostic)
    }

    /// The same, when a title says it all.
    pub fn refuse<T>(&mut self, code: Cell, title: impl Into<String>) -> Outcome<T> {
        Err(self.fail(code, Diagnostic::new(title)))
    }

    /// An error that no program can catch.
    pub fn halt(&mut self, diagnostic: Diagnostic) -> Stop {
        self.stop(Stop::Halt, diagnostic)
    }

    /// Ends loading if there are more of something than the limit.
    pub fn within_limit(&mut self, count: usize, limit: usize, what: &str) -> Outcome {
        if count <= limit {
            return Ok(());
        }
        Err(self.halt(Diagnostic::new(format!("too many {what}")).note(format!("the limit is {limit}"))))
    }

    fn stop(&mut self, stop: Stop, mut diagnostic: Diagnostic) -> Stop {
        if self.place.line > 0 {
            diagnostic = diagnostic.or_at(self.place);
        }
        if let Some(input) = self.inputs.last() {
            match input.origin {
                Origin::File(_) => {}
                Origin::Memory(_) => {
                    diagnostic = diagnostic.note(format!("while evaluating {}", quoted(input.line())))
                }
                Origin::Library => {
                    diagnostic = diagnostic.note(format!("in the library, at {}", quoted(input.line())))
                }
            }
        }
        self.failure = Some((stop, diagnostic));
        stop
    }

    /// Keeps a warning or a note for the user.
    pub fn remark(&mut self, severity: Severity, diagnostic: Diagnostic) {
        const MOST: usize = 100;
        if self.remarks.len() < MOST {
            self.remarks.push(diagnostic.report(severity, &self.sources));
        }
    }
}

/// The loader at work on its machine.
pub(super) struct Interpreter<'a> {
    pub state: &'a mut State,
    pub machine: &'a mut Machine,
}

impl Deref for Interpreter<'_> {
    type Target = State;

    fn deref(&self) -> &State {
        self.state
    }
}

impl DerefMut for Interpreter<'_> {
    fn deref_mut(&mut self) -> &mut State {
        self.state
    }
}

impl Interpreter<'_> {
    pub fn pop(&mut self) -> Outcome<Cell> {
        Ok(self.machine.stack.pop()?)
    }

    pub fn give<const N: usize>(&mut self, cells: [Cell; N]) -> Outcome {
        Ok(self.machine.stack.give(cells)?)
    }

    /// Pops an address and a length, and copies what they point to.
    pub fn pop_string(&mut self) -> Outcome<Vec<u8>> {
        let [address, len] = self.machine.stack.take()?;
        let bytes = self.machine.memory.bytes(address, len)?;
        self.state.within_limit(
            bytes.len(),
            crate::limits::SOURCE_BYTES,
            "bytes in a string for the compiler",
        )?;
        self.state.parse_credit -= len;
        Ok(bytes.to_vec())
    }
}
