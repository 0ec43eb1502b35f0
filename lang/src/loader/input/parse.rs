//! Parsing from wherever `>in` points.

use std::ops::Range;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::StdHost;

use super::Input;
use super::stream::{LineState, Origin, Stream, Text};
use crate::loader::error::{Error, Outcome};
use crate::source::Place;
use crate::syntax::lexer;

impl Input {
    /// The rest of the line. After the source has ended, that is empty.
    pub fn unparsed(&self) -> Text {
        let mut line = self.line();
        line.range.start += usize::try_from(self.position).unwrap_or(usize::MAX).min(line.len());
        line
    }

    /// Where a piece of the current line is in that line.
    pub fn offset(&self, text: &Text) -> usize {
        text.range.start
            - self.streams.last().filter(|own| own.state.typed.is_none()).map_or(0, |own| own.line.start)
    }

    /// The offset in the line of a text, if what was parsed last ends with it.
    pub fn start_of_last(&self, text: &[u8]) -> Option<usize> {
        let line = self.line();
        let parsed = &line[..line.len() - self.unparsed().len()];
        Some(parsed[..parsed.iter().rposition(|&byte| byte > b' ')? + 1].strip_suffix(text)?.len())
    }

    /// The offset in the source after the last character that has been parsed.
    pub fn parsed_end(&self) -> usize {
        if self.streams.last().is_some_and(|stream| stream.state.typed.is_some()) {
            return 0;
        }
        let (line, rest) = (self.line(), self.unparsed());
        line.range.start + line[..line.len() - rest.len()].trim_ascii_end().len()
    }

    /// Takes a part of the rest of the line, and the delimiter after it.
    pub fn take(&mut self, rest: Text, part: Range<usize>) -> Text {
        let used = (part.end + 1).min(rest.len());
        self.position = (self.offset(&rest) + used) as Cell;
        self.charge(used);
        Text { range: rest.range.start + part.start..rest.range.start + part.end, whole: rest.whole }
    }

    /// The next word of the line, which is empty at its end.
    pub fn parse_name(&mut self) -> Text {
        let rest = self.unparsed();
        let part = lexer::first_word(&rest).unwrap_or(rest.len()..rest.len());
        let name = self.take(rest, part);
        if let Some(&Stream {
            origin: Origin::File(file),
            number: line,
            state: LineState { typed: None, .. },
            ..
        }) = self.streams.last()
            && !name.is_empty()
        {
            self.place = Place { file, line, start: name.range.start as u32, end: name.range.end as u32 };
        }
        name
    }

    /// The next word, on this line or a later one.
    pub fn next_word(&mut self, host: &mut StdHost, ask: bool) -> Option<Text> {
        loop {
            let name = self.parse_name();
            if !name.is_empty() {
                return Some(name);
            }
            self.refill(host, ask).then_some(())?;
        }
    }

    /// The name that the running word needs.
    pub fn expect_name(&mut self) -> Outcome<Text> {
        let name = self.parse_name();
        if name.is_empty() {
            Err(Error::misuse(-16, "needs a name after it, on the same line"))
        } else {
            Ok(name)
        }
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
}
