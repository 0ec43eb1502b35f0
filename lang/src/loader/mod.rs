//! Turns source into words, and runs what it must to get there. [`Loader`] is the one door to it, for the command,
//! the prompt, the checker, the debugger and embedders alike.
//!
//! Top-level words wait in a pending phrase, which runs only when something needs the compiler to be up to
//! date. What is still pending at the end is the program's entry.

mod code;
mod definition;
mod dictionary;
mod error;
mod exposed;
mod input;
mod inspector;
mod interpreter;
mod left_out;
mod needs;
mod phrase;
mod snapshot;
mod sources;
mod space;
mod suggest;
mod symbols;
mod trailing;
mod words;
mod world;

use std::path::{Path, PathBuf};

use ttc_runtime::Uncaught;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::{Host, HostCall, STDIN, STDOUT, StdHost};
use ttc_runtime::internal::machine::{FIRST_ADDRESS, Frame, Machine, Sizes};
use ttc_runtime::internal::stop::Stop;

use crate::diagnostic::{Diagnostic, Report, Severity};
use crate::engine::Engine;
use crate::ir::{Import, Inst, WordId};
use crate::module::{DATA_MOVED, Loaded, TOKENS_MOVED};
use crate::program::Program;
use crate::source::Source;
use code::{Code, TOP_LEVEL};
use dictionary::{Entry, Meaning, Role};
pub use error::{Error, Outcome};
use input::Input;
pub use input::MoreLines;
pub use inspector::{Datum, Inspector, Origin};
use interpreter::builtin::Builtins;
pub use interpreter::builtin::{ADDRESSES, Builtin, Timing};
pub use interpreter::{Interpreter, Route};
use interpreter::{Parts, Runner};
pub use left_out::{Family, LEFT_OUT};
use sources::Sources;
use space::{DataSpace, RESERVED};
pub use symbols::{LocalName, Mention};
pub use words::builtins;
pub use world::Filter;
use world::World;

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

impl Ended {
    /// An error that has no place.
    pub fn error(title: impl ToString) -> Ended {
        Ended::Error(Box::new(Diagnostic::new(title.to_string()).report(Severity::Error, &[])))
    }
}

/// A program that is being loaded, with its machine.
pub struct Loader {
    parts: Parts,
    machine: Machine,
    sizes: Sizes,
    /// Whether the program is to be linked with modules.
    linkable: bool,
}

/// Setting up.
impl Loader {
    /// A loader that has only the built-in words. While building, `host` must keep its output.
    pub fn new(options: Options, host: StdHost) -> Result<Loader, Ended> {
        let Options { sizes, fuel, include_folders, building, route } = options;
        if sizes.dictionary < RESERVED {
            return Err(Ended::error(format!("a program needs at least {RESERVED} bytes of memory")));
        }
        let mut machine = Machine::new(&sizes)
            .ok_or_else(|| Ended::error("the system cannot give memory and stacks of these sizes"))?;
        machine.fuel = fuel;
        let (runner, (dictionary, definitions, phrase, symbols, exposed)) =
            (Runner::new(route), Default::default());
        let (input, space) = (
            Input::new(Sources::new(include_folders)),
            DataSpace::new(&mut machine.memory, runner.footprint().clone()),
        );
        let (code, world, builtins) = (
            Code::new(),
            World::new(host, building),
            Builtins { tables: words::TABLES.into(), recognizer: None },
        );
        let parts = Parts {
            input,
            dictionary,
            space,
            code,
            definitions,
            phrase,
            runner,
            world,
            builtins,
            symbols,
            exposed,
        };
        Ok(Loader { parts, machine, sizes, linkable: false })
    }

    /// Adds words that are written in Rust.
    pub fn extend(&mut self, words: &'static [Builtin]) {
        self.parts.builtins.tables.push(words);
    }

    /// Puts a filter between the program and the host.
    pub fn filter_calls(&mut self, filter: Filter) {
        self.parts.world.filter = Some(filter);
    }

    /// From now on, keeps what [`Inspector::origin`] needs.
    pub fn keep_symbols(&mut self) {
        self.parts.symbols.get_or_insert_default();
    }

    /// From now on, keeps what [`Loader::take_redefinitions`] gives. Without `all`, that leaves out the hundreds of
    /// built-in names that a program may well take without knowing of them.
    pub fn note_redefinitions(&mut self, all: bool) {
        self.parts.dictionary.redefinitions.get_or_insert_default().notes_all = all;
    }

    /// Says whether the user has given `--as-gforth`. If not, an error after the program has asked suggests it.
    pub fn answer_as_gforth(&mut self, is_given: bool) {
        self.parts.world.as_gforth = Some(is_given);
    }

    /// Makes the program one that modules can be linked to, and lets it use these words of theirs.
    pub fn link_with(&mut self, imports: Vec<Import>) -> Result<(), Ended> {
        self.linkable = true;
        self.attempt(|Interpreter { parts, .. }| {
            imports.into_iter().try_for_each(|import| {
                let name = import.name.clone();
                let entry =
                    Entry::new(name.as_bytes(), Meaning::of(&[Inst::Import(parts.code.import(import))]));
                parts.dictionary.add(entry).map(|id| parts.dictionary.reveal(id))
            })
        })
    }

    /// Prepares the first or the second loading of a module. `room` is the size of the first loading's memory.
    pub fn place_module(&mut self, room: u64, is_second: bool) {
        let origin = FIRST_ADDRESS + space::aligned((room / 2) as Cell) + Cell::from(is_second) * DATA_MOVED;
        self.parts.space.start_module(&mut self.machine.memory, origin);
        (0..Cell::from(is_second) * TOKENS_MOVED).for_each(|_| _ = self.parts.code.new_xt());
    }
}

/// Loading and running. After a top-level `bye`, nothing more is loaded.
impl Loader {
    /// Loads a file.
    pub fn load_file(&mut self, path: &Path) -> Result<(), Ended> {
        self.load(|it| it.parts.input.sources.read(path).and_then(|source| it.load(source, 1, None, None)))
    }

    /// Loads a text, in any encoding that a file may have.
    pub fn load_text(&mut self, name: &str, text: &[u8]) -> Result<(), Ended> {
        self.load(|it| it.load(sources::decoded(name, text)?, 1, None, None))
    }

    /// Loads lines that start with this number. Whatever is open at their end asks for more.
    pub fn load_lines(&mut self, name: &str, number: u32, lines: &str, more: MoreLines) -> Result<(), Ended> {
        self.load(|it| it.load(Source::new(name, lines), number, Some(more), None))
    }

    /// Loads the rest of standard input.
    pub fn load_standard_input(&mut self) -> Result<(), Ended> {
        self.load(|it| words::include_file(it, STDIN))
    }

    fn load(&mut self, source: impl FnOnce(&mut Interpreter) -> Outcome) -> Result<(), Ended> {
        if self.has_said_bye() {
            return Ok(());
        }
        self.attempt(|it| match source(it) {
            Err(error) if error.stop == Stop::Halt && it.parts.runner.said_bye => Ok(()),
            outcome => outcome.and_then(|()| it.expect_no_definition()),
        })
    }

    /// Whether a top-level `bye` has ended the source.
    pub fn has_said_bye(&self) -> bool {
        self.parts.runner.said_bye
    }

    /// Runs what is pending, and makes the word with this name the entry.
    pub fn start_at(&mut self, name: &str) -> Result<(), Ended> {
        self.attempt(|it| {
            let found = it.find(name.as_bytes())?;
            let Parts { runner, phrase, code, dictionary, .. } = it.parts;
            runner.trailing.note(phrase, None, code);
            let word = found.and_then(|id| dictionary[id].meaning.code.last()?.callee());
            let warning = word.and_then(|word| runner.trailing.repeated_entry(word, code));
            warning.into_iter().for_each(|warning| it.parts.remark(Severity::Warning, warning));
            run_pending(it, None)?;
            let code = it.expect(name.as_bytes()).and_then(|id| it.runnable(id))?;
            it.parts.phrase.insert(0, &code);
            Ok(())
        })
    }

    /// Runs the entry, with the compiler at hand.
    pub fn run(&mut self, engine: &dyn Engine) -> Result<(), Ended> {
        self.attempt(|it| it.run_phrase(Some(engine)))
    }

    /// Runs what is pending, if anything is: on `engine` if there is one, and otherwise as load-time code.
    pub fn settle(&mut self, engine: Option<&dyn Engine>) -> Result<(), Ended> {
        self.attempt(|it| run_pending(it, engine))
    }

    /// Drops all that was under way, as `quit` does. The stacks and every finished definition stay.
    pub fn recover(&mut self) {
        let Loader {
            parts: Parts { definitions, phrase, runner, dictionary, space, world, .. },
            machine,
            ..
        } = self;
        (*definitions, *phrase, runner.said_bye) = Default::default();
        if dictionary.latest.is_some_and(|id| dictionary[id].meaning.role == Role::Unfinished) {
            dictionary.reset_latest();
        }
        if let Some(used) = space.library_variable("(frames-used)") {
            space::set_variable(&mut machine.memory, used, 0);
        }
        // If the stack is too full for this, the next error empties it.
        let depth = machine.stack.depth();
        let _ = machine.stack.push(STDOUT).map(|()| world.host.call(HostCall::Redirect, machine));
        machine.stack.set_depth(depth);
    }
}

fn run_pending(it: &mut Interpreter, engine: Option<&dyn Engine>) -> Outcome {
    if it.parts.phrase.steps().is_empty() { Ok(()) } else { it.run_phrase(engine) }
}

fn save_blocks(it: &mut Interpreter) -> Outcome {
    let Some(saving) = snapshot::blocks::saving(it)? else { return Ok(()) };
    it.parts.phrase = Default::default();
    it.machine.stack.set_depth(0);
    it.parts.phrase.insert(0, &[saving]);
    it.run_phrase(None)
}

/// Results.
impl Loader {
    /// Writes out what is buffered. Failing to do so is an error, unless there already is one.
    pub fn flush_after(&mut self, outcome: Result<(), Ended>) -> Result<(), Ended> {
        let flushed = self.host().flush();
        self.after_writing(outcome, flushed)
    }

    /// The same at the end of the program, whose files it also closes. Unless that failed, it saves its blocks.
    pub fn close_after(&mut self, mut outcome: Result<(), Ended>) -> Result<(), Ended> {
        if matches!(outcome, Ok(()) | Err(Ended::Exit(_) | Ended::Quit)) {
            outcome = self.attempt(save_blocks).and(outcome);
        }
        let finished = self.host().finish();
        self.after_writing(outcome, finished)
    }

    fn after_writing(&mut self, outcome: Result<(), Ended>, written: Result<(), Stop>) -> Result<(), Ended> {
        match (written, outcome) {
            (Err(stop @ Stop::Throw(_)), Ok(()) | Err(Ended::Exit(_) | Ended::Quit)) => {
                Err(self.explain(stop.into()))
            }
            (_, outcome) => outcome,
        }
    }

    /// Closes the host, and leaves the rest for the end of the process to free.
    pub fn abandon(mut self) {
        drop(std::mem::take(self.host()));
        std::mem::forget(self);
    }

    /// Takes the entry as a word, without running it.
    pub fn take_entry(&mut self) -> Result<WordId, Ended> {
        self.attempt(|it| it.phrase_as_word())
    }

    /// The program without its compiler. One that ended while it was loading will only print and end.
    pub fn finish(&mut self, loaded: Result<(), Ended>) -> Result<Program, Ended> {
        let exit = match loaded {
            Ok(()) => None,
            Err(Ended::Exit(status)) => Some(status),
            Err(Ended::Quit) => Some(0),
            Err(failure) => return Err(failure),
        };
        let (sizes, linkable) = (self.sizes, self.linkable);
        self.attempt(|it| snapshot::take(it, exit, sizes, linkable))
    }

    /// Runs what is pending, since a module has no entry, and gives the result.
    pub fn finish_module(&mut self, loaded: Result<(), Ended>) -> Result<Loaded, Ended> {
        match loaded.and_then(|()| self.settle(None)) {
            Ok(()) | Err(Ended::Exit(0) | Ended::Quit) => self.parts.runner.trailing.clear(),
            Err(failure) => return Err(failure),
        }
        let end = self.attempt(|Interpreter { parts, machine }| {
            parts
                .space
                .variables()
                .iter()
                .try_for_each(|own| machine.memory.write(own.address, &own.initial))?;
            Ok(parts.space.module_data(&machine.memory).end)
        })?;
        // The snapshot may add strings to the pool.
        let program = self.finish(Ok(()))?;
        Ok(Loaded { program, data: self.parts.space.module_data(&self.machine.memory).start..end })
    }

    /// The warnings and notes so far.
    pub fn take_remarks(&mut self) -> Vec<Report> {
        self.parts.runner.take_remarks()
    }

    /// The notes about words that have been redefined since the last call.
    pub fn take_redefinitions(&mut self) -> Vec<Report> {
        self.parts
            .dictionary
            .redefinitions
            .as_mut()
            .map(|own| std::mem::take(&mut own.notes))
            .unwrap_or_default()
    }

    /// The host, with any output that it has kept.
    pub fn host(&mut self) -> &mut StdHost {
        &mut self.parts.world.host
    }

    /// Memory and the stacks.
    pub fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// Names, sources and code.
    pub fn inspector(&mut self) -> Inspector<'_> {
        Inspector(&mut self.parts)
    }

    fn attempt<T>(&mut self, action: impl FnOnce(&mut Interpreter) -> Outcome<T>) -> Result<T, Ended> {
        let outcome = action(&mut Interpreter { parts: &mut self.parts, machine: &mut self.machine });
        outcome.map_err(|error| self.explain(error))
    }

    fn explain(&mut self, error: Error) -> Ended {
        let (words, machine) = (self.parts.code.words(), &mut self.machine);
        let names =
            |frame: Frame| (&*words[WordId::from_u32(frame.word)].name, &*words.files[frame.file as usize]);
        let ended = match (error.stop, error.into_message()) {
            (_, Some(mut diagnostic)) => {
                let mut frames = machine.unwinding.frames().to_vec();
                frames.dedup();
                for frame in frames.into_iter().filter(|frame| frame.word != TOP_LEVEL).take(8) {
                    let (word, file) = names(frame);
                    diagnostic = diagnostic.note(format!("in {word} at {file}:{}", frame.line));
                }
                Ended::Error(Box::new(diagnostic.report(Severity::Error, self.parts.input.sources.all())))
            }
            (Stop::Throw(code), _) => Ended::Uncaught(Uncaught::take(code, machine, names)),
            (Stop::Exit(status), _) => Ended::Exit(status),
            (Stop::Quit, _) => Ended::Quit,
            (Stop::OutOfFuel, _) => Ended::OutOfFuel,
            (Stop::Halt, _) => Ended::error("the back end could not go on with this program"),
        };
        machine.unwinding.clear();
        let asked = self.parts.space.library_variable("(asked-for-gforth)");
        let has_asked = asked.is_some_and(|address| space::variable(&machine.memory, address) != 0);
        if has_asked && self.parts.world.as_gforth == Some(false) { suggest_gforth(ended) } else { ended }
    }
}

fn suggest_gforth(ended: Ended) -> Ended {
    let mut report = match ended {
        Ended::Error(report) => *report,
        Ended::Uncaught(uncaught) => Report { marks: Vec::new(), ..Report::of_uncaught(&uncaught) },
        ended => return ended,
    };
    let note = "the program asked `s\" gforth\" environment?` and got false: to make it take its path for \
        gforth, use `--as-gforth`";
    report.notes.push(note.into());
    Ended::Error(Box::new(report))
}
