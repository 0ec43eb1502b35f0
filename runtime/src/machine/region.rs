//! Storage that a machine either owns or has been lent, so that one type serves with and without an allocator.

#[cfg(feature = "alloc")]
use core::alloc::Layout;
use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;

#[cfg(feature = "alloc")]
use super::pages;

/// A number type: all of its bit patterns are values, zero among them.
pub trait Plain: Copy + Default + Send + 'static + sealed::Sealed {}

mod sealed {
    pub trait Sealed {}
}

macro_rules! plain {
    ($($number:ty)*) => { $(impl sealed::Sealed for $number {} impl Plain for $number {})* };
}
plain!(u8 crate::cell::Cell f64 usize);

/// A slice that never moves, so that running code can keep pointers into it.
pub struct Region<T: Plain> {
    items: NonNull<[T]>,
    #[cfg(feature = "alloc")]
    owned: bool,
}

// SAFETY: a region is the only way to its items, like a `Box` or a `&mut`.
unsafe impl<T: Plain> Send for Region<T> {}

impl<T: Plain> Region<T> {
    /// Uses the caller's storage as it is.
    ///
    /// # Safety
    /// The region must be dropped before the borrow of `items` ends.
    pub unsafe fn lent(items: &mut [T]) -> Self {
        Region {
            items: NonNull::from(items),
            #[cfg(feature = "alloc")]
            owned: false,
        }
    }

    /// Allocates zeros, or `None` if there is no room. Untouched pages of a large region cost nothing.
    #[cfg(feature = "alloc")]
    pub fn zeroed(len: usize) -> Option<Self> {
        let layout = Layout::array::<T>(len).ok()?;
        let start = if layout.size() == 0 { NonNull::dangling() } else { pages::zeroed(layout)?.cast() };
        Some(Region { items: NonNull::slice_from_raw_parts(start, len), owned: true })
    }

    /// The first item. The pointer stays good across later uses of the region as a slice.
    #[inline(always)]
    pub fn start(&self) -> *mut T {
        self.items.as_ptr().cast()
    }
}

impl<T: Plain> Deref for Region<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the items are initialised and live as long as the region, by both constructors.
        unsafe { self.items.as_ref() }
    }
}

impl<T: Plain> DerefMut for Region<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as for `deref`, and the region is borrowed exclusively.
        unsafe { self.items.as_mut() }
    }
}

#[cfg(feature = "alloc")]
impl<T: Plain> Drop for Region<T> {
    fn drop(&mut self) {
        let layout = Layout::for_value::<[T]>(self);
        if self.owned && layout.size() != 0 {
            // SAFETY: the items came from `pages::zeroed` with this layout, and nothing uses them again.
            unsafe { pages::free(self.items.cast(), layout) };
        }
    }
}
