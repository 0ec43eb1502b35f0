//! The registers of the machine, which are all that the meanings of ops can reach.
//!
//! A `Regs` is made only for verified code. The verifier has proved that:
//!
//! - every instruction, with its operands, lies within the code, and none falls off the end of its word;
//! - a branch goes to an instruction of the same word, and a call or execution token to the header of a word;
//! - a slot lies within the frame that its word's header asks for.
//!
//! That holds for the operands that the op table gives an op, read in order. So each method that reads the thread or
//! moves in it is unsafe, and needs `ip` to be at what it names. The methods of [`State`] are safe: stack depths and
//! addresses are checked as the program runs, and so are execution tokens and room for frames.

mod thread;

use core::hint::cold_path;
use core::marker::PhantomData;

use super::cached::{Cached, Floats, Known};
use super::context::{Context, Exit};
use super::event::Event;
use super::next::Next;
use super::state::{Flow, State, Step};
use crate::cell::{Cell, UCell};
use crate::machine::{BYTES_PER_FUEL, FIRST_ADDRESS, Memory};
use crate::op::{Form, MAX_PARTS};
use crate::stop::Fault;

pub(super) struct Regs<'r, 'c, T> {
    /// The next operand, or the next instruction.
    ip: *const u8,
    /// The running word's link. Its slots follow.
    rp: *mut Cell,
    cells: Cached<Cell>,
    floats: Floats,
    cx: &'r mut Context<'c>,
    form: Form,
    known_cells: Known,
    #[cfg(feature = "floats")]
    known_floats: Known,
    threading: PhantomData<T>,
}

impl<'r, 'c, T: Next> Regs<'r, 'c, T> {
    /// # Safety
    /// The registers are as [`Regs::load`] gave them or as an instruction left them, for this context.
    #[inline(always)]
    pub unsafe fn new(
        ip: *const u8,
        rp: *mut Cell,
        cells: Cached<Cell>,
        floats: Floats,
        cx: &'r mut Context<'c>,
    ) -> Self {
        Regs {
            ip,
            rp,
            cells,
            floats,
            cx,
            form: Form::Natural,
            known_cells: Known::default(),
            #[cfg(feature = "floats")]
            known_floats: Known::default(),
            threading: PhantomData,
        }
    }

    /// The registers with which the task goes on.
    ///
    /// # Safety
    /// As for `Dispatch::run`.
    #[inline(always)]
    pub unsafe fn load(cx: &'r mut Context<'c>) -> Self {
        let ip = cx.code.bytes.as_ptr().wrapping_add(cx.cursor.ip as usize);
        #[cfg(feature = "floats")]
        let floats = Cached::load(&cx.machine.floats);
        #[cfg(not(feature = "floats"))]
        let floats = PhantomData;
        // SAFETY: the task is where handlers for this code left it.
        unsafe {
            Regs::new(
                ip,
                cx.frames.wrapping_add(cx.cursor.frame),
                Cached::load(&cx.machine.stack),
                floats,
                cx,
            )
        }
    }

    /// Gives the registers back to the task and the machine.
    ///
    /// # Safety
    /// An instruction has ended, and room has been checked.
    #[inline(always)]
    pub unsafe fn store(mut self) {
        self.cx.stop_at(self.ip, MAX_PARTS, self.rp);
        // SAFETY: each stack was loaded from this context.
        unsafe {
            self.cx.machine.stack.set_depth(self.cells.spill(&self.cx.cells).len());
            #[cfg(feature = "floats")]
            self.cx.machine.floats.set_depth(self.floats.spill(&self.cx.floats).len());
        }
    }

    /// The arguments of the next handler.
    #[cfg(tail_calls)]
    #[inline(always)]
    pub fn into_parts(self) -> (*const u8, Cached<Cell>, *mut Cell, &'r mut Context<'c>, Floats) {
        (self.ip, self.cells, self.rp, self.cx, self.floats)
    }

    #[inline(always)]
    pub fn ip(&self) -> *const u8 {
        self.ip
    }

    #[cfg(tail_calls)]
    #[inline(always)]
    pub fn context(&self) -> &Context<'c> {
        self.cx
    }

    /// Pays for a jump. False if the fuel has run out.
    #[inline(always)]
    pub fn burn(&mut self) -> bool {
        self.cx.cursor.burn(1, self.cx.machine)
    }

    /// Leaves with a fault in a part of the instruction whose operands start at `at`.
    #[cfg(not(tail_calls))]
    pub fn fail(self, fault: Fault, at: *const u8, part: usize) {
        self.cx.exit = Exit::Fault(fault);
        self.cx.stop_at(at, part, self.rp);
    }

    /// Steps over an item, and gives its handler.
    ///
    /// # Safety
    /// An instruction has ended.
    #[inline(always)]
    pub unsafe fn fetch(&mut self) -> super::context::Handler {
        // SAFETY: an instruction leaves `ip` at the next.
        unsafe { T::next(&mut self.ip, self.cx) }
    }

    /// Starts an instruction.
    ///
    /// # Safety
    /// `ip` is just after its item, this is the form of its op, and room has been checked.
    #[inline(always)]
    pub unsafe fn begin(&mut self, form: Form) {
        self.form = form;
        self.known_cells = Known::default();
        #[cfg(feature = "floats")]
        (self.known_floats = Known::default());
    }

    /// Must follow every instruction.
    #[cfg_attr(tail_calls, inline(always))]
    pub fn check_room(&mut self) -> Result<(), Fault> {
        self.cells.check_room(&mut self.known_cells, &self.cx.cells)?;
        #[cfg(feature = "floats")]
        self.floats.check_room(&mut self.known_floats, &self.cx.floats)?;
        Ok(())
    }

    /// Ends the instruction by leaving the handlers.
    #[inline(always)]
    pub fn leave(&mut self, exit: Exit) -> Step {
        self.cx.exit = exit;
        Ok(Flow::Leave)
    }

    /// Leaves, to have the task's owner do something.
    #[inline(always)]
    pub fn ask(&mut self, event: Event) -> Step {
        self.leave(Exit::Event(event))
    }
}

impl<T: Next> State for Regs<'_, '_, T> {
    #[cfg_attr(tail_calls, inline(always))]
    fn take<const N: usize>(&mut self) -> Result<[Cell; N], Fault> {
        // SAFETY: the stack was loaded from this context.
        unsafe { self.cells.take(&mut self.known_cells, &self.cx.cells) }
    }

    #[cfg_attr(tail_calls, inline(always))]
    fn give<const N: usize>(&mut self, cells: [Cell; N]) -> Step {
        // SAFETY: as for `take`.
        unsafe { self.cells.give(&mut self.known_cells, &self.cx.cells, cells) };
        Ok(Flow::Next)
    }

    #[inline(always)]
    fn with_cells<R>(&mut self, op: impl FnOnce(&mut [Cell]) -> R) -> R {
        // SAFETY: as for `take`.
        unsafe { self.cells.with_items(&self.cx.cells, op) }
    }

    #[cfg_attr(tail_calls, inline(always))]
    fn memory<const N: usize>(&mut self, address: Cell) -> Result<&mut [u8; N], Fault> {
        if address.wrapping_sub(FIRST_ADDRESS) as UCell >= self.cx.starts[const { N.ilog2() as usize }] {
            cold_path();
            return Err(Fault::Address);
        }
        // SAFETY: all of the bytes are in the machine's memory, which the context has borrowed.
        Ok(unsafe { &mut *self.cx.memory.wrapping_add(address as usize).cast() })
    }

    #[inline(always)]
    fn all_memory(&mut self) -> &mut Memory {
        &mut self.cx.machine.memory
    }

    /// It counts as a jump, where fuel is paid.
    #[inline(always)]
    fn worked(&mut self, len: Cell) -> Step {
        self.cx.cursor.owed = self.cx.cursor.owed.wrapping_add(len as u64 / BYTES_PER_FUEL);
        Ok(Flow::Jumped)
    }

    #[cfg(feature = "floats")]
    #[inline(always)]
    fn take_floats<const N: usize>(&mut self) -> Result<[f64; N], Fault> {
        // SAFETY: as for `take`.
        unsafe { self.floats.take(&mut self.known_floats, &self.cx.floats) }
    }

    #[cfg(feature = "floats")]
    #[inline(always)]
    fn give_floats<const N: usize>(&mut self, floats: [f64; N]) -> Step {
        // SAFETY: as for `take`.
        unsafe { self.floats.give(&mut self.known_floats, &self.cx.floats, floats) };
        Ok(Flow::Next)
    }

    #[cfg(feature = "floats")]
    #[inline(always)]
    fn all_floats(&mut self) -> &[f64] {
        // SAFETY: as for `take`.
        unsafe { self.floats.spill(&self.cx.floats) }
    }
}
