//! A session at the prompt.

use ttc_lang::engine::Engine;
use ttc_lang::loader::{Ended, Inspector, Keyboard, Loader, Turn, Typed};

use super::editor::LineEditor;
use super::{interrupt, show};
use crate::cli::failure::{self, Failure, say};

/// How many of the top items follow `ok`.
const SHOWN_ITEMS: usize = 10;

impl Keyboard for LineEditor {
    fn read(&mut self, names: Vec<String>, continuing: bool) -> Typed {
        LineEditor::read(self, if continuing { "... " } else { "> " }, names)
    }
}

pub struct Session<'a> {
    pub loader: Loader,
    /// What runs each line, if it is not to run as load-time code does.
    pub engine: Option<&'a dyn Engine>,
    /// The allowance of each turn.
    pub fuel: Option<u64>,
    pub on_terminal: bool,
}

impl Session<'_> {
    /// Loads the first sources, takes turns until the last, and gives the exit status.
    pub fn run(mut self, load: impl FnOnce(&mut Loader) -> Result<(), Ended>) -> Result<i32, Failure> {
        let mut keyboard: Option<Box<dyn Keyboard>> = None;
        if self.on_terminal {
            keyboard = Some(Box::new(LineEditor::new("history").map_err(Failure::other)?));
            self.loader.machine().interrupt = Some(interrupt::arm());
            self.loader.host().renew_input(interrupt::Input);
            say(concat!("ttc ", env!("CARGO_PKG_VERSION"), ". Type `help` for help, and `bye` to leave."));
        }
        self.loader.open_prompt(keyboard)?;
        let mut outcome = load(&mut self.loader).and_then(|()| self.loader.settle(self.engine));
        let (mut failed, mut typed) = (false, false);
        loop {
            let flushed = self.loader.flush_after(Ok(()));
            self.loader.take_remarks().iter().for_each(failure::show);
            match outcome.and_then(|turn| flushed.map(|()| turn)) {
                Err(Ended::Exit(status)) => return Ok(status),
                Ok(Turn::Last) => return Ok(i32::from(failed && !self.on_terminal)),
                _ if interrupt::take() => self.abort(Failure::other("interrupted")),
                Ok(Turn::Done) => self.acknowledge(typed),
                Ok(Turn::Cancelled) | Err(Ended::Quit) => self.loader.recover(),
                Err(ended) => {
                    failed = true;
                    self.abort(ended.into());
                }
            }
            if self.on_terminal {
                self.loader.host().renew_input(interrupt::Input);
            }
            self.loader.machine().fuel = self.fuel;
            (outcome, typed) = (self.loader.turn(self.engine), true);
        }
    }

    /// Ends the line of a turn's output with the stacks.
    fn acknowledge(&mut self, typed: bool) {
        let mid_line = self.loader.host().take_mid_line();
        let machine = self.loader.machine();
        let is_empty = machine.stack.depth() + machine.floats.depth() == 0;
        match is_empty {
            _ if !self.on_terminal => {}
            true if !typed && !mid_line => {}
            true => say(" ok"),
            false => {
                say(format_args!(" ok {}", show::stacks(machine, SHOWN_ITEMS, Inspector::base(machine))))
            }
        }
    }

    /// Reports an error and empties the stacks, as `abort` does.
    fn abort(&mut self, failure: Failure) {
        // The terminal has echoed a Ctrl-C.
        let echoed = matches!(failure, Failure::Other(_));
        if self.on_terminal && (self.loader.host().take_mid_line() || echoed) {
            say("");
        }
        failure.report("repl");
        let machine = self.loader.machine();
        machine.stack.set_depth(0);
        machine.floats.set_depth(0);
        self.loader.recover();
    }
}
