//! Dispatch by tail calls.
//!
//! A handler's arguments are the machine's registers: `ip`, the data stack's pointer and top, `rp`, the
//! context, and the float stack's pointer and top. Each is passed in a register of the processor, and a handler
//! ends by calling the next with the same arguments, which the optimiser turns into a jump.
//!
//! Rust does not promise that jump. So every taken branch, call and return compares the native stack pointer
//! with a limit, and past it the handlers leave and are entered afresh; the verifier bounds the instructions
//! between two such polls. A run with fuel sets the limit so that every poll takes the slow path, which
//! counts. A run without fuel never counts.

use core::hint::cold_path;

use super::cached::{Cached, Floats};
use super::context::{Context, Exit, Function, Handler};
use super::next::{Next, escaped};
use super::ops::{Meaning, meaning};
use super::regs::Regs;
use super::state::{Flow, Step};
use crate::cell::Cell;
use crate::op::{Form, MAX_PARTS, Op, Opcode, Routine, each_fused_op, each_op};
use crate::stop::Fault;

/// The native stack that handlers may use before a poll makes them leave.
const NATIVE_STACK: usize = 16 << 10;

/// Declares a function with the arguments of a handler, which its body sees as a [`Regs`]. The body is unsafe
/// code, and relies on the contract of [`Function`].
macro_rules! handler {
    ($(#[$attribute:meta])* fn $name:ident<T $(, const $constant:ident: $type:ty)?>($r:pat) $body:block) => {
        $(#[$attribute])*
        unsafe fn $name<T: Next $(, const $constant: $type)?>(
            ip: *const u8,
            cells: Cached<Cell>,
            rp: *mut Cell,
            cx: &mut Context,
            floats: Floats,
        ) {
            // SAFETY: by the contract of `Function`.
            unsafe {
                let $r = Regs::<T>::new(ip, rp, cells, floats, cx);
                $body
            }
        }
    };
}

/// Each of these needs an instruction to have ended.
impl<T: Next> Regs<'_, '_, T> {
    /// Goes to the handler that has just been fetched, or to a function that may follow any instruction.
    #[inline(always)]
    unsafe fn go(self, function: Function) {
        let (ip, cells, rp, cx, floats) = self.into_parts();
        // SAFETY: the registers are as an instruction left them.
        unsafe { function(ip, cells, rp, cx, floats) }
    }

    #[inline(always)]
    unsafe fn next(mut self) {
        // SAFETY: the caller's promise is passed on.
        unsafe {
            let handler = self.fetch();
            self.go(handler.0)
        }
    }

    /// Goes on after the last part to run of the instruction whose operands start at `at`.
    #[inline(always)]
    unsafe fn finish(mut self, step: Step, at: *const u8, part: usize) {
        let fault = match step {
            // SAFETY: the caller's promise is passed on, and room has been checked.
            Ok(flow) => unsafe {
                match (self.check_room(), flow) {
                    (Ok(()), Flow::Next) => return self.next(),
                    (Ok(()), Flow::Jumped) if stack_pointer() >= self.context().poll_below => {
                        return self.next();
                    }
                    (Ok(()), Flow::Jumped) => return self.go(poll::<T>),
                    (Ok(()), Flow::Leave) => return self.go(leave::<T>),
                    (Err(fault), _) => fault,
                }
            },
            Err(fault) => fault,
        };
        let (_, _, rp, cx, _) = self.into_parts();
        fail(at, fault, part as u8, rp, cx)
    }
}

/// The part of an op with this index, if it has one.
const fn part<T: Next>(bits: u16, index: usize) -> Option<Meaning<T>> {
    match Opcode::from_bits(bits) {
        Some(opcode) if index < opcode.parts().len() => Some(meaning::<T>(opcode.parts()[index])),
        _ => None,
    }
}

handler! {
    /// The handler of the opcode with these bits: the meanings of its parts, inlined one after another.
    fn perform<T, const BITS: u16>(mut r) {
        r.begin(const { if let Some(opcode) = Opcode::from_bits(BITS) { opcode.form() } else { Form::Natural } });
        let at = r.ip();
        let (step, last) = 'parts: {
            macro_rules! parts {
                ($($index:literal)*) => {$(
                    if const { part::<T>(BITS, $index).is_some() } {
                        let meaning = const { if let Some(part) = part::<T>(BITS, $index) { part } else { meaning(Op::Exit) } };
                        let step = meaning(&mut r);
                        if const { part::<T>(BITS, $index + 1).is_none() } || !matches!(step, Ok(Flow::Next)) {
                            break 'parts (step, $index);
                        }
                    }
                )*};
            }
            const { assert!(MAX_PARTS == 6) };
            parts!(0 1 2 3 4 5);
            unreachable!()
        };
        r.finish(step, at, last)
    }
}

handler! {
    #[cold]
    #[inline(never)]
    fn poll<T>(mut r) {
        if r.burn() && stack_pointer() >= r.context().leave_below {
            return r.next();
        }
        cold_path();
        r.store()
    }
}

handler! {
    #[inline(never)]
    fn leave<T>(r) {
        r.store()
    }
}

/// After a fault the stacks need not be stored: `catch` restores their depths, and the items that the
/// faulting word did not touch have been in memory since then.
#[cold]
#[inline(never)]
fn fail(at: *const u8, fault: Fault, part: u8, rp: *mut Cell, cx: &mut Context) {
    cx.exit = Exit::Fault(fault);
    cx.stop_at(at, part.into(), rp);
}

#[inline(always)]
fn stack_pointer() -> usize {
    let pointer;
    // SAFETY: the instruction only copies a register.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        core::arch::asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        core::arch::asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "riscv64")]
        core::arch::asm!("mv {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
    }
    pointer
}

/// # Safety
/// As for `Dispatch::run`.
pub(super) unsafe fn run<T: Next>(cx: &mut Context) {
    cx.leave_below = stack_pointer().saturating_sub(NATIVE_STACK);
    cx.poll_below = if cx.machine.fuel.is_some() { usize::MAX } else { cx.leave_below };
    // SAFETY: the caller's promise is passed on.
    unsafe {
        let mut r = Regs::<T>::load(cx);
        let (at, step) = (r.ip(), r.resume());
        r.finish(step, at, MAX_PARTS)
    }
}

type Handlers = [Handler; Opcode::INDICES];

/// Enters a handler in the table if the threading can name it. No others are compiled.
const fn enter<T: Next, const BITS: u16>(handlers: &mut Handlers) {
    let Some(opcode) = Opcode::from_bits(BITS) else { return };
    let mut form = 0;
    while form < T::FORMS.len() {
        if T::FORMS[form].number() == opcode.form().number() && opcode.is_supported() {
            handlers[opcode.index()] = Handler(perform::<T, BITS>);
        }
        form += 1;
    }
}

const fn handlers<T: Next>() -> Handlers {
    let mut handlers = [Handler(leave::<T>); _];
    macro_rules! natural {
        ($($number:literal)*) => { $(enter::<T, $number>(&mut handlers);)* };
    }
    macro_rules! base {
        ($($with_forms:literal)*; $($number:literal)*) => {
            natural!($($number)*);
            $(base!(@ $with_forms: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);)*
        };
        (@ $number:literal: $($form:literal)*) => { $(enter::<T, { $number | $form << 11 }>(&mut handlers);)* };
    }
    each_op!(base);
    enter::<T, { Opcode::of_routine(Routine::Fetch).bits() }>(&mut handlers);
    enter::<T, { Opcode::of_routine(Routine::Store).bits() }>(&mut handlers);
    enter::<T, { Opcode::of_routine(Routine::Execute).bits() }>(&mut handlers);
    each_fused_op!(natural);
    handlers
}

/// A code field that holds the handler of an op.
#[inline(always)]
pub(crate) const fn code_field<T: Next>(opcode: Opcode) -> &'static Handler {
    let handlers: &'static Handlers = &const { handlers::<T>() };
    &handlers[opcode.index()]
}

#[inline(always)]
pub(crate) fn handler<T: Next>(opcode: Opcode) -> Handler {
    *code_field::<T>(opcode)
}

/// The address of the handler of an op.
#[cfg(feature = "direct-relative")]
pub(crate) fn address<T: Next>(opcode: Opcode) -> *const u8 {
    handler::<T>(opcode).0 as *const u8
}

/// An address near that of every handler.
#[cfg(feature = "direct-relative")]
#[inline(always)]
pub(crate) fn anchor<T: Next>() -> *const u8 {
    leave::<T> as *const u8
}

/// # Safety
/// The address is one that [`address`] gave.
#[cfg(feature = "direct-relative")]
#[inline(always)]
pub(crate) unsafe fn at_address(address: *const u8) -> Handler {
    // SAFETY: by the caller's promise.
    Handler(unsafe { core::mem::transmute::<*const u8, Function>(address) })
}

/// The handler of the escape in a token thread. It goes on to that of the op that follows.
pub(super) fn escape<T: Next>() -> Handler {
    unsafe fn escape<T: Next>(
        mut ip: *const u8,
        cells: Cached<Cell>,
        rp: *mut Cell,
        cx: &mut Context,
        floats: Floats,
    ) {
        // SAFETY: by the contract of `Function`; the registers are passed on as they came.
        unsafe {
            let handler = handler::<T>(escaped(&mut ip));
            handler.0(ip, cells, rp, cx, floats)
        }
    }
    Handler(escape::<T>)
}
