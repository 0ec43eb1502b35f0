//! What a paused run shows of itself, so that another back end can take over its frames.

use std::cell::Cell;

use ttc_lang::engine::System;
use ttc_lang::ir::{Body, Label, WordId};
use ttc_runtime::internal::interpreter::Event;
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::stop::Stop;

use super::super::lower::Part;
use super::{Bodies, State, ThreadedEngine};

/// A place in a word at which its frame can be taken over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryPoint {
    /// Its first instruction.
    Start,
    /// The header of a loop.
    Loop(Label),
}

impl State {
    /// Notes the entry points of the word that the assembler has just added.
    pub(super) fn note_entry_points(&mut self, word: WordId, parts: &[Part]) {
        let (first, offsets) = (self.entry_points.len(), &self.assembler.part_offsets);
        self.entry_points.push((offsets[0] as u32, word, EntryPoint::Start));
        for (index, part) in parts.iter().enumerate() {
            if let Some(label) = part.label.expand().filter(|_| (1..=index).contains(&part.target)) {
                self.entry_points.push((offsets[part.target] as u32, word, EntryPoint::Loop(label)));
            }
        }
        self.entry_points[first..].sort_by_key(|&(offset, ..)| offset);
    }

    /// The last entry point at or before an offset, which is in the same word.
    fn entry_point(&self, offset: u32) -> (u32, WordId, EntryPoint) {
        self.entry_points[self.entry_points.partition_point(|&(start, ..)| start <= offset) - 1]
    }

    /// Runs until the next event, or until the jump after those in the slice, which gives none.
    pub(super) fn run_slice(&mut self, machine: &mut Machine, slice: &Cell<u64>) -> Option<Event> {
        let (allowance, wanted) = (machine.fuel, slice.get().saturating_add(self.code.owed()));
        let given = allowance.map_or(wanted, |fuel| fuel.min(wanted));
        machine.fuel = Some(given);
        let event = self.code.run(machine);
        let used = given - machine.fuel.unwrap_or(0);
        machine.fuel = allowance.map(|fuel| fuel - used);
        slice.set(slice.get().min(wanted - used));
        let paused = event == Event::OutOfFuel && used == wanted;
        (!paused).then_some(event)
    }
}

impl ThreadedEngine {
    /// Shows the frames of the run, innermost first, each as its level and its word. Levels rise inwards.
    pub fn with_frames<R>(
        &self,
        look: impl FnOnce(&mut dyn Iterator<Item = (usize, WordId)>, &Bodies) -> R,
    ) -> R {
        self.with(|state| {
            look(
                &mut state.code.frames().map(|(level, offset)| (level, state.entry_point(offset).1)),
                &state.bodies,
            )
        })
    }

    /// The level of the innermost frame, and the entry point that it is at, if any.
    pub fn top_frame(&self) -> (usize, Option<(WordId, EntryPoint)>) {
        self.with(|state| {
            let Some((level, offset)) = state.code.frames().next() else { return (0, None) };
            let (start, word, entry_point) = state.entry_point(offset);
            (level, (start == offset).then_some((word, entry_point)))
        })
    }

    /// Code that does the rest of the innermost frame, which is that of this word at this header.
    pub fn rest_of_frame(&self, word: WordId, header: Label) -> Body {
        self.with(|state| {
            state.bodies[word].as_ref().expect("it is running").resumed_at(header, state.code.slots())
        })
    }

    /// Drops the innermost frame, and returns or throws from it as `rest` does.
    pub fn replace_frame(
        &self,
        machine: &mut Machine,
        system: &mut dyn System,
        rest: impl FnOnce(&mut Machine, &mut dyn System) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.with(|state| state.code.drop_frame());
        let outcome = rest(machine, system);
        self.with(|state| {
            state.forget_rebound(system.words());
            match outcome {
                Ok(()) => state.code.come_back(machine),
                Err(Stop::Throw(code)) => state.code.throw(code),
                Err(stop) => return Err(stop),
            }
            Ok(())
        })
    }
}
