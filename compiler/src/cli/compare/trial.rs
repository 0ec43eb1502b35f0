//! Runs a built program as a process of its own, and sums up what it did.

use std::ffi::OsString;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

/// How much of an output is kept, to say where it differs. The rest is only hashed.
const KEPT_BYTES: usize = 1 << 16;

/// What every run is given.
pub struct Setting {
    /// Where the builds are.
    pub folder: TempDir,
    pub input: Vec<u8>,
    pub arguments: Vec<OsString>,
    pub timeout: Duration,
    pub fuel: Option<u64>,
    pub sandbox: bool,
}

/// An output of any length.
#[derive(Clone, PartialEq)]
struct Digest {
    start: Vec<u8>,
    hash: u64,
}

impl Digest {
    fn of(mut pipe: impl Read) -> Digest {
        let (mut start, mut hasher, mut block) = (Vec::new(), DefaultHasher::new(), Vec::new());
        // Whole blocks, so that the hash does not depend on how the writes were cut.
        while (&mut pipe).take(KEPT_BYTES as u64).read_to_end(&mut block).is_ok_and(|len| len > 0) {
            hasher.write(&block);
            if start.is_empty() {
                start.clone_from(&block);
            }
            block.clear();
        }
        Digest { start, hash: hasher.finish() }
    }
}

/// All that a run shows.
#[derive(Clone, PartialEq)]
pub struct Behaviour {
    output: Digest,
    errors: Digest,
    status: i32,
}

impl Behaviour {
    /// The first way in which this differs from what was expected.
    pub fn difference(&self, expected: &Behaviour) -> Option<String> {
        let streams = [("output", &self.output, &expected.output), ("error", &self.errors, &expected.errors)];
        let Some((name, own, other)) = streams.into_iter().find(|(_, own, other)| own != other) else {
            let differs = self.status != expected.status;
            return differs.then(|| format!("its exit status is {}, not {}", self.status, expected.status));
        };
        let same = own.start.iter().zip(&other.start).take_while(|(a, b)| a == b);
        let line = 1 + same.filter(|(byte, _)| **byte == b'\n').count();
        let onwards = if own.start == other.start { " or later" } else { "" };
        Some(format!("its standard {name} differs at line {line}{onwards}"))
    }

    /// The message of an uncaught throw, or of another failure that ended the run.
    fn failure(&self) -> Option<String> {
        let errors = String::from_utf8_lossy(&self.errors.start);
        let message = errors.lines().rev().find_map(|line| line.strip_prefix("error: "));
        message.filter(|_| self.status == 1).map(String::from)
    }
}

impl Setting {
    /// The command that runs an image, but for the program's arguments.
    pub fn image_command(&self, image: &Path) -> io::Result<Vec<OsString>> {
        let mut command = vec![std::env::current_exe()?.into(), "run".into(), image.into()];
        command.extend(self.fuel.map(|fuel| format!("--fuel={fuel}").into()));
        command.extend(self.sandbox.then(|| "--sandbox".into()));
        command.push("--".into());
        Ok(command)
    }

    /// What a command did and how long it took, or why that says nothing about its design.
    pub fn run(&self, command: &[OsString]) -> Result<(Behaviour, Duration), String> {
        let start = Instant::now();
        let mut child = Command::new(&command[0])
            .args(&command[1..])
            .args(&self.arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .map_err(|error| format!("cannot be started: {error}"))?;
        let digests = self.converse(&mut child);
        let status = child.wait().map_err(|error| format!("was lost: {error}"))?;
        let time = start.elapsed();

        let [output, errors] =
            digests.ok_or_else(|| format!("did not end within {} s", self.timeout.as_secs()))?;
        let behaviour =
            Behaviour { output, errors, status: status.code().ok_or(format!("ended with {status}"))? };
        behaviour.failure().map_or(Ok((behaviour, time)), |message| Err(format!("faults: {message}")))
    }

    /// Feeds a child and reads it until its outputs end. If that takes too long, kills it.
    fn converse(&self, child: &mut Child) -> Option<[Digest; 2]> {
        let (mut input, output, errors) = (child.stdin.take()?, child.stdout.take()?, child.stderr.take()?);
        let (sender, receiver) = mpsc::channel();
        // It is not joined, since a program that the child has started may hold the pipes open.
        thread::spawn(move || {
            let errors = thread::spawn(|| Digest::of(errors));
            let output = Digest::of(output);
            sender.send(errors.join().ok().map(|errors| [output, errors]))
        });
        thread::scope(|scope| {
            // A program need not read all of its input.
            scope.spawn(move || input.write_all(&self.input));
            let digests = receiver.recv_timeout(self.timeout).ok().flatten();
            if digests.is_none() {
                let _ = child.kill();
            }
            digests
        })
    }
}
