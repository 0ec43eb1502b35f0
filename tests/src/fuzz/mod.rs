//! What the fuzzers do with one input. Each function panics on a finding. `fuzz/` drives them under
//! AddressSanitizer, and the tests drive them from a seed.

mod differential;
mod image;
mod source;

use std::io::{self, Write};
use std::rc::Rc;

pub use differential::differential;
pub use image::image;
pub use source::source;
use ttc_compiler::{Level, Threading, mixed, native, threaded};
use ttc_lang::engine::Engine;

const LEVELS: [Level; 3] = [Level::Speed, Level::None, Level::Size];

/// Each threading, the JIT, and their mix.
const ENGINES: usize = Threading::ALL.len() + 2;

fn engine(nth: usize, level: Level) -> Rc<dyn Engine> {
    match nth.checked_sub(Threading::ALL.len()) {
        None => threaded::engine(Threading::ALL[nth], level).into(),
        Some(0) => native::engine(level).expect("this processor has a JIT").into(),
        Some(_) => mixed::engine(level).into(),
    }
}

/// Output that is thrown away, and that fails after a mebibyte.
#[derive(Default)]
struct Sink(usize);

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        if self.0 > 1 << 20 { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
