//! `ttc build`.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args};
use ttc_compiler::passes::{Optimizer, Target};
use ttc_compiler::threaded;
use ttc_runtime::Threading;

use super::bundle;
use super::emit::{Emit, Stage};
use super::load::Load;
#[cfg(feature = "native")]
use super::machine_code;
use super::output::{self, Permission};
use super::thread::{self, Thread};
use super::with::{self, With};
use crate::tools::failure::Failure;
use crate::tools::ir_listing;

#[derive(Args)]
pub struct Build {
    /// The threading [default: token, or subroutine if another flag calls for machine code]
    #[arg(long, value_name = "T", value_parser = thread::buildable(), overrides_with = "thread")]
    thread: Option<Thread>,
    /// The file to write; `-` is standard output [default: the last source's name, ending as suits `--emit`]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Leave out names and line tables, and so backtraces
    #[arg(long)]
    strip: bool,
    /// Make a module: a token image of exported words, which programs link to when they start
    #[arg(long, conflicts_with = "entry")]
    module: bool,
    #[command(flatten)]
    with: With,
    #[command(flatten)]
    load: Load,
    #[command(flatten)]
    emit: Emit,
}

impl Build {
    pub fn execute(self, matches: &ArgMatches) -> Result<(), Failure> {
        let (threading, stage) = self.emit.choose(self.thread)?;
        #[cfg(feature = "native")]
        machine_code::check_target(&self.emit, threading.is_some() && stage == Stage::Exe)?;
        let (path, level) = (self.output_path(stage.extension())?, self.load.level());
        self.check_linking(threading, stage)?;
        let mut linking = with::linking(&self.with.images()?, self.module);
        threading.into_iter().for_each(|threading| linking.suit(threading));
        let program = self.load.linked_program(matches, &linking)?;
        match (threading, stage) {
            (_, Stage::Ir) => {
                let target = if threading.is_some() { Target::Threaded } else { Target::Native };
                output::write(
                    &path,
                    ir_listing::text(&program, Optimizer::new(level, target)).as_bytes(),
                    Permission::Read,
                )
            }
            (Some(threading), _) => {
                let image =
                    threaded::build(&program, threading, level, self.strip).map_err(Failure::other)?;
                match stage {
                    Stage::Exe => output::write(&path, &bundle::make(&image)?, Permission::Execute),
                    _ => output::write(&path, &image, Permission::Read),
                }
            }
            #[cfg(feature = "native")]
            (None, _) => machine_code::write(
                &program,
                &machine_code::options(
                    &self.emit,
                    self.thread.unwrap_or(Thread::Subroutine),
                    level,
                    self.strip,
                )?,
                stage,
                &path,
            ),
            #[cfg(not(feature = "native"))]
            (None, _) => Err(thread::no_native_code()),
        }
    }

    fn check_linking(&self, threading: Option<Threading>, stage: Stage) -> Result<(), Failure> {
        let links = self.module || !self.with.modules.is_empty();
        let problem = match (threading, stage) {
            (None, _) | (_, Stage::Exe) if links => {
                "modules are linked to images, not to machine code or executables"
            }
            (Some(threading), _) if self.module && threading != Threading::Token => {
                "a module is token-threaded"
            }
            _ if self.module && self.load.files.iter().any(|path| path == Path::new("-")) => {
                "a module is loaded twice, so it cannot come from standard input"
            }
            _ => return Ok(()),
        };
        Err(Failure::Usage(problem.into()))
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
        if own.is_some()
            && self
                .load
                .files
                .iter()
                .chain(&self.with.modules)
                .any(|source| source.canonicalize().ok() == own)
        {
            return Err(Failure::Usage(format!(
                "the output `{}` is also an input: give another `-o`",
                path.display()
            )));
        }
        Ok(path)
    }
}
