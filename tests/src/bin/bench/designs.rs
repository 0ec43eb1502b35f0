//! Every design side by side, to be held against what the papers claim.

use std::process::Command;

use serde_json::Value;
use ttc_tests::benchmark::Benchmark;
use ttc_tests::workspace;

use crate::Result;
use crate::stopwatch::Stopwatch;
use crate::table::{Table, geometric_mean};

/// How often the word of [`overhead`] is called.
const CALLS: usize = 20_000_000;
/// How many of those calls are in one iteration of a loop, whose own cost is then slight.
const CALLS_PER_ITERATION: usize = 20;

/// The name and the figures of each design, from `ttc compare`.
fn compare(watch: &Stopwatch, command: &mut Command) -> Result<Vec<(String, Value)>> {
    let outcome = watch.run(command.args(["--json", "--strip", "--runs"]).arg(watch.runs.to_string()))?;
    let report: Value = serde_json::from_slice(&outcome.stdout)?;
    let designs = report["designs"].as_array().ok_or("`ttc compare` named no designs")?;
    Ok(designs
        .iter()
        .map(|design| (design["design"].as_str().unwrap_or_default().to_string(), design.clone()))
        .collect())
}

fn time(design: &Value) -> f64 {
    design["milliseconds"]["least"].as_f64().unwrap_or(f64::NAN)
}

fn code_bytes(design: &Value) -> f64 {
    design["code_bytes"].as_f64().unwrap_or(f64::NAN)
}

/// Ritter and Walker's mix of six nexts for each call and return: a word of four ops that do next to
/// nothing, with its call and its exit. Nothing is inlined or fused.
pub fn overhead(watch: &Stopwatch) -> Result<Table> {
    let source = format!(
        ": four dup drop dup drop ; : main 7 {} 0 do {}loop drop ; main",
        CALLS / CALLS_PER_ITERATION,
        "four ".repeat(CALLS_PER_ITERATION)
    );
    let designs = compare(watch, workspace::ttc().args(["compare", "-O0", "-e", &source]))?;
    let first = designs.first().map_or(f64::NAN, |(_, design)| time(design));
    let title = format!(
        "A call, a return and six nexts, at -O0; subroutine takes {:.1} ns",
        first * 1e6 / CALLS as f64
    );
    let mut table = Table::new(&title, 1, ["time ÷ subroutine"]);
    for (name, design) in &designs {
        table.add(name, [time(design) / first]);
    }
    Ok(table)
}

/// The time and the size of each design's builds, against machine code.
pub fn built(watch: &Stopwatch, benchmarks: &[Benchmark]) -> Result<Table> {
    let run = |benchmark: &Benchmark| compare(watch, workspace::ttc().arg("compare").args(&benchmark.files));
    let programs = benchmarks.iter().map(run).collect::<Result<Vec<_>>>()?;
    let mut table =
        Table::new("Built programs ÷ subroutine, at -O2; geometric means", 2, ["time", "code bytes"]);
    for (index, (name, _)) in programs.first().into_iter().flatten().enumerate() {
        let mean = |figure: fn(&Value) -> f64| {
            let ratios = programs.iter().map(|designs| figure(&designs[index].1) / figure(&designs[0].1));
            geometric_mean(&ratios.collect::<Vec<_>>())
        };
        table.add(name, [mean(time), mean(code_bytes)]);
    }
    Ok(table)
}
