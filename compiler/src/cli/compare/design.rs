//! One design's build of the program, and what has been measured of it.

use std::ffi::OsString;
use std::io::{Cursor, sink};
use std::time::Duration;

use ttc_compiler::passes::Level;
use ttc_compiler::threaded;
use ttc_lang::program::Program;
use ttc_runtime::internal::cell::{CELL_BYTES, Cell};
use ttc_runtime::internal::image::Section;
use ttc_runtime::{Image, RunError, Threading, Vm};

use super::trial::{Behaviour, Setting};
use crate::cli::output::{self, Permission};
use crate::cli::thread::Thread;

/// The ops that counting twins have dispatched, by their images. Many designs have the same twin.
pub type Counts = std::collections::HashMap<Vec<u8>, Option<u64>>;

/// The static figures of a build.
#[derive(Clone, Copy)]
pub struct Size {
    /// The code, with its tables of tokens.
    pub code: usize,
    /// The whole image or executable.
    pub file: usize,
    /// Whether the code runs at any address as it stands in the file.
    pub position_independent: bool,
}

pub struct Design {
    pub thread: Thread,
    pub size: Option<Size>,
    pub ops: Option<u64>,
    /// Why it has no times.
    pub problem: Option<String>,
    times: Vec<Duration>,
    command: Vec<OsString>,
    latest: Option<Behaviour>,
}

/// The times of a design's runs, in milliseconds.
#[derive(Clone, Copy)]
pub struct Times {
    pub least: f64,
    pub median: f64,
    pub most: f64,
}

/// What most designs did in their latest run. Of equals, the first counts.
pub fn most_common_result(designs: &[Design]) -> Option<Behaviour> {
    let results = || designs.iter().filter_map(|design| design.latest.as_ref());
    results().rev().max_by_key(|&result| results().filter(|&other| other == result).count()).cloned()
}

impl Design {
    pub fn build(thread: Thread, program: &Program, level: Level, strip: bool, setting: &Setting) -> Design {
        let (size, ops, problem, times, command, latest) = Default::default();
        let mut design = Design { thread, size, ops, problem, times, command, latest };
        let built = design.write(program, level, strip, setting);
        design.problem = built.err().map(|reason| format!("cannot be built: {reason}"));
        design
    }

    fn write(
        &mut self,
        program: &Program,
        level: Level,
        strip: bool,
        setting: &Setting,
    ) -> Result<(), String> {
        let path = setting.folder.path().join(self.thread.name());
        let (bytes, code, position_independent) = match self.thread {
            Thread::Threaded(threading) => {
                let bytes =
                    threaded::build(program, threading, level, strip).map_err(|error| error.to_string())?;
                let image = Image::new(&bytes).map_err(|error| error.to_string())?;
                let code =
                    [Section::Table, Section::Code, Section::Tokens].map(|part| image.section(part).len());
                let is_unbound = image.code().encoding.runs_in_place();
                self.command = setting.image_command(&path).map_err(|error| error.to_string())?;
                drop(image);
                (bytes, code.iter().sum(), is_unbound)
            }
            thread => {
                self.command = vec![path.clone().into()];
                executable(thread, program, level, strip)?
            }
        };
        self.size = Some(Size { code, file: bytes.len(), position_independent });
        output::write(&path, &bytes, Permission::Execute)
            .map_err(|_| format!("cannot write `{}`", path.display()))
    }

    /// Runs it once more, unless it has already gone wrong.
    pub fn run(&mut self, setting: &Setting) {
        self.latest = None;
        if self.problem.is_none() {
            match setting.run(&self.command) {
                Ok((behaviour, time)) => {
                    self.latest = Some(behaviour);
                    self.times.push(time);
                }
                Err(problem) => self.problem = Some(problem),
            }
        }
    }

    /// Holds its latest run against what the designs agreed on in their first.
    pub fn judge(&mut self, agreed: Option<&Behaviour>) {
        if let Some(difference) =
            self.latest.as_ref().zip(agreed).and_then(|(own, agreed)| own.difference(agreed))
        {
            let others = if self.times.len() > 1 { "its first run" } else { "the others" };
            self.problem = Some(format!("disagrees with {others}: {difference}"));
        }
    }

    pub fn times(&self) -> Option<Times> {
        let mut times: Vec<f64> = self.times.iter().map(|time| time.as_secs_f64() * 1e3).collect();
        times.sort_by(f64::total_cmp);
        let (&least, &most) = times.first().zip(times.last()).filter(|_| self.problem.is_none())?;
        Some(Times { least, median: times[(times.len() - 1) / 2].midpoint(times[times.len() / 2]), most })
    }

    /// Counts its ops in a run of their own, if it is threaded and its runs have come to an end.
    pub fn count_ops(&mut self, program: &Program, level: Level, setting: &Setting, counts: &mut Counts) {
        if let (Thread::Threaded(threading), None) = (self.thread, &self.problem) {
            let (twin, counter) = threaded::instrumented(program, threading, level);
            self.ops = threaded::build(&twin, Threading::Direct, Level::None, true).ok().and_then(|image| {
                *counts.entry(image).or_insert_with_key(|image| run_twin(image, counter, setting))
            });
        }
    }
}

fn run_twin(image: &[u8], counter: Cell, setting: &Setting) -> Option<u64> {
    let image = Image::new(image).ok()?;
    let mut builder =
        Vm::builder(&image).input(Cursor::new(setting.input.clone())).output(sink()).errors(sink());
    builder =
        builder.max_memory(u64::MAX).max_stack(u32::MAX).max_float_stack(u32::MAX).max_return_stack(u32::MAX);
    if !setting.sandbox {
        let arguments = setting.arguments.iter().map(|argument| argument.as_encoded_bytes());
        builder =
            builder.grant_files().grant_clock().grant_arguments([&b"ttc"[..]].into_iter().chain(arguments));
    }
    let mut vm = builder.build().ok()?;
    let mut outcome = vm.run();
    while outcome == Err(RunError::Yielded) {
        outcome = vm.resume();
    }
    let bytes = vm.bytes(counter, CELL_BYTES as Cell).ok()?.try_into().ok()?;
    matches!(outcome, Ok(()) | Err(RunError::Exit(_))).then(|| u64::from_le_bytes(bytes))
}

/// The bytes of a native executable, those of its Forth code, and whether that is position independent.
#[cfg(feature = "native")]
fn executable(
    thread: Thread,
    program: &Program,
    level: Level,
    strip: bool,
) -> Result<(Vec<u8>, usize, bool), String> {
    use ttc_compiler::native;
    let options = crate::cli::machine_code::options(&Default::default(), thread, level, strip);
    let options = options.map_err(|_| "there is no executable format for this machine")?;
    let code = native::code_bytes(program, &options).map_err(|error| error.to_string())?;
    Ok((
        native::executable(program, &options).map_err(|error| error.to_string())?,
        code,
        options.calls == native::Calls::Relative,
    ))
}

#[cfg(not(feature = "native"))]
fn executable(_: Thread, _: &Program, _: Level, _: bool) -> Result<(Vec<u8>, usize, bool), String> {
    Err("this ttc cannot make machine code".into())
}
