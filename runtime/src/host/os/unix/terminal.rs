//! The terminal on standard input: single keys, polling and its size.

use core::cell::UnsafeCell;
use core::mem::MaybeUninit;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::SeqCst;

use crate::cell::Cell;

/// How the terminal was before ttc changed it. Signal handlers read it, so it cannot be behind a lock.
struct LineMode(UnsafeCell<MaybeUninit<libc::termios>>);

// SAFETY: only the process's host writes it, while `SAVED` is false, and it is read only while that is true.
unsafe impl Sync for LineMode {}

static LINE_MODE: LineMode = LineMode(UnsafeCell::new(MaybeUninit::zeroed()));
static SAVED: AtomicBool = AtomicBool::new(false);
static KEY_MODE: AtomicBool = AtomicBool::new(false);

/// Notes the terminal's mode, so that a signal that ends the process can restore it. False if there is no terminal.
pub fn remember_mode() -> bool {
    SAVED.store(false, SeqCst);
    // SAFETY: `tcgetattr` writes one `termios`.
    SAVED.store(unsafe { libc::tcgetattr(0, LINE_MODE.0.get().cast()) } == 0, SeqCst);
    SAVED.load(SeqCst)
}

pub(super) fn set_key_mode(on: bool, before_change: impl FnOnce()) {
    if on != KEY_MODE.load(SeqCst) && (!on || remember_mode()) {
        before_change();
        KEY_MODE.store(on, SeqCst);
        set_mode(on);
        SAVED.store(on, SeqCst);
    }
}

fn set_mode(keys: bool) {
    // SAFETY: zeros are a valid `termios`, and so is what `tcgetattr` wrote.
    let mut mode = unsafe { (*LINE_MODE.0.get()).assume_init() };
    if keys {
        mode.c_lflag &= !(libc::ICANON | libc::ECHO);
        mode.c_iflag &= !libc::ICRNL;
        mode.c_cc[libc::VMIN] = 1;
        mode.c_cc[libc::VTIME] = 0;
    }
    // SAFETY: `tcsetattr` only reads the `termios`.
    unsafe { libc::tcsetattr(0, libc::TCSANOW, &mode) };
}

/// Restores the terminal before the process stops or ends, unless another job has it by now.
pub(super) fn suspend() {
    // SAFETY: these calls take no pointers.
    if SAVED.load(SeqCst) && unsafe { [-1, libc::getpgrp()].contains(&libc::tcgetpgrp(0)) } {
        set_mode(false);
    }
}

pub(super) fn resume() {
    if KEY_MODE.load(SeqCst) {
        set_mode(true);
    }
}

/// Whether a descriptor becomes ready within so many milliseconds.
pub(super) fn poll(fd: i32, events: i16, milliseconds: i32) -> bool {
    // SAFETY: the pointer is to one `pollfd`, as the count says.
    unsafe { libc::poll(&mut libc::pollfd { fd, events, revents: 0 }, 1, milliseconds) > 0 }
}

pub fn input_ready() -> bool {
    poll(0, libc::POLLIN, 0)
}

/// The rows and columns of the terminal behind a standard stream. One that does not know gets 24 by 80.
pub fn terminal_size(fid: Cell) -> Option<[Cell; 2]> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes one `winsize`.
    let found = unsafe { libc::ioctl(fid as i32, libc::TIOCGWINSZ, &mut size) } == 0;
    found.then_some(if size.ws_row == 0 { [24, 80] } else { [size.ws_row.into(), size.ws_col.into()] })
}
