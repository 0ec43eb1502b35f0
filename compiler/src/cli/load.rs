//! The flags that say what to load and how, which the commands share.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::{ArgMatches, Args};
use ttc_compiler::modules::Linking;
use ttc_compiler::passes::Level;
use ttc_lang::engine::Engine;
use ttc_lang::loader::{Ended, Loader, Options, Route};
use ttc_lang::program::Program;
use ttc_runtime::internal::host::{Grants, StdHost};
use ttc_runtime::internal::machine::Sizes;

use super::image_file::read_image;
use super::sizes::{SizeFlags, scaled};
use super::thread::{self, Thread};
use crate::tools::failure::{Failure, show};

#[derive(Args, Clone)]
pub struct Load {
    /// Source files, in order; `-` is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Load this text, in its turn among the files
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub texts: Vec<OsString>,
    /// Let `include` look in this folder too
    #[arg(short = 'I', value_name = "FOLDER")]
    pub include_folders: Vec<PathBuf>,
    /// -O0: no folding, inlining or fusing; -O2: for speed [default]; -Os: for size
    #[arg(short = 'O', value_name = "LEVEL", value_parser = thread::level, overrides_with = "level")]
    level: Option<Level>,
    /// Load everything, and start at this word
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    pub entry: Option<String>,
    /// Run all load-time code on this back end, not only its hot words and loops
    #[arg(long, value_name = "T", hide_possible_values = true)]
    pub load_thread: Option<Thread>,
    /// Stop with status 1 after N units of work: about one for each call and each iteration of a loop
    #[arg(long, value_name = "N", value_parser = scaled)]
    pub fuel: Option<u64>,
    /// Give the program no files, clock, arguments or shell, and no `include`
    #[arg(long)]
    pub sandbox: bool,
    /// Make `s" gforth" environment?` give a version, so that a program takes its path for gforth
    #[arg(long)]
    pub as_gforth: bool,
    #[command(flatten)]
    pub sizes: SizeFlags,
}

/// One thing to load.
pub enum Source<'a> {
    File(&'a Path),
    Text(&'a [u8]),
}

impl Load {
    pub fn level(&self) -> Level {
        self.level.unwrap_or(Level::Speed)
    }

    pub fn grants(&self) -> Grants {
        if self.sandbox { Grants::default() } else { Grants::ALL }
    }

    /// The name of the program, and then these.
    pub fn arguments(&self, given: &[OsString]) -> Vec<Vec<u8>> {
        let name = self.files.first().map_or("ttc".into(), |path| path.clone().into_os_string());
        [&name].into_iter().chain(given).map(|own| own.as_encoded_bytes().into()).collect()
    }

    /// The host of a program that runs in this process.
    pub fn host(&self, arguments: &[OsString]) -> StdHost {
        let mut host = StdHost::process(self.grants());
        host.arguments = self.arguments(arguments);
        host
    }

    /// The files and texts, in the order of the command line.
    pub fn sources(&self, matches: &ArgMatches) -> Vec<Source<'_>> {
        let indices = |id| matches.indices_of(id).into_iter().flatten();
        let files = indices("files").zip(self.files.iter().map(|path| Source::File(path)));
        let texts = indices("texts").zip(self.texts.iter().map(|text| Source::Text(text.as_encoded_bytes())));
        let mut sources: Vec<_> = files.chain(texts).collect();
        sources.sort_by_key(|&(index, _)| index);
        sources.into_iter().map(|(_, source)| source).collect()
    }

    pub fn expect_sources(&self) -> Result<(), Failure> {
        if self.files.is_empty() && self.texts.is_empty() {
            return Err(Failure::Usage("name a source file, or give a text with `-e`".into()));
        }
        Ok(())
    }

    pub fn refuse_images(&self, tool: &str) -> Result<(), Failure> {
        match self.files.iter().find(|path| read_image(path).is_some()) {
            Some(path) => {
                Err(Failure::Usage(format!("`{}` is an image, and {tool} needs the source", path.display())))
            }
            None => Ok(()),
        }
    }

    /// Refuses to write over a source.
    pub fn refuse_as_output(&self, path: &Path) -> Result<(), Failure> {
        let own = path.canonicalize().ok();
        if own.is_some() && self.files.iter().any(|source| source.canonicalize().ok() == own) {
            return Err(Failure::Usage(format!(
                "the output `{}` is also an input: name another",
                path.display()
            )));
        }
        Ok(())
    }

    /// Where load-time code runs, if `engine` of `thread` is to run the entry.
    pub fn route(&self, thread: Thread, engine: &Rc<dyn Engine>) -> Result<Route, Failure> {
        Ok(match (self.load_thread, thread) {
            (Some(Thread::Ir), _) | (None, Thread::Ir) => Route::Evaluator,
            (Some(own), _) if own != thread => Route::All(own.engine(self.level())?),
            (Some(_), _) => Route::All(engine.clone()),
            (None, _) => Route::Hot(engine.clone()),
        })
    }

    pub fn options(&self, route: Route, building: bool) -> Options {
        let (sizes, include_folders) = (self.sizes.or(Sizes::DEFAULT), self.include_folders.clone());
        Options { sizes, fuel: self.fuel, include_folders, building, route }
    }

    /// Loads every source.
    pub fn load_quietly(&self, loader: &mut Loader, matches: &ArgMatches) -> Result<(), Ended> {
        loader.answer_as_gforth(self.as_gforth);
        let loaded = self.sources(matches).into_iter().try_for_each(|source| match source {
            Source::File(path) if path == Path::new("-") => loader.load_standard_input(),
            Source::File(path) => loader.load_file(path),
            Source::Text(text) => loader.load_text("<-e>", text),
        });
        loaded.and_then(|()| self.entry.iter().try_for_each(|name| loader.start_at(name)))
    }

    /// Loads every source, and shows the loader's warnings and notes.
    pub fn load_into(&self, loader: &mut Loader, matches: &ArgMatches) -> Result<(), Ended> {
        let loaded = self.load_quietly(loader, matches);
        for remark in loader.take_remarks() {
            // Any failure to write will show again at the end.
            let _ = loader.host().flush();
            show(&remark);
        }
        loaded
    }

    /// Loads the sources to be stored: what they print while loading is kept, not shown.
    pub fn program(&self, matches: &ArgMatches) -> Result<Program, Failure> {
        self.linked_program(matches, &Linking::default())
    }

    /// The same, for a module or for a program that uses some.
    pub fn linked_program(&self, matches: &ArgMatches, linking: &Linking) -> Result<Program, Failure> {
        self.expect_sources()?;
        let load = |loader: &mut Loader, is_repeat| match is_repeat {
            true => self.load_quietly(loader, matches),
            false => self.load_into(loader, matches),
        };
        linking
            .program(|| self.for_building(), load)
            .inspect(|program| program.warnings.iter().for_each(show))
    }

    pub fn for_building(&self) -> Result<(Options, StdHost), Failure> {
        let mut host = StdHost::default();
        host.grants = self.grants();
        host.set_errors(std::io::stderr());
        if self.files.iter().any(|path| path == Path::new("-")) {
            host.set_input(std::io::stdin());
        }
        let engine = Thread::FASTEST.engine(Level::Speed)?;
        Ok((self.options(self.route(Thread::FASTEST, &engine)?, true), host))
    }
}
