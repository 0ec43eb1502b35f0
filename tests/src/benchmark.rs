//! The programs in `examples/benchmarks`. Each `NAME.st` has a twin `NAME.c` that prints the same bytes.
//!
//! | Comment | Meaning |
//! |---|---|
//! | `\ expect: TEXT` | The last line of the output. |
//! | `\ after: FILE` | This file of gforth's is loaded first, from where it is installed. |
//! | `\ held out` | The program has no say in the choice of fused ops. |

use std::fs;
use std::path::PathBuf;

use crate::{gforth, workspace};

/// One benchmark.
#[derive(Clone, Debug)]
pub struct Benchmark {
    /// The file's name, without its extension.
    pub name: String,
    /// The Forth files, in the order in which they load.
    pub files: Vec<PathBuf>,
    /// The same program in C.
    pub twin: PathBuf,
    /// The last line of the output, without spaces around it.
    pub result: String,
    /// Whether it is kept out of the count of op sequences.
    pub held_out: bool,
}

impl Benchmark {
    /// Whether it is one of the four that come with gforth.
    pub fn is_classic(&self) -> bool {
        self.files.len() > 1
    }
}

/// Every benchmark: the classic ones, and then the rest, each in order of name.
pub fn all() -> Result<Vec<Benchmark>, String> {
    let paths = workspace::entries(&workspace::root().join("examples/benchmarks")).into_iter();
    let sources = paths.filter(|path| path.extension().is_some_and(|extension| extension == "st"));
    let mut benchmarks = sources.map(read).collect::<Result<Vec<_>, _>>()?;
    benchmarks.sort_by_key(|benchmark| !benchmark.is_classic());
    Ok(benchmarks)
}

fn read(path: PathBuf) -> Result<Benchmark, String> {
    let source = fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let comment = |key: &str| source.lines().find_map(|line| Some(line.split_once(key)?.1.trim()));
    let before = comment("\\ after:").map(gforth::file).transpose()?;
    Ok(Benchmark {
        name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
        twin: path.with_extension("c"),
        result: comment("\\ expect:")
            .ok_or_else(|| format!("{} expects nothing", path.display()))?
            .to_string(),
        held_out: comment("\\ held out").is_some(),
        files: before.into_iter().chain([path]).collect(),
    })
}
