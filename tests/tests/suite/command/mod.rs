//! The `ttc` command as a user meets it.

mod building;
mod early;
mod files;
mod flags;
mod forgetting;
mod habits;
mod limits;
mod loading;
mod messages;
mod scripts;
mod syntax;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;
use ttc_tests::process::{self, End, Outcome};
use ttc_tests::workspace;

/// The back ends that every behaviour of the command is checked on.
const THREADS: [&str; 5] =
    ["--thread=ir", "--thread=subroutine", "--thread=direct", "--thread=indirect", "--thread=token"];

/// A scratch folder to run ttc in.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = workspace::ttc();
        command.args(arguments).current_dir(&self.0);
        command
    }

    fn ttc(&self, arguments: &[&str]) -> Outcome {
        process::run(&mut self.command(arguments), b"")
    }
}

/// Runs a text as the file `a.st`.
fn run(source: &str) -> Outcome {
    Folder::with(&[("a.st", source)]).ttc(&["run", "a.st"])
}

#[track_caller]
fn assert_prints(outcome: Outcome, text: &str) {
    assert_eq!((outcome.end, outcome.text().as_str()), (End::Status(0), text), "{outcome}");
}

/// The status is 1, and the message has each of the parts, in order.
#[track_caller]
fn assert_fails(outcome: Outcome, parts: &[&str]) {
    assert_eq!(outcome.end, End::Status(1), "{outcome}");
    let mut rest = outcome.stderr.as_str();
    for part in parts {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("no {part:?} in its place: {outcome}")).1;
    }
}
