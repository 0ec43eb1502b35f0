//! Memory for the JIT: one mapping, so that all calls are near, which is returned when it is dropped.
//!
//! A page of code is writable until it is finalised, and then only executable, for good.

use std::io;

use cranelift_jit::{BranchProtection, JITMemoryKind, JITMemoryProvider};
use cranelift_module::{ModuleError, ModuleResult};

use super::flush;

/// Address space for code. Pages that are not used cost nothing.
const CODE_BYTES: usize = 512 << 20;
/// Room for the context, before the code. It is a multiple of every page size.
const DATA_BYTES: usize = 64 << 10;
/// Entries to functions are aligned to what the processor fetches at once.
const FUNCTION_ALIGNMENT: usize = 32;

pub struct Arena {
    start: *mut u8,
    page: usize,
    data_end: usize,
    code_end: usize,
    /// The part of the code area that is writable now.
    open: std::ops::Range<usize>,
}

// SAFETY: the arena owns its mapping.
unsafe impl Send for Arena {}

impl Arena {
    pub fn new() -> io::Result<Arena> {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_NORESERVE;
        // SAFETY: a new mapping at an address of the system's choice disturbs nothing.
        let start = unsafe {
            libc::mmap(std::ptr::null_mut(), DATA_BYTES + CODE_BYTES, libc::PROT_NONE, flags, -1, 0)
        };
        if start == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        // SAFETY: it only reads a setting.
        let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
        let arena = Arena { start: start.cast(), page, data_end: 0, code_end: DATA_BYTES, open: 0..0 };
        arena.protect(0..DATA_BYTES, libc::PROT_WRITE)?;
        Ok(arena)
    }

    fn protect(&self, bytes: std::ops::Range<usize>, access: libc::c_int) -> io::Result<()> {
        // SAFETY: the pages are in the mapping, and hold no finalised code.
        match unsafe {
            libc::mprotect(self.start.add(bytes.start).cast(), bytes.len(), libc::PROT_READ | access)
        } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }

    /// Makes the code so far executable.
    fn close(&mut self) -> io::Result<()> {
        let mut open = std::mem::take(&mut self.open);
        if open.is_empty() {
            return Ok(());
        }
        open.end = self.code_end.next_multiple_of(self.page);
        // The next code starts part of the way into its page, or every function would fall in one set of the caches.
        self.code_end = open.end + self.code_end % self.page;
        // Some processors fail to flush pages that are read-only, so this comes first.
        // SAFETY: the bytes are in the mapping, and have been made readable.
        unsafe { flush::instructions(self.start.add(open.start)..self.start.add(open.end)) }?;
        self.protect(open, libc::PROT_EXEC)
    }
}

impl JITMemoryProvider for Arena {
    fn allocate(&mut self, size: usize, align: u64, kind: JITMemoryKind) -> io::Result<*mut u8> {
        let is_code = matches!(kind, JITMemoryKind::Executable);
        let (end, limit) = if is_code {
            (&mut self.code_end, DATA_BYTES + CODE_BYTES)
        } else {
            (&mut self.data_end, DATA_BYTES)
        };
        let start = end.next_multiple_of(FUNCTION_ALIGNMENT.max(align as usize));
        if start + size > limit {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        *end = start + size;
        if is_code && self.code_end > self.open.end {
            let first = if self.open.is_empty() { start - start % self.page } else { self.open.start };
            self.open = first..self.code_end.next_multiple_of(DATA_BYTES);
            self.protect(self.open.clone(), libc::PROT_WRITE)?;
        }
        Ok(self.start.wrapping_add(start))
    }

    /// Dropping the arena frees its memory.
    unsafe fn free_memory(&mut self) {}

    /// Branch protection is asked for only by a setting, `use_bti`, that is never on.
    fn finalize(&mut self, _: BranchProtection) -> ModuleResult<()> {
        self.close().map_err(|err| ModuleError::Allocation { err })
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        // SAFETY: the engine that owns the arena is borrowed for as long as any of its code runs.
        unsafe { libc::munmap(self.start.cast(), DATA_BYTES + CODE_BYTES) };
    }
}
