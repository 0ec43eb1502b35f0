//! Output that has not yet been handed to its device.

use std::vec::Vec;

use super::errno::{ENOMEM, Io};
use super::system::Guard;

#[derive(Default)]
pub struct Pending {
    /// If there is one, a signal handler can write the bytes out.
    pub guard: Option<Guard>,
    bytes: Vec<u8>,
}

impl Pending {
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Makes room for so many more bytes. Guarded bytes always ask for the same total, so they never move.
    pub fn reserve(&mut self, more: usize) -> Io<()> {
        self.bytes.try_reserve(more).map_err(|_| ENOMEM)?;
        self.guard.iter().for_each(|guard| guard.set_start(self.bytes.as_ptr()));
        Ok(())
    }

    /// Removes and returns bytes that have no guard.
    pub fn take(&mut self) -> Vec<u8> {
        if self.guard.is_none() { std::mem::take(&mut self.bytes) } else { Vec::new() }
    }

    /// Adds bytes, if there is room for all of them.
    #[inline(always)]
    pub fn extend(&mut self, bytes: &[u8]) -> bool {
        let (len, guard) = (self.bytes.len(), self.guard.as_ref());
        if bytes.len() > self.bytes.capacity() - len {
            return false;
        }
        self.bytes.extend_from_slice(bytes);
        if let Some(guard) = guard {
            guard.set_len(len + bytes.len());
        }
        true
    }

    /// Keeps signal handlers away from the bytes, and tells how many they have written already.
    pub fn hold_signals(&self) -> usize {
        self.guard.as_ref().map_or(0, Guard::hold)
    }

    /// Whether a signal that has been held is waiting to end the process.
    pub fn signal_waits(&self) -> bool {
        self.guard.as_ref().is_some_and(Guard::signal_waits)
    }

    pub fn clear_and_release_signals(&mut self) {
        self.bytes.clear();
        self.guard.iter().for_each(Guard::release);
    }
}
