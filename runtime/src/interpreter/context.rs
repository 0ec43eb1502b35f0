//! All that handlers need and that is not in a register.

use super::cached::Bounds;
use super::event::Event;
use super::frame::Cursor;
use crate::cell::{CELL_BYTES, Cell, FIRST_XT, UCell};
use crate::machine::{FIRST_ADDRESS, Machine, Region};
use crate::op::MAX_PARTS;
use crate::stop::Fault;

/// Why the handlers left.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    /// To pay for fuel, or to free the native stack.
    Poll,
    /// A word returned to a marker.
    Returned,
    /// `catch`, with its execution token.
    Catch(Cell),
    Fault(Fault),
    Event(Event),
}

/// What a threading's next finds. In the loop, an op stands for its own handler.
#[cfg(not(tail_calls))]
pub(crate) type Handler = crate::op::Opcode;

/// What a threading's next finds: the code of an op.
#[cfg(tail_calls)]
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Handler(pub(super) Function);

/// # Safety
/// As for `Regs::new`, and `ip` is just after an item for which this is the handler.
#[cfg(tail_calls)]
pub(super) type Function =
    unsafe fn(*const u8, super::cached::Cached<Cell>, *mut Cell, &mut Context, super::cached::Floats);

/// An opcode table, looked up in advance.
#[cfg(tail_calls)]
pub(crate) struct BoundTable {
    pub handlers: [Handler; 256],
    /// The address of each opcode's code field, for a threading that has them.
    #[cfg(feature = "token-indirect")]
    pub fields: [usize; 256],
    pub values: [Cell; 256],
}

#[cfg(tail_calls)]
impl BoundTable {
    pub(super) const EMPTY: BoundTable = BoundTable {
        handlers: [Handler(|_, _, _, _, _| unreachable!("verified code has only the opcodes of its table"));
            _],
        #[cfg(feature = "token-indirect")]
        fields: [0; _],
        values: [0; _],
    };
}

/// What handlers see of the code.
#[derive(Clone, Copy)]
pub(crate) struct BoundCode<'a> {
    pub bytes: &'a [u8],
    #[cfg(tail_calls)]
    pub table: &'a BoundTable,
    #[cfg(not(tail_calls))]
    pub table: crate::code::Table<'a>,
    /// For each execution token, the offset of its word plus one, or zero.
    pub(super) xts: &'a [[u8; 4]],
}

impl BoundCode<'_> {
    /// The offset of the word that a cell stands for.
    #[inline(always)]
    pub fn word(&self, xt: Cell) -> Option<u32> {
        let index = usize::try_from(xt.wrapping_sub(FIRST_XT) as UCell).ok()?;
        u32::from_le_bytes(*self.xts.get(index)?).checked_sub(1)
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
    pub(crate) code: BoundCode<'a>,
    pub(super) machine: &'a mut Machine,
    pub(super) cursor: &'a mut Cursor,
    pub(super) exit: Exit,
}

impl<'a> Context<'a> {
    #[inline]
    pub(super) fn new(
        code: BoundCode<'a>,
        frames: &'a mut Region<Cell>,
        cursor: &'a mut Cursor,
        machine: &'a mut Machine,
    ) -> Self {
        let size = machine.memory.size() as UCell;
        Context {
            cells: Bounds::of(&machine.stack),
            #[cfg(feature = "floats")]
            floats: Bounds::of(&machine.floats),
            memory: machine.memory.start().wrapping_sub(FIRST_ADDRESS as usize),
            starts: core::array::from_fn(|log| size.saturating_sub((1 << log) - 1)),
            frames: frames.start(),
            #[cfg(tail_calls)]
            poll_below: 0,
            #[cfg(tail_calls)]
            leave_below: 0,
            code,
            machine,
            cursor,
            exit: Exit::Poll,
        }
    }

    /// Notes where the handlers left. `part` is that of a fault; the other exits follow the last.
    #[inline(always)]
    pub(super) fn stop_at(&mut self, ip: *const u8, part: usize, rp: *mut Cell) {
        self.cursor.ip = (ip.addr() - self.code.bytes.as_ptr().addr()) as u32;
        self.cursor.part = part.min(MAX_PARTS) as u8;
        self.cursor.frame = (rp.addr() - self.frames.addr()) / CELL_BYTES;
    }
}
