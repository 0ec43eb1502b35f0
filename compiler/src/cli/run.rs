//! `ttc run`.

use std::ffi::OsString;

use clap::{ArgMatches, Args};
use ttc_compiler::threaded;
use ttc_lang::loader::Loader;
use ttc_runtime::Threading;
use ttc_runtime::internal::process::{NO_CAPS, run_image};

use super::image_file::read_image;
use super::load::Load;
use super::observe::Observe;
use super::thread::Thread;
use super::with::{self, With};
use crate::tools::failure::Failure;

#[derive(Args)]
pub struct Run {
    /// The back end [default: mixed]; `ir` is the reference evaluator
    #[arg(long, value_name = "T", overrides_with = "thread")]
    thread: Option<Thread>,
    #[command(flatten)]
    with: With,
    #[command(flatten)]
    load: Load,
    #[command(flatten)]
    observe: Observe,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS", help_heading = None::<&str>)]
    arguments: Vec<OsString>,
}

impl Run {
    pub fn execute(self, matches: &ArgMatches) -> Result<i32, Failure> {
        let load = &self.load;
        load.expect_sources()?;
        if let Some(status) = self.observe.run(load, &self.arguments, matches) {
            return status;
        }
        if self.observe.perf_map {
            load.refuse_images("`--perf-map`")?;
        }
        let host = load.host(&self.arguments);

        let modules = self.with.images()?;
        let run = |name: &str, image: &[u8], host| {
            run_image(name, image, &modules, host, load.fuel, load.sizes.or(NO_CAPS))
        };
        if let Some((path, bytes)) = load.files.iter().find_map(|path| Some((path, read_image(path)?))) {
            if load.files.len() + load.texts.len() > 1 || load.entry.is_some() {
                let problem =
                    "is an image, which runs alone and from its own entry; put its arguments after `--`";
                return Err(Failure::Usage(format!("`{}` {problem}", path.display())));
            }
            return Ok(run(&path.to_string_lossy(), &bytes?, host));
        }
        if !modules.is_empty() {
            let Thread::Threaded(threading) = self.thread.unwrap_or(Thread::Threaded(Threading::Direct))
            else {
                return Err(Failure::Usage(
                    "modules are linked to images: give a `--thread` that has one".into(),
                ));
            };
            let program = load.linked_program(matches, &with::linking(&modules, false))?;
            let image = threaded::build(&program, threading, load.level(), false).map_err(Failure::other)?;
            return Ok(run(&String::from_utf8_lossy(&load.arguments(&[])[0]), &image, host));
        }

        let thread = self.thread.unwrap_or(Thread::FASTEST);
        let engine = if self.observe.perf_map {
            thread.engine_with_perf_map(load.level())
        } else {
            thread.engine(load.level())
        }?;
        let mut loader = Loader::new(load.options(load.route(thread, &engine)?, false), host)?;
        let outcome = load.load_into(&mut loader, matches).and_then(|()| loader.run(&*engine));
        let outcome = loader.close_after(outcome);
        // The process is about to end, and freeing every word would only delay that.
        std::mem::forget(engine);
        loader.abandon();
        Ok(outcome.map(|()| 0)?)
    }
}
