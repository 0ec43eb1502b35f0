//! The stack of input sources, and parsing from wherever `>in` points.

use std::io::SeekFrom;
use std::ops::{Deref, Range};
use std::rc::Rc;
use std::sync::Arc;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::StdHost;

use super::error::{Error, Outcome, within_limit};
use super::sources::Sources;
use crate::diagnostic::{Diagnostic, quoted};
use crate::limits;
use crate::source::Place;
use crate::syntax::lexer;

/// One unit of fuel pays for parsing this many bytes again.
const PARSED_PER_FUEL: u64 = 8;

/// The size of a block, and of each line in it.
pub(super) const BLOCK_BYTES: usize = 1024;
const BLOCK_LINE: usize = 64;

/// What `save-input` gives in place of a file, for a block.
pub(super) const IN_BLOCK: Cell = -2;

/// Asks a person for one more line, with its line end.
pub type MoreLines = Rc<dyn Fn(&mut StdHost) -> Option<String>>;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Origin {
    /// The source with this index.
    File(u32),
    /// A string, which is one line whatever it holds.
    #[default]
    String,
    Library,
}

/// What is known of the current line. `refill` clears it.
#[derive(Default)]
pub(super) struct LineState {
    /// Where the program can read the line, once it has asked to.
    pub copy: Option<Cell>,
    /// Whether the program has its hands on `>in`, so that no word of the line may wait.
    pub eager: bool,
    /// Whether the line has used `source-id`, so that no file word of it may wait.
    pub has_id: bool,
    /// What `query` has put in its place.
    typed: Option<Arc<[u8]>>,
}

/// One input source.
#[derive(Default)]
pub(super) struct Stream {
    origin: Origin,
    text: Arc<[u8]>,
    line: Range<usize>,
    number: u32,
    /// Where the next line starts, and its number.
    next: (usize, u32),
    state: LineState,
    /// The number of the block that the string is a copy of, or 0.
    block: Cell,
    /// A file id whose position follows `next`, with the position at which the text starts.
    file: Option<(Cell, u64)>,
    more: Option<MoreLines>,
    /// How many runs were in progress when it began.
    runs: usize,
    /// `>in` and the place of the source around it.
    outer: (Cell, Place),
}

impl Stream {
    /// A text before its first line, which has this number.
    pub fn lines(origin: Origin, text: Arc<[u8]>, number: u32) -> Stream {
        Stream { origin, text, next: (0, number), ..Stream::default() }
    }

    /// A string, with its address if the program has one.
    pub fn string(text: Arc<[u8]>, copy: Option<Cell>) -> Stream {
        let (len, state) = (text.len(), LineState { copy, ..LineState::default() });
        Stream { text, line: 0..len, next: (len, 1), state, ..Stream::default() }
    }

    pub fn block(block: Cell, text: Arc<[u8]>) -> Stream {
        Stream { block, ..Stream::string(text, None) }
    }

    pub fn continued_by(self, more: Option<MoreLines>) -> Stream {
        Stream { more, ..self }
    }

    /// Ties the text to an open file, which is at its start.
    pub fn read_from(self, file: Option<(Cell, u64)>) -> Stream {
        Stream { file, ..self }
    }

    fn line(&self) -> Text {
        match &self.state.typed {
            Some(typed) => Text { whole: typed.clone(), range: 0..typed.len() },
            None => Text { whole: self.text.clone(), range: self.line.clone() },
        }
    }

    /// Catches up with what the program has done to the file.
    fn follow_file(&mut self, host: &mut StdHost) {
        let Some((fid, start)) = self.file else { return };
        let Ok(position) = host.seek(fid, SeekFrom::Current(0)) else { return };
        let [old, new] = [self.next.0 as u64, position.saturating_sub(start)]
            .map(|at| at.min(self.text.len() as u64) as usize);
        let lines =
            self.text[old.min(new)..old.max(new)].iter().filter(|&&byte| byte == b'\n').count() as u32;
        self.next = (
            new,
            if new > old { self.next.1.saturating_add(lines) } else { self.next.1.saturating_sub(lines) },
        );
    }

    /// Makes the line at `next` the current one. After the last, that is empty.
    fn advance(&mut self, host: &mut StdHost) -> bool {
        let (start, end) = (self.next.0.min(self.text.len()), self.text.len());
        let len = self.text[start..].iter().take_while(|&&byte| byte != b'\n').count();
        (self.line, self.state) = (start..start + len, LineState::default());
        if start < end {
            (self.number, self.next) =
                (self.next.1, (end.min(start + len + 1), self.next.1.saturating_add(1)));
        }
        if let Some((fid, start)) = self.file {
            // The program may have closed it.
            let _ = host.seek(fid, SeekFrom::Start(start + self.next.0 as u64));
        }
        start < end
    }
}

/// A piece of the input, which stays good when the input moves on.
#[derive(Default)]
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

#[derive(Default)]
pub(super) struct Input {
    pub sources: Sources,
    /// `>in`. It is in the program's memory only while the program runs.
    pub position: Cell,
    /// The innermost is last.
    streams: Vec<Stream>,
    place: Place,
    /// Bytes that may still be parsed without burning fuel. Reading a file once is free.
    credit: i64,
    /// The ids that `source-id` gave to files that have ended. A waiting phrase may still use them.
    spent_ids: Vec<Cell>,
}

/// Entering and leaving sources.
impl Input {
    pub fn new(sources: Sources) -> Input {
        Input { sources, ..Input::default() }
    }

    pub fn push(&mut self, stream: Stream, runs: usize) -> Outcome {
        // The library compiles its words on demand, at any depth.
        let slack = if stream.origin == Origin::Library { limits::INPUT_NESTING } else { 0 };
        if self.streams.len() >= limits::INPUT_NESTING + slack {
            return Err(self.endless_inclusion(stream.origin).unwrap_or_else(too_deep));
        }
        match stream.origin {
            Origin::File(_) => self.credit = self.credit.saturating_add(2 * (stream.text.len() as i64 + 1)),
            // Every string in progress is a copy, so together they count as source.
            Origin::String => {
                let strings = self.streams.iter().chain([&stream]).filter(|own| own.origin == Origin::String);
                let bytes = self.sources.bytes() + strings.map(|own| own.text.len()).sum::<usize>();
                within_limit(bytes, limits::SOURCE_BYTES, "bytes of source")?;
            }
            Origin::Library => {}
        }
        self.streams.push(Stream { runs, outer: (self.position, self.place), ..stream });
        self.position = 0;
        Ok(())
    }

    fn endless_inclusion(&self, origin: Origin) -> Option<Error> {
        let (Origin::File(file), sources) = (origin, self.sources.all()) else { return None };
        let last = Some(&sources[file as usize]).filter(|last| last.identity.is_some())?;
        self.files().any(|outer| sources[outer as usize].identity == last.identity).then(|| {
            let diagnostic = Diagnostic::new(format!("`{}` includes itself without end", last.name));
            Error::throw(-27, diagnostic.help("`require` loads a file only once"))
        })
    }

    /// Leaves the innermost source. `borrowed` is the id that it was read from, which stays the caller's.
    pub fn pop(&mut self, borrowed: Option<Cell>) {
        if let Some(stream) = self.streams.pop() {
            (self.position, self.place) = stream.outer;
            self.spent_ids.extend(stream.file.map(|(fid, _)| fid).filter(|&fid| Some(fid) != borrowed));
        }
    }

    pub fn close_spent_ids(&mut self, host: &mut StdHost) {
        self.spent_ids.drain(..).for_each(|fid| _ = host.close(fid));
    }

    /// The files that are being loaded, outermost first.
    pub fn files(&self) -> impl DoubleEndedIterator<Item = u32> {
        self.streams.iter().filter_map(|stream| match stream.origin {
            Origin::File(file) => Some(file),
            _ => None,
        })
    }

    pub fn depth(&self) -> usize {
        self.streams.len()
    }

    pub fn is_file(&self) -> bool {
        self.streams.last().is_some_and(|stream| matches!(stream.origin, Origin::File(_)))
    }

    /// The latest word that was read from a file.
    pub fn place(&self) -> Place {
        self.place
    }

    /// The same, if the source is a file that began when this many runs were in progress.
    pub fn direct_place(&self, runs: usize) -> Option<Place> {
        (self.is_file() && self.streams.last()?.runs == runs).then_some(self.place)
    }

    /// Says where an error happened, unless it has been said.
    pub fn locate(&self, error: Error) -> Error {
        error.locate(|diagnostic| {
            let diagnostic = if self.place.line > 0 { diagnostic.or_at(self.place) } else { diagnostic };
            if self.block() != 0 {
                let row = self.block_line();
                let line = quoted(self.line().chunks(BLOCK_LINE).nth(row).unwrap_or_default().trim_ascii());
                return diagnostic.note(format!("in block {}, line {row}: {line}", self.block()));
            }
            let origin = |own: &Stream| if own.state.typed.is_some() { Origin::String } else { own.origin };
            match self.streams.last().map(|stream| (origin(stream), quoted(&stream.line()))) {
                Some((Origin::String, line)) => diagnostic.note(format!("while evaluating {line}")),
                Some((Origin::Library, line)) => diagnostic.note(format!("in the library, at {line}")),
                _ => diagnostic,
            }
        })
    }

    /// Counts work that takes as long as parsing this many bytes, and gives the credit that there was.
    pub fn charge(&mut self, bytes: usize) -> i64 {
        self.credit -= bytes as i64;
        self.credit + bytes as i64
    }

    pub fn set_credit(&mut self, credit: i64) {
        self.credit = credit;
    }

    /// Takes the fuel that parsing has cost.
    pub fn take_debt(&mut self) -> u64 {
        let debt = self.credit.min(0);
        self.credit -= debt;
        debt.unsigned_abs().div_ceil(PARSED_PER_FUEL)
    }
}

/// Runaway recursion through the compiler is the same throw as any other runaway recursion.
pub(super) fn too_deep() -> Error {
    let diagnostic = Diagnostic::new("files, `evaluate` strings or compiling words are nested too deeply");
    Error::throw(-5, diagnostic.note(format!("the limit is {}", limits::INPUT_NESTING)))
}

/// Moving from line to line.
impl Input {
    pub fn line(&self) -> Text {
        self.streams.last().map_or_else(Text::default, Stream::line)
    }

    /// Puts a text in place of the current line. After it comes the line that would have come.
    pub fn replace_line(&mut self, text: Arc<[u8]>) {
        self.credit = self.credit.saturating_add(2 * text.len() as i64);
        if self.streams.is_empty() {
            self.streams.push(Stream::string(Arc::default(), None));
        }
        self.line_state().into_iter().for_each(|line| (line.typed, line.copy) = (Some(text.clone()), None));
        self.position = 0;
    }

    /// Skips the rest of the line. A block is one line to the other words, and has 16 for this.
    pub fn skip_line(&mut self) {
        match self.block() {
            0 => drop(self.parse(b'\n')),
            _ => self.position = ((self.block_line() + 1) * BLOCK_LINE) as Cell,
        }
    }

    /// The number of the block that is being interpreted, or 0.
    pub fn block(&self) -> Cell {
        self.streams.last().filter(|stream| stream.state.typed.is_none()).map_or(0, |stream| stream.block)
    }

    /// The line of a block that has the latest word. `>in` is past that word's delimiter.
    fn block_line(&self) -> usize {
        (self.position.clamp(2, BLOCK_BYTES as Cell) as usize - 2) / BLOCK_LINE
    }

    /// Moves from one block to the start of another.
    pub fn enter_block(&mut self, block: Cell, text: Arc<[u8]>) {
        if let Some(stream) = self.streams.last_mut() {
            (stream.block, stream.text, stream.state) = (block, text, LineState::default());
        }
        self.position = 0;
    }

    pub fn line_state(&mut self) -> Option<&mut LineState> {
        self.streams.last_mut().map(|stream| &mut stream.state)
    }

    /// Moves to the next line of a file. If the text has none and `ask` is set, a person may type one.
    pub fn refill(&mut self, host: &mut StdHost, ask: bool) -> bool {
        let Some(stream) = self.streams.last_mut().filter(|stream| stream.origin != Origin::String) else {
            return false;
        };
        stream.follow_file(host);
        if let (Origin::File(file), Some(more)) = (stream.origin, &stream.more)
            && ask
            && stream.next.0 >= stream.text.len()
            && self.sources.bytes() <= limits::SOURCE_BYTES
            && let Some(line) = more(host)
        {
            self.credit = self.credit.saturating_add(2 * line.len() as i64);
            stream.text = self.sources.extend(file, &line).into();
        }
        self.enter_line(host)
    }

    fn enter_line(&mut self, host: &mut StdHost) -> bool {
        let found = self.streams.last_mut().is_some_and(|stream| stream.advance(host));
        self.position = 0;
        self.charge(self.line().len() + usize::from(found));
        found
    }

    /// `source-id`. A file gets its id when it is first asked for.
    pub fn id(&mut self, host: &mut StdHost) -> Cell {
        match self.streams.last_mut() {
            Some(stream @ Stream { origin: Origin::File(_), more: None, .. }) => {
                stream.state.has_id = true;
                let lend = || {
                    let fid = host.lend(stream.text.clone());
                    let _ = host.seek(fid, SeekFrom::Start(stream.next.0 as u64));
                    (fid, 0)
                };
                stream.file.get_or_insert_with(lend).0
            }
            None | Some(Stream { more: Some(_), .. }) => 0,
            Some(_) => -1,
        }
    }

    /// `save-input`.
    pub fn save(&self) -> [Cell; 4] {
        let Some(stream) = self.streams.last() else { return [0, 0, self.position, 0] };
        if self.block() != 0 {
            return [stream.block, 0, self.position, IN_BLOCK];
        }
        let source = if let Origin::File(file) = stream.origin { Cell::from(file) + 1 } else { -1 };
        [stream.line.start as Cell, stream.number.into(), self.position, source]
    }

    /// `restore-input`, but true if it could.
    pub fn restore(&mut self, host: &mut StdHost, [start, number, position, source]: [Cell; 4]) -> bool {
        let [own_start, _, _, own_source] = self.save();
        let Some(stream) = self.streams.last_mut().filter(|_| source == own_source) else { return false };
        if start != own_start {
            if source < 0 || start as usize >= stream.text.len() {
                return false;
            }
            stream.next = (start as usize, (number as u32).max(1));
            self.enter_line(host);
        }
        self.position = position;
        true
    }
}

/// Parsing.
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

#[cfg(test)]
mod tests {
    use super::*;

    fn reading(text: &str) -> (Input, StdHost) {
        let (mut input, mut host) = (Input::default(), StdHost::default());
        input.push(Stream::lines(Origin::File(0), text.as_bytes().into(), 1), 0).unwrap();
        assert!(input.refill(&mut host, false));
        (input, host)
    }

    #[test]
    fn a_failed_refill_leaves_nothing_to_parse() {
        let (mut input, mut host) = reading("a b");
        assert_eq!(&*input.parse_name(), b"a");
        assert!(!input.refill(&mut host, false) && input.unparsed().is_empty());
    }

    #[test]
    fn lines_follow_the_position_of_the_file() {
        let (mut input, mut host) = reading("a b\nc\nd\n");
        let (fid, saved) = (input.id(&mut host), input.save());
        assert_eq!(host.seek(fid, SeekFrom::Current(2)).unwrap(), 6);
        assert!(input.refill(&mut host, false));
        assert_eq!((&*input.parse_name(), input.place().line), (&b"d"[..], 3));
        assert!(input.restore(&mut host, saved));
        assert_eq!((&*input.unparsed(), host.seek(fid, SeekFrom::Current(0)).unwrap()), (&b"a b"[..], 4));
    }
}
