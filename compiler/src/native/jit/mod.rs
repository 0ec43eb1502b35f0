//! Runs generated code in this process.

mod arena;
mod code;
mod flush;
mod perf_map;
mod run;
mod services;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::ops::Range;

use ttc_lang::engine::{Engine, System};
use ttc_lang::ir::WordId;
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::stop::{Fault, Stop};

use self::code::{Code, DICTIONARY_OVERFLOW};
use self::perf_map::PerfMap;
use self::run::Run;
use super::abi::{STACK_RESERVE, native_stack};
use super::isa::Output;
use super::{Calls, Error, isa};
use crate::passes::Level;

pub struct Jit {
    code: RefCell<Code>,
    /// The native stack that the innermost run may use.
    stack: RefCell<Range<usize>>,
}

impl Jit {
    pub fn new(level: Level, calls: Calls) -> Result<Jit, Error> {
        let code =
            Code::new(isa::finish(isa::host()?, level, Output::default())?, level, calls, services::table())?;
        Ok(Jit { code: RefCell::new(code), stack: RefCell::new(0..0) })
    }

    pub fn with_perf_map(mut self) -> Result<Jit, Error> {
        self.code.get_mut().keep_perf_map(PerfMap::create().map_err(Error::PerfMap)?);
        Ok(self)
    }

    fn run_here(&self, word: WordId, machine: &mut Machine, system: &mut dyn System) -> Result<(), Stop> {
        let (entry, context, trampoline) = {
            let mut code = self.code.borrow_mut();
            code.prepare(machine, system.words());
            (
                code.entry(system.words(), word, machine).map_err(|_| DICTIONARY_OVERFLOW)?,
                code.context,
                code.trampoline(),
            )
        };
        let limit = self.stack.borrow().start;
        // SAFETY: the entry and the context are this engine's, and `prepare` has checked the machine. `run` has
        // left the reserve under the limit.
        unsafe { Run::new(&self.code, machine, system).enter(context, trampoline, entry, limit) }
    }
}

fn stack_pointer() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)) as usize
}

/// Puts back the outer run's stack, even if the host panics.
struct OuterStack<'a>(&'a Jit, Range<usize>);

impl Drop for OuterStack<'_> {
    fn drop(&mut self) {
        self.0.stack.replace(self.1.clone());
    }
}

impl Engine for Jit {
    fn run(&self, word: WordId, machine: &mut Machine, system: &mut dyn System) -> Result<(), Stop> {
        let outer = self.stack.borrow().clone();
        if outer.contains(&stack_pointer()) {
            return self.run_here(word, machine, system);
        }
        if (outer.start.saturating_sub(STACK_RESERVE)..outer.start).contains(&stack_pointer()) {
            return Err(Fault::ReturnOverflow.into());
        }
        let bytes = native_stack(machine.returns);
        stacker::maybe_grow(bytes + STACK_RESERVE, bytes + STACK_RESERVE, || {
            let top = stack_pointer();
            let _outer = OuterStack(self, self.stack.replace(top - bytes..top));
            self.run_here(word, machine, system)
        })
    }
}
