//! What a stream reads and writes, with no buffering.

use std::boxed::Box;
use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::sync::Arc;

use super::constants::CURRENT;
use super::errno::{CLOSED_OUTPUT, EBADF, EINVAL, EIO, ESPIPE, Io, number};
use super::system;
use crate::cell::Cell;

#[derive(Default)]
pub enum Device {
    /// Input that is empty, or output that is discarded.
    #[default]
    Null,
    File(File),
    /// Bytes that can be read as a file.
    Lent(Cursor<Arc<[u8]>>),
    /// Standard input. If it is `inherited`, it is the process's own.
    Input {
        reader: Box<dyn Read + Send>,
        inherited: bool,
    },
    /// Standard output or standard error.
    Output {
        writer: Box<dyn Write + Send>,
        inherited: bool,
    },
}

impl Read for Device {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        match self {
            Device::File(file) => file.read(bytes),
            Device::Lent(lent) => lent.read(bytes),
            Device::Input { reader, .. } => reader.read(bytes),
            _ => Ok(0),
        }
    }
}

impl Device {
    pub fn is_inherited(&self) -> bool {
        matches!(self, Device::Input { inherited: true, .. } | Device::Output { inherited: true, .. })
    }

    /// Reads at least one byte, unless the file has ended.
    pub fn read_some(&mut self, bytes: &mut [u8]) -> Io<usize> {
        loop {
            match self.read(bytes) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result.map_err(number),
            }
        }
    }

    /// Writes at least one byte, unless a signal comes first.
    pub fn write_some(&mut self, bytes: &[u8]) -> Io<usize> {
        let written = match self {
            Device::File(file) => file.write(bytes),
            Device::Output { writer, .. } => match writer.write(bytes).map(|count| (count, writer.flush())) {
                Err(error) | Ok((_, Err(error))) if error.kind() == ErrorKind::BrokenPipe => {
                    return Err(CLOSED_OUTPUT);
                }
                Ok((_, Err(error))) if error.kind() != ErrorKind::Interrupted => Err(error),
                written => written.map(|(count, _)| count),
            },
            _ => Ok(bytes.len()),
        };
        match written {
            Ok(0) => Err(EIO),
            Err(error) if error.kind() == ErrorKind::Interrupted => Ok(0),
            written => written.map_err(number),
        }
    }

    /// Seeks, and gives the new position.
    pub fn move_to(&mut self, offset: Cell, origin: Cell) -> Io<Cell> {
        let to = match origin {
            0 => SeekFrom::Start(offset as u64),
            CURRENT => SeekFrom::Current(offset),
            _ => SeekFrom::End(offset),
        };
        let position = match self {
            Device::File(file) => file.seek(to),
            Device::Lent(_) if origin == 0 && offset < 0 => return Err(EINVAL),
            Device::Lent(lent) => lent.seek(to),
            Device::Input { inherited: true, .. } => return system::seek_input(to),
            _ => return Err(ESPIPE),
        };
        position.map(|position| position as Cell).map_err(number)
    }

    pub fn set_size(&mut self, size: Cell) -> Io<()> {
        let Device::File(file) = self else { return Err(EBADF) };
        file.set_len(size as u64).map_err(number)
    }

    /// Whether standard input can be read at once. Input that the embedder supplied is taken never to wait.
    pub fn is_ready(&self) -> bool {
        !self.is_inherited() || system::input_ready()
    }

    /// Sets a terminal on standard input to give each key at once and without echo, or else as it was.
    pub fn set_key_mode(&self, on: bool) {
        if self.is_inherited() {
            system::set_key_mode(on);
        }
    }
}
