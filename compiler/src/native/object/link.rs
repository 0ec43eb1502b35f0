//! Runs the C compiler, which compiles the runtime and links it with the program's code.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use super::{Compiled, Options};
use crate::native::{Calls, Error};

/// How many lines of the C compiler's complaints are passed on.
const MAX_LINES: usize = 20;

pub fn executable(compiled: &Compiled, runtime: &str, options: &Options) -> Result<Vec<u8>, Error> {
    // `main` is the runtime's, so no library can supply it.
    if let Some(import) = compiled.interface.imports.values().find(|import| import.symbol == "main") {
        return Err(Error::ReservedName(import.word.clone()));
    }
    let mut arguments: Vec<OsString> =
        (options.calls == Calls::Absolute).then(|| "-no-pie".into()).into_iter().collect();
    for folder in &options.library_folders {
        arguments.extend(["-L".into(), folder.into()]);
    }
    for library in &options.libraries {
        let by_file = Path::new(library)
            .extension()
            .is_some_and(|kind| ["a", "c", "o", "so"].map(OsStr::new).contains(&kind));
        arguments.extend((!by_file).then(|| "-l".into()).into_iter().chain([library.clone()]));
    }
    arguments
        .extend(["-Wl,--as-needed", "-lm"].into_iter().chain(options.strip.then_some("-s")).map(Into::into));
    run(compiled, runtime, options, &arguments)
}

pub fn object(compiled: &Compiled, runtime: &str, options: &Options) -> Result<Vec<u8>, Error> {
    run(compiled, runtime, options, &["-r", "-nostdlib"].map(Into::into))
}

/// A name with spaces is a file if there is one, and otherwise a command with arguments, as `make` reads `CC`.
fn command(linker: &OsStr) -> Command {
    let words = linker.to_str().filter(|_| !Path::new(linker).exists()).unwrap_or_default();
    let mut words = words.split_whitespace().map(OsStr::new);
    let mut command = Command::new(words.next().unwrap_or(linker));
    command.args(words);
    command
}

fn run(
    compiled: &Compiled,
    runtime: &str,
    options: &Options,
    arguments: &[OsString],
) -> Result<Vec<u8>, Error> {
    let folder = tempfile::tempdir().map_err(Error::Scratch)?;
    let [source, calls, object, output] =
        ["runtime.c", "interface.c", "forth.o", "output"].map(|name| folder.path().join(name));
    let interface = super::source::interface(&compiled.interface);
    fs::write(&object, &compiled.object)
        .and_then(|()| fs::write(&source, runtime))
        .and_then(|()| interface.iter().try_for_each(|text| fs::write(&calls, text)))
        .map_err(Error::Scratch)?;

    let (usual, package) = options.target.compiler();
    let linker = options.linker.as_deref().unwrap_or(usual.as_ref());
    let name = || linker.to_string_lossy().into_owned();
    // The source comes on standard input, so that the folder's name stays out of the result.
    let finished = command(linker)
        .args(["-O1", "-fPIC", "-fasynchronous-unwind-tables", "-pipe", "-w", "-o"])
        .arg(&output)
        .args(["-x", "c", "-", "-x", "none"])
        .args(interface.and(Some(&calls)))
        .arg(&object)
        .args(arguments)
        .stdin(File::open(&source).map_err(Error::Scratch)?)
        .env("LC_ALL", "C")
        .output()
        .map_err(|source| Error::NoLinker { command: name(), package, source })?;
    let failure = |messages| Error::Link { command: name(), messages };
    if finished.status.success() {
        return fs::read(&output).map_err(|_| failure("it wrote no file".into()));
    }

    let messages = String::from_utf8_lossy(&finished.stderr);
    for import in compiled.interface.imports.values() {
        if messages.contains(&format!("undefined reference to `{}'", import.symbol)) {
            return Err(Error::MissingFunction { word: import.word.clone(), symbol: import.symbol.clone() });
        }
    }
    let mut lines: Vec<String> = messages.lines().take(MAX_LINES).map(|line| format!("  {line}")).collect();
    lines.push(format!(
        "  ({}; the usual compiler for this target is `{usual}`, in the package `{package}`)",
        finished.status
    ));
    Err(failure(lines.join("\n")))
}
