//! Runs a process under caps on time, memory and output, so that a runaway program fails its own test
//! and no other.

use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

/// How much of an output a failure message repeats.
const EXCERPT_BYTES: usize = 4000;

/// What a process may use.
#[derive(Clone, Copy, Debug)]
pub struct Caps {
    /// Time from its start.
    pub time: Duration,
    /// Bytes of address space. A machine reserves over a gibibyte that it does not touch.
    pub memory: u64,
    /// Bytes on each of standard output and standard error.
    pub output: usize,
    /// Bytes in any file that it writes.
    pub file: u64,
}

impl Default for Caps {
    fn default() -> Caps {
        Caps { time: Duration::from_secs(30), memory: 8 << 30, output: 1 << 20, file: 256 << 20 }
    }
}

/// How a process ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// It exited with this status.
    Status(i32),
    /// This signal ended it.
    Signal(i32),
    /// It was killed for taking too long.
    OutOfTime,
    /// It was killed for writing too much.
    OutOfOutput,
}

/// What a process did.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The command line.
    pub command: String,
    /// How it ended.
    pub end: End,
    /// Its standard output.
    pub stdout: Vec<u8>,
    /// Its standard error.
    pub stderr: String,
    /// The time from its start to its end.
    pub elapsed: Duration,
    /// The processor time that it used, in user and kernel mode.
    pub processor: Duration,
    /// The most memory that it had resident, in bytes.
    pub resident: u64,
}

impl Outcome {
    /// Standard output as text.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    /// The outcome itself if the exit status was 0, and otherwise its description.
    pub fn succeeded(self) -> Result<Outcome, String> {
        if self.end == End::Status(0) { Ok(self) } else { Err(self.to_string()) }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` ended with {:?}", self.command, self.end)?;
        for (name, bytes) in [("output", &self.stdout[..]), ("error", self.stderr.as_bytes())] {
            if !bytes.is_empty() {
                let excerpt = String::from_utf8_lossy(&bytes[..bytes.len().min(EXCERPT_BYTES)]);
                write!(f, "\n--- standard {name}\n{}", excerpt.trim_end())?;
            }
        }
        Ok(())
    }
}

/// Runs a command under the default caps, with `input` as its standard input.
///
/// # Panics
/// If the command cannot be started.
pub fn run(command: &mut Command, input: &[u8]) -> Outcome {
    Caps::default().run(command, input).unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"))
}

impl Caps {
    /// Runs a command under these caps, with `input` as its standard input.
    pub fn run(self, command: &mut Command, input: &[u8]) -> io::Result<Outcome> {
        command.stdin(source(input)?).stdout(Stdio::piped()).stderr(Stdio::piped());
        // SAFETY: the closure only makes system calls, which is allowed between `fork` and `exec`.
        unsafe { command.pre_exec(move || self.limit_this_process()) };
        let start = Instant::now();
        let mut child = command.spawn()?;
        let mut outputs = [Vec::new(), Vec::new()];
        let stopped = self.collect(&mut child, &mut outputs, start + self.time)?;
        let (end, usage) = reap(&mut child, stopped, start + self.time)?;
        let elapsed = start.elapsed();

        let words = [command.get_program()].into_iter().chain(command.get_args());
        let duration = |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
        let [stdout, stderr] = outputs;
        Ok(Outcome {
            command: words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" "),
            end,
            stdout,
            stderr: String::from_utf8_lossy(&stderr).into_owned(),
            elapsed,
            processor: duration(usage.ru_utime) + duration(usage.ru_stime),
            resident: usage.ru_maxrss as u64 * 1024,
        })
    }

    /// The limit on processor time ends a process that has outlived its test. Signals act as they do by default, even if
    /// the tests run in the background or under `nohup`.
    pub(crate) fn limit_this_process(self) -> io::Result<()> {
        for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGTSTP] {
            // SAFETY: this installs no handler.
            unsafe { libc::signal(signal, libc::SIG_DFL) };
        }
        let limits = [
            (libc::RLIMIT_AS, self.memory),
            (libc::RLIMIT_FSIZE, self.file),
            (libc::RLIMIT_CPU, 2 * self.time.as_secs() + 1),
            (libc::RLIMIT_CORE, 0),
        ];
        for (resource, cap) in limits {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            // SAFETY: both calls get a valid pointer, and keep nothing.
            let failed = unsafe {
                libc::getrlimit(resource, &mut limit);
                limit.rlim_cur = limit.rlim_cur.min(cap);
                libc::setrlimit(resource, &limit) != 0
            };
            if failed {
                return Err(io::Error::last_os_error());
            }
        }
        Ok(())
    }

    /// Reads both outputs to their ends, or until a cap is passed.
    fn collect(
        self,
        child: &mut Child,
        outputs: &mut [Vec<u8>; 2],
        deadline: Instant,
    ) -> io::Result<Option<End>> {
        let pipes = [child.stdout.take().map(OwnedFd::from), child.stderr.take().map(OwnedFd::from)];
        let mut pipes = pipes.map(|pipe| pipe.map(File::from));
        let mut buffer = vec![0; 1 << 16];
        while pipes.iter().any(Option::is_some) {
            let Some(left) = deadline.checked_duration_since(Instant::now()) else {
                return Ok(Some(End::OutOfTime));
            };
            let descriptors = pipes.each_ref().map(|pipe| pipe.as_ref().map_or(-1, File::as_raw_fd));
            let mut polls = descriptors.map(|fd| libc::pollfd { fd, events: libc::POLLIN, revents: 0 });
            // SAFETY: the pointer and the count are those of `polls`. On failure no event is set.
            unsafe { libc::poll(polls.as_mut_ptr(), 2, left.as_millis().clamp(1, 1000) as i32) };
            for ((pipe, output), poll) in pipes.iter_mut().zip(&mut *outputs).zip(polls) {
                let Some(file) = pipe.as_mut().filter(|_| poll.revents != 0) else { continue };
                match file.read(&mut buffer)? {
                    0 => *pipe = None,
                    len if output.len() + len > self.output => return Ok(Some(End::OutOfOutput)),
                    len => output.extend_from_slice(&buffer[..len]),
                }
            }
        }
        Ok(None)
    }
}

/// Input comes from a file, so that a process that does not read it cannot block the test.
fn source(input: &[u8]) -> io::Result<Stdio> {
    if input.is_empty() {
        return Ok(Stdio::null());
    }
    let mut file = tempfile::tempfile()?;
    file.write_all(input)?;
    file.rewind()?;
    Ok(file.into())
}

/// Waits for a child, killing it first if it has been `stopped` or passes the deadline.
fn reap(child: &mut Child, mut stopped: Option<End>, deadline: Instant) -> io::Result<(End, libc::rusage)> {
    loop {
        stopped = stopped.or((Instant::now() > deadline).then_some(End::OutOfTime));
        if stopped.is_some() {
            child.kill()?;
        }
        let mut status = 0;
        // SAFETY: `rusage` holds only numbers, for which zero is a value.
        let mut usage = unsafe { std::mem::zeroed() };
        // SAFETY: the pointers are valid, and nothing else waits for this child.
        match unsafe { libc::wait4(child.id() as i32, &mut status, libc::WNOHANG, &mut usage) } {
            0 => std::thread::sleep(Duration::from_micros(20)),
            -1 => return Err(io::Error::last_os_error()),
            _ => {
                let status = ExitStatus::from_raw(status);
                let end = status.code().map_or(End::Signal(status.signal().unwrap_or(0)), End::Status);
                return Ok((stopped.unwrap_or(end), usage));
            }
        }
    }
}
