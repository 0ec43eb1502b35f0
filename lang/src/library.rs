//! The words and files that are written in Forth, as `build.rs` indexed them from `lib/`.

include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// The entry of one word.
#[derive(Clone, Copy, Debug)]
pub struct LibraryWord {
    /// Its name, in lower case.
    pub name: &'static str,
    /// The file that it is in, without the extension.
    pub file: &'static str,
    /// The comment above it.
    pub meaning: &'static str,
    /// Its definition.
    pub source: &'static str,
}

fn field(row: &[u32; 5], nth: usize) -> &'static str {
    &TEXT[row[nth] as usize..row[nth + 1] as usize]
}

fn word(row: &[u32; 5]) -> LibraryWord {
    LibraryWord { name: field(row, 0), file: field(row, 1), meaning: field(row, 2), source: field(row, 3) }
}

/// Every word, in order of name.
pub fn words() -> impl Iterator<Item = LibraryWord> {
    INDEX.iter().map(word)
}

/// The word with this name in lower case.
pub fn find(name: &[u8]) -> Option<LibraryWord> {
    INDEX.binary_search_by(|row| field(row, 0).as_bytes().cmp(name)).ok().map(|nth| word(&INDEX[nth]))
}

/// The files of gforth whose words are all part of the library, so that requiring one has nothing to do.
const COVERED_FILES: &str = "assert.fs csv.fs float.fs forward.fs string.fs struct.fs struct0x.fs \
    compat/anslocal.fs compat/assert.fs \
    compat/control.fs compat/defer.fs compat/exception.fs compat/execute-parsing.fs compat/loops.fs \
    compat/required.fs compat/strcomp.fs compat/struct.fs compat/vocabulary.fs";

/// The text of a file that `require` finds when there is no other of its name.
pub fn file(name: &str) -> Option<&'static str> {
    let covered = COVERED_FILES.split(' ').map(|own| (own, ""));
    FILES.iter().copied().chain(covered).find_map(|(own, text)| (own == name).then_some(text))
}
