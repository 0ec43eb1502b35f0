//! The stack of input sources.

mod parse;
mod stream;

use std::io::SeekFrom;
use std::sync::Arc;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::StdHost;

use super::error::{Error, Outcome, within_limit};
use super::sources::Sources;
use crate::diagnostic::{Diagnostic, quoted};
use crate::limits;
use crate::source::Place;
pub use stream::MoreLines;
pub(super) use stream::{LineState, Origin, Stream, Text};

/// One unit of fuel pays for parsing this many bytes again.
const PARSED_PER_FUEL: u64 = 8;

/// The size of a block, and of each line in it.
pub(super) const BLOCK_BYTES: usize = 1024;
const BLOCK_LINE: usize = 64;

/// What `save-input` gives in place of a file, for a block.
pub(super) const IN_BLOCK: Cell = -2;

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
