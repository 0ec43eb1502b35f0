//! `ttc compare`: builds one program under every design, runs each, and reports sizes and times.

mod design;
mod plot;
mod report;
mod trial;

use std::ffi::OsString;
use std::io::{IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgMatches, Args, ValueEnum};
use ttc_compiler::passes::{Level, Optimizer, Target, reachable};
use ttc_lang::ir::Inst;
use ttc_lang::program::Program;
use ttc_runtime::internal::host::Access;

use super::load::Load;
use super::output::{self, Permission};
use super::thread::{self, Thread};
use crate::tools::failure::{Failure, say};
use design::Design;
use trial::Setting;

/// The most input that is kept to be given again.
const MAX_INPUT: u64 = 1 << 30;

#[derive(Args)]
pub struct Compare {
    /// Compare only these designs [default: all]
    #[arg(long, value_name = "T,...", value_delimiter = ',', value_parser = thread::buildable())]
    thread: Vec<Thread>,
    /// How often to run each
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Give up on a run after this many seconds
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
    /// Leave out names and line tables
    #[arg(long)]
    strip: bool,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
    /// Draw size against speed in this SVG file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    load: Load,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS", help_heading = None::<&str>)]
    arguments: Vec<OsString>,
}

impl Compare {
    /// The status is 1 if a design failed or disagreed.
    pub fn execute(self, matches: &ArgMatches) -> Result<i32, Failure> {
        let threads = self.threads()?;
        let program = self.load.program(matches)?;
        let setting = Setting {
            folder: tempfile::tempdir()
                .map_err(|error| Failure::io("cannot make a scratch folder", &error))?,
            input: input_for(&program).map_err(|error| Failure::io("cannot read standard input", &error))?,
            arguments: self.arguments.clone(),
            timeout: Duration::from_secs(self.timeout.into()),
            fuel: self.load.fuel,
            sandbox: self.load.sandbox,
        };
        let level = self.load.level();
        let build = |thread: Thread| {
            progress(format_args!("building {}", thread.name()));
            Design::build(thread, &program, level, self.strip, &setting)
        };
        let mut designs: Vec<Design> = threads.into_iter().map(build).collect();

        // The designs take turns, so that a slow spell of the machine falls on all alike.
        let mut agreed = None;
        for run in 1..=self.runs {
            for design in &mut designs {
                progress(format_args!("run {run} of {}: {}", self.runs, design.thread.name()));
                design.run(&setting);
            }
            agreed = agreed.or_else(|| design::most_common_result(&designs));
            designs.iter_mut().for_each(|design| design.judge(agreed.as_ref()));
        }
        let mut counts = design::Counts::default();
        for design in &mut designs {
            progress(format_args!("counting the ops of {}", design.thread.name()));
            design.count_ops(&program, level, &setting, &mut counts);
        }
        progress(format_args!(""));

        let text = if self.json { report::json(&designs) } else { report::table(&designs) };
        output::write(Path::new("-"), text.as_bytes(), Permission::Read)?;
        if let Some(path) = &self.plot {
            output::write(path, plot::draw(&designs).as_bytes(), Permission::Read)?;
        }
        Ok(designs.iter().any(|design| design.problem.is_some()).into())
    }

    fn threads(&self) -> Result<Vec<Thread>, Failure> {
        if let Some(thread) = self.thread.iter().find(|&&thread| !thread.can_be_built()) {
            return Err(Failure::Usage(format!("`--thread={}` can only run a program", thread.name())));
        }
        // An executable has neither fuel nor a sandbox, and must not run without one that was asked for.
        let is_confined = self.load.sandbox || self.load.fuel.is_some();
        let is_allowed = |thread: &Thread| !is_confined || matches!(thread, Thread::Threaded(_));
        if !self.thread.iter().all(is_allowed) {
            return Err(Failure::Usage("`--fuel` and `--sandbox` apply only to the threaded designs".into()));
        }
        let is_wanted = |thread: &Thread| self.thread.is_empty() || self.thread.contains(thread);
        let all = Thread::value_variants().iter().copied();
        Ok(all.filter(|&thread| thread.can_be_built()).filter(is_allowed).filter(is_wanted).collect())
    }
}

/// All of standard input, if the program can read it.
fn input_for(program: &Program) -> std::io::Result<Vec<u8>> {
    let live = reachable(program, &mut Optimizer::new(Level::None, Target::Threaded));
    let uses = |access: Access| {
        let mut steps = live.words.iter().flat_map(|&word| &program.words[word].body.steps);
        steps.any(|step| matches!(step.inst, Inst::Host(call) if call.access() == access))
    };
    let (stdin, mut input) = (std::io::stdin(), Vec::new());
    // The file words can read standard input too, but seldom do, so nobody is asked to type for them.
    if uses(Access::Input) || uses(Access::Files) && !stdin.is_terminal() {
        if stdin.is_terminal() {
            say("Type the input that every run is to get, and end it with Ctrl-D.");
        }
        if stdin.take(MAX_INPUT + 1).read_to_end(&mut input)? as u64 > MAX_INPUT {
            return Err(std::io::Error::other(format!("it is longer than the limit of {MAX_INPUT} bytes")));
        }
    }
    Ok(input)
}

/// Replaces the line of progress, on a terminal.
fn progress(text: std::fmt::Arguments) {
    let mut errors = std::io::stderr();
    if errors.is_terminal() {
        let _ = write!(errors, "\r{:60}\r{text}", "");
    }
}
