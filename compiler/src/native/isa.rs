//! Cranelift's settings for a processor.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};

use super::Error;
use crate::passes::Level;

/// The processor that this process runs on, with all of its instructions.
pub fn host() -> Result<isa::Builder, Error> {
    cranelift_native::builder().map_err(|why| Error::Processor(why.into()))
}

/// Completes a target. Code for an object file is position independent, and code for the JIT is not.
pub fn finish(target: isa::Builder, level: Level, pic: bool) -> Result<OwnedTargetIsa, Error> {
    let switch = |on: bool| if on { "true" } else { "false" };
    let optimise = match level {
        Level::None => "none",
        Level::Speed => "speed",
        Level::Size => "speed_and_size",
    };
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", optimise),
        ("is_pic", switch(pic)),
        ("enable_verifier", switch(cfg!(debug_assertions))),
        ("enable_multi_ret_implicit_sret", "true"),
        // Debuggers and profilers walk the frame pointers; nothing unwinds through this code.
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
    ] {
        flags.set(name, value).map_err(|why| Error::Processor(why.to_string()))?;
    }
    target.finish(settings::Flags::new(flags)).map_err(|why| Error::Processor(why.to_string()))
}
