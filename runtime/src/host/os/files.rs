//! What a file id may be used for, and when each stream is flushed. Also compiled as C.

use super::constants::CURRENT;
use super::errno::{EBADF, EINVAL, ESPIPE, Errno, Io, errno_of, outcome};
use super::stream::Stream;
use super::table::Table;
use crate::cell::Cell;
use crate::host::{STDERR, STDIN, STDOUT};

fn is_standard(fid: Cell) -> bool {
    fid == STDIN || fid == STDOUT || fid == STDERR
}

/// The failure of two steps, which is that of the first if both failed.
fn either(first: Errno, second: Errno) -> Errno {
    if first != 0 { first } else { second }
}

impl Table {
    /// A file that the program has opened, with nothing pending.
    fn file(&mut self, fid: Cell) -> Io<&mut Stream> {
        if is_standard(fid) {
            return Err(EBADF);
        }
        let stream = self.stream(fid)?;
        stream.flush()?;
        Ok(stream)
    }

    /// A stream to read, by single keys or else by lines.
    #[inline]
    pub fn reader(&mut self, fid: Cell, by_key: bool) -> Io<&mut Stream> {
        if fid != STDIN {
            return self.file(fid);
        }
        // A prompt is shown before a read that may wait. A filter with input at hand keeps its buffer.
        let input = self.standard(STDIN);
        let may_wait = if by_key { input.ahead().is_empty() } else { !input.ahead().contains(&b'\n') };
        if may_wait || !by_key {
            input.device.set_key_mode(by_key);
        }
        if may_wait {
            self.standard(STDOUT).flush()?;
        }
        Ok(self.standard(STDIN))
    }

    /// Whether reading a byte would not wait.
    pub fn has_key(&mut self, fid: Cell) -> Io<bool> {
        let stream = self.reader(fid, true)?;
        Ok(if fid == STDIN { !stream.ahead().is_empty() || stream.device.is_ready() } else { !stream.at_end })
    }

    pub fn is_at_end(&mut self, fid: Cell) -> Io<bool> {
        Ok(self.stream(fid)?.at_end)
    }

    pub fn write_file(&mut self, fid: Cell, bytes: &[u8]) -> Io<()> {
        if fid == STDERR {
            self.standard(STDOUT).flush()?;
        }
        self.stream(fid)?.write(bytes)
    }

    pub fn seek(&mut self, fid: Cell, offset: Cell, origin: Cell) -> Io<Cell> {
        if origin != 0 && origin != CURRENT && origin != 2 {
            return Err(EINVAL);
        }
        if is_standard(fid) {
            return Err(ESPIPE);
        }
        let file = self.file(fid)?;
        if origin == CURRENT && offset == 0 {
            // A device such as /dev/zero is always at 0.
            return Ok((file.device.move_to(0, CURRENT)? - file.ahead().len() as Cell).max(0));
        }
        file.give_back()?;
        file.at_end = false;
        file.device.move_to(offset, origin)
    }

    pub fn truncate(&mut self, fid: Cell, size: Cell) -> Io<()> {
        let file = self.file(fid)?;
        file.give_back()?;
        file.device.set_size(size)
    }

    /// Closes a file or a directory, even if flushing it fails. A standard stream stays open.
    pub fn close(&mut self, fid: Cell) -> Io<()> {
        let failure = if self.is_stream(fid) { errno_of(self.stream(fid)?.flush()) } else { 0 };
        outcome(if is_standard(fid) { failure } else { either(failure, errno_of(self.remove(fid))) })
    }

    /// Flushes or closes every stream, even after one has failed. Standard output comes last, so that a closed pipe
    /// does not hide the loss of a file.
    pub fn flush_all(&mut self, closing: bool) -> Io<()> {
        let mut failure = 0;
        let mut fid = self.highest_fid();
        while fid > STDIN {
            if self.is_stream(fid) {
                failure = either(
                    failure,
                    errno_of(if closing { self.close(fid) } else { self.stream(fid)?.flush() }),
                );
            }
            fid -= 1;
        }
        outcome(failure)
    }

    /// Leaves files, standard input and the terminal as another process expects to find them: a shell command, or
    /// with `closing` whatever runs after this program.
    pub fn hand_over(&mut self, closing: bool) -> Io<()> {
        let input = self.standard(STDIN);
        input.device.set_key_mode(false);
        let failure = errno_of(input.give_back());
        outcome(either(errno_of(self.flush_all(closing)), failure))
    }
}
