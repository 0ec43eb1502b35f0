//! Bell's mix of threaded and hard code. A program starts at once as direct-threaded code, and what turns out to
//! be hot moves to machine code.
//!
//! The threaded code runs in slices, and [`heat`] looks at its frames between them. Once a frame is worth
//! compiling, the threaded code goes one jump at a time until that frame has returned, and [`replacement`] picks the
//! calls and loops that go on as machine code.

mod heat;
mod replacement;

use std::cell::{Cell, OnceCell, RefCell};

use ttc_lang::engine::{Engine, System};
use ttc_lang::ir::{Label, WordId};
use ttc_runtime::Threading;
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::stop::Stop;

use self::heat::Heat;
use self::replacement::Replacement;
use crate::native;
use crate::passes::Level;
use crate::threaded::{EntryPoint, Progress, ThreadedEngine};

/// The jumps and calls in a slice.
const SLICE: u64 = 4000;

/// An engine that compiles to machine code only what runs for long enough to repay it.
pub fn engine(level: Level) -> Box<dyn Engine> {
    around(None, level)
}

/// The same, with any engine given for the machine code.
pub fn around(native: Option<Box<dyn Engine>>, level: Level) -> Box<dyn Engine> {
    Box::new(Mixed {
        level,
        threaded: ThreadedEngine::new(Threading::Direct, level),
        native: native.map_or_else(OnceCell::new, |native| OnceCell::from(Some(native))),
        heat: RefCell::default(),
        slice: Cell::new(SLICE),
    })
}

struct Mixed {
    threaded: ThreadedEngine,
    level: Level,
    /// Made when it is first needed. Where there can be none, everything stays threaded.
    native: OnceCell<Option<Box<dyn Engine>>>,
    heat: RefCell<Heat>,
    /// What is left of the slice. Short runs share it, so that they too are sampled.
    slice: Cell<u64>,
}

impl Mixed {
    fn native(&self) -> Option<&dyn Engine> {
        self.native.get_or_init(|| native::engine(self.level).ok()).as_deref()
    }

    fn serve(&self, machine: &mut Machine, system: &mut dyn System) -> Result<(), Stop> {
        while self.threaded.serve(machine, system, Some(&self.slice))? == Progress::Paused {
            let hot = self
                .threaded
                .with_frames(|frames, bodies| self.heat.borrow_mut().sample(SLICE, frames, bodies));
            self.slice.set(SLICE);
            if self.heat.borrow().is_warming() {
                // Cranelift then warms up on another thread, while this one goes on.
                self.native();
            }
            if let Some(level) = hot
                && self.hand_over(level, machine, system)? == Progress::Done
            {
                break;
            }
        }
        Ok(())
    }

    /// Runs until the frame at this level has returned, as far as possible in machine code.
    fn hand_over(
        &self,
        level: usize,
        machine: &mut Machine,
        system: &mut dyn System,
    ) -> Result<Progress, Stop> {
        let Some(native) = self.native() else { return Ok(Progress::Paused) };
        let mut replacement = Replacement::default();
        while let (top, entry_point) = self.threaded.top_frame()
            && top >= level
        {
            replacement.jump(top, matches!(entry_point, Some((_, EntryPoint::Start))));
            let rest = entry_point.and_then(|(word, entry_point)| match entry_point {
                EntryPoint::Start => {
                    replacement.takes_call(word, self.heat.borrow().has_found(word)).then_some(word)
                }
                EntryPoint::Loop(header) => {
                    replacement.takes_loop(word).then(|| self.rest_of(word, header, system))?
                }
            });
            if let Some(rest) = rest {
                self.threaded
                    .replace_frame(machine, system, |machine, system| native.run(rest, machine, system))?;
                if top == level {
                    break;
                }
            }
            if self.threaded.serve(machine, system, Some(&Cell::new(0)))? == Progress::Done {
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::Paused)
    }

    fn rest_of(&self, word: WordId, header: Label, system: &mut dyn System) -> Option<WordId> {
        let name = system.words()[word].name.clone();
        system.add_word(name, self.threaded.rest_of_frame(word, header))
    }
}

impl Engine for Mixed {
    fn run(&self, word: WordId, machine: &mut Machine, system: &mut dyn System) -> Result<(), Stop> {
        let chosen = self.heat.borrow().is_native(word);
        if let Some(native) = chosen.then(|| self.native()).flatten() {
            return native.run(word, machine, system);
        }
        self.threaded.start(word, machine, system)?;
        self.serve(machine, system).inspect_err(|_| self.threaded.abandon())
    }
}
