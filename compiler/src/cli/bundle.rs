//! Chooses the runtime that goes with an image into one executable.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use ttc_runtime::internal::process::bundle;

use crate::tools::failure::Failure;

/// The executable that runs an image. Its runtime is the `ttc-run` beside this ttc, or else ttc itself.
pub fn make(image: &[u8]) -> Result<Vec<u8>, Failure> {
    let runtime = env::current_exe().and_then(|own| {
        let small = own.with_file_name("ttc-run");
        fs::read(if accepts(&small, image) { small } else { own })
    });
    Ok(bundle(&runtime.map_err(|error| Failure::io("cannot read ttc's runtime", &error))?, image))
}

/// A `ttc-run` may be older than this ttc, or have been built without the image's threading.
fn accepts(runner: &Path, image: &[u8]) -> bool {
    let mut command = Command::new(runner);
    command
        .args(["--verify", "/dev/stdin"])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    command.spawn().is_ok_and(|mut child| {
        let sent = child.stdin.take().is_some_and(|mut input| input.write_all(image).is_ok());
        child.wait().is_ok_and(|status| sent && status.success())
    })
}
