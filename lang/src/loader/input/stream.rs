//! One input source, and the pieces of text that parsing takes from it.

use std::io::SeekFrom;
use std::ops::{Deref, Range};
use std::rc::Rc;
use std::sync::Arc;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::StdHost;

use crate::source::Place;

/// Asks a person for one more line, with its line end.
pub type MoreLines = Rc<dyn Fn(&mut StdHost) -> Option<String>>;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Origin {
    /// The source with this index.
    File(u32),
    /// A string, which is one line whatever it holds.
    #[default]
    String,
    Library,
}

/// What is known of the current line. `refill` clears it.
#[derive(Default)]
pub struct LineState {
    /// Where the program can read the line, once it has asked to.
    pub copy: Option<Cell>,
    /// Whether the program has its hands on `>in`, so that no word of the line may wait.
    pub eager: bool,
    /// Whether the line has used `source-id`, so that no file word of it may wait.
    pub has_id: bool,
    /// What `query` has put in its place.
    pub(super) typed: Option<Arc<[u8]>>,
}

/// One input source.
#[derive(Default)]
pub struct Stream {
    pub(super) origin: Origin,
    pub(super) text: Arc<[u8]>,
    pub(super) line: Range<usize>,
    pub(super) number: u32,
    /// Where the next line starts, and its number.
    pub(super) next: (usize, u32),
    pub(super) state: LineState,
    /// The number of the block that the string is a copy of, or 0.
    pub(super) block: Cell,
    /// A file id whose position follows `next`, with the position at which the text starts.
    pub(super) file: Option<(Cell, u64)>,
    pub(super) more: Option<MoreLines>,
    /// How many runs were in progress when it began.
    pub(super) runs: usize,
    /// `>in` and the place of the source around it.
    pub(super) outer: (Cell, Place),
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

    pub(super) fn line(&self) -> Text {
        match &self.state.typed {
            Some(typed) => Text { whole: typed.clone(), range: 0..typed.len() },
            None => Text { whole: self.text.clone(), range: self.line.clone() },
        }
    }

    /// Catches up with what the program has done to the file.
    pub(super) fn follow_file(&mut self, host: &mut StdHost) {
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
    pub(super) fn advance(&mut self, host: &mut StdHost) -> bool {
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
pub struct Text {
    pub(super) whole: Arc<[u8]>,
    pub(super) range: Range<usize>,
}

impl Deref for Text {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.whole[self.range.clone()]
    }
}
