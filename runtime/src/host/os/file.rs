//! Open files and directories, by file id.

use std::ffi::OsString;
use std::fs::{self, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;
use std::vec::Vec;

use super::lines::{Lines, Reader};
use super::{BAD_FILE_ID, INVALID, NOT_SEEKABLE, TOO_MANY_FILES, error};
use crate::cell::Cell;
use crate::host::STDERR;

/// The file id after those of the standard streams.
const FIRST_FID: Cell = STDERR + 1;
/// The most files that one program may have open.
const MAX_FILES: usize = 1000;
/// Writes are handed on once they come to this much.
const BUFFER_BYTES: usize = 8 << 10;

/// How a file is opened.
#[derive(Clone, Copy)]
pub struct Mode {
    read: bool,
    write: bool,
    create: bool,
}

impl Mode {
    pub const READ: Mode = Mode { read: true, write: false, create: false };

    /// The mode that the argument of `(open)` stands for. Its lowest bit, `bin`, means nothing here.
    pub fn of(bits: Cell) -> io::Result<Mode> {
        match bits & !(1 | 8) {
            method @ (0 | 2 | 4) => Ok(Mode { read: method != 4, write: method != 0, create: bits & 8 != 0 }),
            _ => error(INVALID),
        }
    }
}

/// A file with a buffer for each direction, of which at most one holds anything.
pub struct File {
    reader: Reader<fs::File>,
    pending: Vec<u8>,
    writable: bool,
}

impl File {
    pub fn reader(&mut self) -> io::Result<&mut dyn Lines> {
        self.flush()?;
        Ok(&mut self.reader)
    }

    pub fn at_end(&self) -> bool {
        self.reader.at_end
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if !self.writable {
            return error(BAD_FILE_ID);
        }
        self.unread()?;
        if self.pending.len() + bytes.len() > BUFFER_BYTES {
            self.flush()?;
            return self.reader.buffer.get_mut().write_all(bytes);
        }
        self.pending.extend_from_slice(bytes);
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let written = self.reader.buffer.get_mut().write_all(&self.pending);
        self.pending.clear();
        written
    }

    pub fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.flush()?;
        if to == SeekFrom::Current(0) {
            return self.reader.buffer.stream_position();
        }
        self.reader.at_end = false;
        self.reader.buffer.seek(to)
    }

    pub fn truncate(&mut self, size: u64) -> io::Result<()> {
        self.flush()?;
        self.unread()?;
        self.reader.buffer.get_ref().set_len(size)
    }

    /// Gives back what was read ahead, so that the system's position is the program's.
    fn unread(&mut self) -> io::Result<()> {
        if !self.reader.buffer.buffer().is_empty() {
            let position = self.reader.buffer.stream_position()?;
            self.reader.buffer.seek(SeekFrom::Start(position))?;
        }
        Ok(())
    }
}

enum Entry {
    File(File),
    /// The names still to come, last first.
    Directory(Vec<OsString>),
}

/// Everything that a program has open. A new entry takes the lowest free file id.
#[derive(Default)]
pub struct Table(Vec<Option<Entry>>);

impl Table {
    pub fn open(&mut self, path: &Path, Mode { read, write, create }: Mode) -> io::Result<Cell> {
        self.add(|| {
            let file = OpenOptions::new()
                .read(read)
                .write(write || create)
                .create(create)
                .truncate(create)
                .open(path)?;
            Ok(Entry::File(File { reader: Reader::new(file), pending: Vec::new(), writable: write }))
        })
    }

    pub fn open_directory(&mut self, path: &Path) -> io::Result<Cell> {
        self.add(|| {
            let names = fs::read_dir(path)?.map(|entry| Ok(entry?.file_name()));
            let mut names = names.collect::<io::Result<Vec<_>>>()?;
            names.extend([".", ".."].map(OsString::from));
            names.sort_unstable_by(|a, b| b.cmp(a));
            Ok(Entry::Directory(names))
        })
    }

    pub fn close(&mut self, fid: Cell) -> io::Result<()> {
        match self.slot(fid).and_then(Option::take) {
            Some(Entry::File(mut file)) => file.flush(),
            Some(Entry::Directory(_)) => Ok(()),
            None => error(BAD_FILE_ID),
        }
    }

    pub fn file(&mut self, fid: Cell) -> io::Result<&mut File> {
        match self.slot(fid) {
            Some(Some(Entry::File(file))) => Ok(file),
            _ => error(BAD_FILE_ID),
        }
    }

    pub fn seek(&mut self, fid: Cell, to: SeekFrom) -> io::Result<u64> {
        if (0..FIRST_FID).contains(&fid) { error(NOT_SEEKABLE) } else { self.file(fid)?.seek(to) }
    }

    pub fn next_name(&mut self, fid: Cell) -> io::Result<Option<OsString>> {
        match self.slot(fid) {
            Some(Some(Entry::Directory(names))) => Ok(names.pop()),
            _ => error(BAD_FILE_ID),
        }
    }

    /// Flushes every file, even after one has failed.
    pub fn flush(&mut self) -> io::Result<()> {
        let mut result = Ok(());
        for entry in &mut self.0 {
            if let Some(Entry::File(file)) = entry {
                result = result.and(file.flush());
            }
        }
        result
    }

    fn slot(&mut self, fid: Cell) -> Option<&mut Option<Entry>> {
        self.0.get_mut(usize::try_from(fid.checked_sub(FIRST_FID)?).ok()?)
    }

    fn add(&mut self, open: impl FnOnce() -> io::Result<Entry>) -> io::Result<Cell> {
        let index = self.0.iter().position(Option::is_none).unwrap_or(self.0.len());
        if index == MAX_FILES {
            return error(TOO_MANY_FILES);
        }
        let entry = Some(open()?);
        match self.0.get_mut(index) {
            Some(slot) => *slot = entry,
            None => self.0.push(entry),
        }
        Ok(FIRST_FID + index as Cell)
    }
}
