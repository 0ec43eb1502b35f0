//! Finds, reads and loads source files.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::{Access, StdHost};
use ttc_runtime::internal::stop::Stop;

use super::input::{Input, Origin};
use super::state::{Interpreter, Outcome};
use crate::diagnostic::{Diagnostic, quoted};
use crate::source::{Source, decode};
use crate::{library, limits};

/// The ior that `open-file` gives too.
const NO_SUCH_FILE: Cell = -514;

/// A path that is the same for every name of a file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Interpreter<'_> {
    /// `included`, or with `once`, `required`.
    pub fn include(&mut self, name: &[u8], once: bool) -> Outcome {
        let name = &*String::from_utf8_lossy(name);
        let candidates = if self.host.grants.files { self.candidates(name) } else { Vec::new() };
        if let Some(path) = candidates.iter().find(|path| path.exists()) {
            return if once && self.included.contains(&identity(path)) {
                Ok(())
            } else {
                self.load_file(path)
            };
        }
        if let Some(text) = library::file(name) {
            let known = self.included.iter().any(|path| path == Path::new(name));
            self.included.extend((!known).then(|| name.into()));
            return if once && known { Ok(()) } else { self.load_bytes(name, text.as_bytes(), None) };
        }
        if !self.host.grants.files {
            return self.refuse_files(&quoted(name.as_bytes()));
        }
        let mut diagnostic = Diagnostic::new(format!("cannot find the file {}", quoted(name.as_bytes())));
        if candidates.len() > 1 {
            let tried: Vec<_> = candidates.iter().map(|path| path.to_string_lossy()).collect();
            diagnostic = diagnostic.note(format!("tried {}", tried.join(", ")));
        }
        Err(self.fail(NO_SUCH_FILE, diagnostic.help("`-I FOLDER` adds a folder to look in")))
    }

    pub fn refuse_files(&mut self, file: &str) -> Outcome {
        let diagnostic = Diagnostic::new(format!("cannot include {file}"));
        Err(self
            .fail(-21, diagnostic.note(format!("the program has no access to {}", Access::Files.subject()))))
    }

    /// Beside the including file, then in the current folder, then in the `-I` folders. `./` means the first.
    fn candidates(&self, name: &str) -> Vec<PathBuf> {
        let file = self.inputs.iter().rev().find_map(|input| match input.origin {
            Origin::File(file) => Some(&self.sources[file as usize]),
            _ => None,
        });
        let beside = file.and_then(|file| file.path.as_deref()?.parent()).unwrap_or(Path::new(""));
        if let Some(rest) = name.strip_prefix("./") {
            return vec![beside.join(rest)];
        }
        if let (Some(rest), Some(home)) = (name.strip_prefix("~/"), std::env::home_dir()) {
            return vec![home.join(rest)];
        }
        let folders =
            [beside, Path::new("")].into_iter().chain(self.options.include_folders.iter().map(|f| &**f));
        let mut paths: Vec<PathBuf> = folders.map(|folder| folder.join(name)).collect();
        paths.dedup();
        paths
    }

    pub fn load_file(&mut self, path: &Path) -> Outcome {
        let (name, own) = (path.to_string_lossy(), identity(path));
        let is_this = |input: &Input| match input.origin {
            Origin::File(file) => self.sources[file as usize].identity.as_ref() == Some(&own),
            _ => false,
        };
        if self.inputs.iter().any(is_this) {
            let diagnostic = Diagnostic::new(format!("`{name}` includes itself"));
            return Err(self.fail(-27, diagnostic.help("`require` loads a file only once")));
        }
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| self.unreadable(&name, &error))?;
        if !self.included.contains(&own) {
            self.included.push(own.clone());
        }
        self.load_bytes(&name, &bytes, Some((path.to_owned(), own)))
    }

    /// Loads the rest of a file that the host has open, and closes it.
    pub fn load_open_file(&mut self, fid: Cell, name: &str) -> Outcome {
        let bytes = self.host.read_to_end(fid, limits::SOURCE_BYTES as u64 + 1);
        let bytes = bytes.and_then(|bytes| self.host.close(fid).map(|()| bytes));
        let bytes = bytes.map_err(|error| self.unreadable(name, &error))?;
        self.open_files.remove(&fid);
        self.load_bytes(name, &bytes, None)
    }

    fn unreadable(&mut self, name: &str, error: &io::Error) -> Stop {
        let code = if error.kind() == io::ErrorKind::NotFound { NO_SUCH_FILE } else { StdHost::ior(error) };
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        self.fail(code, Diagnostic::new(format!("cannot read `{name}`: {reason}")))
    }

    /// `paths` are the path of the file as it was given, and its identity.
    pub fn load_bytes(&mut self, name: &str, bytes: &[u8], paths: Option<(PathBuf, PathBuf)>) -> Outcome {
        // Even an empty file costs something to remember.
        self.source_bytes += bytes.len().max(64);
        self.state.within_limit(self.source_bytes, limits::SOURCE_BYTES, "bytes of source")?;
        let Some(text) = decode(bytes) else {
            return self.refuse(-37, format!("`{name}` is a binary file, not source text"));
        };
        let (name, text, (path, identity)) = (Arc::<str>::from(name), Arc::<str>::from(text), paths.unzip());
        let included_at = (self.place.line > 0).then_some(self.place);
        let input = Input::new(Origin::File(self.sources.len() as u32), text.clone().into());
        self.parse_credit = self.parse_credit.saturating_add(2 * (text.len() as i64 + 1));
        self.words.files.push(name.clone());
        let is_script = text.starts_with("#!");
        self.sources.push(Source { name, text, path, identity, included_at });
        self.with_input(input, |it| {
            if is_script && it.refill() {
                it.parse(b'\n');
            }
            it.interpret()
        })
    }
}
