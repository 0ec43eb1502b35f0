//! Finds and reads source files, and keeps their texts.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::{Access, StdHost};

use super::error::{Error, Outcome, within_limit};
use crate::diagnostic::{Diagnostic, quoted};
use crate::source::{Source, decode};
use crate::{library, limits};

/// The ior that `open-file` gives too.
const NO_SUCH_FILE: Cell = -514;

/// Even an empty file costs something to remember.
const LEAST_BYTES: usize = 64;

#[derive(Default)]
pub(super) struct Sources {
    texts: Vec<Source>,
    /// The indices of the texts that have been given back.
    free: Vec<u32>,
    bytes: usize,
    /// The files that `require` will skip, each with the name that it was first loaded by.
    included: Vec<(PathBuf, String)>,
    folders: Vec<PathBuf>,
}

/// A path that is the same for every name of a file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

pub(super) fn unreadable(name: &str, error: &io::Error) -> Error {
    let code = if error.kind() == io::ErrorKind::NotFound { NO_SUCH_FILE } else { StdHost::ior(error) };
    let reason = error.to_string();
    Error::throw(
        code,
        format!("cannot read `{name}`: {}", reason.split(" (os error").next().unwrap_or_default()),
    )
}

/// A source from bytes in any encoding that a file may have.
pub(super) fn decoded(name: &str, bytes: &[u8]) -> Outcome<Source> {
    within_limit(bytes.len(), limits::SOURCE_BYTES, "bytes of source")?;
    let text = decode(bytes)
        .ok_or_else(|| Error::throw(-37, format!("`{name}` is a binary file, not source text")))?;
    Ok(Source::new(name, text))
}

impl Sources {
    /// `folders` are searched after the including file's folder and the current one.
    pub fn new(folders: Vec<PathBuf>) -> Sources {
        Sources { folders, ..Sources::default() }
    }

    pub fn all(&self) -> &[Source] {
        &self.texts
    }

    /// The size of all texts.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn add(&mut self, source: Source) -> Outcome<u32> {
        self.bytes += source.text.len().max(LEAST_BYTES);
        within_limit(self.bytes, limits::SOURCE_BYTES, "bytes of source")?;
        let Some(file) = self.free.pop() else {
            self.texts.push(source);
            return Ok(self.texts.len() as u32 - 1);
        };
        self.texts[file as usize] = source;
        Ok(file)
    }

    /// Adds to the end of a text, and gives all of it.
    pub fn extend(&mut self, file: u32, more: &str) -> Arc<str> {
        self.bytes += more.len();
        let text = &mut self.texts[file as usize].text;
        *text = [text, more].concat().into();
        text.clone()
    }

    /// Gives back the texts that nothing refers to.
    pub fn sweep(&mut self, is_live: impl Fn(u32) -> bool) {
        self.free = (0..self.texts.len() as u32).rev().filter(|&file| !is_live(file)).collect();
        let vacant = Source::new("<forgotten>", "");
        self.free.iter().for_each(|&file| self.texts[file as usize] = vacant.clone());
        self.bytes = self.texts.iter().map(|source| source.text.len()).sum();
        self.bytes += LEAST_BYTES * (self.texts.len() - self.free.len());
    }

    /// How many files `require` will skip.
    pub fn included(&self) -> usize {
        self.included.len()
    }

    pub fn included_names(&self) -> impl Iterator<Item = &str> {
        self.included.iter().map(|(_, name)| &**name)
    }

    pub fn forget_included(&mut self, keep: usize) {
        self.included.truncate(keep);
    }

    fn is_included(&self, path: &Path) -> bool {
        self.included.iter().any(|(own, _)| own == path)
    }

    /// Notes a file for `require`. True if it was known.
    fn note(&mut self, path: &Path, name: &str) -> bool {
        let known = self.is_included(path);
        self.included.extend((!known).then(|| (path.into(), name.into())));
        known
    }

    pub fn read(&mut self, path: &Path) -> Outcome<Source> {
        let (name, own, mut bytes) = (path.to_string_lossy(), identity(path), Vec::new());
        File::open(path)
            .and_then(|file| file.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| unreadable(&name, &error))?;
        self.note(&own, &name);
        Ok(Source { path: Some(path.into()), identity: Some(own), ..decoded(&name, &bytes)? })
    }

    /// The source that a file `from` includes by a name. With `once`, there is none if it has been included.
    /// `fpath` has the program's own folders, with a zero byte between each two.
    pub fn find(
        &mut self,
        name: &str,
        from: Option<u32>,
        fpath: &str,
        once: bool,
        has_files: bool,
    ) -> Outcome<Option<Source>> {
        let candidates = if has_files { self.candidates(name, from, fpath) } else { Vec::new() };
        if let Some(path) = candidates.iter().find(|path| path.exists()) {
            return (!once || !self.is_included(&identity(path))).then(|| self.read(path)).transpose();
        }
        if let Some(text) = library::file(name) {
            return Ok((!(self.note(Path::new(name), name) && once)).then(|| Source::new(name, text)));
        }
        let name = quoted(name.as_bytes());
        if !has_files {
            let note = format!("the program has no access to {}", Access::Files.subject());
            return Err(Error::throw(-21, Diagnostic::new(format!("cannot include {name}")).note(note)));
        }
        let mut diagnostic = Diagnostic::new(format!("cannot find the file {name}"));
        if candidates.len() > 1 {
            let tried: Vec<_> = candidates.iter().map(|path| path.to_string_lossy()).collect();
            diagnostic = diagnostic.note(format!("tried {}", tried.join(", ")));
        }
        Err(Error::throw(NO_SUCH_FILE, diagnostic.help("`-I FOLDER` adds a folder to look in")))
    }

    /// Beside the including file, then in the current folder, then in the `-I` folders, then in `fpath`.
    /// `./` means the first, and `~+/` the second.
    fn candidates(&self, name: &str, from: Option<u32>, fpath: &str) -> Vec<PathBuf> {
        let here = Path::new("");
        let beside =
            from.and_then(|file| self.texts[file as usize].path.as_deref()?.parent()).unwrap_or(here);
        let anchored = |name: &str| match name.split_once('/')? {
            (".", rest) => Some(beside.join(rest)),
            ("~+", rest) => Some(rest.into()),
            ("~", rest) => Some(std::env::home_dir()?.join(rest)),
            _ => None,
        };
        if let Some(path) = anchored(name) {
            return vec![path];
        }
        let folders = [beside, here].into_iter().chain(self.folders.iter().map(|folder| &**folder));
        let mut paths: Vec<PathBuf> = folders.map(|folder| folder.join(name)).collect();
        for folder in fpath.split('\0').filter(|folder| !folder.is_empty()) {
            paths.push(anchored(&format!("{folder}/")).unwrap_or_else(|| folder.into()).join(name));
        }
        paths.dedup();
        paths
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_including_folder_is_searched_first() {
        let mut sources = Sources::new(vec!["lib".into()]);
        let from = sources.add(Source { path: Some("src/a.st".into()), ..Source::new("a", "") }).ok();
        assert_eq!(
            sources.candidates("b.st", from, "x\0./y"),
            ["src/b.st", "b.st", "lib/b.st", "x/b.st", "src/y/b.st"].map(PathBuf::from)
        );
        assert_eq!(sources.candidates("./b.st", from, ""), [PathBuf::from("src/b.st")]);
    }
}
