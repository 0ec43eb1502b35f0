//! Buffered reading, by lines that end in LF, CR LF or CR.

use std::io::{self, BufRead, BufReader, Read};

/// A buffered source that remembers having met its end.
pub struct Reader<R> {
    pub buffer: BufReader<R>,
    pub at_end: bool,
}

impl<R: Read> Reader<R> {
    pub fn new(source: R) -> Self {
        Reader { buffer: BufReader::new(source), at_end: false }
    }
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let count = self.buffer.read(bytes)?;
        self.at_end |= count == 0 && !bytes.is_empty();
        Ok(count)
    }
}

/// A [`Reader`] of any source.
pub trait Lines: Read {
    /// The bytes that come next. There are none only at the end.
    fn peek(&mut self) -> io::Result<&[u8]>;

    /// Passes over bytes that `peek` gave.
    fn skip(&mut self, count: usize);

    /// Reads one byte.
    fn byte(&mut self) -> io::Result<Option<u8>> {
        let byte = self.peek()?.first().copied();
        self.skip(byte.is_some().into());
        Ok(byte)
    }

    /// Reads until `bytes` is full or the source ends.
    fn fill(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let mut filled = 0;
        while filled < bytes.len() {
            match self.read(&mut bytes[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(filled)
    }
}

impl<R: Read> Lines for Reader<R> {
    fn peek(&mut self) -> io::Result<&[u8]> {
        while let Err(error) = self.buffer.fill_buf() {
            if error.kind() != io::ErrorKind::Interrupted {
                return Err(error);
            }
        }
        self.at_end = self.buffer.buffer().is_empty();
        Ok(self.buffer.buffer())
    }

    fn skip(&mut self, count: usize) {
        self.buffer.consume(count);
    }
}

impl dyn Lines + '_ {
    /// Gives the parts of the next line to `keep`, and tells whether there was one. A line that reaches
    /// `limit` leaves its end unread, as `read-line` requires.
    pub fn line(&mut self, limit: usize, mut keep: impl FnMut(&[u8])) -> io::Result<bool> {
        let mut room = limit;
        while room > 0 {
            let ahead = self.peek()?;
            if ahead.is_empty() {
                return Ok(room < limit);
            }
            let ahead = &ahead[..ahead.len().min(room)];
            let count = ahead.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(ahead.len());
            let ended = count < ahead.len();
            keep(&ahead[..count]);
            self.skip(count);
            room -= count;
            if ended {
                if self.byte()? == Some(b'\r') && self.peek()?.first() == Some(&b'\n') {
                    self.skip(1);
                }
                break;
            }
        }
        Ok(true)
    }
}
