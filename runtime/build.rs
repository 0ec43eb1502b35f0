//! Chooses how handlers reach one another: see `src/interpreter/mod.rs`. Also translates the streams to C.

#[cfg(feature = "c-source")]
#[path = "build/translate.rs"]
mod translate;

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "c-source")]
    translate::write(
        &["src/host/os/constants.rs", "src/host/os/stream.rs", "src/host/os/files.rs"],
        "streams_in_c.rs",
    );
    println!("cargo::rustc-check-cfg=cfg(tail_calls)");
    let for_speed = matches!(var("OPT_LEVEL").as_deref(), Ok("2" | "3"));
    // These pass all of the machine's registers as arguments, and let us read the stack pointer.
    let processor = matches!(var("CARGO_CFG_TARGET_ARCH").as_deref(), Ok("x86_64" | "aarch64" | "riscv64"));
    // An opcode table is bound to handlers on the heap.
    let heap = var("CARGO_FEATURE_ALLOC").is_ok();
    if for_speed && processor && heap && var("CARGO_CFG_MIRI").is_err() {
        println!("cargo::rustc-cfg=tail_calls");
    }
}
