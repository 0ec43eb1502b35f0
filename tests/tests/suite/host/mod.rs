//! The two hosts: the one in Rust, under `ttc run` and `ttc-run`, and the one in C, in native executables.

mod floats;
mod names;
mod random_files;
mod streams;
mod terminals;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;
use ttc_tests::process::{self, End, Outcome};
use ttc_tests::workspace;

/// A scratch folder.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| fs::write(folder.path(name), text).unwrap());
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A shell command, which may name `$TTC` and `$TTC_RUN`.
    fn shell(&self, line: &str) -> Command {
        static RUNNER: std::sync::LazyLock<PathBuf> =
            std::sync::LazyLock::new(|| workspace::binary("ttc-run"));
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(&self.0).env_remove("CC");
        command.env("TTC", workspace::ttc().get_program()).env("TTC_RUN", &*RUNNER).env("NO_COLOR", "1");
        command
    }

    fn run(&self, line: &str) -> Outcome {
        process::run(&mut self.shell(line), b"")
    }

    #[track_caller]
    fn output(&self, line: &str) -> String {
        self.run(line).succeeded().unwrap_or_else(|report| panic!("{report}")).text()
    }

    /// A folder in which each of [`WAYS`] runs this source.
    fn built(source: &str) -> Folder {
        let folder = Folder::with(&[("prog.st", source)]);
        folder.output("$TTC build --thread=token prog.st && $TTC build --thread=subroutine prog.st");
        folder
    }
}

const WAYS: [&str; 3] = ["$TTC run prog.st --", "$TTC_RUN prog.sti", "./prog"];

#[track_caller]
fn assert_ends(outcome: Outcome, end: End, output: &str, errors: &str) {
    assert_eq!((outcome.end, &*outcome.text(), &*outcome.stderr), (end, output, errors), "{outcome}");
}

/// Numbers that depend only on a seed (SplitMix64).
struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    fn below(&mut self, limit: usize) -> usize {
        (self.next() % limit as u64) as usize
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}
