//! Runs one program on the evaluator and on a back end, and shrinks it if they disagree.

use std::fs;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::backend::{Backend, EVALUATOR, Level, Route};
use crate::generator::PRELUDE;
use crate::process::{self, End, Outcome};
use crate::workspace;

/// How long is spent on making a program smaller.
const SHRINK_TIME: Duration = Duration::from_secs(40);
/// The longest run of lines that shrinking tries to delete wherever it starts.
const MAX_DELETION: usize = 4;

/// A program in a scratch folder, and what it does on the evaluator.
pub struct Subject {
    source: String,
    folder: TempDir,
    /// The run on the evaluator.
    pub reference: Outcome,
}

impl Subject {
    /// Runs a program on the evaluator.
    pub fn new(source: String) -> Subject {
        let folder = tempfile::tempdir().expect("a scratch folder");
        fs::write(folder.path().join("random.st"), &source).expect("room for a file");
        Subject { reference: run(&folder, EVALUATOR, Route::Source, "-O0"), source, folder }
    }

    /// Whether the program compiled, and then ended by itself or by a throw.
    pub fn is_well_formed(&self) -> bool {
        let threw = self.reference.stderr.lines().next().is_some_and(|line| line.contains(" (throw "));
        self.reference.end == End::Status(0) || self.reference.end == End::Status(1) && threw
    }

    /// Compares output, messages and status by each route of a back end. The error has a small program
    /// that shows the difference.
    pub fn check(&self, backend: Backend) -> Result<(), String> {
        for &(route, level) in backend.routes {
            let difference =
                |subject: &Subject| subject.difference(&run(&subject.folder, backend, route, level));
            if let Some(report) = difference(self) {
                let (source, report) = shrink(&self.source, report, difference);
                return Err(format!(
                    "{route:?} on {} at {level}, after the prelude:\n{source}\n{report}",
                    backend.name
                ));
            }
        }
        Ok(())
    }

    fn difference(&self, other: &Outcome) -> Option<String> {
        let reference = &self.reference;
        let same = (reference.end, &reference.stdout, &reference.stderr)
            == (other.end, &other.stdout, &other.stderr);
        (!same).then(|| format!("{reference}\n\n{other}"))
    }
}

fn run(folder: &TempDir, backend: Backend, route: Route, level: Level) -> Outcome {
    let ttc = |verb: &str, flags: &[String], files: &[&str]| {
        process::run(workspace::ttc().arg(verb).args(flags).args(files).current_dir(folder), b"")
    };
    let flags = backend.flags(route, level);
    if !route.is_built() {
        return ttc("run", &flags, &["random.st"]);
    }
    let build = ttc("build", &flags, &["random.st", "-o", "built"]);
    match route {
        _ if build.end != End::Status(0) => build,
        Route::Image => ttc("run", &[], &["built"]),
        _ => process::run(&mut route.launch(&folder.path().join("built")), b""),
    }
}

/// Deletes lines for as long as the difference stays. Gives the lines after the prelude, and the last report.
fn shrink(
    source: &str,
    mut report: String,
    difference: impl Fn(&Subject) -> Option<String>,
) -> (String, String) {
    let deadline = Instant::now() + SHRINK_TIME;
    let mut lines: Vec<&str> = source.strip_prefix(PRELUDE).unwrap_or(source).lines().collect();
    let mut before = usize::MAX;
    while lines.len() < std::mem::replace(&mut before, lines.len()) {
        for start in (0..lines.len()).rev() {
            for len in deletions(lines.get(start..).unwrap_or_default()) {
                let rest = [&lines[..start], &lines[start + len..]].concat();
                if Instant::now() > deadline {
                    return (lines.join("\n"), report);
                }
                let subject = Subject::new(format!("{PRELUDE}{}\n", rest.join("\n")));
                if let Some(smaller) = subject.is_well_formed().then(|| difference(&subject)).flatten() {
                    (lines, report) = (rest, smaller);
                    break;
                }
            }
        }
    }
    (lines.join("\n"), report)
}

/// How many of these lines it may pay to delete: up to the end of one of the next few at the first one's level.
fn deletions(lines: &[&str]) -> Vec<usize> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let level = lines.first().map_or(0, |line| indent(line));
    let within = (1..).zip(lines).take_while(|(_, line)| indent(line) >= level);
    within.filter(|(_, line)| indent(line) == level).map(|(len, _)| len).take(MAX_DELETION).collect()
}
