//! The text interpreter at a prompt, where each line runs at once and nothing ends the session but `bye`.
//!
//! A turn is one line, and as many more as an open definition, comment or `[if]` asks for. Each turn is a source of
//! its own, which grows by those lines, so messages and `see` can quote it.

use std::sync::Arc;

use ttc_runtime::internal::host::{Host, HostCall, STDIN, STDOUT};
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Stop;

use super::dictionary::{Entry, Role, folded};
use super::input::{Input, Origin};
use super::lookup::ADDRESSES;
use super::memory::STATE;
use super::state::{Context, Interpreter, Outcome};
use super::words::{self, inner};
use super::{Ended, Loader};
use crate::engine::Engine;
use crate::ir::Inst;
use crate::source::{Place, Source, decode};
use crate::{library, limits};

const SOURCE_NAME: &str = "<repl>";

/// What the user did at a prompt.
pub enum Typed {
    /// Entered this text.
    Line(String),
    /// Gave up what was being typed.
    Cancel,
    /// Ended the input.
    End,
}

/// A line editor.
pub trait Keyboard {
    /// Asks for a line. `names` are the words that can be found, and `continuing` says that something is open.
    fn read(&mut self, names: Vec<String>, continuing: bool) -> Typed;
}

/// How a turn at the prompt ended, if not in an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    /// Its text has run.
    Done,
    /// The user gave it up.
    Cancelled,
    /// The input has ended, or `bye` has ended the session.
    Last,
}

pub(super) struct Prompt {
    /// Without one, lines come from the host's standard input, which the program shares.
    keyboard: Option<Box<dyn Keyboard>>,
    /// The source of the current turn.
    file: Option<u32>,
    lines: u32,
    /// Why the current turn gets no more lines.
    stopped: Option<Turn>,
}

impl Loader {
    /// Gets ready for [`Loader::turn`].
    pub fn open_prompt(&mut self, keyboard: Option<Box<dyn Keyboard>>) -> Result<(), Ended> {
        self.state.prompt = Some(Box::new(Prompt { keyboard, file: None, lines: 0, stopped: None }));
        self.attempt(|it| {
            let help = it.add_entry(Entry::new(b"help", &[Inst::Compiler(inner::HELP)], Role::Plain))?;
            it.dictionary.system.insert(b"help"[..].into(), help);
            Ok(())
        })
    }

    /// Runs what is pending: on `engine` if there is one, and otherwise as load-time code.
    pub fn settle(&mut self, engine: Option<&dyn Engine>) -> Result<Turn, Ended> {
        self.attempt(|it| it.settle(engine))
    }

    /// Reads and runs a turn. After anything but [`Turn::Done`], [`Loader::recover`] is due.
    pub fn turn(&mut self, engine: Option<&dyn Engine>) -> Result<Turn, Ended> {
        self.attempt(|it| {
            let outcome = it.converse();
            match (outcome, it.prompt.as_mut().and_then(|prompt| prompt.stopped.take())) {
                (_, Some(Turn::Cancelled)) => Ok(Turn::Cancelled),
                (Err(Stop::Halt), _) if it.said_bye => it.settle(engine),
                (Err(stop), _) => Err(stop),
                (Ok(()), stopped) => it.settle(engine).map(|turn| stopped.unwrap_or(turn)),
            }
        })
    }

    /// Drops all that was under way, as `quit` does. The stacks and every finished definition stay.
    pub fn recover(&mut self) {
        let mut it = Interpreter { state: &mut self.state, machine: &mut self.machine };
        (it.context, it.failure, it.said_bye) = (Context::default(), None, false);
        it.set_variable(STATE, 0);
        if it.dictionary.latest.is_some_and(|id| it.dictionary.entries[id].role == Role::Unfinished) {
            let latest = it.dictionary.revealed().next_back();
            it.dictionary.latest = latest;
        }
        if let Some(used) = it.library_variable("(frames-used)") {
            it.set_variable(used, 0);
        }
        let depth = it.machine.stack.depth();
        // If the stack is too full for this, the next error empties it.
        let _ = it.give([STDOUT]).and_then(|()| it.state.host.call(HostCall::Redirect, it.machine));
        it.machine.stack.set_depth(depth);
    }
}

impl Interpreter<'_> {
    fn settle(&mut self, engine: Option<&dyn Engine>) -> Outcome<Turn> {
        match engine {
            Some(engine) if !self.context.phrase.steps.is_empty() => self.run_phrase_on(engine)?,
            _ => self.flush()?,
        }
        Ok(if self.said_bye { Turn::Last } else { Turn::Done })
    }

    fn converse(&mut self) -> Outcome {
        let (file, number) =
            (self.sources.len() as u32, self.prompt.as_ref().map_or(0, |prompt| prompt.lines));
        let Some(text) = self.read_typed(false) else { return Ok(()) };
        self.place = Place::default();
        self.state.within_limit(self.source_bytes, limits::SOURCE_BYTES, "bytes of source")?;
        let (name, text) = (Arc::<str>::from(SOURCE_NAME), Arc::<str>::from(text));
        self.words.files.push(name.clone());
        self.sources.push(Source { name, text: text.clone(), path: None, identity: None, included_at: None });
        self.prompt.iter_mut().for_each(|prompt| prompt.file = Some(file));
        let mut input = Input::new(Origin::File(file), text.into());
        input.next.1 = number.saturating_add(1);
        self.with_input(input, |it| it.interpret()).and_then(|()| self.expect_no_definition())
    }

    /// Whether the input is the prompt's.
    pub fn is_at_prompt(&self) -> bool {
        let own = self.prompt.as_ref().and_then(|prompt| prompt.file).map(Origin::File);
        own.is_some() && own == self.inputs.last().map(|input| input.origin)
    }

    /// Moves to one more line of the turn, if a word asks for it or a definition is open.
    pub fn refill_at_prompt(&mut self) -> bool {
        let is_open = !self.builtin.is_empty() || !self.context.definitions.is_empty();
        let stopped = self.prompt.as_ref().is_some_and(|prompt| prompt.stopped.is_some());
        if !self.is_at_prompt() || !is_open || stopped || self.source_bytes > limits::SOURCE_BYTES {
            return false;
        }
        let Some(line) = self.read_typed(true) else { return false };
        let state = &mut *self.state;
        let Some(input @ &mut Input { origin: Origin::File(file), .. }) = state.inputs.last_mut() else {
            return false;
        };
        let source = &mut state.sources[file as usize];
        source.text = [&source.text, &*line].concat().into();
        input.text = source.text.clone().into();
        self.refill()
    }

    /// The next text, with its line end.
    fn read_typed(&mut self, continuing: bool) -> Option<String> {
        let state = &mut *self.state;
        let names = state.prompt.as_ref()?.keyboard.is_some().then(|| state.visible_names());
        let prompt = state.prompt.as_mut()?;
        let typed = match prompt.keyboard.as_mut().zip(names) {
            Some((keyboard, mut names)) => {
                // A failure to write shows again at the next output.
                let _ = state.host.flush();
                names.push("help".into());
                keyboard.read(names, continuing)
            }
            None => match state.host.read_line(STDIN, limits::SOURCE_BYTES + 1) {
                Ok(Some(line)) => Typed::Line(
                    decode(&line).map_or_else(|| String::from_utf8_lossy(&line).into_owned(), Into::into),
                ),
                Ok(None) | Err(_) => Typed::End,
            },
        };
        let Typed::Line(mut text) = typed else {
            prompt.stopped = Some(if matches!(typed, Typed::End) { Turn::Last } else { Turn::Cancelled });
            return None;
        };
        text.push('\n');
        prompt.lines = prompt.lines.saturating_add(text.lines().count() as u32);
        state.source_bytes += text.len();
        state.parse_credit = state.parse_credit.saturating_add(2 * text.len() as i64);
        Some(text)
    }

    /// `help`.
    pub fn help(&mut self) -> Outcome {
        const GENERAL: &str = "Type Forth, and each line runs. A definition may take several lines.\n  \
            words       lists the words\n  \
            help WORD   gives the stack effect and the meaning of a word\n  \
            see WORD    shows its source\n  \
            bye         ends the session, as Ctrl-D does\n\
            Tab completes a name, Up and Ctrl-R bring back a line, and Ctrl-C stops what is running.\n";
        let name = self.parse_name();
        if name.is_empty() {
            return self.host.write(GENERAL.as_bytes());
        }
        let entry = self.find(&name)?.ok_or_else(|| self.unknown(&name))?;
        let text = match self.dictionary.entries[entry].extent {
            Some(extent) => self.own_help(extent),
            None => system_help(&folded(&name)).unwrap_or_else(|| GENERAL.into()),
        };
        self.host.write(text.as_bytes())
    }

    /// The head of a definition, the comment lines above it, and where it is.
    fn own_help(&self, extent: Place) -> String {
        let source = &self.sources[extent.file as usize];
        let (line, within) = source.line_of(Place { end: extent.start, ..extent });
        let above =
            source.text[..source.text.floor_char_boundary(extent.start as usize) - within.start].lines();
        let mut meaning: Vec<_> = above.rev().map_while(|line| line.trim().strip_prefix("\\ ")).collect();
        let place = format!("Defined at {}:{}.", source.name, extent.line);
        meaning.reverse();
        meaning.push(&place);
        let written = &line[within.start..];
        let len = written.floor_char_boundary(extent.end.saturating_sub(extent.start) as usize);
        glossary(head(&written[..len]), &meaning.join("\n"))
    }
}

/// A colon definition's name and stack comments, or the first line of any other.
fn head(source: &str) -> &str {
    let line = source.lines().next().unwrap_or_default();
    let Some(named) = line.strip_prefix(": ").map(str::trim_start) else { return line };
    let mut end = named.find(char::is_whitespace).unwrap_or(named.len());
    while let Some(close) =
        named[end..].trim_start().starts_with("( ").then(|| named[end..].find(')')).flatten()
    {
        end += close + 1;
    }
    &named[..end]
}

fn glossary(head: &str, meaning: &str) -> String {
    meaning.lines().fold(format!("{head}\n"), |text, line| format!("{text}  {line}\n"))
}

fn system_help(name: &[u8]) -> Option<String> {
    let signatures =
        Op::WORDS.iter().map(|op| op.signature()).chain(HostCall::ALL.iter().map(|c| c.signature()));
    let mut rows = signatures
        .map(|signature| (signature.name, signature.comment, signature.meaning))
        .chain(words::builtins().map(|builtin| (builtin.name, builtin.comment, builtin.meaning)))
        .chain(ADDRESSES.map(|(name, _, meaning)| (name, "( -- x )", meaning)));
    match rows.find(|(own, ..)| own.as_bytes() == name) {
        Some((name, comment, meaning)) => Some(glossary(&format!("{name} {comment}"), meaning)),
        None => library::find(name).map(|word| glossary(head(word.source), word.meaning)),
    }
}
