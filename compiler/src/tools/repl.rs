//! A session at the prompt, where each line runs at once and nothing ends the session but `bye`.
//!
//! A turn is one line, and as many more as an open definition, comment or `[if]` asks for. Each turn is a source of
//! its own, so messages and `see` can quote it.

use std::cell::RefCell;
use std::rc::Rc;

use ttc_lang::engine::Engine;
use ttc_lang::limits::SOURCE_BYTES;
use ttc_lang::loader::{Ended, Inspector, Loader};
use ttc_lang::source::decode;
use ttc_runtime::internal::host::{STDIN, StdHost};

use super::editor::{LineEditor, Typed};
use super::failure::{self, Failure, say};
use super::{help, interrupt, show};

/// How many of the top items follow `ok`.
const SHOWN_ITEMS: usize = 10;

/// How a turn ended, if not in an error.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Turn {
    Done,
    Cancelled,
    /// The input has ended, or `bye` has ended the session.
    Last,
}

#[derive(Default)]
struct Keyboard {
    /// Without one, lines come from the host's standard input, which the program shares.
    editor: Option<LineEditor>,
    /// What Tab completes.
    names: Vec<String>,
    lines: u32,
    /// Why the current turn gets no more lines.
    stopped: Option<Turn>,
}

impl Keyboard {
    /// The next text, with its line end.
    fn read(&mut self, host: &mut StdHost, prompt: &str) -> Option<String> {
        let typed = match &mut self.editor {
            _ if self.stopped.is_some() => return None,
            Some(editor) => {
                // A failure to write shows again at the next output.
                let _ = host.flush();
                editor.read(prompt, self.names.clone())
            }
            None => match host.read_line(STDIN, SOURCE_BYTES + 1) {
                Ok(Some(line)) => {
                    Typed::Line(decode(&line).unwrap_or_else(|| String::from_utf8_lossy(&line).into()))
                }
                Ok(None) | Err(_) => Typed::End,
            },
        };
        let Typed::Line(mut text) = typed else {
            self.stopped = Some(if matches!(typed, Typed::End) { Turn::Last } else { Turn::Cancelled });
            return None;
        };
        text.push('\n');
        self.lines = self.lines.saturating_add(text.lines().count() as u32);
        Some(text)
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
        let keyboard = Rc::new(RefCell::new(Keyboard::default()));
        if self.on_terminal {
            keyboard.borrow_mut().editor = Some(LineEditor::new("history").map_err(Failure::other)?);
            self.loader.machine().interrupt = Some(interrupt::arm());
            self.loader.host().renew_input(interrupt::Input);
            say(concat!("ttc ", env!("CARGO_PKG_VERSION"), ". Type `help` for help, and `bye` to leave."));
        }
        self.loader.extend(help::WORDS);
        self.loader.note_redefinitions(true);
        let mut outcome = load(&mut self.loader).and_then(|()| self.settle());
        let (mut failed, mut typed) = (false, false);
        loop {
            let flushed = self.loader.flush_after(Ok(()));
            self.loader.take_redefinitions().iter().for_each(failure::show);
            self.loader.take_remarks().iter().for_each(failure::show);
            match outcome.and_then(|turn| flushed.map(|()| turn)) {
                Err(Ended::Exit(status)) => return Ok(self.loader.close_after(Ok(())).map(|()| status)?),
                Ok(Turn::Last) => {
                    return Ok(self
                        .loader
                        .close_after(Ok(()))
                        .map(|()| i32::from(failed && !self.on_terminal))?);
                }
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
            (outcome, typed) = (self.turn(&keyboard), true);
        }
    }

    fn settle(&mut self) -> Result<Turn, Ended> {
        self.loader
            .settle(self.engine)
            .map(|()| if self.loader.has_said_bye() { Turn::Last } else { Turn::Done })
    }

    /// Reads and runs a turn.
    fn turn(&mut self, keyboard: &Rc<RefCell<Keyboard>>) -> Result<Turn, Ended> {
        if self.on_terminal {
            keyboard.borrow_mut().names = self.loader.inspector().names();
        }
        let (number, shared) = (keyboard.borrow().lines.saturating_add(1), keyboard.clone());
        let text = keyboard.borrow_mut().read(self.loader.host(), "> ");
        let more = Rc::new(move |host: &mut StdHost| shared.borrow_mut().read(host, "... "));
        let loaded = text.map_or(Ok(()), |text| self.loader.load_lines("<repl>", number, &text, more));
        match keyboard.borrow_mut().stopped.take() {
            Some(Turn::Cancelled) => Ok(Turn::Cancelled),
            stopped => loaded.and_then(|()| self.settle()).map(|turn| stopped.unwrap_or(turn)),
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
        failure.report();
        let machine = self.loader.machine();
        machine.stack.set_depth(0);
        machine.floats.set_depth(0);
        self.loader.recover();
    }
}
