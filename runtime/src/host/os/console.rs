//! The three standard streams.

use std::boxed::Box;
use std::io::{self, IsTerminal, Read, Write};
use std::vec::Vec;

use super::lines::{Lines, Reader};
use super::terminal::{self, KeyMode};
use crate::cell::Cell;
use crate::host::{STDIN, STDOUT};

/// Output is handed on once there is this much.
const BUFFER_BYTES: usize = 32 << 10;

/// Standard input, output and error.
pub struct Console {
    input: Reader<Box<dyn Read + Send>>,
    /// Without one, `pending` keeps everything.
    output: Option<Box<dyn Write + Send>>,
    pub errors: Box<dyn Write + Send>,
    pub pending: Vec<u8>,
    /// Whether input and output are the process's own.
    inherited: [bool; 2],
    by_line: bool,
    /// Whether output has left a terminal in the middle of a line.
    pub mid_line: bool,
    key_mode: Option<KeyMode>,
}

impl Console {
    pub fn detached() -> Console {
        Console {
            input: Reader::new(Box::new(io::empty())),
            output: None,
            errors: Box::new(io::sink()),
            pending: Vec::new(),
            inherited: [false; 2],
            by_line: false,
            mid_line: false,
            key_mode: None,
        }
    }

    pub fn of_process() -> Console {
        Console {
            input: Reader::new(Box::new(io::stdin())),
            output: Some(Box::new(io::stdout())),
            errors: Box::new(io::stderr()),
            pending: Vec::new(),
            inherited: [true; 2],
            by_line: io::stdout().is_terminal(),
            mid_line: false,
            key_mode: None,
        }
    }

    pub fn set_input(&mut self, input: Box<dyn Read + Send>) {
        self.input = Reader::new(input);
        self.inherited[STDIN as usize] = false;
        self.key_mode = None;
    }

    pub fn renew_input(&mut self, input: Box<dyn Read + Send>) {
        self.input = Reader::new(input);
        self.key_mode = None;
    }

    pub fn set_output(&mut self, output: Box<dyn Write + Send>) {
        self.output = Some(output);
        self.inherited[STDOUT as usize] = false;
        self.by_line = false;
    }

    /// Buffers one byte, if nothing more has to be done for it.
    #[inline]
    pub fn buffer(&mut self, byte: u8) -> bool {
        let fits = self.pending.len() < self.pending.capacity() && !(self.by_line && byte == b'\n');
        if fits {
            self.pending.push(byte);
        }
        fits
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.pending.len() + bytes.len() > BUFFER_BYTES && self.output.is_some() {
            return self.hand_on(bytes);
        }
        self.pending.try_reserve(bytes.len())?;
        self.pending.extend_from_slice(bytes);
        if self.by_line && bytes.contains(&b'\n') { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        if self.pending.is_empty() { Ok(()) } else { self.hand_on(&[]) }
    }

    /// Writes what is pending, and then `more`.
    #[inline(never)]
    fn hand_on(&mut self, more: &[u8]) -> io::Result<()> {
        let Some(output) = &mut self.output else { return Ok(()) };
        self.mid_line = self.by_line && more.last().or(self.pending.last()) != Some(&b'\n');
        let written = output.write_all(&self.pending);
        self.pending.clear();
        written.and_then(|()| output.write_all(more)).and_then(|()| output.flush())
    }

    /// Standard input, with a terminal's own echo and editing.
    pub fn lines(&mut self) -> io::Result<&mut dyn Lines> {
        self.key_mode = None;
        self.prompt()?;
        Ok(&mut self.input)
    }

    /// Standard input, with each key of a terminal as soon as it is pressed.
    pub fn keys(&mut self) -> io::Result<&mut dyn Lines> {
        if self.must_wait() && self.inherited[STDIN as usize] && self.key_mode.is_none() {
            self.key_mode = KeyMode::enter();
        }
        self.prompt()?;
        Ok(&mut self.input)
    }

    /// Whether a key can be read at once. Input that the embedder supplied is taken never to wait.
    pub fn key_ready(&mut self) -> io::Result<bool> {
        self.keys()?;
        Ok(!self.must_wait() || !self.inherited[STDIN as usize] || terminal::input_ready())
    }

    pub fn at_end(&self) -> bool {
        self.input.at_end
    }

    /// The rows and columns of the terminal behind standard input or output.
    pub fn size(&self, fid: Cell) -> Option<[Cell; 2]> {
        let inherited = *self.inherited.get(usize::try_from(fid).ok()?)?;
        inherited.then(|| terminal::size(fid as i32))?
    }

    fn must_wait(&self) -> bool {
        self.input.buffer.buffer().is_empty()
    }

    /// Shows what was written before a read that may wait. A filter with input at hand keeps its buffer.
    fn prompt(&mut self) -> io::Result<()> {
        if self.input.buffer.buffer().contains(&b'\n') { Ok(()) } else { self.flush() }
    }
}
