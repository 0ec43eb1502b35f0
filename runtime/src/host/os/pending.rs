//! Output that has not yet been handed to its device.

use std::vec::Vec;

use super::streams::BUFFER_BYTES;
use super::system::Guard;

#[derive(Default)]
pub struct Pending {
    /// If there is one, a signal handler can write the bytes out.
    pub guard: Option<Guard>,
    /// They are allocated once, and never move.
    bytes: Vec<u8>,
}

impl Pending {
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Adds a byte, if there is room.
    #[inline]
    pub fn push(&mut self, byte: u8) -> bool {
        let fits = self.bytes.len() < self.bytes.capacity();
        if fits {
            self.bytes.push(byte);
            self.guard.iter().for_each(|guard| guard.set_len(self.bytes.len()));
        }
        fits
    }

    /// Adds bytes for which there is room.
    #[inline]
    pub fn extend(&mut self, bytes: &[u8]) {
        if self.bytes.capacity() == 0 {
            self.bytes.reserve_exact(BUFFER_BYTES);
            self.guard.iter().for_each(|guard| guard.set_start(self.bytes.as_ptr()));
        }
        self.bytes.extend_from_slice(bytes);
        self.guard.iter().for_each(|guard| guard.set_len(self.bytes.len()));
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
