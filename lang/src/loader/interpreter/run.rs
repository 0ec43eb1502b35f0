//! Runs the phrase, and serves what the running code asks of the loader.

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

use ttc_runtime::internal::host::{Access, Host, HostCall};
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::machine::fixed::{POSITION, STATE};
use ttc_runtime::internal::stop::{Fault, Stop};

use super::builtin::Timing;
use super::reclaim::Collector;
use super::{Interpreter, Parts, deeper};
use crate::diagnostic::{Diagnostic, Report, Severity};
use crate::engine::{Engine, System};
use crate::evaluator::{Evaluator, Footprint};
use crate::ir::{Body, Inst, TOP_LEVEL_NAME, WordId, Words};
use crate::limits;
use crate::loader::code::inner;
use crate::loader::error::{Error, Outcome};
use crate::loader::input::too_deep;
use crate::loader::needs::Needs;
use crate::loader::phrase::{self, frame};
use crate::loader::space::{Owner, set_variable, variable};
use crate::loader::trailing::Trailing;
use crate::loader::world::EarlyRun;
use crate::source::Place;

/// The most warnings and notes that are kept.
const MOST_REMARKS: usize = 100;
/// How deep an engine and the evaluator may hand words to each other, which takes native stack.
const MOST_HAND_BACKS: usize = 16;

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

/// Where phrases run, and what has come of them.
#[derive(Default)]
pub struct Runner {
    pub(in crate::loader) trailing: Trailing,
    pub(in crate::loader) collector: Collector,
    /// Whether a top-level `bye` has ended the source.
    pub said_bye: bool,
    evaluator: Rc<Evaluator>,
    /// The engine that takes every phrase of the program's.
    engine: Option<Rc<dyn Engine>>,
    /// The top-level word that is running.
    running: Place,
    /// The word that an engine is about to hand back, and how many such words are running.
    handed_back: (Option<WordId>, usize),
    /// The error that is passing through an engine, which knows only its stop.
    failure: Option<Error>,
    remarks: Vec<Report>,
}

impl Runner {
    pub fn new(route: Route) -> Runner {
        let (faster, engine) = match route {
            Route::Evaluator => (None, None),
            Route::Hot(engine) => (Some(engine), None),
            Route::All(engine) => (None, Some(engine)),
        };
        let mut collector = Collector::default();
        faster.iter().chain(&engine).for_each(|engine| collector.allow_for(&**engine));
        Runner { evaluator: Rc::new(Evaluator::backed_by(faster)), engine, collector, ..Runner::default() }
    }

    pub fn footprint(&self) -> &Rc<Footprint> {
        &self.evaluator.footprint
    }

    /// The error whose stop has come back from an engine.
    pub fn recall(&mut self, stop: Stop) -> Error {
        self.failure.take().filter(|error| error.stop == stop).unwrap_or(stop.into())
    }

    pub(super) fn forget_failure(&mut self) {
        self.failure = None;
    }

    pub fn take_remarks(&mut self) -> Vec<Report> {
        std::mem::take(&mut self.remarks)
    }
}

impl Interpreter<'_> {
    /// Adds to the phrase, and runs it if it cannot wait any more.
    pub(in crate::loader) fn pend(&mut self, insts: &[Inst]) -> Outcome {
        let Parts { input, code, phrase, .. } = self.parts;
        phrase.extend(insts, input.direct_place(code.runs()).unwrap_or_default(), &mut code.analysis)?;
        let needs = phrase.needs(&code.analysis);
        if let Some(line) = input.line_state() {
            line.eager |= needs.include(Needs::POSITION);
        }
        if needs.include(Needs::COMPILER) { self.flush() } else { Ok(()) }
    }

    /// Runs code now.
    pub(in crate::loader) fn perform(&mut self, code: &[Inst]) -> Outcome {
        self.pend(code).and_then(|()| self.flush())
    }

    /// Runs the phrase, because of the word that was read last.
    pub(in crate::loader) fn flush(&mut self) -> Outcome {
        let Parts { phrase, code, definitions, runner, input, .. } = self.parts;
        if phrase.steps().is_empty() {
            return Ok(());
        }
        if code.runs() == 0 && definitions.all().is_empty() && definitions.owner() == Owner::Program {
            runner.trailing.note(phrase, Some(input.place()), code);
        }
        self.run_phrase(None)
    }

    /// Runs the phrase: on an engine if one is given, and otherwise where load-time code runs.
    pub(in crate::loader) fn run_phrase(&mut self, engine: Option<&dyn Engine>) -> Outcome {
        let own = self.parts.runner.engine.clone().filter(|_| self.owner() == Owner::Program);
        if let Some(engine) = engine.or(own.as_deref()) {
            let Parts { phrase, runner, .. } = self.parts;
            let last = phrase.steps().iter().rfind(|(_, place)| place.line > 0);
            runner.running = last.map_or(runner.running, |&(_, place)| place);
            runner.footprint().lose();
            runner.collector.allow_for(engine);
            let (size, word) = (phrase.steps().len(), self.phrase_as_word()?);
            return self.nested_run(|machine, parts| {
                let outcome = engine.run(word, machine, parts);
                parts.runner.collector.discard_word(size);
                outcome
            });
        }
        let (steps, evaluator) =
            (self.parts.phrase.take(&mut self.parts.code.analysis), self.parts.runner.evaluator.clone());
        self.nested_run(|machine, parts| {
            steps.into_iter().try_for_each(|(inst, place)| {
                let inst = parts.code.open.closed(inst);
                if place.line == 0 {
                    return evaluator.perform(inst, machine, parts);
                }
                parts.runner.running = place;
                evaluator.perform(inst, machine, parts).inspect_err(|_| machine.unwinding.leave(frame(place)))
            })
        })
    }

    /// Pops an execution token, and runs its word where load-time code runs.
    pub(in crate::loader) fn execute(&mut self) -> Outcome {
        let (words, runner) = (self.parts.code.words(), &self.parts.runner);
        let token = words.xt(self.machine.stack.pop()?).and_then(|xt| words.token(xt));
        let word = token.ok_or_else(|| self.machine.fault(Fault::Token))?.word;
        let (engine, evaluator) = (runner.engine.clone(), runner.evaluator.clone());
        self.nested_run(|machine, parts| match engine {
            Some(engine) => engine.run(word, machine, parts),
            None => evaluator.perform(Inst::Call(word), machine, parts),
        })
    }

    fn nested_run(&mut self, run: impl FnOnce(&mut Machine, &mut Parts) -> Result<(), Stop>) -> Outcome {
        if self.owner() == Owner::Program && self.parts.code.runs() >= limits::INPUT_NESTING {
            return Err(too_deep());
        }
        self.parts.code.begin_run();
        self.parts.hand_to_program(self.machine);
        let outcome = deeper(|| run(self.machine, self.parts));
        let taken = self.parts.take_from_program(self.machine);
        self.parts.code.end_run();
        outcome.map_err(|stop| self.parts.runner.recall(stop)).and(taken)?;
        if self.owner() == Owner::Program {
            self.parts.input.close_spent_ids(&mut self.parts.world.host);
        }
        self.reclaim(false);
        Ok(())
    }

    /// Takes the phrase, as a word.
    pub(in crate::loader) fn phrase_as_word(&mut self) -> Outcome<WordId> {
        let Parts { phrase, code, symbols, .. } = self.parts;
        let steps = phrase.take(&mut code.analysis);
        let word = code.add(TOP_LEVEL_NAME, phrase::body(&steps), Needs::NONE)?;
        if let Some(symbols) = symbols {
            symbols.keep_phrase(word, steps.iter().map(|&(_, place)| place));
        }
        Ok(word)
    }

    /// Writes to standard output.
    pub fn print(&mut self, text: &[u8]) -> Outcome {
        self.parts.input.charge(text.len());
        self.parts.world.host.write(text)?;
        self.parts.check_output()
    }
}

impl Parts {
    /// Keeps a warning or a note for the user.
    pub fn remark(&mut self, severity: Severity, diagnostic: Diagnostic) {
        if self.runner.remarks.len() < MOST_REMARKS {
            self.runner.remarks.push(diagnostic.report(severity, self.input.sources.all()));
        }
    }

    /// Puts `>in`, `state` and the like where the program has them.
    fn hand_to_program(&self, machine: &mut Machine) {
        set_variable(&mut machine.memory, POSITION, self.input.position);
        set_variable(&mut machine.memory, STATE, self.definitions.state);
        self.exposed.write(&mut machine.memory, &self.dictionary, self.input.block());
    }

    fn take_from_program(&mut self, machine: &Machine) -> Outcome {
        self.input.position = variable(&machine.memory, POSITION);
        self.definitions.state = variable(&machine.memory, STATE);
        self.exposed.read(&machine.memory, &mut self.dictionary)
    }

    fn early_run(&self) -> EarlyRun {
        EarlyRun { running: self.runner.running, cause: self.input.place() }
    }

    fn check_output(&mut self) -> Outcome {
        self.world
            .check_output(self.early_run())?
            .into_iter()
            .for_each(|note| self.remark(Severity::Note, note));
        Ok(())
    }

    /// Gives an engine the stop of an error, and keeps the message until the stop comes back.
    pub(super) fn pass(&mut self, error: Error) -> Stop {
        let stop = error.stop;
        if error.has_message() {
            self.runner.failure = Some(self.input.locate(error));
        }
        stop
    }

    fn evaluate_handed_back(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        let (word, evaluator) =
            (self.runner.handed_back.0.take().ok_or(Stop::Halt)?, self.runner.evaluator.clone());
        self.runner.handed_back.1 += 1;
        let outcome = evaluator.perform(Inst::Call(word), machine, self);
        self.runner.handed_back.1 -= 1;
        outcome
    }

    #[cold]
    fn call_guarded(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Stop> {
        if call.needs(machine) == Access::Files {
            self.runner.footprint().lose_stores();
        }
        let outcome = self.world.call(call, machine, self.early_run());
        outcome.and_then(|()| self.check_output()).map_err(|error| self.pass(error))
    }
}

impl System for Parts {
    fn words(&self) -> &Words {
        self.code.running()
    }

    fn add_word(&mut self, name: Arc<str>, body: Body) -> Option<WordId> {
        self.runner.collector.discard_word(body.steps.len());
        Some(self.code.running_mut().add(name, body))
    }

    fn evaluate_next(&mut self, word: WordId) -> Option<Inst> {
        let (next, depth) = &mut self.runner.handed_back;
        *next = Some(word).filter(|_| *depth < MOST_HAND_BACKS && self.runner.evaluator.is_backed());
        next.map(|_| Inst::Compiler(inner::EVALUATE_NEXT))
    }

    fn as_any(&mut self) -> Option<&mut dyn Any> {
        Some(self)
    }
}

impl Host for Parts {
    #[inline]
    fn call(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Stop> {
        if self.world.is_open() {
            self.world.host.call(call, machine)
        } else {
            self.call_guarded(call, machine)
        }
    }

    fn import(&mut self, index: u32, _: &mut Machine) -> Result<(), Stop> {
        let name = &self.code.words().imports[index as usize].name;
        let help = "host words and the words of modules are there only when the built program runs";
        let diagnostic =
            Diagnostic::new(format!("`{name}` cannot run here, since it is not in this source")).help(help);
        let diagnostic =
            if self.world.is_building() { self.early_run().mark(diagnostic) } else { diagnostic };
        Err(self.pass(Error::throw(-21, diagnostic)))
    }

    fn compiler(&mut self, number: u32, machine: &mut Machine) -> Result<(), Stop> {
        if number == inner::EVALUATE_NEXT {
            return self.evaluate_handed_back(machine);
        }
        let builtin = self.builtins.numbered(number);
        if builtin.timing == Timing::Inline {
            return Err(self.pass(Error::misuse(-14, "cannot be executed, only compiled").by(builtin.name)));
        }
        machine.burn(1)?;
        let taken = self.take_from_program(machine);
        let mut it = Interpreter { parts: self, machine };
        let outcome = taken
            .and_then(|()| it.run_builtin(number, false))
            .and_then(|()| it.flush())
            .and_then(|()| it.pay_for_parsing());
        self.hand_to_program(machine);
        outcome.map_err(|error| self.pass(error))
    }
}
