//! One run of generated code: entering it, and taking control back while it waits for a service.

use std::any::Any;
use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};

use ttc_lang::engine::System;
use ttc_runtime::internal::cell::{Cell, UCell};
use ttc_runtime::internal::machine::{BYTES_PER_FUEL, Item, Machine, Stack};
use ttc_runtime::internal::op::Arity;
use ttc_runtime::internal::stop::{Fault, Stop};

use super::code::{Code, Trampoline};
use crate::native::abi::Context;

/// The state of one call to `Engine::run`.
pub struct Run<'a> {
    /// It is never borrowed while generated code or the host runs, so the engine is re-entrant.
    pub code: &'a RefCell<Code>,
    pub machine: &'a mut Machine,
    pub system: &'a mut dyn System,
    /// Why the code is unwinding.
    pub stop: Stop,
    /// The cells and floats that register forms have handed over, top first.
    pub cells: Vec<Cell>,
    pub floats: Vec<f64>,
    /// A panic that waits for generated code to return.
    panic: Option<Box<dyn Any + Send>>,
}

/// The context while generated code waits for a service. Only generated code makes one, so the pointer is valid
/// and `runtime` is the innermost [`Run`].
#[repr(transparent)]
pub struct Caller(*mut Context);

impl Caller {
    /// The fields. A nested run changes them, so the borrow cannot be kept across a call to the host.
    pub fn context(&mut self) -> &mut Context {
        // SAFETY: see the type.
        unsafe { &mut *self.0 }
    }

    /// Serves a request, and turns a stop or a panic into the `failed` result.
    #[inline(always)]
    pub fn serve(
        mut self,
        failed: i64,
        service: impl FnOnce(&mut Run, &mut Caller) -> Result<i64, Stop>,
    ) -> i64 {
        // SAFETY: see the type. `enter` does not touch the run until generated code has returned.
        let run = unsafe { &mut *self.context().runtime.cast::<Run>() };
        run.take_fuel(self.context());
        let result = panic::catch_unwind(AssertUnwindSafe(|| service(run, &mut self)));
        run.give_fuel(self.context());
        let result = result.unwrap_or_else(|payload| {
            run.panic = Some(payload);
            Err(Stop::Halt)
        });
        result.unwrap_or_else(|stop| {
            run.stop = stop;
            failed
        })
    }

    /// Serves a request whose result is a status.
    #[inline(always)]
    pub fn status(self, service: impl FnOnce(&mut Run, &mut Caller) -> Result<(), Stop>) -> i64 {
        self.serve(1, |run, caller| service(run, caller).map(|()| 0))
    }
}

impl<'a> Run<'a> {
    pub fn new(code: &'a RefCell<Code>, machine: &'a mut Machine, system: &'a mut dyn System) -> Run<'a> {
        Run { code, machine, system, stop: Stop::Halt, cells: Vec::new(), floats: Vec::new(), panic: None }
    }

    /// Runs a stack form.
    ///
    /// # Safety
    /// The code, its context and its trampoline must be those of this run's engine, compiled for this machine, and the
    /// native stack must have its reserve under `limit`.
    pub unsafe fn enter(
        mut self,
        context: *mut Context,
        trampoline: Trampoline,
        code: usize,
        limit: usize,
    ) -> Result<(), Stop> {
        let mut caller = Caller(context);
        let outer = (caller.context().runtime, caller.context().stack_limit);
        self.give_fuel(caller.context());
        let depth = self.give_depths(caller.context());
        (caller.context().runtime, caller.context().stack_limit) = ((&raw mut self).cast(), limit);
        // SAFETY: by the caller's promise. The code checks every access against that machine's sizes.
        let depth = unsafe { trampoline(code, depth) };
        (caller.context().runtime, caller.context().stack_limit) = outer;
        if depth >= 0 {
            caller.context().depth = depth;
        }
        self.take_depths(caller.context());
        self.take_fuel(caller.context());
        if let Some(payload) = self.panic {
            panic::resume_unwind(payload);
        }
        if depth >= 0 { Ok(()) } else { Err(self.stop) }
    }

    fn give_fuel(&self, context: &mut Context) {
        context.fuel = self.machine.fuel.and_then(|fuel| fuel.try_into().ok()).unwrap_or(i64::MAX);
    }

    fn take_fuel(&mut self, context: &Context) {
        if let Some(fuel) = &mut self.machine.fuel {
            *fuel = context.fuel.max(0) as u64;
        }
    }

    pub fn give_depths(&self, context: &mut Context) -> i64 {
        context.depth = self.machine.stack.depth() as i64;
        context.float_depth = self.machine.floats.depth() as i64;
        context.depth
    }

    pub fn take_depths(&mut self, context: &Context) {
        self.machine.stack.set_depth(context.depth.max(0) as usize);
        self.machine.floats.set_depth(context.float_depth.max(0) as usize);
    }

    /// Runs a host call on the free ends of the stacks, with its items from and to the buffers.
    #[inline(always)]
    pub fn on_buffers(
        &mut self,
        caller: &mut Caller,
        (cells, floats): (Arity, Arity),
        call: impl FnOnce(&mut dyn System, &mut Machine) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let context = caller.context();
        self.take_depths(context);
        context.cell_buffer[..cells.takes.into()]
            .iter()
            .try_for_each(|&cell| self.machine.stack.push(cell))?;
        context.float_buffer[..floats.takes.into()]
            .iter()
            .try_for_each(|&float| self.machine.floats.push(float))?;
        call(self.system, self.machine)?;
        let context = caller.context();
        pop_into(&mut self.machine.stack, &mut context.cell_buffer[..cells.leaves.into()])?;
        Ok(pop_into(&mut self.machine.floats, &mut context.float_buffer[..floats.leaves.into()])?)
    }

    pub fn burn_bytes(&mut self, length: Cell) -> Result<(), Stop> {
        self.machine.burn(length as UCell / BYTES_PER_FUEL)
    }
}

#[inline(always)]
fn pop_into<T: Item>(stack: &mut Stack<T>, buffer: &mut [T]) -> Result<(), Fault> {
    buffer.iter_mut().rev().try_for_each(|item| stack.pop().map(|popped| *item = popped))
}
