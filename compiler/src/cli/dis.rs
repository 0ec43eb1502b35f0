//! `ttc dis`.

use std::path::Path;

use clap::{ArgMatches, Args};
use ttc_compiler::threaded;
use ttc_lang::loader::Loader;
use ttc_runtime::{Image, Threading};

use super::image_file::read_image;
use super::load::Load;
use super::output::{self, Permission};
use super::thread::Thread;
use super::with::{self, With};
use crate::tools::failure::Failure;
use crate::tools::ir_listing;
use crate::tools::listing;

#[derive(Args)]
pub struct Dis {
    /// The back end whose code to list [default: token]; an image has its own
    #[arg(long, value_name = "T", overrides_with = "thread")]
    thread: Option<Thread>,
    #[command(flatten)]
    with: With,
    #[command(flatten)]
    load: Load,
}

impl Dis {
    pub fn execute(self, matches: &ArgMatches) -> Result<i32, Failure> {
        let text = match self.load.files.iter().find_map(|path| Some((path, read_image(path)?))) {
            Some((path, bytes)) => self.of_image(path, &bytes?)?,
            None => self.of_source(matches)?,
        };
        output::write(Path::new("-"), text.as_bytes(), Permission::Read).map(|()| 0)
    }

    fn of_image(&self, path: &Path, bytes: &[u8]) -> Result<String, Failure> {
        let name = path.display();
        if self.load.files.len() + self.load.texts.len() > 1 || self.load.entry.is_some() {
            return Err(Failure::Usage(format!("`{name}` is an image, which is listed alone and as it is")));
        }
        let image = Image::new(bytes).map_err(|error| Failure::Other(format!("`{name}`: {error}")))?;
        let own = image.threading();
        if self.thread.is_some_and(|thread| thread != Thread::Threaded(own)) {
            let problem =
                format!("`{name}` is {} threaded: for another threading, list its source", own.name());
            return Err(Failure::Usage(problem));
        }
        Ok(listing::text(&image, bytes.len(), &[]))
    }

    fn of_source(&self, matches: &ArgMatches) -> Result<String, Failure> {
        self.load.expect_sources()?;
        let (options, host) = self.load.for_building()?;
        let mut loader = Loader::new(options, host)?;
        let mut linking = with::linking(&self.with.images()?, false);
        if let Some(Thread::Threaded(threading)) = self.thread {
            linking.suit(threading);
        }
        linking.introduce(&mut loader)?;
        let loaded = self.load.load_into(&mut loader, matches);
        let (level, program, inspector) = (self.load.level(), loader.finish(loaded)?, loader.inspector());
        let sources = inspector.sources();
        let of_threading = |threading| {
            let bytes = threaded::build(&program, threading, level, false).map_err(Failure::other)?;
            Ok(listing::text(&Image::new(&bytes).map_err(Failure::other)?, bytes.len(), sources))
        };
        match self.thread.unwrap_or(Thread::Threaded(Threading::Token)) {
            Thread::Threaded(threading) => of_threading(threading),
            // Which of its words become machine code depends on the run.
            Thread::Mixed => of_threading(Threading::Direct),
            Thread::Ir => {
                use ttc_compiler::passes::{Optimizer, Target};
                Ok(ir_listing::text(&program, Optimizer::new(level, Target::Threaded)))
            }
            #[cfg(feature = "native")]
            thread @ (Thread::Subroutine | Thread::SubroutineAbsolute) => {
                use ttc_compiler::native::{self, Listing};
                let options = super::machine_code::options(&Default::default(), thread, level, false)?;
                native::listing(&program, &options, Listing::Assembly).map_err(Failure::other)
            }
            #[cfg(not(feature = "native"))]
            Thread::Subroutine | Thread::SubroutineAbsolute => Err(super::thread::no_native_code()),
        }
    }
}
