//! Code that takes new words while it runs, as the loader needs.

use alloc::vec::Vec;

use super::bound::{Bound, Dispatch};
use super::event::{Event, Position};
use super::task::Task;
use crate::cell::Cell;
use crate::code::{Code, Defect, Flaw, MAX_CODE_BYTES, Mark, Marks, Table};
use crate::machine::{Machine, Region};
use crate::stop::Fault;

/// Verified code and the one task that runs it.
pub struct GrowingCode {
    dispatch: &'static dyn Dispatch,
    bytes: Vec<u8>,
    table: Vec<u8>,
    marks: Vec<u8>,
    bound: Bound,
    xts: Vec<[u8; 4]>,
    task: Task,
    /// Whether a throw has ended the run, which has not been abandoned yet.
    has_thrown: bool,
}

impl GrowingCode {
    /// The size of an entry in the opcode table.
    pub const ENTRY_BYTES: usize = Table::entry_bytes(MAX_CODE_BYTES);

    /// No code yet, and a task that keeps its frames in this region.
    pub fn new(dispatch: &'static dyn Dispatch, frames: Region<Cell>) -> GrowingCode {
        let (bytes, table, marks, xts) = Default::default();
        let (bound, task) = (Bound::new(), Task::new(frames));
        GrowingCode { dispatch, bytes, table, marks, xts, bound, task, has_thrown: false }
    }

    /// Verifies more definitions and more entries of the opcode table, and adds them if they are sound.
    pub fn append(&mut self, bytes: &[u8], entries: &[u8], imports: usize) -> Result<(), Defect> {
        let (from, table_len) = (self.bytes.len(), self.table.len());
        if bytes.len() > MAX_CODE_BYTES - from {
            return Err(Defect { offset: MAX_CODE_BYTES, flaw: Flaw::Unfinished });
        }
        self.bytes.extend_from_slice(bytes);
        self.table.extend_from_slice(entries);
        let shared_marks = self.marks.last().copied();
        self.marks.resize(self.bytes.len().div_ceil(Marks::PER_BYTE), 0);
        let table = Table { bytes: &self.table, entry_bytes: Self::ENTRY_BYTES };
        let code = Code { encoding: self.dispatch, bytes: &self.bytes, table };
        let verdict = code.verify(from, imports, &mut Marks { start: 0, bits: &mut self.marks });
        if verdict.is_ok() {
            self.dispatch.bind(code, &mut self.bound);
        } else {
            self.bytes.truncate(from);
            self.table.truncate(table_len);
            self.marks.truncate(from.div_ceil(Marks::PER_BYTE).saturating_sub(1));
            self.marks.extend(shared_marks);
        }
        verdict
    }

    fn check(&mut self, word: u32) {
        let mut marks = Marks { start: 0, bits: &mut self.marks };
        let offset = word as usize;
        assert!(offset < self.bytes.len() && marks.allows(offset, Mark::Word), "no word starts at {word}");
    }

    /// Sets the word of the execution token with this index. Without one, using it is an [`Event::Execute`].
    pub fn set_xt(&mut self, index: usize, word: Option<u32>) {
        if let Some(word) = word {
            self.check(word);
            self.xts.resize(self.xts.len().max(index + 1), [0; 4]);
        }
        if let Some(entry) = self.xts.get_mut(index) {
            *entry = word.map_or(0, |word| word + 1).to_le_bytes();
        }
    }

    /// Makes the word at this offset the next to run, inside any run that is under way.
    pub fn start(&mut self, word: u32) -> Result<(), Fault> {
        assert!(!self.has_thrown, "a run that has thrown must be abandoned");
        self.check(word);
        self.task.start(word)
    }

    /// Answers [`Event::Execute`] with the offset of a word.
    pub fn call(&mut self, word: u32) {
        self.check(word);
        self.task.call(word);
    }

    /// Answers an event with a throw.
    pub fn throw(&mut self, code: Cell) {
        self.task.throw(code);
    }

    /// Runs until the caller is needed.
    pub fn run(&mut self, machine: &mut Machine) -> Event {
        assert!(!self.has_thrown, "a run that has thrown must be abandoned");
        let table = Table { bytes: &self.table, entry_bytes: Self::ENTRY_BYTES };
        let code = self.bound.runnable(
            self.dispatch,
            Code { encoding: self.dispatch, bytes: &self.bytes, table },
            &self.xts,
        );
        // SAFETY: the task has run no other code, every offset that it was given has been checked, and it has not
        // been started or run since a throw.
        let event = unsafe { self.task.run(code, machine) };
        self.has_thrown = matches!(event, Event::Throw(_));
        event
    }

    /// Where each running word is, innermost first, as far as the one that was started last.
    pub fn positions(&self) -> impl Iterator<Item = Position> {
        self.task.positions()
    }

    /// The frames of a paused run, innermost first: the cells in use up to each, and the offset at which it goes on.
    pub fn frames(&self) -> impl Iterator<Item = (usize, u32)> {
        self.task.word_frames()
    }

    /// The slots of the innermost frame.
    pub fn slots(&self) -> &[Cell] {
        self.task.slots()
    }

    /// The fuel that a paused run has used and not yet paid for.
    pub fn owed(&self) -> u64 {
        self.task.owed()
    }

    /// Removes the innermost frame. [`GrowingCode::come_back`] or [`GrowingCode::throw`] must follow.
    pub fn drop_frame(&mut self) {
        self.task.drop_frame();
    }

    /// Goes on as if the frame that was dropped had returned.
    pub fn come_back(&mut self, machine: &mut Machine) {
        self.task.come_back(machine);
    }

    /// Ends the word that was started last, and all that it has called.
    pub fn abandon(&mut self) {
        self.has_thrown = false;
        self.task.abandon();
    }
}
