//! A program whose comments say what it must do.
//!
//! | Comment | Meaning |
//! |---|---|
//! | `\ expect: TEXT` | The next words of standard output. A `.out` file beside the source gives its exact bytes instead. |
//! | `\ stdin: LINE` | The next line of standard input. |
//! | `\ args: WORDS` | Arguments. |
//! | `\ status: N` | The exit status, if not 0. |
//! | `\ error: TEXT` | Standard error contains this. Without such a line it is empty, unless the status is not 0. |
//! | `\ source only: REASON` | The program cannot be built. |
//! | `\ not gforth: REASON` | gforth does something else. |
//!
//! Each run is in a fresh folder, with a copy of the program and of all beside it but other tests.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use tempfile::TempDir;

use crate::backend::{Backend, Level, Route};
use crate::process::{self, End, Outcome};
use crate::{gforth, workspace};

/// The name of what `ttc build` makes.
const BUILT: &str = "built-program";

/// A program and what it must do.
#[derive(Clone, Debug, Default)]
pub struct Case {
    path: PathBuf,
    /// Each word of the output, with the line that expects it.
    words: Vec<(String, usize)>,
    bytes: Option<Vec<u8>>,
    input: String,
    arguments: Vec<String>,
    status: i32,
    errors: Vec<String>,
    /// Whether the program cannot be built.
    pub source_only: bool,
    /// Whether gforth must agree.
    pub has_oracle: bool,
}

impl Case {
    /// Reads the comments of a file.
    pub fn read(path: &Path) -> Result<Case, String> {
        let source = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let bytes = fs::read(path.with_extension("out")).ok();
        let mut case = Case { path: path.to_path_buf(), bytes, has_oracle: true, ..Case::default() };
        let mut asserts = case.bytes.is_some();
        for (number, line) in (1..).zip(String::from_utf8_lossy(&source).lines()) {
            if let Some((_, text)) = line.split_once("\\ expect:") {
                case.words.extend(text.split_whitespace().map(|word| (word.to_string(), number)));
                asserts = true;
            }
            let Some((key, text)) = line.strip_prefix("\\ ").and_then(|line| line.split_once(':')) else {
                continue;
            };
            let text = text.strip_prefix(' ').unwrap_or(text);
            match key {
                "stdin" => case.input.extend([text, "\n"]),
                "args" => case.arguments.extend(text.split_whitespace().map(String::from)),
                "status" => case.status = text.trim().parse().map_err(|_| format!("bad status `{text}`"))?,
                "error" => case.errors.push(text.trim().to_string()),
                "source only" => case.source_only = true,
                "not gforth" => case.has_oracle = false,
                _ => {}
            }
        }
        if !asserts && case.errors.is_empty() && case.status == 0 {
            return Err(format!("{} expects nothing", path.display()));
        }
        Ok(case)
    }

    /// Runs the program on a back end by each of its routes.
    pub fn check(&self, backend: Backend) -> Result<(), String> {
        let mut routes = backend.routes.iter().filter(|(route, _)| !(self.source_only && route.is_built()));
        routes.try_for_each(|&(route, level)| self.check_route(backend, route, level))
    }

    /// Runs the program on a back end by one route.
    pub fn check_route(&self, backend: Backend, route: Route, level: Level) -> Result<(), String> {
        let folder = self.folder().map_err(|error| error.to_string())?;
        let mut command = workspace::ttc();
        command.arg(if route.is_built() { "build" } else { "run" });
        command.args(backend.flags(route, level)).arg(self.file_name());

        let mut context = String::new();
        if route.is_built() {
            let build = process::run(command.args(["-o", BUILT]).current_dir(&folder), b"");
            if build.end != End::Status(0) {
                // An error while loading ends the build instead, and what was printed before it is lost.
                let expected = self.check_end(&build).and_then(|()| self.check_errors(&build));
                return expected.map_err(|problem| format!("{problem}\n{build}"));
            }
            context = format!("after `{}`, ", build.command);
            command = route.launch(&folder.path().join(BUILT));
            if route == Route::Image {
                command = workspace::ttc();
                command.args(["run", BUILT]);
            }
        }
        if !matches!(route, Route::Executable | Route::Emulated(_)) && !self.arguments.is_empty() {
            command.arg("--");
        }
        let run = process::run(command.args(&self.arguments).current_dir(&folder), self.input.as_bytes());
        let checked = self.check_output(&run).and(self.check_end(&run)).and(self.check_errors(&run));
        checked.map_err(|problem| format!("{problem}\n{context}{run}"))
    }

    /// Checks the expectations themselves, against gforth. Its messages are its own.
    pub fn check_oracle(&self) -> Result<(), String> {
        let folder = self.folder().map_err(|error| error.to_string())?;
        let mut command = gforth::engine("gforth")?;
        command.arg("-e").arg(format!("warnings off s\" {}\" included bye", self.file_name().display()));
        let run = process::run(command.args(&self.arguments).current_dir(&folder), self.input.as_bytes());
        self.check_output(&run).and(self.check_end(&run)).map_err(|problem| format!("{problem}\n{run}"))
    }

    fn file_name(&self) -> &OsStr {
        self.path.file_name().unwrap_or_default()
    }

    fn folder(&self) -> io::Result<TempDir> {
        let folder = tempfile::tempdir()?;
        let is_test =
            |path: &Path| path.extension().is_some_and(|extension| extension == "st" || extension == "out");
        let neighbours = workspace::entries(self.path.parent().unwrap_or(Path::new(".")));
        for path in neighbours.iter().filter(|&path| *path == self.path || !is_test(path)) {
            copy(path, folder.path())?;
        }
        Ok(folder)
    }

    fn check_output(&self, run: &Outcome) -> Result<(), String> {
        if let Some(bytes) = &self.bytes {
            let same = bytes.iter().zip(&run.stdout).take_while(|(a, b)| a == b);
            let line = 1 + same.filter(|&(&byte, _)| byte == b'\n').count();
            let differs = format!("{}:{line}: the output differs", self.path.with_extension("out").display());
            return if *bytes == run.stdout { Ok(()) } else { Err(differs) };
        }
        let (text, path) = (run.text(), self.path.display());
        let mut printed = text.split_whitespace();
        for (word, line) in &self.words {
            match printed.next() {
                Some(other) if other == word => {}
                Some(other) => return Err(format!("{path}:{line}: expected `{word}`, but got `{other}`")),
                None => return Err(format!("{path}:{line}: expected `{word}`, but the output ended")),
            }
        }
        printed.next().map_or(Ok(()), |extra| Err(format!("{path}: the output goes on with `{extra}`")))
    }

    fn check_end(&self, run: &Outcome) -> Result<(), String> {
        if run.end == End::Status(self.status) {
            Ok(())
        } else {
            Err(format!("expected status {}", self.status))
        }
    }

    fn check_errors(&self, run: &Outcome) -> Result<(), String> {
        if self.errors.is_empty() && self.status == 0 && !run.stderr.is_empty() {
            return Err("expected nothing on standard error".to_string());
        }
        let missing = self.errors.iter().find(|&text| !run.stderr.contains(text));
        missing.map_or(Ok(()), |text| Err(format!("expected `{text}` on standard error")))
    }
}

/// Copies a file or a folder into a folder.
fn copy(path: &Path, into: &Path) -> io::Result<()> {
    let destination = into.join(path.file_name().unwrap_or_default());
    if path.is_dir() {
        fs::create_dir(&destination)?;
        return workspace::entries(path).iter().try_for_each(|inner| copy(inner, &destination));
    }
    fs::copy(path, destination).map(drop)
}
