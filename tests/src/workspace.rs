//! The files and binaries of this checkout.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

/// The top folder.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in a workspace")
}

/// What a folder holds, in order of name.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = entries.filter_map(|entry| Some(entry.ok()?.path())).collect();
    paths.sort();
    paths
}

/// A command that runs `ttc`: the one that the variable `TTC` names, or else this checkout's.
pub fn ttc() -> Command {
    static PATH: LazyLock<PathBuf> =
        LazyLock::new(|| env::var_os("TTC").map_or_else(|| binary("ttc"), PathBuf::from));
    let mut command = Command::new(&*PATH);
    command.env("NO_COLOR", "1");
    command
}

/// Brings a binary of the workspace up to date, in the profile of the running program, and gives its path.
///
/// Cargo builds for a test only the binaries of the test's own crate. Asking for the whole workspace selects
/// the features that the tests were built with, so that only the binary itself is left to build.
pub fn binary(name: &str) -> PathBuf {
    let program = env::current_exe().expect("the running program has a path");
    let folder = program.ancestors().skip(1).find(|folder| !folder.ends_with("deps"));
    let folder = folder.expect("the running program is in a target folder");
    let profile = folder.file_name().filter(|&name| name != "debug").unwrap_or("dev".as_ref());
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(root()).args(["build", "--quiet", "--workspace", "--bin", name]);
    cargo.arg("--profile").arg(profile).arg("--target-dir").arg(folder.parent().unwrap_or(folder));
    let built = cargo.output().unwrap_or_else(|error| panic!("cannot run {cargo:?}: {error}"));
    assert!(built.status.success(), "cannot build {name}:\n{}", String::from_utf8_lossy(&built.stderr));
    folder.join(name)
}
