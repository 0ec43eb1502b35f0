//! How fast programs run.

use std::process::Command;

use ttc_tests::benchmark::Benchmark;

use crate::Result;
use crate::stopwatch::{Stopwatch, run_gforth, run_on};
use crate::table::{Table, geometric_mean};

/// The heading of the C twins.
pub const C: &str = "gcc";
/// No Forth here uses vector instructions, nor fuses a multiplication with an addition.
const C_FLAGS: [&str; 3] = ["-O2", "-fno-tree-vectorize", "-ffp-contract=off"];

/// The engine of gforth that a threading is measured against.
fn peer(threading: &str) -> &'static str {
    if threading.contains("indirect") { "gforth-itc" } else { "gforth-fast" }
}

pub fn gcc_version(watch: &Stopwatch) -> Result<String> {
    Ok(watch.run(Command::new(C).arg("-dumpfullversion"))?.text().trim().to_string())
}

/// The time of each benchmark in C, on the peers and on the threadings.
pub fn times(watch: &Stopwatch, benchmarks: &[Benchmark], threadings: &[&str]) -> Result<Table> {
    let mut peers: Vec<&str> = threadings.iter().map(|threading| peer(threading)).collect();
    peers.sort_unstable();
    peers.dedup();
    let mut table =
        Table::new("Time of the whole process, in ms", 1, [C].iter().chain(threadings).chain(&peers));
    for benchmark in benchmarks {
        let twin = watch.path(&benchmark.name);
        watch.run(Command::new(C).args(C_FLAGS).arg(&benchmark.twin).args(["-lm", "-o"]).arg(&twin))?;
        let expected = watch.run(&mut Command::new(&twin))?;
        if expected.text().lines().last().map(str::trim) != Some(&benchmark.result) {
            return Err(format!("expected `{}`: {expected}", benchmark.result).into());
        }
        let mut commands = vec![Command::new(&twin)];
        commands.extend(threadings.iter().map(|threading| run_on(threading, &benchmark.files)));
        for peer in &peers {
            commands.push(run_gforth(peer, &benchmark.files)?);
        }
        let costs = watch.race(&mut commands, &expected.stdout, watch.runs)?;
        table.add(&benchmark.name, costs.iter().map(|cost| cost.milliseconds));
    }
    Ok(table)
}

/// The ratios between the times, and their means.
pub fn ratios(times: &Table, benchmarks: &[Benchmark], threadings: &[&str]) -> Table {
    let against_c = threadings.first().map(|&threading| (threading, C));
    let pairs =
        || against_c.into_iter().chain(threadings.iter().map(|&threading| (peer(threading), threading)));
    let mut ratios = Table::new(
        "Ratios of the times of whole processes",
        2,
        pairs().map(|(over, under)| format!("{over} ÷ {under}")),
    );
    for (row, (name, _)) in times.rows.iter().enumerate() {
        let time = |heading| times.column(heading).map_or(f64::NAN, |column| column[row]);
        ratios.add(name, pairs().map(|(over, under)| time(over) / time(under)));
    }
    with_means(ratios, benchmarks)
}

fn with_means(mut table: Table, benchmarks: &[Benchmark]) -> Table {
    type Member = fn(&Benchmark) -> bool;
    let groups: [(&str, Member); 3] = [
        ("mean, classic", Benchmark::is_classic),
        ("mean, held out", |one| one.held_out),
        ("mean, all", |_| true),
    ];
    for (name, member) in groups.into_iter().filter(|(_, member)| benchmarks.iter().any(member)) {
        let rows = || table.rows.iter().zip(benchmarks).filter(|(_, one)| member(one));
        let column = |index: usize| rows().map(|((_, figures), _)| figures[index]).collect::<Vec<_>>();
        let means: Vec<f64> = (0..table.columns.len()).map(|index| geometric_mean(&column(index))).collect();
        table.add(name, means);
    }
    table
}

/// Whether work costs more while a file loads, or beside a word of the compiler, than in the entry.
pub fn cliffs(watch: &Stopwatch, threadings: &[&str]) -> Result<Table> {
    const STEP: &str = ": next-number ( n -- n' )  dup 1 and if 3 * 1+ else 2/ then ;";
    const WORK: &str = "0 200000 1 do  i begin dup 1 > while next-number swap 1+ swap repeat drop  loop .";
    let places = [
        ("in the middle of a file", format!("{STEP} : work {WORK} ; work : last ;")),
        ("in a word that calls evaluate", format!("{STEP} : work s\" 1 drop\" evaluate {WORK} ; work")),
        ("in the entry", format!("{STEP} : work {WORK} ; work")),
    ];
    let files = places.iter().map(|(name, source)| watch.write(&format!("{name}.st"), source));
    let files = files.collect::<Result<Vec<_>>>()?;
    let expected = watch.run(&mut run_gforth("gforth-fast", &files[..1])?)?.stdout;

    let mut table =
        Table::new("Time of heavy work ÷ its time in the entry", 2, places[..2].iter().map(|place| place.0));
    for threading in threadings {
        let mut commands: Vec<Command> = files.iter().map(|file| run_on(threading, &[file])).collect();
        let costs = watch.race(&mut commands, &expected, watch.runs)?;
        table.add(threading, costs[..2].iter().map(|cost| cost.milliseconds / costs[2].milliseconds));
    }
    Ok(table)
}
