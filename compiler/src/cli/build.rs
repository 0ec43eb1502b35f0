//! `ttc build`.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args};
use ttc_compiler::threaded;
use ttc_runtime::Threading;

use super::failure::Failure;
use super::load::Load;
use super::output::{self, Permission};
use super::thread::Thread;

#[derive(Args)]
pub struct Build {
    /// The threading [default: token]
    #[arg(long, value_name = "T", overrides_with = "thread")]
    thread: Option<Thread>,
    /// The file to write; `-` is standard output [default: the last source's name, ending in .sti]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Leave out names and line tables, and so backtraces
    #[arg(long)]
    strip: bool,
    #[command(flatten)]
    load: Load,
}

impl Build {
    pub fn execute(self, matches: &ArgMatches) -> Result<(), Failure> {
        let threading = match self.thread.unwrap_or(Thread::Threaded(Threading::Token)) {
            Thread::Threaded(threading) => threading,
            other => {
                return Err(Failure::Usage(format!("`--thread={}` can only run a program", other.name())));
            }
        };
        let path = self.output_path("sti")?;
        let program = self.load.program(matches)?;
        let image =
            threaded::build(&program, threading, self.load.level(), self.strip).map_err(Failure::other)?;
        output::write(&path, &image, Permission::Read)
    }

    /// Where the result goes, which is never over a source.
    fn output_path(&self, extension: &str) -> Result<PathBuf, Failure> {
        self.load.expect_sources()?;
        let named = self.load.files.iter().rfind(|path| *path != Path::new("-"));
        let Some(path) = self.output.clone().or_else(|| Some(named?.with_extension(extension))) else {
            return Err(Failure::Usage(
                "there is no source file to name the output after: give `-o OUT`".into(),
            ));
        };
        let own = path.canonicalize().ok();
        if own.is_some() && self.load.files.iter().any(|source| source.canonicalize().ok() == own) {
            return Err(Failure::Usage(format!(
                "the output `{}` is also an input: give another `-o`",
                path.display()
            )));
        }
        Ok(path)
    }
}
