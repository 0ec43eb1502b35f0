//! Buffering, line splitting and the order of flushes, for every host.
//!
//! This file is compiled twice: as Rust, and as the C that `build/translate.rs` makes of it for native executables.
//! So it keeps to the part of Rust that the translator lists. What it imports here, `c/devices.c` and `c/table.c` define there.

use std::vec::Vec;

use super::device::Device;
use super::errno::{EBADF, EINTR, EINVAL, ESPIPE, Errno, Io, errno_of, outcome};
use super::pending::Pending;
use super::table::Table;
use crate::cell::Cell;
use crate::host::{STDERR, STDIN, STDOUT};

/// The most that a stream reads ahead, and the most that it holds back.
pub const BUFFER_BYTES: usize = 32768;
/// The most files and directories that a program may have open.
pub const MAX_FILES: usize = 1000;
/// What a read of a byte or of a line gives at the end of the file.
pub const END: usize = isize::MAX as usize;
/// The origin of a seek from the current position. 0 is the start of the file, and 2 its end.
pub const CURRENT: Cell = 1;

/// A device with a buffer for each direction.
#[derive(Default)]
pub struct Stream {
    pub device: Device,
    pub pending: Pending,
    pub writable: bool,
    /// Whether each write is handed on at once, or else each line.
    pub unbuffered: bool,
    pub by_line: bool,
    /// Whether output has left a terminal in the middle of a line.
    pub mid_line: bool,
    /// Whether the latest read met the end of the file.
    at_end: bool,
    /// What has been read ahead is `buffer[next..end]`.
    buffer: Vec<u8>,
    next: usize,
    end: usize,
}

impl Stream {
    /// Buffers one byte, if nothing more has to be done for it.
    #[inline]
    pub fn put(&mut self, byte: u8) -> bool {
        !(self.by_line && byte == b'\n') && self.pending.push(byte)
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> Io<()> {
        if !self.writable {
            return Err(EBADF);
        }
        if self.next < self.end {
            self.give_back()?;
        }
        if self.unbuffered || self.pending.bytes().len() + bytes.len() > BUFFER_BYTES {
            self.flush()?;
            if self.unbuffered || bytes.len() >= BUFFER_BYTES {
                self.mid_line = self.by_line && is_mid_line(bytes);
                return send(&mut self.device, &self.pending, bytes);
            }
        }
        self.pending.extend(bytes);
        if self.by_line && bytes.contains(&b'\n') { self.flush() } else { Ok(()) }
    }

    /// Hands on what is pending. It is gone afterwards, even if that fails.
    pub fn flush(&mut self) -> Io<()> {
        if self.pending.bytes().is_empty() {
            return Ok(());
        }
        let sent = self.pending.hold_signals();
        let failure = errno_of(send(&mut self.device, &self.pending, &self.pending.bytes()[sent..]));
        self.mid_line = self.by_line && is_mid_line(self.pending.bytes());
        self.pending.clear_and_release_signals();
        outcome(failure)
    }

    pub fn ahead(&self) -> &[u8] {
        &self.buffer[self.next..self.end]
    }

    /// Reads ahead if nothing is left, and tells whether there is more to read.
    #[inline]
    fn peek(&mut self) -> Io<bool> {
        if self.next == self.end {
            self.buffer.resize(BUFFER_BYTES, 0);
            self.end = self.device.read_some(&mut self.buffer)?;
            self.next = 0;
        }
        self.at_end = self.next == self.end;
        Ok(!self.at_end)
    }

    /// Reads one byte, or gives [`END`].
    #[inline]
    pub fn read_byte(&mut self) -> Io<usize> {
        if !self.peek()? {
            return Ok(END);
        }
        self.next += 1;
        Ok(self.buffer[self.next - 1] as usize)
    }

    /// Reads until `bytes` is full or the file ends, and gives the count.
    pub fn read(&mut self, bytes: &mut [u8]) -> Io<usize> {
        let mut filled = 0;
        while filled < bytes.len() && self.peek()? {
            let count = self.ahead().len().min(bytes.len() - filled);
            bytes[filled..filled + count].copy_from_slice(&self.ahead()[..count]);
            self.next += count;
            filled += count;
        }
        Ok(filled)
    }

    /// Reads a line that ends in LF, CR LF or CR, and gives its length or [`END`]. A line that fills `line` leaves
    /// its end unread, as `read-line` requires.
    pub fn read_line(&mut self, line: &mut [u8]) -> Io<usize> {
        let mut length = 0;
        while length < line.len() {
            if !self.peek()? {
                return Ok(if length == 0 { END } else { length });
            }
            let ahead = &self.ahead()[..self.ahead().len().min(line.len() - length)];
            let mut count = 0;
            while count < ahead.len() && ahead[count] != b'\n' && ahead[count] != b'\r' {
                count += 1;
            }
            line[length..length + count].copy_from_slice(&ahead[..count]);
            let ended = count < ahead.len();
            self.next += count;
            length += count;
            if ended {
                if self.read_byte()? == b'\r' as usize && self.peek()? && self.ahead()[0] == b'\n' {
                    self.next += 1;
                }
                break;
            }
        }
        Ok(length)
    }

    /// Gives back what was read ahead, so that the device's position is the program's. A pipe or a terminal cannot
    /// take it back, so there it stays for the next read.
    pub fn give_back(&mut self) -> Io<()> {
        if self.next < self.end {
            let failure = errno_of(self.device.move_to(self.next as Cell - self.end as Cell, CURRENT));
            if failure != 0 {
                return if failure == ESPIPE { Ok(()) } else { Err(failure) };
            }
            self.next = self.end;
        }
        Ok(())
    }
}

/// Writes all of the bytes, unless a signal is waiting to end the process.
fn send(device: &mut Device, pending: &Pending, bytes: &[u8]) -> Io<()> {
    let mut sent = 0;
    while sent < bytes.len() {
        sent += device.write_some(&bytes[sent..])?;
        if sent < bytes.len() && pending.signal_waits() {
            return Err(EINTR);
        }
    }
    Ok(())
}

fn is_mid_line(bytes: &[u8]) -> bool {
    bytes[bytes.len() - 1] != b'\n'
}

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

    #[inline]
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
