//! The block operations that compiled code calls, a byte at a time. Rust's own are faster, and three kilobytes
//! larger. Volatile accesses keep the optimiser from turning each loop into a call to itself.

/// # Safety
/// Both ranges are valid.
unsafe extern "C" fn copy(to: *mut u8, from: *const u8, len: usize) {
    for step in 0..len {
        let index = if to.cast_const() < from { step } else { len - 1 - step };
        // SAFETY: the index is within both ranges.
        unsafe { to.add(index).write_volatile(from.add(index).read_volatile()) };
    }
}

/// # Safety
/// The range is valid.
unsafe extern "C" fn set(to: *mut u8, len: usize, byte: u32) {
    for index in 0..len {
        // SAFETY: the index is within the range.
        unsafe { to.add(index).write_volatile(byte as u8) };
    }
}

macro_rules! export {
    ($arguments:tt => $call:expr; $($name:ident)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name $arguments {
            // SAFETY: the compiler calls these with valid ranges.
            unsafe { $call }
        }
    )*};
}

export! {
    (to: *mut u8, from: *const u8, len: usize) => copy(to, from, len);
    __aeabi_memcpy __aeabi_memcpy4 __aeabi_memcpy8 __aeabi_memmove
}

export! {
    (to: *mut u8, len: usize) => set(to, len, 0);
    __aeabi_memclr __aeabi_memclr4 __aeabi_memclr8
}

export! {
    (to: *mut u8, len: usize, byte: u32) => set(to, len, byte);
    __aeabi_memset
}
