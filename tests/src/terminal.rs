//! Runs a process on a pseudo-terminal, and talks to it as a person would.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command};
use std::ptr;
use std::time::{Duration, Instant};

use crate::process::{Caps, End};

/// A process whose three standard streams are its controlling terminal. It is killed when this is dropped.
pub struct Terminal {
    child: Child,
    master: File,
    /// All that it has written, and how much of that [`Terminal::expect`] has passed.
    screen: Vec<u8>,
    seen: usize,
    caps: Caps,
    deadline: Instant,
}

/// The two ends of a new terminal.
fn open() -> io::Result<(File, File)> {
    let (mut master, mut slave) = (0, 0);
    let size = libc::winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the pointers are valid or null, and the two descriptors are new, so nothing else owns them.
    let (master, slave) = unsafe {
        if libc::openpty(&mut master, &mut slave, ptr::null_mut(), ptr::null(), &size) != 0 {
            return Err(io::Error::last_os_error());
        }
        (File::from_raw_fd(master), File::from_raw_fd(slave))
    };
    // Unlike the originals, copies are closed in the processes that other tests start.
    Ok((master.try_clone()?, slave.try_clone()?))
}

impl Terminal {
    /// Starts a command under the default caps.
    pub fn start(mut command: Command) -> io::Result<Terminal> {
        let (caps, (master, slave)) = (Caps::default(), open()?);
        command.env("TERM", "xterm").stdin(slave.try_clone()?).stdout(slave.try_clone()?).stderr(slave);
        // SAFETY: the closure only makes system calls, which is allowed between `fork` and `exec`.
        unsafe {
            command.pre_exec(move || {
                if libc::setsid() < 0 || libc::ioctl(0, libc::TIOCSCTTY, 0) < 0 {
                    return Err(io::Error::last_os_error());
                }
                caps.limit_this_process()
            })
        };
        let (child, deadline) = (command.spawn()?, Instant::now() + caps.time);
        Ok(Terminal { child, master, screen: Vec::new(), seen: 0, caps, deadline })
    }

    /// Presses keys.
    pub fn press(&mut self, keys: &str) -> &mut Terminal {
        self.master.write_all(keys.as_bytes()).expect("the terminal takes keys");
        self
    }

    /// Waits for a text to appear after the last that was expected.
    ///
    /// # Panics
    /// If it has not by the time that a cap is passed.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> &mut Terminal {
        loop {
            let unseen = &self.screen[self.seen..];
            if let Some(start) = unseen.windows(text.len()).position(|part| part == text.as_bytes()) {
                self.seen += start + text.len();
                return self;
            }
            let is_capped = Instant::now() > self.deadline || self.screen.len() > self.caps.output;
            assert!(!is_capped && self.listen(), "expected {text:?} after:\n{}", self.transcript());
        }
    }

    /// Waits until the terminal gives single keys without echo, or until it gives lines.
    ///
    /// # Panics
    /// If it does not in time.
    #[track_caller]
    pub fn expect_key_mode(&mut self, on: bool) -> &mut Terminal {
        loop {
            // SAFETY: zeros are a valid `termios`, and `tcgetattr` writes only to it.
            let mode = unsafe {
                let mut mode: libc::termios = std::mem::zeroed();
                assert_eq!(libc::tcgetattr(self.master.as_raw_fd(), &mut mode), 0);
                mode
            };
            let flags = libc::ICANON | libc::ECHO;
            if mode.c_lflag & flags == if on { 0 } else { flags } {
                return self;
            }
            assert!(Instant::now() < self.deadline, "key mode is not {on} after:\n{}", self.transcript());
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    /// Sends the process a signal.
    pub fn signal(&mut self, signal: i32) -> &mut Terminal {
        // SAFETY: this takes no pointers.
        assert_eq!(unsafe { libc::kill(self.child.id() as i32, signal) }, 0);
        self
    }

    /// Waits for the process to end, and gives its exit status.
    ///
    /// # Panics
    /// If it does not end in time, or a signal ends it.
    #[track_caller]
    pub fn status(&mut self) -> i32 {
        match self.end() {
            End::Status(status) => status,
            end => panic!("{end:?} after:\n{}", self.transcript()),
        }
    }

    /// Waits for the process to end, and tells how it did.
    ///
    /// # Panics
    /// If it does not end in time.
    #[track_caller]
    pub fn end(&mut self) -> End {
        loop {
            if let Some(status) = self.child.try_wait().expect("the child can be waited for") {
                return status.code().map_or(End::Signal(status.signal().unwrap_or(0)), End::Status);
            }
            assert!(Instant::now() < self.deadline, "still running after:\n{}", self.transcript());
            if self.screen.len() > self.caps.output || !self.listen() {
                std::thread::sleep(Duration::from_millis(1));
            }
        }
    }

    /// Takes in what comes within a moment, and tells whether more can.
    fn listen(&mut self) -> bool {
        let mut poll = libc::pollfd { fd: self.master.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        // SAFETY: the pointer is to one `pollfd`, as the count says.
        if unsafe { libc::poll(&mut poll, 1, 20) } <= 0 {
            return true;
        }
        let mut buffer = [0; 4096];
        let len = self.master.read(&mut buffer).unwrap_or(0);
        self.screen.extend(&buffer[..len]);
        len > 0
    }

    /// The end of what the process has written.
    pub fn transcript(&self) -> String {
        String::from_utf8_lossy(&self.screen[self.screen.len().saturating_sub(4000)..]).replace('\x1b', "^[")
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
