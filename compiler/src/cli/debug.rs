//! `ttc debug`.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::Path;

use clap::{ArgMatches, Args};
use ttc_lang::loader::Ended;

use super::load::Load;
use super::observe::{self, ObservedRun};
use crate::tools::debugger::Debugger;
use crate::tools::editor::LineEditor;
use crate::tools::failure::{Failure, say};
use crate::tools::interrupt;

#[derive(Args)]
#[command(mut_args = observe::hide_back_end_flags)]
pub struct Debug {
    #[command(flatten)]
    load: Load,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS", help_heading = None::<&str>)]
    arguments: Vec<OsString>,
}

impl Debug {
    pub fn execute(self, matches: &ArgMatches) -> Result<i32, Failure> {
        let load = &self.load;
        load.refuse_images("the debugger")?;
        if load.files.iter().any(|path| path == Path::new("-")) {
            return Err(Failure::Usage("standard input is for the debugger's commands: name a file".into()));
        }
        load.expect_sources()?;
        let mut editor = None;
        if std::io::stdin().is_terminal() {
            editor = Some(LineEditor::new("debug-history").map_err(Failure::other)?);
            interrupt::arm();
            say("Type `help` for the commands.");
        }
        let mut run = ObservedRun::new(Debugger::new(editor), load, &self.arguments)?;
        let status = match run.finish(load, matches) {
            Ok(()) | Err(Ended::Quit) => 0,
            Err(Ended::Exit(status)) => status,
            Err(failure) => return Err(failure.into()),
        };
        if !run.engine.observer.borrow().has_quit() {
            say(format_args!("the program ended with status {status}"));
        }
        Ok(status)
    }
}
