//! The JIT's runtime: each [`Service`] of generated code, on the loader's machine and host.

use ttc_lang::ir::WordId;
use ttc_runtime::internal::arith;
use ttc_runtime::internal::cell::{CELL_BYTES, Cell, UCell, UDouble, join};
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::machine::{BYTES_PER_FUEL, Item, Stack};
use ttc_runtime::internal::stop::{Fault, Stop};

use super::code::DICTIONARY_OVERFLOW;
use super::run::Caller;
use crate::native::abi::{Cause, Service, Unwind};
use crate::native::unit::Form;

/// Puts items, top first, on a stack from this depth. Those that would lie under its bottom were never there.
fn settle<T: Item>(stack: &mut Stack<T>, depth: i64, items: &mut Vec<T>) {
    stack.set_depth(depth.max(0) as usize);
    for item in items.drain(..).rev().skip(depth.min(0).unsigned_abs() as usize) {
        // Items that do not fit are above every depth that a `catch` can restore.
        let _ = stack.push(item);
    }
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
            run.code.borrow().places(unwind.place).for_each(|place| run.machine.unwinding.leave(place.frame));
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
        let entry = run.code.borrow_mut().resolve(xt, token.word, run.machine, run.system);
        Ok(entry.map_err(|_| DICTIONARY_OVERFLOW)? as i64)
    })
}

extern "C" fn word(caller: Caller, word: i64) -> i64 {
    caller.serve(0, |run, _| {
        let form = Form::Stack(WordId::from_u32(word as u32));
        let function = run.code.borrow_mut().function(run.system.words(), form);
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
        run.code.borrow_mut().prepare(run.machine, run.system.words());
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
            *fuel = fuel.saturating_sub(index as u64 * CELL_BYTES as u64 / BYTES_PER_FUEL);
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
