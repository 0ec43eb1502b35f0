//! All that handlers need and that is not in a register.

use super::task::{Event, Place, Task};
use crate::cell::{Cell, UCell};
use crate::code::Runnable;
use crate::machine::{FIRST_ADDRESS, Item, Machine, Stack};
use crate::op::MAX_PARTS;
use crate::stop::Fault;

/// Why the handlers left.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    /// To pay for fuel, or to free the native stack.
    Poll,
    /// A word returned to a marker.
    Returned,
    /// `catch`, with its token.
    Catch(Cell),
    Fault(Fault),
    Event(Event),
}

/// Where the top item of a stack can lie.
pub(super) struct Bounds<T> {
    /// When it is the only one.
    pub bottom: *mut T,
    /// When the stack is full.
    pub ceiling: *mut T,
}

impl<T: Item> Bounds<T> {
    fn of(stack: &Stack<T>) -> Self {
        Bounds {
            bottom: stack.bottom(),
            ceiling: stack.bottom().wrapping_add(stack.capacity()).wrapping_sub(1),
        }
    }
}

/// One stretch of a run, from the task's entering the handlers until they leave.
pub struct Context<'a> {
    pub(super) cells: Bounds<Cell>,
    #[cfg(feature = "floats")]
    pub(super) floats: Bounds<f64>,
    /// Where address 0 would lie.
    pub(super) memory: *mut u8,
    /// How many addresses can start an access of 1, 2, 4, 8 or 16 bytes.
    pub(super) starts: [UCell; 5],
    /// The lowest cell that a frame can have.
    pub(super) frames: *mut Cell,
    /// A jump takes its slow path if the native stack pointer is below this.
    #[cfg(tail_calls)]
    pub(super) poll_below: usize,
    /// The handlers leave if it is below this.
    #[cfg(tail_calls)]
    pub(super) leave_below: usize,
    pub(crate) code: Runnable<'a>,
    pub(super) machine: &'a mut Machine,
    pub(super) place: &'a mut Place,
    pub(super) exit: Exit,
}

impl<'a> Context<'a> {
    #[inline]
    pub(super) fn new(task: &'a mut Task, code: Runnable<'a>, machine: &'a mut Machine) -> Self {
        let size = machine.memory.size() as UCell;
        Context {
            cells: Bounds::of(&machine.stack),
            #[cfg(feature = "floats")]
            floats: Bounds::of(&machine.floats),
            memory: machine.memory.start().wrapping_sub(FIRST_ADDRESS as usize),
            starts: core::array::from_fn(|log| size.saturating_sub((1 << log) - 1)),
            frames: task.frames.start(),
            #[cfg(tail_calls)]
            poll_below: 0,
            #[cfg(tail_calls)]
            leave_below: 0,
            code,
            machine,
            place: &mut task.place,
            exit: Exit::Poll,
        }
    }

    /// Notes where the handlers left. `part` is that of a fault; the other exits follow the last.
    #[inline(always)]
    pub(super) fn stop_at(&mut self, ip: *const u8, part: usize, rp: *mut Cell) {
        self.place.ip = (ip.addr() - self.code.bytes.as_ptr().addr()) as u32;
        self.place.part = part.min(MAX_PARTS) as u8;
        self.place.frame = (rp.addr() - self.frames.addr()) / size_of::<Cell>();
    }
}
