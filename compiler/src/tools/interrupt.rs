//! Turns Ctrl-C into a flag.

use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, Ordering};

static PRESSED: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C sets the flag, and does not end the process.
pub fn arm() -> &'static AtomicBool {
    #[cfg(unix)]
    {
        extern "C" fn note(_signal: libc::c_int) {
            PRESSED.store(true, Ordering::Relaxed);
        }
        // SAFETY: zeros are a valid `sigaction`, and the handler only stores to an atomic. Without `SA_RESTART`,
        // a read that is waiting returns.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = note as *const () as usize;
            libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
        }
    }
    &PRESSED
}

/// Whether Ctrl-C has been pressed since the last call.
pub fn take() -> bool {
    PRESSED.load(Ordering::Relaxed) && PRESSED.swap(false, Ordering::Relaxed)
}

/// Standard input, which stops waiting at Ctrl-C.
pub struct Input;

impl Read for Input {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        if PRESSED.load(Ordering::Relaxed) {
            // Readers try again after `Interrupted`, and so come here.
            return Err(io::Error::other("interrupted"));
        }
        io::stdin().read(bytes)
    }
}
