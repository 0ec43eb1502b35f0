//! Signals. One that ends the process first restores the terminal and writes out what is pending, and a timer shows
//! a partial line on a terminal.
//!
//! A handler can interrupt the host anywhere, so it touches only the atomics here, and gives the address of pending
//! bytes to nobody but the system.

use core::ffi::c_int;
use core::mem::zeroed;
use core::ptr::null_mut;
use core::sync::atomic::Ordering::{Relaxed, SeqCst};
use core::sync::atomic::{AtomicBool, AtomicI32, AtomicPtr, AtomicUsize, compiler_fence};
use std::fs::File;
use std::os::fd::AsRawFd;

use libc::{SIGCONT, SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGTSTP, SIGVTALRM};

use super::terminal;

/// The processor time after which a partial line is shown.
const TICK_MICROSECONDS: i32 = 20_000;
/// How long a handler waits for a pipe or a terminal to take more.
const PATIENCE_MILLISECONDS: i32 = 250;
/// A pipe that is ready takes this much without waiting.
const PIPE_BYTES: usize = 4096;

/// The bytes that are pending for one descriptor, of which handlers have written the first `sent`.
struct Slot {
    start: AtomicPtr<u8>,
    len: AtomicUsize,
    sent: AtomicUsize,
}

/// By descriptor, with room for the program's files and as many that the process inherited.
static SLOTS: [Slot; 2048] = [const {
    Slot { start: AtomicPtr::new(null_mut()), len: AtomicUsize::new(0), sent: AtomicUsize::new(0) }
}; _];
/// The thread that runs the program. Handlers act only on it, so they never run beside the host.
static THREAD: AtomicUsize = AtomicUsize::new(0);
/// While the host writes pending bytes itself, a signal that would end the process is only noted.
static HELD: AtomicBool = AtomicBool::new(false);
static WAITING: AtomicI32 = AtomicI32::new(0);

/// Tells the handlers where a descriptor's pending bytes are.
pub struct Guard(&'static Slot);

impl Guard {
    pub fn of(file: &File) -> Option<Guard> {
        SLOTS.get(file.as_raw_fd() as usize).map(Guard)
    }

    pub fn set_start(&self, start: *const u8) {
        self.0.start.store(start.cast_mut(), Relaxed);
    }

    #[inline]
    pub fn set_len(&self, len: usize) {
        compiler_fence(SeqCst);
        self.0.len.store(len, Relaxed);
    }

    pub fn hold(&self) -> usize {
        HELD.store(true, SeqCst);
        self.0.len.store(0, SeqCst);
        self.0.sent.swap(0, SeqCst)
    }

    pub fn signal_waits(&self) -> bool {
        WAITING.load(SeqCst) != 0
    }

    pub fn release(&self) {
        release();
    }
}

fn release() {
    HELD.store(false, SeqCst);
    if let signal @ 1.. = WAITING.load(SeqCst) {
        // SAFETY: this takes no pointers.
        unsafe { libc::raise(signal) };
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.hold();
        self.release();
    }
}

/// Sets the handlers up for a program that runs on this thread, and gives the guard of standard output.
pub fn guard_output(on_terminal: bool) -> Option<Guard> {
    // SAFETY: this takes no pointers.
    THREAD.store(unsafe { libc::pthread_self() } as usize, SeqCst);
    [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE].into_iter().for_each(catch);
    if on_terminal {
        catch(SIGVTALRM);
        let tick = libc::timeval { tv_sec: 0, tv_usec: TICK_MICROSECONDS as _ };
        // SAFETY: this only reads the `itimerval`.
        unsafe {
            libc::setitimer(
                libc::ITIMER_VIRTUAL,
                &libc::itimerval { it_interval: tick, it_value: tick },
                null_mut(),
            )
        };
    }
    Some(Guard(&SLOTS[1]))
}

/// Enters or leaves key mode. Ctrl-Z leaves it too, until the program goes on.
pub fn set_key_mode(on: bool) {
    terminal::set_key_mode(on, || [SIGTSTP, SIGCONT].into_iter().for_each(catch));
}

/// Handles a signal, unless it is ignored or has a handler. SIGPIPE always gets one: ignoring it, as Rust programs do,
/// would be passed on to shell commands.
fn catch(signal: c_int) {
    // SAFETY: zeros are a valid `sigaction`, and the handler calls only functions that a handler may.
    unsafe {
        let (mut action, mut old): (libc::sigaction, libc::sigaction) = (zeroed(), zeroed());
        action.sa_sigaction = handle as *const () as usize;
        match signal {
            SIGTSTP | SIGCONT | SIGVTALRM => action.sa_flags = libc::SA_RESTART | libc::SA_NODEFER,
            _ => _ = libc::sigfillset(&mut action.sa_mask),
        }
        libc::sigaction(signal, &action, &mut old);
        if old.sa_sigaction != libc::SIG_DFL && !matches!(signal, SIGPIPE | SIGVTALRM) {
            libc::sigaction(signal, &old, null_mut());
        }
    }
}

extern "C" fn handle(signal: c_int) {
    // SAFETY: a handler may make each of these calls, and the program's thread lasts as long as the process.
    unsafe {
        let (thread, saved_errno) = (THREAD.load(SeqCst), *__errno_location());
        let act_by_default = || {
            terminal::suspend();
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        };
        match signal {
            SIGPIPE => {}
            _ if thread != libc::pthread_self() as usize => _ = libc::pthread_kill(thread as _, signal),
            SIGCONT => terminal::resume(),
            SIGTSTP => {
                act_by_default();
                catch(signal);
                terminal::resume();
            }
            SIGVTALRM if HELD.swap(true, SeqCst) => {}
            SIGVTALRM => {
                write_out(1);
                release();
            }
            _ if HELD.load(SeqCst) => WAITING.store(signal, SeqCst),
            _ => {
                (1..SLOTS.len()).rev().for_each(write_out);
                act_by_default();
            }
        }
        *__errno_location() = saved_errno;
    }
}

/// Writes what is pending for a descriptor, but gives up on one that does not take it.
fn write_out(descriptor: usize) {
    let (Slot { start, len, sent }, fd) = (&SLOTS[descriptor], descriptor as c_int);
    while let left @ 1.. = len.load(SeqCst).saturating_sub(sent.load(SeqCst))
        && terminal::poll(fd, libc::POLLOUT, PATIENCE_MILLISECONDS)
    {
        let next = start.load(SeqCst).wrapping_add(sent.load(SeqCst));
        // SAFETY: the bytes stay where they are until their guard sets the length to 0.
        let count @ 1.. = (unsafe { libc::write(fd, next.cast(), left.min(PIPE_BYTES)) }) else { return };
        sent.fetch_add(count as usize, SeqCst);
    }
}

unsafe extern "C" {
    /// The address of this thread's `errno`.
    #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__error")]
    #[cfg_attr(
        any(target_os = "android", target_os = "netbsd", target_os = "openbsd"),
        link_name = "__errno"
    )]
    #[cfg_attr(any(target_os = "solaris", target_os = "illumos"), link_name = "___errno")]
    fn __errno_location() -> *mut c_int;
}
