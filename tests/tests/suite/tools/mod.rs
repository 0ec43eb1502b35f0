//! The prompt, the checker, the disassembler, the tracer, the debugger and the profiler, as a user runs them.

mod check;
mod debug;
mod dis;
mod profile;
mod repl;
mod trace;

use std::fs;
use std::process::Command;

use tempfile::TempDir;
use ttc_tests::process::{End, Outcome, run};
use ttc_tests::terminal::Terminal;
use ttc_tests::workspace::ttc;

/// A folder with a program in it, called `prog.st`.
struct Folder(TempDir);

impl Folder {
    fn with(source: &str) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        folder.write("prog.st", source);
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> Option<Vec<u8>> {
        fs::read(self.0.path().join(name)).ok()
    }

    /// `ttc` with arguments that have spaces between them. It keeps its history here.
    fn command(&self, arguments: &str) -> Command {
        let mut command = ttc();
        command
            .current_dir(self.0.path())
            .env("XDG_STATE_HOME", self.0.path())
            .args(arguments.split_whitespace());
        command
    }

    /// Runs `ttc`, which must end with this status.
    #[track_caller]
    fn run(&self, arguments: &str, input: &str, status: i32) -> Outcome {
        let outcome = run(&mut self.command(arguments), input.as_bytes());
        assert_eq!(outcome.end, End::Status(status), "{outcome}");
        outcome
    }

    fn on_terminal(&self, arguments: &str) -> Terminal {
        Terminal::start(self.command(arguments)).unwrap()
    }
}

/// The lines of a text, with single spaces between their words.
fn lines(text: &str) -> Vec<String> {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// Checks that a text has these parts in this order, whatever the spacing within a line.
#[track_caller]
fn has_in_order(text: &str, parts: &[&str]) {
    let squeezed = lines(text).join("\n") + "\n";
    parts.iter().fold(squeezed.as_str(), |rest, part| match rest.split_once(part) {
        Some((_, after)) => after,
        None => panic!("expected {part:?} next in:\n{text}"),
    });
}
