//! Finds gforth, which is the oracle of the tests and the peer of the benchmarks.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::process::Caps;

const MISSING: &str = "gforth is needed, and was not found. On Debian or Ubuntu: sudo apt-get install gforth";

/// A command that runs one of gforth's engines: `gforth`, `gforth-fast` or `gforth-itc`.
pub fn engine(name: &str) -> Result<Command, String> {
    version()?;
    let mut command = Command::new(name);
    command.env("LC_ALL", "C.UTF-8");
    Ok(command)
}

/// The version of the installed gforth, such as `0.7.3`.
pub fn version() -> Result<&'static str, String> {
    static VERSION: LazyLock<Option<String>> = LazyLock::new(|| {
        let outcome = Caps::default().run(Command::new("gforth").arg("--version"), b"").ok()?;
        (outcome.text() + &outcome.stderr).split_whitespace().nth(1).map(String::from)
    });
    VERSION.as_deref().ok_or_else(|| MISSING.to_string())
}

/// The path of a source file that gforth installs, such as `test/tester.fs`.
pub fn file(name: &str) -> Result<PathBuf, String> {
    let version = version()?;
    let search = std::env::var_os("PATH").unwrap_or_default();
    let folders = std::env::split_paths(&search).filter(|folder| folder.join("gforth").exists());
    let prefixes = folders.filter_map(|folder| folder.canonicalize().ok()?.parent().map(Path::to_path_buf));
    let mut paths = prefixes.map(|prefix| prefix.join("share/gforth").join(version).join(name));
    let missing = || format!("gforth {version} is installed without `share/gforth/{version}/{name}`");
    paths.find(|path| path.exists()).ok_or_else(missing)
}
