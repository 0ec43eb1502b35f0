//! What the standard library does not offer for a terminal: single keys, polling and its size.

pub use system::{KeyMode, input_ready, size};

#[cfg(unix)]
mod system {
    use core::mem::MaybeUninit;

    use crate::cell::Cell;

    /// While this lives, the terminal on standard input neither echoes nor waits for a whole line.
    pub struct KeyMode(libc::termios);

    impl KeyMode {
        /// `None` if standard input is no terminal.
        pub fn enter() -> Option<KeyMode> {
            let mut saved = MaybeUninit::zeroed();
            // SAFETY: `tcgetattr` writes only to the `termios` given, for which zeros are valid too.
            let saved =
                unsafe { (libc::tcgetattr(0, saved.as_mut_ptr()) == 0).then(|| saved.assume_init()) }?;
            let mut keys = saved;
            keys.c_lflag &= !(libc::ICANON | libc::ECHO);
            keys.c_iflag &= !libc::ICRNL;
            keys.c_cc[libc::VMIN] = 1;
            keys.c_cc[libc::VTIME] = 0;
            set(&keys);
            Some(KeyMode(saved))
        }
    }

    impl Drop for KeyMode {
        fn drop(&mut self) {
            set(&self.0);
        }
    }

    fn set(mode: &libc::termios) {
        // SAFETY: `tcsetattr` only reads the `termios`.
        unsafe { libc::tcsetattr(0, libc::TCSANOW, mode) };
    }

    /// Whether a read of standard input would return at once.
    pub fn input_ready() -> bool {
        let mut request = libc::pollfd { fd: 0, events: libc::POLLIN, revents: 0 };
        // SAFETY: the pointer is to one `pollfd`, as the count says.
        unsafe { libc::poll(&mut request, 1, 0) > 0 }
    }

    /// The rows and columns of the terminal behind a descriptor. One that does not know gets 24 by 80.
    pub fn size(descriptor: i32) -> Option<[Cell; 2]> {
        let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: this request writes one `winsize`.
        let found = unsafe { libc::ioctl(descriptor, libc::TIOCGWINSZ, &mut size) } == 0;
        found.then_some(if size.ws_row == 0 { [24, 80] } else { [size.ws_row.into(), size.ws_col.into()] })
    }
}

/// Elsewhere a terminal is read like a pipe.
#[cfg(not(unix))]
mod system {
    pub enum KeyMode {}

    impl KeyMode {
        pub fn enter() -> Option<KeyMode> {
            None
        }
    }

    pub fn input_ready() -> bool {
        true
    }

    pub fn size(_descriptor: i32) -> Option<[crate::cell::Cell; 2]> {
        None
    }
}
