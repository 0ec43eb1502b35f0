//! The embedder's view of a program: one machine that runs an image.

mod builder;
mod caller;
mod error;
mod host_io;
mod host_word;
#[cfg(feature = "modules")]
mod modules;
mod storage;
#[cfg(feature = "alloc")]
mod ties;

pub use builder::Builder;
pub use caller::Caller;
pub use error::{LoadError, Name, RunError, Throw};
use host_io::HostIo;
pub use host_word::HostWord;
use host_word::HostWords;
#[cfg(feature = "modules")]
use modules::Modules;

use crate::cell::Cell;
use crate::host::HostCall;
use crate::image::Image;
use crate::image::format::Section;
use crate::interpreter::{Event, Task};
use crate::machine::Machine;
use crate::stop::{Fault, Stop};
use crate::uncaught::Uncaught;

/// A program's memory, stacks and frames, with the image that it runs.
///
/// Memory and stacks last from one call to the next. Nothing that the program does can reach beyond them,
/// except through the host words and grants that the [`Builder`] gave it.
pub struct Vm<'a> {
    image: Image<'a>,
    machine: Machine,
    task: Task,
    words: HostWords<'a>,
    io: HostIo<'a>,
    state: State,
    #[cfg(feature = "modules")]
    modules: Modules<'a>,
    #[cfg(feature = "alloc")]
    ties: ties::Ties<'a>,
    /// What the machine and the task lie in. It is the last field, so that it outlives them.
    #[cfg(feature = "alloc")]
    _block: crate::machine::Region<Cell>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// There is nothing to resume. A host word that panics leaves this state too.
    Stopped,
    Paused,
    /// Paused in a host call that needs more fuel than it has been given so far.
    Waiting(HostCall, u64),
}

impl<'a> Vm<'a> {
    /// A VM with the default caps, no host words and no grants.
    #[cfg(feature = "alloc")]
    pub fn new(image: &Image<'a>) -> Result<Vm<'a>, LoadError> {
        Vm::builder(image).build()
    }

    /// Starts to describe a VM for an image.
    pub fn builder(image: &Image<'a>) -> Builder<'a> {
        Builder::new(image.clone())
    }

    /// Runs the program: prints what loading printed, and runs the entry. A paused run is abandoned.
    pub fn run(&mut self) -> Result<(), RunError> {
        self.start(self.image.requirements().entry);
        match self.io.write(self.image.section(Section::Output)) {
            Ok(()) => self.resume(),
            Err(stop) => self.stopped(stop).and_then(|()| self.resume()),
        }
    }

    /// Runs a word that the source exported. A paused run is abandoned.
    pub fn call(&mut self, name: &str) -> Result<(), RunError> {
        self.start(self.image.export(name).ok_or_else(|| RunError::NotExported(Name::new(name.as_bytes())))?);
        self.resume()
    }

    /// Goes on with a run that ended in [`RunError::OutOfFuel`] or [`RunError::Yielded`].
    pub fn resume(&mut self) -> Result<(), RunError> {
        let outcome = self.serve();
        let flushed = self.io.flush();
        self.after_writing(outcome, flushed)
    }

    /// Closes the files of a process's program, whose last run had this outcome.
    #[cfg(all(feature = "std", feature = "modules"))]
    pub(crate) fn finish(&mut self, outcome: Result<(), RunError>) -> Result<(), RunError> {
        let finished = self.io.system.finish();
        self.after_writing(outcome, finished)
    }

    /// Failing to write what was buffered is an error, unless there already is one. After `pause`, the program gets it.
    fn after_writing(
        &mut self,
        outcome: Result<(), RunError>,
        written: Result<(), Stop>,
    ) -> Result<(), RunError> {
        match (outcome, written) {
            (Ok(()) | Err(RunError::Exit(_)), Err(Stop::Throw(code))) => {
                Err(RunError::Throw(self.uncaught(code)))
            }
            (Err(RunError::Yielded), Err(stop)) => self.stopped(stop).and(Err(RunError::Yielded)),
            (outcome, _) => outcome,
        }
    }

    /// Whether there is a run to resume.
    pub fn is_paused(&self) -> bool {
        self.state != State::Stopped
    }

    /// The fuel that is left, if runs are bounded.
    pub fn fuel(&self) -> Option<u64> {
        self.machine.fuel
    }

    /// Bounds the work that runs may do from now on, or with `None` lifts the bound.
    pub fn set_fuel(&mut self, fuel: Option<u64>) {
        self.machine.fuel = fuel;
    }

    /// The data stack, deepest cell first.
    pub fn stack(&self) -> &[Cell] {
        self.machine.stack.items()
    }

    /// Pushes a cell.
    pub fn push(&mut self, cell: Cell) -> Result<(), Throw> {
        Ok(self.machine.stack.push(cell)?)
    }

    /// Pops a cell.
    pub fn pop(&mut self) -> Result<Cell, Throw> {
        Ok(self.machine.stack.pop()?)
    }

    /// Pushes a float.
    #[cfg(feature = "floats")]
    pub fn push_float(&mut self, float: f64) -> Result<(), Throw> {
        Ok(self.machine.floats.push(float)?)
    }

    /// Pops a float.
    #[cfg(feature = "floats")]
    pub fn pop_float(&mut self) -> Result<f64, Throw> {
        Ok(self.machine.floats.pop()?)
    }

    /// The `len` bytes at an address of the program.
    pub fn bytes(&self, address: Cell, len: Cell) -> Result<&[u8], Throw> {
        Ok(self.machine.memory.bytes(address, len)?)
    }

    /// The `len` bytes at an address of the program, to be changed.
    pub fn bytes_mut(&mut self, address: Cell, len: Cell) -> Result<&mut [u8], Throw> {
        Ok(self.machine.memory.bytes_mut(address, len)?)
    }

    /// Removes and returns what the program has printed, unless the builder sent it elsewhere.
    #[cfg(feature = "std")]
    pub fn take_output(&mut self) -> alloc::vec::Vec<u8> {
        self.io.system.take_output()
    }

    fn start(&mut self, word: u32) {
        #[cfg(feature = "modules")]
        self.abandon_modules();
        self.task.abandon();
        self.machine.unwinding = Default::default();
        self.state = State::Paused;
        if let Err(fault) = self.task.start(word) {
            self.task.throw(fault.code());
        }
    }

    /// Runs the task and answers its events, until one is for the embedder.
    fn serve(&mut self) -> Result<(), RunError> {
        let mut waiting = match core::mem::replace(&mut self.state, State::Stopped) {
            State::Stopped => return Err(RunError::NotPaused),
            State::Paused => None,
            State::Waiting(call, given) => {
                self.machine.fuel = self.machine.fuel.map(|fuel| fuel.saturating_add(given));
                Some(Event::Host(call))
            }
        };
        loop {
            let code = self.image.runnable();
            #[cfg(feature = "modules")]
            let code = self.modules.runnable().unwrap_or(code);
            // SAFETY: the word that was started last is in this code, whose entry, exports and execution tokens
            // are verified. After a throw the VM is stopped, and `start` abandons the run.
            let event = waiting.take().unwrap_or_else(|| unsafe { self.task.run(code, &mut self.machine) });
            #[cfg(feature = "alloc")]
            if let Event::Execute(xt) = event
                && let Some(outcome) = self.ties.run(xt, &mut self.machine)
            {
                if let Err(Throw(code)) = outcome.and_then(|()| Ok(self.task.returned(&mut self.machine)?)) {
                    self.task.throw(code);
                }
                continue;
            }
            #[cfg(feature = "modules")]
            let Some(event) = self.route(event)? else { continue };
            let answer = match event {
                Event::Done => return Ok(()),
                Event::Throw(code) => return Err(RunError::Throw(self.uncaught(code))),
                Event::OutOfFuel => return self.pause(State::Paused, RunError::OutOfFuel),
                Event::Host(HostCall::Yield) => return self.pause(State::Paused, RunError::Yielded),
                Event::Host(call) => match (self.machine.fuel, self.io.call(call, &mut self.machine)) {
                    (Some(given), Err(Stop::OutOfFuel)) => {
                        return self.pause(State::Waiting(call, given), RunError::OutOfFuel);
                    }
                    (_, answer) => answer,
                },
                Event::Import(index) => {
                    let mut caller = Caller::new(&mut self.machine);
                    match self.words.call(&self.image, index, &mut caller)? {
                        Ok(()) if caller.yields() => return self.pause(State::Paused, RunError::Yielded),
                        answer => answer.map_err(|Throw(code)| Stop::Throw(code)),
                    }
                }
                Event::Compiler(_) => Err(Stop::Throw(-21)),
                Event::Execute(_) => Err(self.machine.fault(Fault::Token)),
                Event::Body(xt) => match self.image.body(xt) {
                    Some(address) => self.machine.stack.push(address).map_err(Stop::from),
                    None => Err(self.machine.fault(Fault::Token)),
                },
            };
            answer.or_else(|stop| self.stopped(stop))?;
        }
    }

    fn pause(&mut self, state: State, reason: RunError) -> Result<(), RunError> {
        self.state = state;
        Err(reason)
    }

    /// Hands a throw to the program. Any other stop ends the run.
    fn stopped(&mut self, stop: Stop) -> Result<(), RunError> {
        let status = match stop {
            Stop::Throw(code) => {
                self.task.throw(code);
                return Ok(());
            }
            Stop::Exit(status) => status,
            Stop::Quit | Stop::Halt | Stop::OutOfFuel => 0,
        };
        self.state = State::Stopped;
        Err(RunError::Exit(status))
    }

    /// Reports a throw and, as Forth's `abort` does, empties the stacks.
    fn uncaught(&mut self, code: Cell) -> Uncaught {
        self.machine.stack.set_depth(0);
        #[cfg(feature = "floats")]
        self.machine.floats.set_depth(0);
        #[cfg(feature = "alloc")]
        return self.image.uncaught(code, self.task.positions(), &mut self.machine);
        #[cfg(not(feature = "alloc"))]
        return Uncaught { code };
    }
}

impl core::fmt::Debug for Vm<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter) -> core::fmt::Result {
        let mut vm = f.debug_struct("Vm");
        vm.field("depth", &self.stack().len()).field("paused", &self.is_paused()).finish_non_exhaustive()
    }
}
