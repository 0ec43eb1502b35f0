//! The file from which Linux's `perf` learns the names of code that a process has made.

use std::fs::{self, File};
use std::io::{self, Seek, Write};

pub struct PerfMap(File);

impl PerfMap {
    /// Makes the map of this process. `perf` looks in `/tmp`, whatever the environment says.
    pub fn create() -> io::Result<PerfMap> {
        let path = format!("/tmp/perf-{}.map", std::process::id());
        // An earlier process may have had this number. A new file is never a link that someone else has laid.
        let _ = fs::remove_file(&path);
        File::create_new(path).map(PerfMap)
    }

    /// Names a function. A full disk is no reason to stop the program.
    pub fn add(&mut self, start: usize, size: usize, name: &str) {
        let line = format!("{start:x} {size:x} {}\n", name.replace(char::is_control, " "));
        // Under `perf record`, Cranelift appends a line without a name for each function. Those are cut off.
        let written = self.0.write_all(line.as_bytes()).and_then(|()| self.0.stream_position());
        let _ = written.and_then(|end| self.0.set_len(end));
    }
}
