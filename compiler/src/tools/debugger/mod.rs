//! Follows a run on the evaluator, decides where it stops, and takes commands there.
//!
//! It stops only before a word of the program's source. The library runs as if it were built in.

mod command;
mod traps;
mod views;

use std::fmt::Display;

use ttc_lang::ir::{Inst, WordId};
use ttc_lang::loader::Inspector;
use ttc_lang::observe::{Moment, Observer};
use ttc_runtime::Uncaught;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::STDIN;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Stop;

use super::editor::{LineEditor, Typed};
use super::interrupt;
use crate::tools::failure::{Failure, say};
use command::{COMMANDS, Reply};
use traps::Traps;

const LONGEST_COMMAND: usize = 1 << 16;

/// How far the program is to run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Motion {
    /// Over this many words of the source, not counting those of calls that are deeper than `within`.
    Step {
        left: u64,
        within: usize,
    },
    Run,
    /// The commands have ended, so nothing stops it any more.
    Free,
    Quit,
}

/// A word that is running.
struct Call {
    word: WordId,
    has_source: bool,
    /// The step that is under way.
    step: usize,
    /// The first step of the word of the source that is under way.
    begun: Option<usize>,
    catching: bool,
    /// These two are as they were when it last stopped or called.
    slots: Vec<Cell>,
    returns: Vec<Cell>,
}

pub struct Debugger {
    /// Without one, commands come from the program's standard input.
    editor: Option<LineEditor>,
    calls: Vec<Call>,
    /// The index in `calls` of the word that commands are about.
    selected: usize,
    motion: Motion,
    traps: Traps,
    /// Why it is to stop at the next word of the source.
    reasons: Vec<String>,
    /// The depths of the two stacks before the current step.
    depths: (usize, usize),
    /// Whether an uncaught throw is ending the program.
    doomed: bool,
    /// What an empty line repeats.
    repeated: String,
}

impl Debugger {
    pub fn new(editor: Option<LineEditor>) -> Debugger {
        let (calls, selected, traps, reasons, depths, doomed, repeated) = Default::default();
        let motion = Motion::Step { left: 1, within: usize::MAX };
        Debugger { editor, calls, selected, motion, traps, reasons, depths, doomed, repeated }
    }

    /// Whether the user ended the program.
    pub fn has_quit(&self) -> bool {
        self.motion == Motion::Quit
    }

    /// How many calls are under way up to the selected one.
    fn level(&self) -> usize {
        self.selected + 1
    }

    fn tell(&self, text: impl Display) -> Reply {
        say(text);
        Ok(None)
    }

    /// Notes what the innermost word holds.
    fn remember(&mut self, moment: &Moment) {
        if let Some(call) = self.calls.last_mut().filter(|call| call.has_source) {
            call.slots.clear();
            call.slots.extend(moment.slots);
            call.returns = moment.inspector.returns(moment.word, moment.step, moment.slots, moment.machine);
        }
    }

    /// Whether the motion ends at the word of the source that is about to run.
    /// One phrase at top level follows another, so each is within any bound.
    fn arrives(&mut self) -> bool {
        match &mut self.motion {
            Motion::Step { left, within } if self.calls.len() <= (*within).max(1) => {
                *left -= 1;
                *left == 0
            }
            _ => false,
        }
    }

    /// Shows where the program is, and takes commands until one lets it go on.
    fn pause(&mut self, moment: &mut Moment) {
        self.remember(moment);
        self.selected = self.calls.iter().rposition(|call| call.begun.is_some()).unwrap_or(0);
        // A failure to write shows again at the end.
        let _ = moment.inspector.host().flush();
        if moment.inspector.host().take_mid_line() {
            say("");
        }
        self.reasons.drain(..).for_each(say);
        self.show_position(moment);
        self.motion = loop {
            let Some(line) = self.read(moment) else {
                break if self.editor.is_some() { Motion::Quit } else { Motion::Free };
            };
            let line =
                if line.trim().is_empty() && self.editor.is_some() { self.repeated.clone() } else { line };
            let words: Vec<&str> = line.split_whitespace().collect();
            let Some((name, arguments)) = words.split_first().filter(|(name, _)| **name != "\\") else {
                continue;
            };
            match command::perform(self, name, arguments, moment) {
                Ok(None) => {}
                Ok(Some(motion)) => {
                    self.repeated = if matches!(motion, Motion::Step { .. }) { line } else { String::new() };
                    break motion;
                }
                Err(message) => drop(Failure::Other(message).report()),
            }
        };
        interrupt::take();
    }

    fn read(&mut self, moment: &mut Moment) -> Option<String> {
        let Some(editor) = &mut self.editor else {
            let line = moment.inspector.host().read_line(STDIN, LONGEST_COMMAND).ok()??;
            return Some(String::from_utf8_lossy(&line).into_owned());
        };
        moment.inspector.host().renew_input(std::io::stdin());
        loop {
            let commands = COMMANDS.iter().map(|command| command.name.to_owned());
            match editor.read("(debug) ", commands.chain(moment.inspector.names()).collect()) {
                Typed::Line(line) => return Some(line),
                Typed::Cancel => {}
                Typed::End => return None,
            }
        }
    }
}

impl Observer for Debugger {
    fn enter(&mut self, word: WordId, inspector: &Inspector) {
        let (step, begun, catching, slots, returns) = Default::default();
        let has_source = inspector.has_source(word);
        self.calls.push(Call { word, has_source, step, begun, catching, slots, returns });
    }

    fn step(&mut self, moment: &mut Moment) -> Result<(), Stop> {
        let Some(call) = self.calls.last_mut().filter(|_| self.motion != Motion::Free) else { return Ok(()) };
        let inst = moment.inspector.words()[moment.word].body.steps[moment.step].inst;
        self.depths = (moment.machine.stack.depth(), moment.machine.floats.depth());
        (call.step, call.catching) = (moment.step, inst == Inst::Op(Op::Catch) && self.depths.0 > 0);
        if call.has_source && !self.doomed && moment.inspector.beginning(moment.word, moment.step).is_some() {
            let previous = call.begun.replace(moment.step);
            self.traps.spring(previous, moment, &mut self.reasons);
            if interrupt::take() {
                self.reasons.push("\ninterrupted".into());
            }
            if self.arrives() || !self.reasons.is_empty() {
                self.pause(moment);
            }
        }
        if matches!(inst, Inst::Call(_) | Inst::Compiler(_) | Inst::Op(Op::Execute | Op::Catch)) {
            self.remember(moment);
        }
        if self.has_quit() { Err(Stop::Exit(i32::from(self.doomed))) } else { Ok(()) }
    }

    fn thrown(&mut self, code: Cell, moment: &mut Moment) {
        if self.doomed || self.motion == Motion::Free || self.calls.iter().any(|call| call.catching) {
            return;
        }
        self.doomed = true;
        let explanation = moment.machine.unwinding.explanation;
        let mut uncaught = Uncaught::take(code, moment.machine, |_| ("", ""));
        moment.machine.unwinding.explanation = explanation;
        uncaught.backtrace.clear();
        self.reasons.push(format!("uncaught: {uncaught}"));
        // An op that faults has popped its operands, and they are still there.
        match moment.inspector.words()[moment.word].body.steps[moment.step].inst {
            Inst::Op(Op::Throw) | Inst::Compiler(_) => {}
            _ => {
                moment.machine.stack.set_depth(self.depths.0);
                moment.machine.floats.set_depth(self.depths.1);
            }
        }
        self.pause(moment);
    }

    fn leave(&mut self) {
        self.calls.pop();
        // What `next` steps over is measured from the word that it has come back to.
        if let Motion::Step { within, .. } = &mut self.motion
            && *within != usize::MAX
        {
            *within = self.calls.len().min(*within);
        }
    }
}
