//! Drives [`ttc_fuzz::fuzz::image`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ttc_fuzz::fuzz::image(bytes);
});
