//! Reading operands, and moving through the thread.

use core::hint::cold_path;

use super::Regs;
use crate::cell::{CELL_BYTES, Cell};
use crate::interpreter::context::Exit;
use crate::interpreter::event::Event;
use crate::interpreter::frame::Link;
use crate::interpreter::next::Next;
use crate::interpreter::state::{Flow, Step};
use crate::op::{Form, Operand};
use crate::stop::Fault;

impl<T: Next> Regs<'_, '_, T> {
    /// The next operand. A branch or word is given relative to where the operand was.
    ///
    /// # Safety
    /// `ip` is at an operand of this kind.
    #[cfg_attr(tail_calls, inline(always))]
    pub unsafe fn operand(&mut self, operand: Operand) -> Cell {
        let (at, len) = (self.ip, T::ENCODING.operand_bytes(operand, self.form));
        // SAFETY: the verifier has read this many bytes here.
        unsafe {
            self.ip = at.add(len);
            self.form.bias()
                + match (len, operand.is_signed()) {
                    (0, _) => 0,
                    (1, false) => (*at).into(),
                    (1, true) => (*at as i8).into(),
                    (2, false) => u16::from_le_bytes(*at.cast()) as Cell,
                    (2, true) => i16::from_le_bytes(*at.cast()).into(),
                    (4, false) => u32::from_le_bytes(*at.cast()) as Cell,
                    (4, true) => i32::from_le_bytes(*at.cast()) as Cell,
                    _ => Cell::from_le_bytes(*at.cast()),
                }
        }
    }

    /// The operand of `lit`.
    ///
    /// # Safety
    /// The running part is `lit`, and has not read its operand.
    #[inline(always)]
    pub unsafe fn literal(&mut self) -> Cell {
        // SAFETY: `lit` has an operand, but for the form in which its item names a constant or a value.
        unsafe {
            match self.form {
                Form::Defined => T::defined_cell(self.ip, self.cx),
                _ => self.operand(Operand::Cell),
            }
        }
    }

    /// The slot that the next operand names.
    ///
    /// # Safety
    /// `ip` is at an [`Operand::Slot`].
    #[inline(always)]
    pub unsafe fn slot(&mut self) -> &mut Cell {
        // SAFETY: the operand is a slot, and so in the frame.
        unsafe { &mut *self.rp.add(Link::CELLS + self.operand(Operand::Slot) as usize) }
    }

    /// The limit and the index of the loop that the next operand names.
    ///
    /// # Safety
    /// `ip` is at an [`Operand::Counter`].
    #[inline(always)]
    pub unsafe fn counter(&mut self) -> &mut [Cell; 2] {
        // SAFETY: the operand is a slot in the frame, and is not its first.
        unsafe { &mut *self.rp.add(Link::CELLS - 1 + self.operand(Operand::Counter) as usize).cast() }
    }

    /// Goes to the target in the next operand, or steps over it.
    ///
    /// # Safety
    /// `ip` is at an [`Operand::Branch`].
    #[inline(always)]
    pub unsafe fn jump_if(&mut self, taken: bool) -> Step {
        // SAFETY: the caller's promise is passed on.
        let (at, offset) = (self.ip, unsafe { self.operand(Operand::Branch) });
        if taken {
            self.ip = at.wrapping_offset(offset as isize);
            return Ok(Flow::Jumped);
        }
        Ok(Flow::Next)
    }

    /// Calls the word in the operand of `call`.
    ///
    /// # Safety
    /// The running part is `call`, and has not read its operand.
    #[inline(always)]
    pub unsafe fn call(&mut self) -> Step {
        // SAFETY: `call` has an operand, but for the form in which its item names a word. Either gives a header.
        unsafe {
            let header = match self.form {
                Form::Defined => T::defined_word(self.ip, self.cx),
                _ => self.ip.wrapping_offset(self.operand(Operand::Word) as isize),
            };
            self.enter(header)
        }
    }

    /// Calls the word of an execution token. One that the code's table lacks is left to the task's owner.
    ///
    /// # Safety
    /// The instruction has read all of its operands, and does nothing more.
    #[inline(always)]
    pub unsafe fn execute(&mut self, xt: Cell) -> Step {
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
    ///
    /// # Safety
    /// The registers have just been loaded.
    #[inline(always)]
    pub unsafe fn resume(&mut self) -> Step {
        match self.cx.cursor.callee.take() {
            // SAFETY: that is the offset of a word, by the contract of `Task::call`.
            Some(word) => unsafe { self.enter(self.cx.code.bytes.as_ptr().add(word as usize)) },
            None => Ok(Flow::Next),
        }
    }

    /// # Safety
    /// `header` is that of a word, and `ip` is at the instruction to return to.
    #[cfg_attr(tail_calls, inline(always))]
    unsafe fn enter(&mut self, header: *const u8) -> Step {
        // An overflow must be reported from the caller's frame.
        self.check_room()?;
        // SAFETY: by the caller's promise.
        let (slots, thread) = unsafe { T::enter(header) };
        if self.rp.addr() - self.cx.frames.addr() <= (slots + Link::CELLS - 1) * CELL_BYTES {
            cold_path();
            return Err(Fault::ReturnOverflow);
        }
        let back = (self.ip.addr() - self.cx.code.bytes.as_ptr().addr()) as u32;
        // SAFETY: there is room for the slots and the link.
        unsafe {
            self.rp = self.rp.sub(slots + Link::CELLS);
            Link { back, slots: slots as u32 }.write(&mut *self.rp.cast());
        }
        self.ip = thread;
        Ok(Flow::Jumped)
    }

    /// Returns to the caller.
    ///
    /// # Safety
    /// The instruction does nothing more.
    #[inline(always)]
    pub unsafe fn exit(&mut self) -> Step {
        self.check_room()?;
        // SAFETY: `enter` wrote the link, no slot overlaps it, and there is a frame or a marker above.
        let link = Link::read(unsafe { &*self.rp.cast() });
        self.rp = self.rp.wrapping_add(link.frame_cells());
        self.ip = self.cx.code.bytes.as_ptr().wrapping_add(link.back as usize);
        if link.back == Link::MARKER {
            cold_path();
            return self.leave(Exit::Returned);
        }
        Ok(Flow::Jumped)
    }
}
