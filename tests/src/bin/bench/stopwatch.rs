//! Times commands against each other.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use clap::ValueEnum;
use tempfile::TempDir;
use ttc_tests::process::{Caps, Outcome};
use ttc_tests::{gforth, workspace};

use crate::Result;

const CAPS: Caps =
    Caps { time: Duration::from_secs(300), memory: 8 << 30, output: 64 << 20, file: 256 << 20 };

/// Which time of a process counts.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Clock {
    Wall,
    Processor,
}

/// What a command cost in its best run.
#[derive(Clone, Copy)]
pub struct Cost {
    pub milliseconds: f64,
    pub megabytes: f64,
}

/// Runs commands in a scratch folder.
pub struct Stopwatch {
    pub runs: u32,
    clock: Clock,
    folder: TempDir,
}

impl Stopwatch {
    pub fn new(runs: u32, clock: Clock) -> Result<Stopwatch> {
        Ok(Stopwatch { runs, clock, folder: tempfile::tempdir()? })
    }

    /// A path in the scratch folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file in the scratch folder.
    pub fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        fs::write(self.path(name), text)?;
        Ok(self.path(name))
    }

    /// Runs a command that must succeed.
    pub fn run(&self, command: &mut Command) -> Result<Outcome> {
        let outcome = CAPS.run(command.current_dir(&self.folder), b"");
        Ok(outcome.map_err(|error| format!("cannot run {command:?}: {error}"))?.succeeded()?)
    }

    /// The cost of each command, which must print `expected`. They take turns, so that a slow spell of
    /// the machine falls on all alike.
    pub fn race(&self, commands: &mut [Command], expected: &[u8], runs: u32) -> Result<Vec<Cost>> {
        let mut costs = vec![Cost { milliseconds: f64::MAX, megabytes: f64::MAX }; commands.len()];
        for _ in 0..runs {
            for (command, cost) in commands.iter_mut().zip(&mut costs) {
                let outcome = self.run(command)?;
                if outcome.stdout != expected {
                    return Err(format!("wrong output: {outcome}").into());
                }
                let time = match self.clock {
                    Clock::Wall => outcome.elapsed,
                    Clock::Processor => outcome.processor,
                };
                cost.milliseconds = cost.milliseconds.min(time.as_secs_f64() * 1e3);
                cost.megabytes = cost.megabytes.min(outcome.resident as f64 / 1e6);
            }
        }
        Ok(costs)
    }
}

/// `ttc run` on a threading.
pub fn run_on(threading: &str, files: &[impl AsRef<OsStr>]) -> Command {
    let mut command = workspace::ttc();
    command.args(["run", "--thread", threading]).args(files);
    command
}

/// `ttc build` for a threading.
pub fn build_for(threading: &str, files: &[impl AsRef<OsStr>], output: &Path) -> Command {
    let mut command = workspace::ttc();
    command.args(["build", "--thread", threading]).args(files).arg("-o").arg(output);
    command
}

/// One of gforth's engines on some files.
pub fn run_gforth(engine: &str, files: &[impl AsRef<OsStr>]) -> Result<Command> {
    let mut command = gforth::engine(engine)?;
    command.args(files).args(["-e", "bye"]);
    Ok(command)
}
