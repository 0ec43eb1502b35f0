//! `ttc check`.

use std::path::Path;

use clap::{ArgMatches, Args, ValueEnum};
use serde_json::{Value, json};
use ttc_lang::diagnostic::{Diagnostic, Mark, Report, Severity};
use ttc_lang::loader::{Ended, Loader};
use ttc_runtime::RunError;

use super::load::Load;
use super::observe;
use super::output::{self, Permission};
use super::with::{self, With};
use crate::tools::check::{self, Warning};
use crate::tools::failure::{Failure, say, show};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Text on standard error
    Human,
    /// An object on a line of standard output for each message
    Json,
}

#[derive(Args)]
#[command(mut_args = observe::hide_back_end_flags)]
pub struct Check {
    /// End with status 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    /// How to write the messages
    #[arg(long, value_name = "FORMAT", default_value = "human", overrides_with = "message_format")]
    message_format: Format,
    #[command(flatten)]
    with: With,
    #[command(flatten)]
    load: Load,
}

impl Check {
    pub fn execute(self, matches: &ArgMatches) -> Result<i32, Failure> {
        let mut loader = self.loader()?;
        let loaded = self.load.load_quietly(&mut loader, matches);
        let depths = [loader.machine().stack.depth(), loader.machine().floats.depth()];
        // A program that has ended while loading has an empty entry.
        let entry = loader.take_entry()?;
        let remarks = loader.take_remarks();
        loader.take_redefinitions().iter().try_for_each(|note| self.write(note, None))?;
        let inspector = loader.inspector();
        let warnings = check::warnings(&inspector, entry, depths);

        let mut count = warnings.len();
        for remark in remarks.iter().filter(|remark| remark.severity == Severity::Warning) {
            count += 1;
            self.write(remark, None)?;
        }
        warnings
            .iter()
            .try_for_each(|warning| self.write(&warning.report(inspector.sources()), Some(warning)))?;
        match (loaded, self.message_format) {
            (Ok(()) | Err(Ended::Exit(_) | Ended::Quit), _) => {}
            (Err(ended), Format::Human) => return Err(ended.into()),
            (Err(ended), Format::Json) => return self.write(&as_report(ended), None).map(|()| 1),
        }
        let denied = self.deny_warnings && count > 0;
        if denied && self.message_format == Format::Human {
            say(format_args!("error: `--deny-warnings` is given, and the count of warnings is {count}"));
        }
        Ok(denied.into())
    }

    /// A loader whose program reads no standard input, and whose writes go nowhere.
    fn loader(&self) -> Result<Loader, Failure> {
        let load = &self.load;
        load.expect_sources()?;
        load.refuse_images("the checker")?;
        let (options, mut host) = load.for_building()?;
        host.arguments = load.arguments(&[]);
        host.set_output(std::io::sink());
        let mut loader = Loader::new(options, host)?;
        with::linking(&self.with.images()?, false).introduce(&mut loader)?;
        loader.keep_symbols();
        loader.note_redefinitions(false);
        loader.filter_calls(check::dry_run::serve);
        Ok(loader)
    }

    fn write(&self, report: &Report, warning: Option<&Warning>) -> Result<(), Failure> {
        match self.message_format {
            Format::Human => {
                show(report);
                Ok(())
            }
            Format::Json => output::write(
                Path::new("-"),
                format!("{}\n", object(report, warning)).as_bytes(),
                Permission::Read,
            ),
        }
    }
}

/// Any failure to load, in the form of a compile error.
fn as_report(ended: Ended) -> Report {
    match ended {
        Ended::Error(report) => *report,
        Ended::Uncaught(uncaught) => Report::of_uncaught(&uncaught),
        _ => Diagnostic::new(RunError::OutOfFuel.to_string()).report(Severity::Error, &[]),
    }
}

fn object(report: &Report, warning: Option<&Warning>) -> Value {
    let span = |mark: &Mark| {
        let Mark { file, line, column, label, .. } = mark;
        json!({ "file": file, "line": line, "column": column, "end_column": mark.end_column(), "label": label })
    };
    let depths = warning.into_iter().flat_map(|warning| &warning.depths);
    let depths = depths
        .map(|own| json!({ "word": own.word, "line": own.line, "cells": own.cells, "floats": own.floats }));
    json!({
        "level": match report.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        },
        "code": warning.map(|warning| warning.code),
        "message": report.title,
        "spans": report.marks.iter().map(span).collect::<Vec<_>>(),
        "notes": report.notes,
        "help": report.help,
        "depths": depths.collect::<Vec<_>>(),
        "rendered": report.render(false),
    })
}
