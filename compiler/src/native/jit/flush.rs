//! Makes the processor run the code that has just been written, and not what it had fetched from there before.

use std::io;
use std::ops::Range;

/// Flushes the instruction caches for these bytes, and then the pipelines. x86-64 does both by itself.
///
/// # Safety
/// The bytes must be mapped and readable.
pub unsafe fn instructions(code: Range<*mut u8>) -> io::Result<()> {
    if cfg!(all(target_arch = "riscv64", target_os = "linux")) {
        // The `__clear_cache` of GCC 12's library does nothing here. Without flags, the call covers every thread.
        const RISCV_FLUSH_ICACHE: u16 = 259;
        // SAFETY: it changes no memory.
        if unsafe { libc::syscall(RISCV_FLUSH_ICACHE.into(), code.start, code.end, 0usize) } != 0 {
            return Err(io::Error::last_os_error());
        }
    } else if cfg!(not(target_arch = "x86_64")) {
        // SAFETY: by the caller's promise.
        unsafe { __clear_cache(code.start, code.end) };
        #[cfg(target_os = "linux")]
        flush_other_pipelines();
    }
    Ok(())
}

unsafe extern "C" {
    fn __clear_cache(start: *mut u8, end: *mut u8);
}

/// `__clear_cache` flushes the pipeline of its own core. This reaches the cores that run the process's other threads.
///
/// An old kernel or a sandbox may refuse. That is no reason to stop, since code runs on the thread that wrote it, and a
/// thread's move to another core flushes that core.
#[cfg(target_os = "linux")]
fn flush_other_pipelines() {
    // SAFETY: it changes no memory.
    let membarrier =
        |command: libc::c_int| unsafe { libc::syscall(libc::SYS_membarrier, command, 0, 0) } == 0;
    let flush = || membarrier(libc::MEMBARRIER_CMD_PRIVATE_EXPEDITED_SYNC_CORE);
    // The first use in a process fails, until the process has registered.
    if !flush() && membarrier(libc::MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED_SYNC_CORE) {
        flush();
    }
}
