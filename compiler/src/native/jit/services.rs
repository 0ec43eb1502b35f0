//! The JIT's runtime: each [`Service`] of generated code, on the loader's machine and host.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

use ttc_lang::engine::System;
use ttc_lang::ir::WordId;
use ttc_runtime::internal::arith;
use ttc_runtime::internal::cell::{Cell, UCell, UDouble, join};
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::machine::{BYTES_PER_FUEL, FIRST_ADDRESS, Item, Machine, Stack};
use ttc_runtime::internal::op::Arity;
use ttc_runtime::internal::stop::{Fault, Stop};

use super::code::Gate;
use super::{DICTIONARY_OVERFLOW, Jit};
use crate::native::abi::{Cause, Context, Service, Unwind};
use crate::native::generator::Form;

/// The state of one call to `Engine::run`.
pub struct Run<'a> {
    jit: &'a Jit,
    machine: &'a mut Machine,
    system: &'a mut dyn System,
    /// Why the code is unwinding.
    stop: Stop,
    /// The cells and floats that register forms have handed over, top first.
    cells: Vec<Cell>,
    floats: Vec<f64>,
    /// A panic that waits for generated code to return.
    panic: Option<Box<dyn Any + Send>>,
}

/// The context while generated code waits for a service. Only generated code makes one, so the pointer is valid
/// and `runtime` is the innermost [`Run`].
#[repr(transparent)]
struct Caller(*mut Context);

impl Caller {
    /// The fields. A nested run changes them, so the borrow cannot be kept across a call to the host.
    fn context(&mut self) -> &mut Context {
        // SAFETY: see the type.
        unsafe { &mut *self.0 }
    }

    /// Serves a request, and turns a stop or a panic into the `failed` result.
    #[inline(always)]
    fn serve(mut self, failed: i64, service: impl FnOnce(&mut Run, &mut Caller) -> Result<i64, Stop>) -> i64 {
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
    fn status(self, service: impl FnOnce(&mut Run, &mut Caller) -> Result<(), Stop>) -> i64 {
        self.serve(1, |run, caller| service(run, caller).map(|()| 0))
    }
}

impl<'a> Run<'a> {
    pub fn new(jit: &'a Jit, machine: &'a mut Machine, system: &'a mut dyn System) -> Run<'a> {
        Run { jit, machine, system, stop: Stop::Halt, cells: Vec::new(), floats: Vec::new(), panic: None }
    }

    /// Runs a stack form.
    ///
    /// # Safety
    /// The code, its context and its gate must be those of this run's engine, compiled for this machine, and the
    /// native stack must have its reserve under `limit`.
    pub unsafe fn enter(
        mut self,
        context: *mut Context,
        gate: Gate,
        code: usize,
        limit: usize,
    ) -> Result<(), Stop> {
        let mut caller = Caller(context);
        let outer = (caller.context().runtime, caller.context().stack_limit);
        self.give_fuel(caller.context());
        let depth = self.give_depths(caller.context());
        (caller.context().runtime, caller.context().stack_limit) = ((&raw mut self).cast(), limit);
        // SAFETY: by the caller's promise. The code checks every access against that machine's sizes.
        let depth = unsafe { gate(code, depth) };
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

    fn give_depths(&self, context: &mut Context) -> i64 {
        context.depth = self.machine.stack.depth() as i64;
        context.float_depth = self.machine.floats.depth() as i64;
        context.depth
    }

    fn take_depths(&mut self, context: &Context) {
        self.machine.stack.set_depth(context.depth.max(0) as usize);
        self.machine.floats.set_depth(context.float_depth.max(0) as usize);
    }

    /// Runs a host call on the free ends of the stacks, with its items from and to the buffers.
    #[inline(always)]
    fn on_buffers(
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

    fn burn_bytes(&mut self, length: Cell) -> Result<(), Stop> {
        self.machine.burn(length as UCell / BYTES_PER_FUEL)
    }
}

#[inline(always)]
fn pop_into<T: Item>(stack: &mut Stack<T>, buffer: &mut [T]) -> Result<(), Fault> {
    buffer.iter_mut().rev().try_for_each(|item| stack.pop().map(|popped| *item = popped))
}

/// Puts items, top first, on a stack from this depth. Those that would lie under its bottom were never there.
fn settle<T: Item>(stack: &mut Stack<T>, depth: i64, items: &mut Vec<T>) {
    stack.set_depth(depth.max(0) as usize);
    for item in items.drain(..).rev().skip(depth.min(0).unsigned_abs() as usize) {
        // Items that do not fit are above every depth that a `catch` can restore.
        let _ = stack.push(item);
    }
}

/// Where address 0 of a machine would be.
pub fn address_zero(machine: &Machine) -> *mut u8 {
    machine.memory.start().wrapping_sub(FIRST_ADDRESS as usize)
}

/// The function of each service.
pub fn table() -> [usize; Service::COUNT] {
    let mut table = [0; Service::COUNT];
    for (service, function) in [
        (Service::Unwind, unwind as *const ()),
        (Service::Catch, catch as *const ()),
        (Service::Token, token as *const ()),
        (Service::Word, word as *const ()),
        (Service::Body, body as *const ()),
        (Service::Host, host as *const ()),
        (Service::Emit, emit as *const ()),
        (Service::Type, write as *const ()),
        (Service::Import, import as *const ()),
        (Service::Compiler, compiler as *const ()),
        (Service::Move, copy as *const ()),
        (Service::Fill, fill as *const ()),
        (Service::Compare, compare as *const ()),
        (Service::Roll, roll as *const ()),
        (Service::DivideUnsigned, divide_unsigned as *const ()),
        (Service::DivideSigned, divide_signed as *const ()),
    ] {
        table[service as usize] = function as usize;
    }
    table
}

extern "C" fn unwind(caller: Caller, packed: Cell) -> i64 {
    caller.status(|run, caller| {
        let (unwind, context) = (Unwind::unpack(packed), caller.context());
        match unwind.cause {
            Cause::Callee => {}
            Cause::Fault(fault) => run.stop = fault.into(),
            Cause::Throw => run.stop = Stop::Throw(context.value),
            Cause::Fuel => run.stop = Stop::OutOfFuel,
        }
        if let Stop::Throw(_) = run.stop {
            let unwinding = &mut run.machine.unwinding;
            run.jit
                .with_code(|code| code.places(unwind.place).for_each(|place| unwinding.leave(place.frame)));
        }
        run.cells.extend(context.cell_buffer[..unwind.items[0].into()].iter().rev());
        run.floats.extend(context.float_buffer[..unwind.items[1].into()].iter().rev());
        if unwind.settle {
            settle(&mut run.machine.stack, context.depth, &mut run.cells);
            settle(&mut run.machine.floats, context.float_depth, &mut run.floats);
            run.give_depths(context);
        }
        Ok(())
    })
}

extern "C" fn catch(caller: Caller) -> Cell {
    caller.serve(0, |run, _| match run.stop {
        Stop::Throw(code) => {
            run.machine.unwinding.clear();
            Ok(code)
        }
        stop => Err(stop),
    })
}

extern "C" fn token(caller: Caller, cell: Cell) -> i64 {
    caller.serve(0, |run, _| {
        let words = run.system.words();
        let found = words.xt(cell).and_then(|xt| Some((xt, words.token(xt)?)));
        let (xt, token) = found.ok_or_else(|| run.machine.fault(Fault::Token))?;
        run.jit.with_code(|code| {
            let entry = code.entry(words, token.word, run.machine).map_err(|_| DICTIONARY_OVERFLOW)?;
            code.list_token(xt, entry);
            Ok(entry as i64)
        })
    })
}

extern "C" fn word(caller: Caller, word: i64) -> i64 {
    caller.serve(0, |run, _| {
        let form = Form::Stack(WordId::from_u32(word as u32));
        let function = run.jit.with_code(|code| code.function(run.system.words(), form));
        Ok(function.map_err(|_| DICTIONARY_OVERFLOW)? as i64)
    })
}

extern "C" fn body(caller: Caller, cell: Cell) -> i64 {
    caller.status(|run, caller| {
        let words = run.system.words();
        let token = words.xt(cell).and_then(|xt| words.token(xt));
        caller.context().value = token.ok_or_else(|| run.machine.fault(Fault::Token))?.data;
        Ok(())
    })
}

extern "C" fn host(caller: Caller, number: i64) -> i64 {
    caller.status(|run, caller| {
        let call = HostCall::from_number(number as u8).expect("the number came from a host call");
        let arities = (call.signature().cells, call.signature().floats);
        run.on_buffers(caller, arities, |system, machine| system.call(call, machine))
    })
}

#[inline(always)]
fn output<const N: usize>(caller: Caller, call: HostCall, cells: [Cell; N]) -> i64 {
    caller.status(|run, caller| {
        run.machine.stack.set_depth(caller.context().depth as usize);
        run.machine.stack.give(cells)?;
        run.system.call(call, run.machine)
    })
}

extern "C" fn emit(caller: Caller, character: Cell) -> i64 {
    output(caller, HostCall::Emit, [character])
}

extern "C" fn write(caller: Caller, address: Cell, length: Cell) -> i64 {
    output(caller, HostCall::Type, [address, length])
}

extern "C" fn import(caller: Caller, index: i64) -> i64 {
    caller.status(|run, caller| {
        let import = &run.system.words().imports[index as usize];
        run.on_buffers(caller, (import.cells, import.floats), |system, machine| {
            system.import(index as u32, machine)
        })
    })
}

extern "C" fn compiler(caller: Caller, number: i64, depth: i64) -> i64 {
    caller.serve(-1, |run, caller| {
        caller.context().depth = depth;
        run.take_depths(caller.context());
        let result = run.system.compiler(number as u32, run.machine);
        run.jit.with_code(|code| code.prepare(run.machine, run.system.words()));
        let depth = run.give_depths(caller.context());
        result.map(|()| depth)
    })
}

extern "C" fn copy(caller: Caller, from: Cell, to: Cell, length: Cell) -> i64 {
    caller.status(|run, _| {
        run.machine.memory.copy(from, to, length)?;
        run.burn_bytes(length)
    })
}

extern "C" fn fill(caller: Caller, address: Cell, length: Cell, byte: Cell) -> i64 {
    caller.status(|run, _| {
        run.machine.memory.fill(address, length, byte as u8)?;
        run.burn_bytes(length)
    })
}

extern "C" fn compare(caller: Caller, a: Cell, a_length: Cell, b: Cell, b_length: Cell) -> i64 {
    caller.status(|run, caller| {
        caller.context().value = run.machine.memory.compare((a, a_length), (b, b_length))? as Cell;
        run.burn_bytes(a_length.min(b_length))
    })
}

extern "C" fn roll(caller: Caller, depth: i64, index: i64) -> i64 {
    caller.status(|run, _| {
        run.machine.stack.set_depth(depth as usize);
        run.machine.stack.top(index as usize + 1)?.rotate_left(1);
        if let Some(fuel) = &mut run.machine.fuel {
            *fuel = fuel.saturating_sub(index as u64 * size_of::<Cell>() as u64 / BYTES_PER_FUEL);
        }
        Ok(())
    })
}

extern "C" fn divide_unsigned(_: Caller, low: Cell, high: Cell, divisor: UCell) -> Cell {
    (join(low, high) as UDouble).checked_div(divisor.into()).unwrap_or(0) as Cell
}

extern "C" fn divide_signed(caller: Caller, low: Cell, high: Cell, divisor: Cell, floored: Cell) -> i64 {
    caller.status(|_, caller| {
        let divide = if floored != 0 { arith::fm_div_mod } else { arith::sm_div_rem };
        caller.context().value = divide(join(low, high), divisor)?.1;
        Ok(())
    })
}
