//! Measures ttc beside gforth and C. Every figure is of whole processes whose output has been checked.

mod compiling;
mod designs;
mod plot;
mod size;
mod speed;
mod stopwatch;
mod table;

use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};
use serde_json::json;
use ttc_tests::backend::THREADINGS;
use ttc_tests::{benchmark, gforth, workspace};

use stopwatch::{Clock, Stopwatch};
use table::Table;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The others appear only among the designs, unless they are asked for.
const MAIN_THREADINGS: [&str; 5] = ["subroutine", "mixed", "direct", "indirect", "token"];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    /// The programs in examples/benchmarks
    Speed,
    /// Heavy work in awkward places
    Cliffs,
    /// The cost of ten times the input
    Scaling,
    /// Hello world, and a file of 10,000 words
    Startup,
    /// The bytes of images
    Size,
    /// Every design of the papers, through `ttc compare`
    Designs,
}

/// Measures ttc beside gforth and C
#[derive(Parser)]
struct Options {
    /// What to measure [default: everything]
    sections: Vec<Section>,
    /// Only these benchmarks
    #[arg(long, short, value_delimiter = ',', value_name = "NAMES")]
    programs: Vec<String>,
    /// These threadings, and their peers [default: those of the README]
    #[arg(long, short, value_delimiter = ',', value_name = "NAMES")]
    threadings: Vec<String>,
    /// Runs of each command; the fastest counts
    #[arg(long, short, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// What to time; `processor` is steadier on a busy machine
    #[arg(long, default_value = "wall")]
    clock: Clock,
    /// Where to write the figures [default: target/bench.json]
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Where to draw the speed figures, as SVG [default: target/bench.svg]
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

fn main() -> ExitCode {
    match measure(Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn measure(options: Options) -> Result<()> {
    let benchmarks = select(benchmark::all()?, &options.programs, |benchmark| &benchmark.name)?;
    let threadings = THREADINGS.iter().map(|backend| backend.name).collect();
    let mut threadings = select(threadings, &options.threadings, |name| name)?;
    threadings.retain(|name| !options.threadings.is_empty() || MAIN_THREADINGS.contains(name));
    let watch = Stopwatch::new(options.runs, options.clock)?;
    let target = workspace::root().join("target");
    fs::create_dir_all(&target)?;

    let mut tables = Vec::new();
    let wanted = |section: &&Section| options.sections.is_empty() || options.sections.contains(section);
    for section in Section::value_variants().iter().filter(wanted) {
        let measured = match section {
            Section::Speed => {
                let times = speed::times(&watch, &benchmarks, &threadings)?;
                plot::draw(&times, &options.plot.clone().unwrap_or(target.join("bench.svg")))?;
                let ratios = speed::ratios(&times, &benchmarks, &threadings);
                // The times are not printed. They go only to the JSON.
                tables.push(times);
                vec![ratios]
            }
            Section::Cliffs => vec![speed::cliffs(&watch, &threadings)?],
            Section::Scaling => vec![compiling::scaling(&watch, &threadings)?],
            Section::Startup => vec![compiling::startup(&watch)?],
            Section::Designs => vec![designs::overhead(&watch)?, designs::built(&watch, &benchmarks)?],
            Section::Size => vec![size::images(&watch, &benchmarks)?],
        };
        measured.iter().for_each(|table| println!("{table}"));
        tables.extend(measured);
    }

    let report = json!({
        "gforth": gforth::version()?,
        "gcc": speed::gcc_version(&watch)?,
        "runs": options.runs,
        "clock": format!("{:?}", options.clock).to_lowercase(),
        "tables": tables.iter().map(Table::json).collect::<Vec<_>>(),
    });
    Ok(fs::write(options.json.unwrap_or(target.join("bench.json")), format!("{report:#}\n"))?)
}

/// The items with these names, or all of them if no name is given.
fn select<T>(mut items: Vec<T>, names: &[String], name: impl Fn(&T) -> &str) -> Result<Vec<T>> {
    let known: Vec<&str> = items.iter().map(&name).collect();
    if let Some(unknown) = names.iter().find(|wanted| !known.contains(&wanted.as_str())) {
        return Err(format!("there is no `{unknown}`; choose from {}", known.join(", ")).into());
    }
    items.retain(|item| names.is_empty() || names.iter().any(|wanted| wanted == name(item)));
    Ok(items)
}
