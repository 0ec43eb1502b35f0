//! The registers of the machine, behind which the handlers' `unsafe` stays.
//!
//! A `Regs` is made only for verified code. The verifier has proved that:
//!
//! - every instruction, with its operands, lies within the code, and none falls off the end of its word;
//! - a branch goes to an instruction of the same word, and a call or execution token to the header of a word;
//! - a slot lies within the frame that its word's header asks for.
//!
//! So it is enough that each op reads the operands that the op table gives it, in order. Stack depths,
//! addresses, execution tokens and room for frames are checked here, as the program runs.

use core::hint::cold_path;
use core::marker::PhantomData;

use super::context::{Bounds, Context, Exit};
use super::state::{Flow, State, Step};
use super::task::{Event, Link};
use crate::cell::{Cell, UCell};
use crate::machine::{BYTES_PER_FUEL, FIRST_ADDRESS, Item, Memory, Stack};
use crate::op::{Form, MAX_PARTS, Operand};
use crate::stop::Fault;
use crate::threading::Next;

/// A stack whose top item is in a register. The top of an empty stack lies in the margin.
#[derive(Clone, Copy)]
pub(super) struct Cached<T> {
    /// Where the top item belongs.
    pub at: *mut T,
    pub top: T,
}

/// What is known of a stack since the instruction began. In a tail-called handler these are constants,
/// so that the parts of a fused op share their checks. In the loop it would cost more than it saves.
#[derive(Clone, Copy, Default)]
struct Known {
    /// The stack has at least this many items.
    depth: usize,
    /// It has grown by this many.
    growth: isize,
}

impl Known {
    /// Whether room must be checked, which the caller then does.
    #[inline(always)]
    fn may_have_grown(&mut self) -> bool {
        !cfg!(tail_calls) || core::mem::take(&mut self.growth) > 0
    }
}

impl<T: Item> Cached<T> {
    #[inline(always)]
    fn load(stack: &Stack<T>) -> Self {
        let at = stack.bottom().wrapping_add(stack.depth()).wrapping_sub(1);
        // SAFETY: that is an item of the stack, or of its lower margin.
        Cached { at, top: unsafe { *at } }
    }

    #[inline(always)]
    fn depth(self, bounds: &Bounds<T>) -> usize {
        (self.at.wrapping_add(1).addr() - bounds.bottom.addr()) / size_of::<T>()
    }

    /// Puts the top where it belongs, and gives all of the items. Callers drop them before the next push or pop.
    #[inline(always)]
    fn spill<'s>(&'s mut self, bounds: &Bounds<T>) -> &'s mut [T] {
        // SAFETY: `at` never leaves the margins, and the slice ends with it.
        unsafe {
            *self.at = self.top;
            core::slice::from_raw_parts_mut(bounds.bottom, self.depth(bounds))
        }
    }

    /// Pops `N` items, deepest first.
    #[cfg_attr(tail_calls, inline(always))]
    fn take<const N: usize>(&mut self, known: &mut Known, bounds: &Bounds<T>) -> Result<[T; N], Fault> {
        let is_proven = cfg!(tail_calls) && known.depth >= N;
        if !is_proven && self.at.wrapping_add(1).wrapping_sub(N) < bounds.bottom {
            cold_path();
            return Err(T::UNDERFLOW);
        }
        if cfg!(tail_calls) {
            *known = Known { depth: known.depth.saturating_sub(N), growth: known.growth - N as isize };
        }
        let (mut items, mut index) = ([self.top; N], N);
        while index > 0 {
            index -= 1;
            items[index] = self.top;
            self.at = self.at.wrapping_sub(1);
            // SAFETY: there was an item to pop, so below it is another, or the margin.
            self.top = unsafe { *self.at };
        }
        Ok(items)
    }

    /// Pushes `N` items, deepest first. They may spill into the margin until [`Regs::check_room`].
    #[cfg_attr(tail_calls, inline(always))]
    fn give<const N: usize>(&mut self, known: &mut Known, items: [T; N]) {
        if cfg!(tail_calls) {
            *known = Known { depth: known.depth + N, growth: known.growth + N as isize };
        }
        let mut index = 0;
        while index < N {
            // SAFETY: room was checked after the last instruction, and none grows a stack by a whole margin.
            unsafe { *self.at = self.top };
            self.at = self.at.wrapping_add(1);
            self.top = items[index];
            index += 1;
        }
    }
}

#[cfg(feature = "floats")]
pub(super) type Floats = Cached<f64>;
#[cfg(not(feature = "floats"))]
pub(super) type Floats = PhantomData<f64>;

pub(super) struct Regs<'r, 'c, T> {
    /// The next operand, or the next instruction.
    pub ip: *const u8,
    /// The running word's [`Link`]. Its slots follow.
    pub rp: *mut Cell,
    pub cells: Cached<Cell>,
    pub floats: Floats,
    pub cx: &'r mut Context<'c>,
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
    /// As for [`crate::threading::Encoding::run`].
    #[inline(always)]
    pub unsafe fn load(cx: &'r mut Context<'c>) -> Self {
        let ip = cx.code.bytes.as_ptr().wrapping_add(cx.place.ip as usize);
        #[cfg(feature = "floats")]
        let floats = Cached::load(&cx.machine.floats);
        #[cfg(not(feature = "floats"))]
        let floats = PhantomData;
        // SAFETY: the task is where handlers for this code left it.
        unsafe {
            Regs::new(ip, cx.frames.wrapping_add(cx.place.frame), Cached::load(&cx.machine.stack), floats, cx)
        }
    }

    /// Gives the registers back to the task and the machine.
    #[inline(always)]
    pub fn store(mut self) {
        self.cx.stop_at(self.ip, MAX_PARTS, self.rp);
        self.cx.machine.stack.set_depth(self.cells.spill(&self.cx.cells).len());
        #[cfg(feature = "floats")]
        self.cx.machine.floats.set_depth(self.floats.spill(&self.cx.floats).len());
    }

    /// Starts an instruction.
    #[inline(always)]
    pub fn begin(&mut self, form: Form) {
        self.form = form;
        self.known_cells = Known::default();
        #[cfg(feature = "floats")]
        (self.known_floats = Known::default());
    }

    /// Must follow every instruction.
    #[cfg_attr(tail_calls, inline(always))]
    pub fn check_room(&mut self) -> Result<(), Fault> {
        if self.known_cells.may_have_grown() && self.cells.at > self.cx.cells.ceiling {
            cold_path();
            return Err(Fault::Overflow);
        }
        #[cfg(feature = "floats")]
        if self.known_floats.may_have_grown() && self.floats.at > self.cx.floats.ceiling {
            cold_path();
            return Err(Fault::FloatOverflow);
        }
        Ok(())
    }

    /// The next operand. A branch or word is given relative to where the operand was.
    #[cfg_attr(tail_calls, inline(always))]
    pub fn operand(&mut self, operand: Operand) -> Cell {
        let (at, len) = (self.ip, T::ENCODING.operand_bytes(operand, self.form));
        // SAFETY: the verifier has read this many bytes here.
        unsafe {
            self.ip = at.add(len);
            self.form.bias()
                + match (len, operand.is_signed()) {
                    (0, _) => 0,
                    (1, false) => (*at).into(),
                    (1, true) => (*at as i8).into(),
                    (2, false) => u16::from_le_bytes(*at.cast()).into(),
                    (2, true) => i16::from_le_bytes(*at.cast()).into(),
                    (4, false) => u32::from_le_bytes(*at.cast()).into(),
                    (4, true) => i32::from_le_bytes(*at.cast()).into(),
                    _ => Cell::from_le_bytes(*at.cast()),
                }
        }
    }

    /// The operand of `lit`.
    #[inline(always)]
    pub fn literal(&mut self) -> Cell {
        match self.form {
            // SAFETY: `lit` has this form only when the item names a constant or a value.
            Form::Defined => unsafe { T::defined_cell(self.ip, self.cx) },
            _ => self.operand(Operand::Cell),
        }
    }

    /// The slot that the next operand names.
    #[inline(always)]
    pub fn slot(&mut self) -> &mut Cell {
        let slot = self.operand(Operand::Slot) as usize;
        // SAFETY: the slot is in the frame.
        unsafe { &mut *self.rp.add(1 + slot) }
    }

    /// The limit and the index of the loop that the next operand names.
    #[inline(always)]
    pub fn counter(&mut self) -> &mut [Cell; 2] {
        let slot = self.operand(Operand::Counter) as usize;
        // SAFETY: the slot is in the frame, and is not its first.
        unsafe { &mut *self.rp.add(slot).cast() }
    }

    /// Goes to the target in the next operand, or steps over it.
    #[inline(always)]
    pub fn jump_if(&mut self, taken: bool) -> Step {
        let (at, offset) = (self.ip, self.operand(Operand::Branch));
        if taken {
            self.ip = at.wrapping_offset(offset as isize);
            return Ok(Flow::Jumped);
        }
        Ok(Flow::Next)
    }

    /// Calls the word in the operand of `call`.
    #[inline(always)]
    pub fn call(&mut self) -> Step {
        let header = match self.form {
            // SAFETY: `call` has this form only when the item names a word.
            Form::Defined => unsafe { T::defined_word(self.ip, self.cx) },
            _ => self.ip.wrapping_offset(self.operand(Operand::Word) as isize),
        };
        // SAFETY: a call goes to the header of a word.
        unsafe { self.enter(header) }
    }

    /// Calls the word of an execution token. One that the code's table lacks is left to the task's owner.
    #[inline(always)]
    pub fn execute(&mut self, xt: Cell) -> Step {
        match self.cx.code.word(xt) {
            // SAFETY: the table holds the offsets of words.
            Some(word) => unsafe { self.enter(self.cx.code.bytes.as_ptr().add(word as usize)) },
            None => {
                cold_path();
                self.ask(Event::Execute(xt))
            }
        }
    }

    /// Calls the word that the task was told to, if any.
    #[inline(always)]
    pub fn resume(&mut self) -> Step {
        match self.cx.place.callee.take() {
            // SAFETY: that is the offset of a word, by the contract of `Task::call`.
            Some(word) => unsafe { self.enter(self.cx.code.bytes.as_ptr().add(word as usize)) },
            None => Ok(Flow::Next),
        }
    }

    /// # Safety
    /// `header` is that of a word.
    #[cfg_attr(tail_calls, inline(always))]
    unsafe fn enter(&mut self, header: *const u8) -> Step {
        // An overflow must be reported from the caller's frame.
        self.check_room()?;
        // SAFETY: by the caller's promise.
        let (slots, thread) = unsafe { T::enter(header) };
        if self.rp.addr() - self.cx.frames.addr() <= slots * size_of::<Cell>() {
            cold_path();
            return Err(Fault::ReturnOverflow);
        }
        let back = (self.ip.addr() - self.cx.code.bytes.as_ptr().addr()) as u32;
        // SAFETY: there is room for the slots and the link.
        unsafe {
            self.rp = self.rp.sub(slots + 1);
            *self.rp = Link { back, slots: slots as u32 }.cell();
        }
        self.ip = thread;
        Ok(Flow::Jumped)
    }

    /// Returns to the caller.
    #[inline(always)]
    pub fn exit(&mut self) -> Step {
        self.check_room()?;
        // SAFETY: `enter` wrote the link, no slot overlaps it, and there is a frame or a marker above.
        let link = Link::of(unsafe { *self.rp });
        self.rp = self.rp.wrapping_add(link.slots as usize + 1);
        self.ip = self.cx.code.bytes.as_ptr().wrapping_add(link.back as usize);
        if link.back == Link::MARKER {
            cold_path();
            return self.leave(Exit::Returned);
        }
        Ok(Flow::Jumped)
    }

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
    #[inline(always)]
    fn take<const N: usize>(&mut self) -> Result<[Cell; N], Fault> {
        self.cells.take(&mut self.known_cells, &self.cx.cells)
    }

    #[inline(always)]
    fn give<const N: usize>(&mut self, cells: [Cell; N]) -> Step {
        self.cells.give(&mut self.known_cells, cells);
        Ok(Flow::Next)
    }

    #[inline(always)]
    fn with_cells<R>(&mut self, op: impl FnOnce(&mut [Cell]) -> R) -> R {
        let result = op(self.cells.spill(&self.cx.cells));
        // SAFETY: the top has just been put there.
        self.cells.top = unsafe { *self.cells.at };
        result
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
        self.cx.place.owed = self.cx.place.owed.wrapping_add(len as u64 / BYTES_PER_FUEL);
        Ok(Flow::Jumped)
    }

    #[cfg(feature = "floats")]
    #[inline(always)]
    fn take_floats<const N: usize>(&mut self) -> Result<[f64; N], Fault> {
        self.floats.take(&mut self.known_floats, &self.cx.floats)
    }

    #[cfg(feature = "floats")]
    #[inline(always)]
    fn give_floats<const N: usize>(&mut self, floats: [f64; N]) -> Step {
        self.floats.give(&mut self.known_floats, floats);
        Ok(Flow::Next)
    }

    #[cfg(feature = "floats")]
    #[inline(always)]
    fn all_floats(&mut self) -> &[f64] {
        self.floats.spill(&self.cx.floats)
    }
}
