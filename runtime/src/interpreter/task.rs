//! A run that can pause.

use super::bound::Runnable;
use super::context::{Context, Exit};
use super::event::Event;
#[cfg(feature = "alloc")]
use super::event::Position;
use super::frame::{Cursor, Link};
use crate::cell::Cell;
use crate::machine::{Machine, Region};
use crate::op::MAX_PARTS;
use crate::stop::Fault;

/// What the slots of a marker hold: the depths that a `catch` restores. It is stored as a [`Link`] is.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Depths {
    cells: u32,
    floats: u32,
}

/// The marker above a word that the host started. No `catch` has these depths, since it has just taken a cell.
const STARTED: Depths = Depths { cells: u32::MAX, floats: u32::MAX };

/// The cells of a marker's frame.
const MARKER_CELLS: usize = 2 * Link::CELLS;

/// The frames of a run.
pub struct Task {
    frames: Region<Cell>,
    cursor: Cursor,
    /// A code to throw before going on.
    thrown: Option<Cell>,
}

impl Task {
    /// A task that runs nothing yet.
    pub fn new(frames: Region<Cell>) -> Task {
        let cursor = Cursor { ip: Link::MARKER, part: 0, frame: frames.len(), callee: None, owed: 0 };
        Task { frames, cursor, thrown: None }
    }

    /// Makes the word at this offset the next to run, inside any run that is under way.
    pub(crate) fn start(&mut self, word: u32) -> Result<(), Fault> {
        self.push_marker(STARTED)?;
        self.call(word);
        Ok(())
    }

    /// Answers [`Event::Execute`] with the offset of a word.
    pub(crate) fn call(&mut self, word: u32) {
        self.cursor.callee = Some(word);
    }

    /// Goes on after a started word, or the host, has answered an event. If that came from `catch`, nothing was thrown.
    #[cfg(feature = "alloc")]
    pub(crate) fn returned(&mut self, machine: &mut Machine) -> Result<(), Fault> {
        if self.cursor.ip != Link::MARKER {
            return Ok(());
        }
        self.pop_marker();
        machine.stack.push(0)
    }

    /// Whether a throw would be caught within the word that was started last.
    #[cfg(feature = "modules")]
    pub(crate) fn would_catch(&self) -> bool {
        self.markers().next().is_some_and(|(_, depths)| depths != STARTED)
    }

    /// Answers an event with a throw.
    pub fn throw(&mut self, code: Cell) {
        self.thrown = Some(code);
    }

    /// Runs until the owner is needed.
    ///
    /// # Safety
    /// The code is verified, and is that of the word which was started last and has not ended, perhaps with more at
    /// its end. Every offset given to `call` since is that of a word in it. After an [`Event::Throw`], which may
    /// leave the task within an instruction, [`Task::abandon`] has been called before anything else.
    pub(crate) unsafe fn run(
        &mut self,
        Runnable { dispatch, code }: Runnable,
        machine: &mut Machine,
    ) -> Event {
        loop {
            if let Some(thrown) = self.thrown.take()
                && !self.catch(thrown, machine)
            {
                return Event::Throw(thrown);
            }
            if self.cursor.ip == Link::MARKER && self.cursor.callee.is_none() {
                // The owner gave no word, so there is no instruction to go on with.
                self.abandon();
                return Event::Done;
            }
            if self.cursor.owed > 0 && !self.cursor.burn(0, machine) {
                return Event::OutOfFuel;
            }
            let mut cx = Context::new(code, &mut self.frames, &mut self.cursor, machine);
            // SAFETY: by the caller's promise.
            unsafe { dispatch.run(&mut cx) };
            let exit = cx.exit;
            let outcome = match exit {
                Exit::Poll => Ok(()),
                Exit::Returned if self.pop_marker() == STARTED => return Event::Done,
                Exit::Returned => machine.stack.push(0),
                Exit::Catch(xt) => match (self.push_marker(Depths::of(machine)), code.word(xt)) {
                    (Ok(()), None) => return Event::Execute(xt),
                    (pushed, word) => pushed.map(|()| self.cursor.callee = word),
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

    /// The link that starts at an index.
    fn link(&self, index: usize) -> Option<Link> {
        self.frames.get(index..)?.first_chunk().map(Link::read)
    }

    fn push_marker(&mut self, depths: Depths) -> Result<(), Fault> {
        let frame = self.cursor.frame.checked_sub(MARKER_CELLS).ok_or(Fault::ReturnOverflow)?;
        let [link, slots, ..] = self.frames[frame..].as_chunks_mut().0 else {
            return Err(Fault::ReturnOverflow);
        };
        Link { back: self.cursor.ip, slots: Link::CELLS as u32 }.write(link);
        Link { back: depths.cells, slots: depths.floats }.write(slots);
        (self.cursor.ip, self.cursor.frame) = (Link::MARKER, frame);
        Ok(())
    }

    /// What the marker at an index holds. Past the last frame, the owner is all there is to return to.
    fn marker(&self, frame: usize) -> Depths {
        self.link(frame + Link::CELLS).map_or(STARTED, |link| Depths { cells: link.back, floats: link.slots })
    }

    /// Removes the top frame, and goes on in its caller.
    fn pop_frame(&mut self) {
        if let Some(link) = self.link(self.cursor.frame) {
            (self.cursor.ip, self.cursor.part) = (link.back, MAX_PARTS as u8);
            self.cursor.frame += link.frame_cells();
        }
    }

    /// Removes the top frame, which is a marker, and gives what it held.
    fn pop_marker(&mut self) -> Depths {
        let depths = self.marker(self.cursor.frame);
        self.pop_frame();
        depths
    }

    /// Each frame from the top, with the offset at which its word goes on, or [`Link::MARKER`].
    fn walk(&self) -> impl Iterator<Item = (u32, usize)> {
        let above =
            |&(_, frame): &(u32, usize)| self.link(frame).map(|link| (link.back, frame + link.frame_cells()));
        core::iter::successors(Some((self.cursor.ip, self.cursor.frame)), above)
            .take_while(|&(_, frame)| frame < self.frames.len())
    }

    /// The markers from the top, each with what it holds.
    fn markers(&self) -> impl Iterator<Item = (usize, Depths)> {
        self.walk().filter(|&(ip, _)| ip == Link::MARKER).map(|(_, frame)| (frame, self.marker(frame)))
    }

    /// Returns to the innermost `catch` with a code, unless the owner has started a word since.
    fn catch(&mut self, code: Cell, machine: &mut Machine) -> bool {
        let Some((frame, depths)) = self.markers().next().filter(|&(_, depths)| depths != STARTED) else {
            return false;
        };
        (self.cursor.frame, self.cursor.callee) = (frame, None);
        self.pop_marker();
        machine.unwinding.clear();
        #[cfg(feature = "floats")]
        machine.floats.set_depth(depths.floats as usize);
        machine.stack.set_depth(depths.cells as usize);
        // The code takes the place of the execution token.
        machine.stack.push(code).is_ok()
    }

    /// Where each running word is, innermost first, as far as the nearest marker.
    #[cfg(feature = "alloc")]
    pub fn positions(&self) -> impl Iterator<Item = Position> {
        let parts = [self.cursor.part].into_iter().chain(core::iter::repeat(MAX_PARTS as u8));
        let offsets = self.walk().map(|(ip, _)| ip).take_while(|&ip| ip != Link::MARKER);
        offsets.zip(parts).map(|(offset, part)| Position { offset, part })
    }

    /// Ends the word that was started last, and all that it has called.
    pub fn abandon(&mut self) {
        (self.thrown, self.cursor.callee, self.cursor.owed) = (None, None, 0);
        let started = self.markers().find(|&(_, depths)| depths == STARTED);
        (self.cursor.ip, self.cursor.frame) =
            (Link::MARKER, started.map_or(self.frames.len(), |(frame, _)| frame));
        self.pop_frame();
    }
}

/// For on-stack replacement, while the task waits for fuel.
#[cfg(feature = "alloc")]
impl Task {
    /// The frames of words, innermost first, as far as the one that was started last. Each is the number of
    /// cells in use up to it, and the offset at which it goes on.
    pub fn word_frames(&self) -> impl Iterator<Item = (usize, u32)> {
        let frames =
            self.walk().take_while(|&(ip, frame)| ip != Link::MARKER || self.marker(frame) != STARTED);
        frames.filter(|&(ip, _)| ip != Link::MARKER).map(|(ip, frame)| (self.frames.len() - frame, ip))
    }

    /// The slots of the top frame.
    pub fn slots(&self) -> &[Cell] {
        let slots = self.link(self.cursor.frame).map_or(0, |link| link.slots as usize);
        &self.frames[self.cursor.frame + Link::CELLS..][..slots]
    }

    /// The fuel that has been used and not yet paid for.
    pub fn owed(&self) -> u64 {
        self.cursor.owed
    }

    /// Removes the top frame, if it is a word's. [`Task::come_back`] or [`Task::throw`] must follow.
    pub fn drop_frame(&mut self) {
        if self.cursor.ip != Link::MARKER {
            self.pop_frame();
        }
    }

    /// Goes on as if the frame that was dropped had returned.
    pub fn come_back(&mut self, machine: &mut Machine) {
        if self.cursor.ip == Link::MARKER
            && self.markers().next().is_some_and(|(_, depths)| depths != STARTED)
        {
            self.pop_marker();
            if let Err(fault) = machine.stack.push(0) {
                self.throw(fault.code());
            }
        }
    }
}

impl Depths {
    fn of(machine: &Machine) -> Depths {
        #[cfg(feature = "floats")]
        let floats = machine.floats.depth() as u32;
        #[cfg(not(feature = "floats"))]
        let floats = 0;
        Depths { cells: machine.stack.depth() as u32, floats }
    }
}
