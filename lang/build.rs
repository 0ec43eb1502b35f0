//! Generates an index of the library so that a word is found without reading the rest.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The words that can stand between a literal and the name that they define.
const DEFINERS: [&str; 4] = ["constant", "fconstant", "value", "buffer:"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=lib");
    let index = format!("{}{}", words()?, files()?);
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("library.rs"), index)?)
}

/// The names and texts of the files in a folder, in order.
fn texts(folder: &str) -> Result<Vec<(String, String)>, Box<dyn Error>> {
    let Ok(listing) = fs::read_dir(folder) else { return Ok(Vec::new()) };
    let mut paths = listing.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<PathBuf>>>()?;
    paths.retain(|path| path.is_file());
    paths.sort();
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    paths.iter().map(|path| Ok((name(path), fs::read_to_string(path)?.replace("\r\n", "\n")))).collect()
}

/// An entry starts in the first column, after the comments that give its meaning, and goes on while lines are indented.
fn words() -> Result<String, Box<dyn Error>> {
    let mut entries = BTreeMap::new();
    for (file, text) in texts("lib")?.iter().filter(|(file, _)| file.ends_with(".st")) {
        let (mut lines, mut meaning) = (text.lines().peekable(), Vec::new());
        while let Some(line) = lines.next() {
            let name = match line.split_whitespace().collect::<Vec<_>>()[..] {
                [] => {
                    meaning.clear();
                    continue;
                }
                ["\\", ..] => {
                    meaning.push(line.trim()[1..].trim());
                    continue;
                }
                [":" | "variable" | "defer" | "synonym", name, ..] => name,
                [_, definer, name, ..] if DEFINERS.contains(&definer) => name,
                _ => return Err(format!("lib/{file}: not an entry: {line}").into()),
            };
            let mut source = line.to_owned();
            while let Some(more) = lines.next_if(|line| line.starts_with([' ', '\t'])) {
                write!(source, "\n{more}")?;
            }
            let fields = [file.trim_end_matches(".st").to_owned(), meaning.join(" "), source];
            meaning.clear();
            if entries.insert(name.to_ascii_lowercase(), fields).is_some() {
                return Err(format!("lib/{file}: `{name}` is defined twice").into());
            }
        }
    }
    // One string and offsets into it, since a table of pointers would be relocated at every start.
    let (mut all, mut rows) = (String::new(), String::new());
    for (name, [file, meaning, source]) in &entries {
        let start = all.len();
        let ends = [name, file, meaning, source].map(|field| {
            all.push_str(field);
            all.len()
        });
        writeln!(rows, "    [{start}, {}, {}, {}, {}],", ends[0], ends[1], ends[2], ends[3])?;
    }
    Ok(format!("static TEXT: &str = {all:?};\nstatic INDEX: &[[u32; 5]] = &[\n{rows}];\n"))
}

fn files() -> Result<String, Box<dyn Error>> {
    let mut files = texts("lib/files")?;
    files.extend(texts("lib/files/test")?.into_iter().map(|(name, text)| (format!("test/{name}"), text)));
    Ok(format!("static FILES: &[(&str, &str)] = &{files:?};\n"))
}
