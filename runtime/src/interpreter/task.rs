//! A run that can pause: its frames, and where it is.
//!
//! Frames grow downwards. Each is a [`Link`] followed by the word's slots. A `catch`, and each word that the
//! host starts, has a marker above its frame: a frame of one slot that no word owns.

use super::context::{Context, Exit};
use crate::cell::Cell;
use crate::code::Runnable;
use crate::host::HostCall;
use crate::machine::{Machine, Region};
use crate::op::MAX_PARTS;
use crate::stop::Fault;

/// What a task needs from its owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// Nothing: the word that the owner started last has returned.
    Done,
    /// Nothing caught this code. The frames stay, for a backtrace, until [`Task::abandon`].
    Throw(Cell),
    /// More fuel.
    OutOfFuel,
    /// A host call.
    Host(HostCall),
    /// The host word with this index.
    Import(u32),
    /// The word of the compiler with this number.
    Compiler(u32),
    /// The word of an execution token that the code's table lacks.
    Execute(Cell),
    /// The data field of an execution token, on the stack.
    Body(Cell),
}

/// A part of an instruction. Positions are in the order of the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// An offset from where its operands start to where they end.
    pub offset: u32,
    /// The index of the part, or a higher number for the last.
    pub part: u8,
}

/// The first cell of a frame. It holds no address of the host.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// The offset at which the caller goes on.
    pub back: u32,
    pub slots: u32,
}

impl Link {
    /// The `back` of a word that returns to a marker. Code starts with a header, so no instruction is here.
    pub const MARKER: u32 = 0;

    #[inline(always)]
    pub fn of(cell: Cell) -> Link {
        Link { back: cell as u32, slots: (cell >> 32) as u32 }
    }

    #[inline(always)]
    pub fn cell(self) -> Cell {
        Cell::from(self.slots) << 32 | Cell::from(self.back)
    }
}

/// The slot of the marker above a word that the host started. That of a `catch` holds the two stack depths.
const STARTED: Cell = -1;

/// Where a task is.
pub(super) struct Place {
    /// The offset of the next instruction, or [`Link::MARKER`] if the top frame is a marker.
    pub ip: u32,
    pub part: u8,
    /// The index of the top frame.
    pub frame: usize,
    /// A word to call before the next instruction.
    pub callee: Option<u32>,
    /// Fuel that has been used and not yet paid for.
    pub owed: u64,
}

impl Place {
    /// Pays for some more work and for what is owed, as far as the fuel goes. True if nothing is owed then.
    #[inline]
    pub fn burn(&mut self, units: u64, machine: &mut Machine) -> bool {
        let due = self.owed.saturating_add(units);
        let Some(fuel) = &mut machine.fuel else {
            self.owed = 0;
            return true;
        };
        self.owed = due.saturating_sub(*fuel);
        *fuel = fuel.saturating_sub(due);
        self.owed == 0
    }
}

/// The frames of a run.
pub struct Task {
    pub(super) frames: Region<Cell>,
    pub(super) place: Place,
    /// A code to throw before going on.
    thrown: Option<Cell>,
}

impl Task {
    /// A task that runs nothing yet.
    pub fn new(frames: Region<Cell>) -> Task {
        let place = Place { ip: Link::MARKER, part: 0, frame: frames.len(), callee: None, owed: 0 };
        Task { frames, place, thrown: None }
    }

    /// Makes the word at this offset the next to run, inside any run that is under way.
    pub(crate) fn start(&mut self, word: u32) -> Result<(), Fault> {
        self.push_marker(STARTED)?;
        self.call(word);
        Ok(())
    }

    /// Answers [`Event::Execute`] with the offset of a word.
    pub(crate) fn call(&mut self, word: u32) {
        self.place.callee = Some(word);
    }

    /// Goes on after a started word, or the host, has answered an event. If that came from `catch`, nothing was thrown.
    #[cfg(feature = "alloc")]
    pub(crate) fn returned(&mut self, machine: &mut Machine) -> Result<(), Fault> {
        if self.place.ip != Link::MARKER {
            return Ok(());
        }
        self.pop_marker();
        machine.stack.push(0)
    }

    /// Whether a throw would be caught within the word that was started last.
    #[cfg(feature = "modules")]
    pub(crate) fn would_catch(&self) -> bool {
        self.markers().next().is_some_and(|(_, slot)| slot != STARTED)
    }

    /// Answers an event with a throw.
    pub fn throw(&mut self, code: Cell) {
        self.thrown = Some(code);
    }

    /// Runs until the owner is needed.
    ///
    /// # Safety
    /// The code is that of the word which was started last and has not ended, perhaps with more at its end, and
    /// every offset given to `call` since is that of a word in it.
    pub(crate) unsafe fn run(&mut self, code: Runnable, machine: &mut Machine) -> Event {
        loop {
            if let Some(thrown) = self.thrown.take()
                && !self.catch(thrown, machine)
            {
                return Event::Throw(thrown);
            }
            if self.place.ip == Link::MARKER && self.place.callee.is_none() {
                // The owner gave no word, so there is no instruction to go on with.
                self.abandon();
                return Event::Done;
            }
            if self.place.owed > 0 && !self.place.burn(0, machine) {
                return Event::OutOfFuel;
            }
            let mut cx = Context::new(self, code, machine);
            // SAFETY: by the caller's promise.
            unsafe { code.encoding.run(&mut cx) };
            let exit = cx.exit;
            let outcome = match exit {
                Exit::Poll => Ok(()),
                Exit::Returned if self.pop_marker() == STARTED => return Event::Done,
                Exit::Returned => machine.stack.push(0),
                Exit::Catch(xt) => match (self.push_marker(depths(machine)), code.word(xt)) {
                    (Ok(()), None) => return Event::Execute(xt),
                    (pushed, word) => pushed.map(|()| self.place.callee = word),
                },
                Exit::Fault(fault) => Err(fault),
                Exit::Event(Event::Throw(code)) => {
                    self.throw(code);
                    Ok(())
                }
                Exit::Event(event) => return event,
            };
            if let Err(fault) = outcome {
                machine.fault(fault);
                self.throw(fault.code());
            }
        }
    }

    fn push_marker(&mut self, slot: Cell) -> Result<(), Fault> {
        let frame = self.place.frame.checked_sub(2).ok_or(Fault::ReturnOverflow)?;
        self.frames[frame] = Link { back: self.place.ip, slots: 1 }.cell();
        self.frames[frame + 1] = slot;
        (self.place.ip, self.place.frame) = (Link::MARKER, frame);
        Ok(())
    }

    /// Removes the top frame, which is a marker, and gives its slot.
    fn pop_marker(&mut self) -> Cell {
        let frame = self.place.frame;
        self.place.ip = Link::of(self.frames[frame]).back;
        self.place.part = MAX_PARTS as u8;
        self.place.frame += 2;
        self.frames[frame + 1]
    }

    /// Each frame from the top, with the offset at which its word goes on, or [`Link::MARKER`].
    fn walk(&self) -> impl Iterator<Item = (u32, usize)> {
        let above = |&(_, frame): &(u32, usize)| {
            let link = Link::of(*self.frames.get(frame)?);
            Some((link.back, frame + 1 + link.slots as usize))
        };
        core::iter::successors(Some((self.place.ip, self.place.frame)), above)
            .take_while(|&(_, frame)| frame < self.frames.len())
    }

    /// The markers from the top, each with its slot.
    fn markers(&self) -> impl Iterator<Item = (usize, Cell)> {
        self.walk().filter(|&(ip, _)| ip == Link::MARKER).map(|(_, frame)| (frame, self.frames[frame + 1]))
    }

    /// Returns to the innermost `catch` with a code, unless the owner has started a word since.
    fn catch(&mut self, code: Cell, machine: &mut Machine) -> bool {
        let Some((frame, depths)) = self.markers().next().filter(|&(_, slot)| slot != STARTED) else {
            return false;
        };
        (self.place.frame, self.place.callee) = (frame, None);
        self.pop_marker();
        machine.unwinding.clear();
        #[cfg(feature = "floats")]
        machine.floats.set_depth((depths >> 32) as u32 as usize);
        machine.stack.set_depth(depths as u32 as usize);
        // The code takes the place of the token.
        machine.stack.push(code).is_ok()
    }

    /// Where each running word is, innermost first, as far as the nearest marker.
    #[cfg(feature = "alloc")]
    pub fn positions(&self) -> impl Iterator<Item = Position> {
        let parts = [self.place.part].into_iter().chain(core::iter::repeat(MAX_PARTS as u8));
        let offsets = self.walk().map(|(ip, _)| ip).take_while(|&ip| ip != Link::MARKER);
        offsets.zip(parts).map(|(offset, part)| Position { offset, part })
    }

    /// Ends the word that was started last, and all that it has called.
    pub fn abandon(&mut self) {
        (self.thrown, self.place.callee, self.place.owed) = (None, None, 0);
        let started = self.markers().find(|&(_, slot)| slot == STARTED);
        if let Some((frame, _)) = started {
            self.place.frame = frame;
            self.pop_marker();
        }
    }
}

/// For an owner that takes over frames while the task waits for fuel.
#[cfg(feature = "alloc")]
impl Task {
    /// The frames of words, innermost first, as far as the one that was started last. Each is the number of
    /// cells in use up to it, and the offset at which it goes on.
    pub fn word_frames(&self) -> impl Iterator<Item = (usize, u32)> {
        let frames =
            self.walk().take_while(|&(ip, frame)| ip != Link::MARKER || self.frames[frame + 1] != STARTED);
        frames.filter(|&(ip, _)| ip != Link::MARKER).map(|(ip, frame)| (self.frames.len() - frame, ip))
    }

    /// The slots of the top frame.
    pub fn slots(&self) -> &[Cell] {
        &self.frames[self.place.frame + 1..][..Link::of(self.frames[self.place.frame]).slots as usize]
    }

    /// The fuel that has been used and not yet paid for.
    pub fn owed(&self) -> u64 {
        self.place.owed
    }

    /// Removes the top frame, if it is a word's. [`Task::come_back`] or [`Task::throw`] must follow.
    pub fn drop_frame(&mut self) {
        if self.place.ip != Link::MARKER {
            let link = Link::of(self.frames[self.place.frame]);
            (self.place.ip, self.place.part) = (link.back, MAX_PARTS as u8);
            self.place.frame += 1 + link.slots as usize;
        }
    }

    /// Goes on as if the frame that was dropped had returned.
    pub fn come_back(&mut self, machine: &mut Machine) {
        if self.place.ip == Link::MARKER && self.markers().next().is_some_and(|(_, slot)| slot != STARTED) {
            self.pop_marker();
            if let Err(fault) = machine.stack.push(0) {
                self.throw(fault.code());
            }
        }
    }
}

/// The depths of both stacks in one cell. There is room for a token above them, so it is not [`STARTED`].
fn depths(machine: &Machine) -> Cell {
    #[cfg(feature = "floats")]
    let floats = machine.floats.depth() as Cell;
    #[cfg(not(feature = "floats"))]
    let floats = 0;
    floats << 32 | machine.stack.depth() as Cell
}
