//! Zeroed storage that costs nothing until it is touched.
//!
//! `calloc` does not give that: once it has seen a large block freed, glibc serves the next from its own heap
//! and clears every byte. So on Unix a large block is mapped from the system directly.

use core::alloc::Layout;
use core::ptr::NonNull;

/// Below this, clearing a block is cheaper than mapping it.
#[cfg(all(feature = "std", unix))]
const LEAST_MAPPED: usize = 64 << 10;

/// Zeros with a layout that is not empty and needs no more alignment than a page has, or `None` if there is no room.
pub(super) fn zeroed(layout: Layout) -> Option<NonNull<u8>> {
    assert!(layout.size() != 0);
    #[cfg(all(feature = "std", unix))]
    if layout.size() >= LEAST_MAPPED {
        return map(layout.size());
    }
    // SAFETY: the layout is not empty.
    NonNull::new(unsafe { alloc::alloc::alloc_zeroed(layout) })
}

/// # Safety
/// The block came from [`zeroed`] with this layout, and is not used again.
pub(super) unsafe fn free(start: NonNull<u8>, layout: Layout) {
    #[cfg(all(feature = "std", unix))]
    if layout.size() >= LEAST_MAPPED {
        // SAFETY: `map` mapped just these bytes.
        unsafe { libc::munmap(start.as_ptr().cast(), layout.size()) };
        return;
    }
    // SAFETY: the global allocator gave the block, with this layout.
    unsafe { alloc::alloc::dealloc(start.as_ptr(), layout) }
}

#[cfg(all(feature = "std", unix))]
fn map(len: usize) -> Option<NonNull<u8>> {
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: a new anonymous mapping overlaps nothing.
    let start = unsafe { libc::mmap(core::ptr::null_mut(), len, access, kind, -1, 0) };
    if start == libc::MAP_FAILED {
        return None;
    }
    // Where Linux gives huge pages unasked, the first touch would clear 2 MiB. They are left to blocks larger
    // than a VM with the default caps, whose programs gain from them.
    #[cfg(all(target_os = "linux", not(miri)))]
    if len < 256 << 20 {
        // SAFETY: the advice is about our own mapping, and does not change its contents.
        unsafe { libc::madvise(start, len, libc::MADV_NOHUGEPAGE) };
    }
    NonNull::new(start.cast())
}
