//! The file from which Linux's `perf` learns the names of code that a process has made.

use std::fs::{self, File};
use std::io::{self, Write};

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
        let _ = self
            .0
            .write_all(format!("{start:x} {size:x} {}\n", name.replace(char::is_control, " ")).as_bytes());
    }
}
