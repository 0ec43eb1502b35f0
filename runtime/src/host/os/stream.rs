//! Buffering and line splitting. Also compiled as C.

use std::vec::Vec;

use super::constants::{BUFFER_BYTES, CURRENT, END};
use super::device::Device;
use super::errno::{EBADF, EINTR, ESPIPE, Io, errno_of, outcome};
use super::pending::Pending;
use crate::cell::Cell;

/// A device with a buffer for each direction.
#[derive(Default)]
pub struct Stream {
    pub device: Device,
    pub pending: Pending,
    pub writable: bool,
    /// When output is handed on, if not when the buffer is full: at once, after each line, or never.
    pub unbuffered: bool,
    pub by_line: bool,
    pub keeps_all: bool,
    /// Whether output has left a terminal in the middle of a line.
    pub mid_line: bool,
    /// Whether the latest read met the end of the file.
    pub at_end: bool,
    /// What has been read ahead is `buffer[next..end]`.
    buffer: Vec<u8>,
    next: usize,
    end: usize,
}

impl Stream {
    /// Buffers bytes for standard output, if nothing more has to be done for them.
    #[inline(always)]
    pub fn put(&mut self, bytes: &[u8]) -> bool {
        !(self.by_line && bytes.contains(&b'\n')) && self.pending.extend(bytes)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Io<()> {
        if !self.writable {
            return Err(EBADF);
        }
        if self.next < self.end {
            self.give_back()?;
        }
        if self.unbuffered || (self.pending.bytes().len() + bytes.len() > BUFFER_BYTES && !self.keeps_all) {
            self.flush()?;
            if self.unbuffered || bytes.len() >= BUFFER_BYTES {
                self.mid_line = self.by_line && is_mid_line(bytes);
                return send(&mut self.device, &self.pending, bytes);
            }
        }
        self.pending.reserve(if self.keeps_all {
            bytes.len()
        } else {
            BUFFER_BYTES - self.pending.bytes().len()
        })?;
        self.pending.extend(bytes);
        if self.by_line && bytes.contains(&b'\n') { self.flush() } else { Ok(()) }
    }

    /// Hands on what is pending. It is gone afterwards, even if that fails.
    pub fn flush(&mut self) -> Io<()> {
        if self.pending.bytes().is_empty() || self.keeps_all {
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
