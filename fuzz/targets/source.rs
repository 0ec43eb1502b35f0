//! Drives [`ttc_fuzz::fuzz::source`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ttc_fuzz::fuzz::source(bytes);
});
