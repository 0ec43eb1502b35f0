//! Runs an image as the whole of a process. `ttc run` and `ttc-run` share this.

use core::fmt::Display;
use std::io::Write;

use crate::host::StdHost;
use crate::image::Image;
use crate::machine::Sizes;
use crate::vm::{Builder, RunError, Vm};

/// Caps that leave an image the sizes that it asks for.
pub const NO_CAPS: Sizes =
    Sizes { dictionary: u64::MAX, heap: u64::MAX, stack: u32::MAX, floats: u32::MAX, returns: u32::MAX };

/// Verifies and runs the image in a file of this name, reports any failure, and gives the exit status.
pub fn run_image(
    name: &str,
    bytes: &[u8],
    modules: &[Image],
    host: StdHost,
    fuel: Option<u64>,
    caps: Sizes,
) -> i32 {
    let linked =
        |image| modules.iter().fold(Vm::builder(&image), Builder::module).process(host, fuel, caps).build();
    let mut vm = match Image::new(bytes).map(linked) {
        Ok(Ok(vm)) => vm,
        Ok(Err(error)) => return fail(format_args!("{name}: {error}")),
        Err(error) => return fail(format_args!("{name}: {error}")),
    };
    let mut outcome = vm.run();
    while outcome == Err(RunError::Yielded) {
        outcome = vm.resume();
    }
    match vm.finish(outcome) {
        Ok(()) => 0,
        Err(RunError::Exit(status)) => status,
        Err(error) => fail(error),
    }
}

fn fail(message: impl Display) -> i32 {
    // If standard error is closed too, the status is all that can be said.
    let _ = writeln!(std::io::stderr(), "error: {message}");
    1
}

/// A decimal number, perhaps followed by K, M or G.
pub fn scaled(text: &str) -> Option<u64> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let shift = match &text[digits.len()..] {
        "" => 0,
        "K" | "k" => 10,
        "M" | "m" => 20,
        "G" | "g" => 30,
        _ => return None,
    };
    digits.parse::<u64>().ok()?.checked_mul(1 << shift)
}
