//! The input source, and parsing from wherever `>in` points.

use std::ops::{Deref, Range};
use std::sync::Arc;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::stop::Stop;

use super::memory::{POSITION, STATE};
use super::state::{Interpreter, Outcome};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::Place;
use crate::syntax::lexer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// The source with this index.
    File(u32),
    /// A string at this address, which is one line whatever it holds.
    Memory(Cell),
    Library,
}

pub(super) struct Input {
    pub origin: Origin,
    pub text: Arc<[u8]>,
    line: Range<usize>,
    /// The number of the line.
    pub number: u32,
    /// Where the next line starts, and its number. `read-line` can move them.
    pub next: (usize, u32),
    /// Where the program can read the line, once it has asked to.
    copy: Option<Cell>,
    /// Whether the program has its hands on `>in`, so that no word of this line may wait.
    pub eager: bool,
    /// How many runs were in progress when this input began.
    pub runs: usize,
}

/// A piece of the input, which stays good when the input moves on.
pub(super) struct Text {
    whole: Arc<[u8]>,
    range: Range<usize>,
}

impl Deref for Text {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.whole[self.range.clone()]
    }
}

impl Input {
    /// An input before its first line, unless it has only one.
    pub fn new(origin: Origin, text: Arc<[u8]>) -> Input {
        let (end, copy) = match origin {
            Origin::Memory(address) => (text.len(), Some(address)),
            _ => (0, None),
        };
        Input { origin, text, line: 0..end, number: 0, next: (end, 1), copy, eager: false, runs: 0 }
    }

    pub fn line(&self) -> &[u8] {
        &self.text[self.line.clone()]
    }

    /// Where the line starts in the text.
    pub fn line_start(&self) -> usize {
        self.line.start
    }

    /// Takes at most `limit` bytes of the next line, without making it the current one.
    pub fn take_line(&mut self, limit: usize) -> Option<Text> {
        let (start, number) = self.next;
        let rest = self.text.get(start..).filter(|rest| !rest.is_empty())?;
        let len = rest.iter().take(limit).take_while(|&&byte| byte != b'\n').count();
        self.next =
            if len < limit { (start + len + 1, number.saturating_add(1)) } else { (start + len, number) };
        Some(Text { whole: self.text.clone(), range: start..start + len })
    }
}

impl Interpreter<'_> {
    /// Runs an action on another input. If it fails, the definitions that it began are dropped.
    pub fn with_input(&mut self, mut input: Input, action: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let slack = if input.origin == Origin::Library { limits::INPUT_NESTING } else { 0 };
        self.guard_nesting(self.inputs.len().saturating_sub(slack))?;
        let (position, state, place) = (self.variable(POSITION), self.variable(STATE), self.place);
        let definitions = self.context.definitions.len();
        input.runs = self.runs;
        self.inputs.push(input);
        self.set_variable(POSITION, 0);
        let outcome = stacker::maybe_grow(256 << 10, 4 << 20, || action(self));
        self.inputs.pop();
        self.set_variable(POSITION, position);
        self.place = place;
        if outcome.is_err() && self.context.definitions.len() > definitions {
            self.context.definitions.truncate(definitions);
            self.set_variable(STATE, state);
        }
        outcome
    }

    /// Runaway recursion through the compiler is the same throw as any other runaway recursion.
    pub fn guard_nesting(&mut self, depth: usize) -> Outcome {
        if depth < limits::INPUT_NESTING {
            return Ok(());
        }
        let diagnostic =
            Diagnostic::new("files, `evaluate` strings or compiling words are nested too deeply");
        Err(self.fail(-5, diagnostic.note(format!("the limit is {}", limits::INPUT_NESTING))))
    }

    /// Moves to the next line of a file.
    pub fn refill(&mut self) -> bool {
        let Some(input) = self.inputs.last_mut() else { return false };
        let number = input.next.1;
        let Some(Text { range, .. }) = input.take_line(usize::MAX) else {
            return self.prompt.is_some() && self.refill_at_prompt();
        };
        (input.line, input.number, input.copy, input.eager) = (range.clone(), number, None, false);
        self.parse_credit -= range.len() as i64 + 1;
        self.set_variable(POSITION, 0);
        true
    }

    /// Goes back or forward to the line that starts at an offset.
    pub fn seek_line(&mut self, start: usize, number: u32) -> bool {
        match self.inputs.last_mut() {
            Some(input) if input.line.start == start => return true,
            Some(input) if start < input.text.len() && matches!(input.origin, Origin::File(_)) => {
                input.next = (start, number.max(1));
            }
            _ => return false,
        }
        self.refill()
    }

    /// The rest of the line. After the source has ended, that is empty.
    pub fn unparsed(&self) -> Text {
        let Some(input) = self.inputs.last() else { return Text { whole: Arc::default(), range: 0..0 } };
        let position = usize::try_from(self.variable(POSITION)).unwrap_or(usize::MAX).min(input.line.len());
        Text { whole: input.text.clone(), range: input.line.start + position..input.line.end }
    }

    /// Takes a part of the rest of the line, and the delimiter after it.
    pub fn take(&mut self, rest: Text, part: Range<usize>) -> Text {
        let used = (part.end + 1).min(rest.len());
        let line_start = self.inputs.last().map_or(0, |input| input.line.start);
        self.set_variable(POSITION, (rest.range.start + used - line_start) as Cell);
        self.parse_credit -= used as i64;
        Text { range: rest.range.start + part.start..rest.range.start + part.end, whole: rest.whole }
    }

    /// The next word of the line, which is empty at its end.
    pub fn parse_name(&mut self) -> Text {
        let rest = self.unparsed();
        let part = lexer::first_word(&rest).unwrap_or(rest.len()..rest.len());
        let name = self.take(rest, part);
        if let Some(place) = self.place_of(&name).filter(|_| !name.is_empty()) {
            self.place = place;
        }
        name
    }

    /// The next word, on this line or a later one.
    pub fn next_word(&mut self) -> Option<Text> {
        loop {
            let name = self.parse_name();
            if !name.is_empty() {
                return Some(name);
            }
            if !self.refill() {
                return None;
            }
        }
    }

    /// The name that the running word needs.
    pub fn expect_name(&mut self) -> Outcome<Text> {
        let name = self.parse_name();
        if name.is_empty() {
            let title = format!("`{}` needs a name after it, on the same line", self.builtin);
            return self.refuse(-16, title);
        }
        Ok(name)
    }

    /// The text up to a delimiter, and whether the line had one.
    pub fn parse(&mut self, delimiter: u8) -> (Text, bool) {
        let rest = self.unparsed();
        let end = rest.iter().position(|&byte| byte == delimiter);
        let part = 0..end.unwrap_or(rest.len());
        (self.take(rest, part), end.is_some())
    }

    /// The same for a delimiter that may take several bytes.
    pub fn parse_extended(&mut self, delimiter: Cell) -> Text {
        let Some(wide) = u32::try_from(delimiter).ok().and_then(char::from_u32).filter(|c| !c.is_ascii())
        else {
            return self.parse(delimiter as u8).0;
        };
        let (rest, wide) = (self.unparsed(), wide.to_string());
        let end = rest.windows(wide.len()).position(|bytes| bytes == wide.as_bytes());
        let (len, passed) = end.map_or((rest.len(), rest.len()), |end| (end, end + wide.len() - 1));
        let mut text = self.take(rest, 0..passed);
        text.range.end = text.range.start + len;
        text
    }

    /// Where a piece of the current line is, if that is in a file.
    pub fn place_of(&self, text: &Text) -> Option<Place> {
        let input = self.inputs.last()?;
        let Origin::File(file) = input.origin else { return None };
        Some(Place { file, line: input.number, start: text.range.start as u32, end: text.range.end as u32 })
    }

    /// The address and length of the line, as the program sees it.
    pub fn source(&mut self) -> Outcome<[Cell; 2]> {
        let Some(input) = self.inputs.last() else { return Ok([0, 0]) };
        let line = Text { whole: input.text.clone(), range: input.line.clone() };
        let address = match input.copy {
            Some(address) => address,
            None => self.line_buffer(&line)?,
        };
        self.inputs.last_mut().ok_or(Stop::Halt)?.copy = Some(address);
        Ok([address, line.len() as Cell])
    }

    /// Pushes the address and length of a piece of the current line.
    pub fn push_text(&mut self, text: &Text) -> Outcome {
        let [line, _] = self.source()?;
        let offset = text.range.start - self.inputs.last().map_or(0, |input| input.line.start);
        self.give([line + offset as Cell, text.len() as Cell])
    }
}
