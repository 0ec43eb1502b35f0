//! Everything that a program has open, by file id.

use std::boxed::Box;
use std::ffi::OsString;
use std::fs::{self, OpenOptions};
use std::io::Cursor;
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::Arc;
use std::vec::Vec;

use super::constants::MAX_FILES;
use super::device::Device;
use super::errno::{EBADF, EINVAL, EMFILE, Io, number};
use super::stream::Stream;
use super::system;
use crate::cell::Cell;
use crate::host::STDERR;

/// The first file id of each list of [`Table::entries`]: what the program opens, and what it is lent.
const FIRST_FIDS: [Cell; 2] = [STDERR + 1, FIRST_LENT_FID];
pub const FIRST_LENT_FID: Cell = 0x7000_0000;

enum Entry {
    File(Box<Stream>),
    /// The names still to come, last first.
    Directory(Vec<OsString>),
}

/// A new entry takes the lowest free file id.
#[derive(Default)]
pub struct Table {
    pub standard: [Stream; 3],
    entries: [Vec<Option<Entry>>; 2],
    /// The file ids that are pipes, with their commands.
    commands: Vec<(Cell, Child)>,
    /// The status of the command whose pipe was closed last.
    status: Cell,
}

impl Table {
    #[inline]
    pub fn standard(&mut self, fid: Cell) -> &mut Stream {
        &mut self.standard[fid as usize]
    }

    #[inline]
    pub fn stream(&mut self, fid: Cell) -> Io<&mut Stream> {
        if let 0..=STDERR = fid {
            return Ok(self.standard(fid));
        }
        let Some(Some(Entry::File(stream))) = self.entry(fid) else { return Err(EBADF) };
        Ok(stream)
    }

    pub fn is_stream(&mut self, fid: Cell) -> bool {
        self.stream(fid).is_ok()
    }

    /// No file that the program has opened has a higher id.
    pub fn highest_fid(&self) -> Cell {
        STDERR + self.entries[0].len() as Cell
    }

    /// Opens a file in a mode of `(open)`, whose lowest bit, `bin`, means nothing here.
    pub fn open(&mut self, path: &Path, mode: Cell) -> Io<Cell> {
        let (method @ (0 | 2 | 4), create) = (mode & !(1 | 8), mode & 8 != 0) else { return Err(EINVAL) };
        self.has_room()?;
        let mut options = OpenOptions::new();
        options.read(method != 4).write(method != 0 || create).create(create).truncate(create);
        let file = options.open(path).map_err(number)?;
        let mut stream = Box::<Stream>::default();
        stream.writable = method != 0;
        if stream.writable && self.standard[0].device.is_inherited() {
            stream.pending.guard = system::Guard::of(&file);
        }
        stream.device = Device::File(file);
        Ok(self.add(0, Entry::File(stream)))
    }

    pub fn open_pipe(&mut self, command: &[u8], method: Cell) -> Io<Cell> {
        let (method @ (0 | 4), false) = (method & !1, command.contains(&0)) else { return Err(EINVAL) };
        self.has_room()?;
        let mut shell = system::shell(command);
        let shell = if method == 0 { shell.stdout(Stdio::piped()) } else { shell.stdin(Stdio::piped()) };
        let mut child = shell.spawn().map_err(number)?;
        let mut stream = Box::<Stream>::default();
        stream.writable = method != 0;
        stream.device = Device::File(system::take_pipe(&mut child).ok_or(EINVAL)?);
        let fid = self.add(0, Entry::File(stream));
        self.commands.push((fid, child));
        Ok(fid)
    }

    /// Gives the status of the command.
    pub fn close_pipe(&mut self, fid: Cell) -> Io<Cell> {
        self.commands.iter().find(|&&(own, _)| own == fid).ok_or(EBADF)?;
        self.flush_all(false).and(self.close(fid)).map(|()| self.status)
    }

    pub fn lend(&mut self, bytes: Arc<[u8]>) -> Cell {
        let mut stream = Box::<Stream>::default();
        stream.device = Device::Lent(Cursor::new(bytes));
        self.add(1, Entry::File(stream))
    }

    pub fn open_directory(&mut self, path: &Path) -> Io<Cell> {
        self.has_room()?;
        let names =
            fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
        let mut names: Vec<_> = names.map_err(number)?;
        names.extend([".", ".."].map(OsString::from));
        names.sort_unstable_by(|a, b| b.cmp(a));
        Ok(self.add(0, Entry::Directory(names)))
    }

    pub fn next_name(&mut self, fid: Cell) -> Io<Option<OsString>> {
        let Some(Some(Entry::Directory(names))) = self.entry(fid) else { return Err(EBADF) };
        Ok(names.pop())
    }

    /// Frees a file id, and closes its file. If that is a pipe, it waits for the command.
    pub fn remove(&mut self, fid: Cell) -> Io<()> {
        let Entry::File(stream) = self.entry(fid).and_then(Option::take).ok_or(EBADF)? else { return Ok(()) };
        let closed = if let Device::File(file) = stream.device { system::close(file) } else { Ok(()) };
        if let Some(index) = self.commands.iter().position(|&(own, _)| own == fid) {
            self.status = system::status(self.commands.swap_remove(index).1.wait().map_err(number)?);
        }
        closed
    }

    fn entry(&mut self, fid: Cell) -> Option<&mut Option<Entry>> {
        let list = usize::from(fid >= FIRST_LENT_FID);
        self.entries[list].get_mut(usize::try_from(fid.checked_sub(FIRST_FIDS[list])?).ok()?)
    }

    fn has_room(&self) -> Io<()> {
        if self.entries[0].iter().flatten().count() < MAX_FILES { Ok(()) } else { Err(EMFILE) }
    }

    fn add(&mut self, list: usize, entry: Entry) -> Cell {
        let entries = &mut self.entries[list];
        let index = entries.iter().position(Option::is_none).unwrap_or(entries.len());
        entries.resize_with(entries.len().max(index + 1), || None);
        entries[index] = Some(entry);
        FIRST_FIDS[list] + index as Cell
    }
}
