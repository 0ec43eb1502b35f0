//! `ttc repl`.

use std::ffi::OsString;
use std::io::IsTerminal;

use clap::{ArgMatches, Args};
use ttc_lang::loader::Loader;

use super::load::Load;
use super::thread::Thread;
use crate::tools::failure::Failure;
use crate::tools::repl::Session;

#[derive(Args)]
pub struct Repl {
    /// Run each line on this back end [default: the evaluator, and machine code for what is hot]
    #[arg(long, value_name = "T", overrides_with = "thread")]
    thread: Option<Thread>,
    #[command(flatten)]
    load: Load,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS", help_heading = None::<&str>)]
    arguments: Vec<OsString>,
}

impl Repl {
    pub fn execute(self, matches: &ArgMatches) -> Result<i32, Failure> {
        let (load, thread) = (&self.load, self.thread.unwrap_or(Thread::FASTEST));
        load.refuse_images("the prompt")?;
        let engine = thread.engine(load.level())?;
        let session = Session {
            loader: Loader::new(
                load.options(load.route(thread, &engine)?, false),
                load.host(&self.arguments),
            )?,
            engine: self.thread.map(|_| &*engine),
            fuel: load.fuel,
            on_terminal: std::io::stdin().is_terminal(),
        };
        session.run(|loader| load.load_into(loader, matches))
    }
}
