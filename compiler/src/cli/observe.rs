//! The flags of `ttc run` that watch a program, and the run that they share with the debugger.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::{Arg, ArgMatches, Args};
use ttc_lang::loader::{Ended, Loader, Route};
use ttc_lang::observe::{Observed, Observer};

use super::load::Load;
use super::output::{self, Permission};
use crate::tools::failure::{Failure, say};
use crate::tools::interrupt;
use crate::tools::profile::Profiler;
use crate::tools::trace::Tracer;

/// The status of a process that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

#[derive(Args)]
#[command(next_help_heading = "Watching a program")]
pub struct Observe {
    /// Print each word and the stack to standard error, or only within WORD; runs on the evaluator
    #[arg(long, value_name = "WORD", num_args = 0..=1, require_equals = true, conflicts_with_all = ["profile", "modules"])]
    trace: Option<Vec<String>>,
    /// Report the calls and the cost of each word, and write folded stacks to FILE; runs on the evaluator
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true, conflicts_with = "modules")]
    profile: Option<Option<PathBuf>>,
    /// Name the machine code for `perf`, in /tmp/perf-PID.map
    #[arg(long, conflicts_with_all = ["trace", "profile", "modules"])]
    pub perf_map: bool,
}

impl Observe {
    /// Runs the program under the tool that the flags ask for, if they ask for one.
    pub fn run(
        &self,
        load: &Load,
        arguments: &[OsString],
        matches: &ArgMatches,
    ) -> Option<Result<i32, Failure>> {
        match (&self.trace, &self.profile) {
            (Some(names), _) => Some(trace(names, load, arguments, matches)),
            (_, Some(folded)) => Some(profile(folded.as_deref(), load, arguments, matches)),
            (None, None) => None,
        }
    }
}

fn trace(
    names: &[String],
    load: &Load,
    arguments: &[OsString],
    matches: &ArgMatches,
) -> Result<i32, Failure> {
    load.refuse_images("`--trace`")?;
    let mut run = ObservedRun::new(Tracer::new(names), load, arguments)?;
    let outcome = run.finish(load, matches);
    for name in run.engine.observer.borrow().missed() {
        say(format_args!("warning: no colon definition named `{name}` ran"));
    }
    Ok(outcome.map(|()| 0)?)
}

fn profile(
    folded: Option<&Path>,
    load: &Load,
    arguments: &[OsString],
    matches: &ArgMatches,
) -> Result<i32, Failure> {
    load.refuse_images("`--profile`")?;
    folded.map_or(Ok(()), |path| load.refuse_as_output(path))?;
    let mut run = ObservedRun::new(Profiler::default(), load, arguments)?;
    run.loader.machine().interrupt = Some(interrupt::arm());
    run.loader.host().renew_input(interrupt::Input);
    let outcome = run.finish(load, matches);
    let (profiler, inspector) = (run.engine.observer.borrow(), run.loader.inspector());
    if !matches!(outcome, Err(Ended::Error(_))) {
        say(profiler.table(&inspector));
        if let Some(path) = folded {
            output::write(path, profiler.folded(&inspector).as_bytes(), Permission::Read)?;
        }
    }
    if interrupt::take() { Ok(INTERRUPTED) } else { Ok(outcome.map(|()| 0)?) }
}

/// For a command that has no use for the flags that choose how code is compiled.
pub fn hide_back_end_flags(flag: Arg) -> Arg {
    if matches!(flag.get_id().as_str(), "level" | "load_thread") { flag.hide(true) } else { flag }
}

/// A loader that runs all of a program, from its first load-time phrase, before the eyes of an observer.
pub struct ObservedRun<O> {
    pub engine: Rc<Observed<O>>,
    loader: Loader,
}

impl<O: Observer + 'static> ObservedRun<O> {
    pub fn new(observer: O, load: &Load, arguments: &[OsString]) -> Result<Self, Failure> {
        let engine = Rc::new(Observed::new(observer));
        let mut loader = Loader::new(load.options(Route::All(engine.clone()), false), load.host(arguments))?;
        loader.keep_symbols();
        Ok(ObservedRun { engine, loader })
    }

    /// Loads and runs the program, and leaves standard error at the start of a line.
    pub fn finish(&mut self, load: &Load, matches: &ArgMatches) -> Result<(), Ended> {
        let outcome = load.load_into(&mut self.loader, matches).and_then(|()| self.loader.run(&*self.engine));
        let outcome = self.loader.close_after(outcome);
        if self.loader.host().take_mid_line() {
            say("");
        }
        outcome
    }
}
