//! Runs words as threaded code while a program loads, compiling each when it is first needed.

#[cfg_attr(not(feature = "native"), allow(dead_code, reason = "only mixed threading pauses"))]
mod pauses;

use std::cell::{Cell as Shared, RefCell};
use std::sync::Arc;

use cranelift_entity::{EntityRef, SecondaryMap};
use ttc_lang::engine::{Engine, System};
use ttc_lang::ir::{Body, Token, WordId, Words, Xt};
use ttc_runtime::Threading;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::interpreter::{Dispatch, Event, GrowingCode};
use ttc_runtime::internal::machine::{MAX_FRAMES, Machine, Region};
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::{Fault, Stop};

pub use self::pauses::EntryPoint;
use super::assemble::Assembler;
use super::lower::lower;
use super::table::TableBuilder;
use crate::passes::{Level, Optimizer, Target};

/// The throw for a word that is too large to compile: dictionary overflow.
const TOO_LARGE: Stop = Stop::Throw(-8);

/// A run that can be interrupted pauses for a look after this many jumps.
const INTERRUPTIBLE_SLICE: u64 = 4096;

/// An engine that runs threads of this kind.
pub fn engine(threading: Threading, level: Level) -> Box<dyn Engine> {
    Box::new(ThreadedEngine::new(threading, level))
}

/// The optimised code of each compiled word.
pub type Bodies = SecondaryMap<WordId, Option<Arc<Body>>>;

/// How far a run has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Done,
    Paused,
}

pub struct ThreadedEngine {
    dispatch: &'static dyn Dispatch,
    level: Level,
    /// Made at the first run, when the machine is known. It is never borrowed across a call to the system.
    state: RefCell<Option<State>>,
}

struct State {
    level: Level,
    optimizer: Optimizer,
    assembler: Assembler,
    code: GrowingCode,
    /// For backtraces.
    bodies: Bodies,
    /// In the order of the code.
    entry_points: Vec<(u32, WordId, EntryPoint)>,
    /// How many of the loader's bindings the code's table of tokens reflects.
    bindings: usize,
    /// Whether the code has outgrown its limit, so that the assembler holds words that the code lacks.
    full: bool,
}

impl ThreadedEngine {
    pub fn new(threading: Threading, level: Level) -> ThreadedEngine {
        ThreadedEngine { dispatch: super::dispatch(threading), level, state: RefCell::new(None) }
    }

    #[inline]
    fn with<R>(&self, action: impl FnOnce(&mut State) -> R) -> R {
        action(self.state.borrow_mut().as_mut().expect("`run` has made the state"))
    }

    /// Answers the events of the word that was started last, until it ends or has made the jumps in the slice.
    pub fn serve(
        &self,
        machine: &mut Machine,
        system: &mut dyn System,
        slice: Option<&Shared<u64>>,
    ) -> Result<Progress, Stop> {
        loop {
            let event = self.with(|state| match slice {
                Some(slice) => state.run_slice(machine, slice),
                None => Some(state.code.run(machine)),
            });
            let Some(event) = event else {
                return if machine.is_interrupted() { Err(Stop::OutOfFuel) } else { Ok(Progress::Paused) };
            };
            let answer = match event {
                Event::Done => return Ok(Progress::Done),
                Event::Throw(code) => {
                    self.with(|state| state.record_frames(machine));
                    return Err(Stop::Throw(code));
                }
                Event::OutOfFuel => Err(Stop::OutOfFuel),
                Event::Host(call) => system.call(call, machine),
                Event::Import(index) => system.import(index, machine),
                Event::Compiler(number) => {
                    let answer = system.compiler(number, machine);
                    self.with(|state| state.forget_rebound(system.words()));
                    answer
                }
                Event::Execute(xt) => token(xt, system.words(), machine).and_then(|(xt, token)| {
                    self.with(|state| {
                        let word = state.compile(token.word, system.words())?;
                        state.code.set_xt(xt.index(), Some(word));
                        state.code.call(word);
                        Ok(())
                    })
                }),
                Event::Body(xt) => token(xt, system.words(), machine)
                    .and_then(|(_, token)| Ok(machine.stack.push(token.data)?)),
            };
            match answer {
                Err(Stop::Throw(code)) => self.with(|state| state.code.throw(code)),
                answer => answer?,
            }
        }
    }
}

fn token(cell: Cell, words: &Words, machine: &mut Machine) -> Result<(Xt, Token), Stop> {
    words.xt(cell).and_then(|xt| Some((xt, words.token(xt)?))).ok_or_else(|| machine.fault(Fault::Token))
}

impl Engine for ThreadedEngine {
    fn run(&self, word: WordId, machine: &mut Machine, system: &mut dyn System) -> Result<(), Stop> {
        self.start(word, machine, system)?;
        loop {
            let slice = machine.interrupt.map(|_| Shared::new(INTERRUPTIBLE_SLICE));
            if self.serve(machine, system, slice.as_ref()).inspect_err(|_| self.abandon())? == Progress::Done
            {
                return Ok(());
            }
        }
    }
}

impl ThreadedEngine {
    /// Makes a word the next to run, inside any run that is under way.
    pub fn start(&self, word: WordId, machine: &Machine, system: &dyn System) -> Result<(), Stop> {
        if self.state.borrow().is_none() {
            let frames = Region::zeroed(machine.returns as usize).ok_or(Fault::ReturnOverflow)?;
            self.state.replace(Some(State {
                level: self.level,
                optimizer: Optimizer::new(self.level, Target::Threaded),
                assembler: Assembler::new(self.dispatch, self.level, TableBuilder::default(), false),
                code: GrowingCode::new(self.dispatch, frames),
                bodies: SecondaryMap::new(),
                entry_points: Vec::new(),
                bindings: 0,
                full: false,
            }));
        }
        self.with(|state| {
            state.forget_rebound(system.words());
            let word = state.compile(word, system.words())?;
            state.code.start(word).map_err(Stop::from)
        })
    }

    /// Ends the word that was started last.
    pub fn abandon(&self) {
        self.with(|state| state.code.abandon());
    }
}

impl State {
    /// The offset of a word, which is compiled now, with all that it calls, if it has not been.
    fn compile(&mut self, root: WordId, words: &Words) -> Result<u32, Stop> {
        match self.assembler.offset(root) {
            _ if self.full => return Err(TOO_LARGE),
            Some(offset) => return Ok(offset),
            None => {}
        }
        let mut pending = vec![root];
        while let Some(word) = pending.pop() {
            if self.assembler.offset(word).is_none() {
                let body = self.optimizer.body(words, word);
                let parts = lower(&body, self.level);
                let calls = parts.iter().filter(|part| part.op == Op::Call);
                pending.extend(calls.map(|call| WordId::new(call.value as usize)));
                self.full =
                    self.assembler.add(word, body.slots, &parts, self.assembler.select(&parts)).is_err();
                if self.full {
                    return Err(TOO_LARGE);
                }
                self.bodies[word] = Some(body);
                self.note_entry_points(word, &parts);
            }
        }
        let (code, entries) =
            (self.assembler.take_code(), self.assembler.take_table(GrowingCode::ENTRY_BYTES));
        self.code.append(&code, &entries, words.imports.len()).expect("the assembler writes sound code");
        Ok(self.assembler.offset(root).expect("the word has just been added"))
    }

    /// Drops each token that the loader has bound since the last call. It is looked up again when it is used.
    fn forget_rebound(&mut self, words: &Words) {
        for xt in &words.bindings()[self.bindings..] {
            self.code.set_xt(xt.index(), None);
        }
        self.bindings = words.bindings().len();
    }

    fn record_frames(&self, machine: &mut Machine) {
        let sites = &self.assembler.sites;
        let changes = self.code.positions().filter_map(|position| {
            sites[..sites.partition_point(|change| change.position <= position)].last()
        });
        let frames = changes
            .flat_map(|change| self.bodies[change.word].iter().flat_map(|body| body.frames(change.site)));
        for frame in frames.take(MAX_FRAMES) {
            machine.unwinding.leave(frame);
        }
    }
}
