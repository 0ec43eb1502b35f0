//! How long it takes before a program runs.

use std::process::Command;

use ttc_tests::workspace;

use crate::Result;
use crate::stopwatch::{Stopwatch, build_for, run_gforth, run_on};
use crate::table::Table;

/// A program that prints one line.
pub const HELLO: &str = ": hello .\" Hello, world!\" cr ; hello";
/// Short commands are run this many times as often.
const SHORT_RUNS: u32 = 20;

/// A line of work on one cell, with a branch and a store. It differs with `n`, and cannot be folded away.
fn line(n: usize) -> String {
    format!("dup {} and if {} + else total @ xor then dup total +!", 1 << (n % 7), n)
}

/// Words that call each other as a tree does, so that all are reached and each runs once.
fn many_words(count: usize) -> String {
    let word = |n: usize| {
        let calls = (4 * n + 1..count).take(4).map(|callee| format!(" w{callee}")).collect::<String>();
        format!(": w{n} ( x -- x' ) {}{calls} ;\n", line(n))
    };
    format!("variable total\n{}total @ w0 .\n", (0..count).rev().map(word).collect::<String>())
}

fn one_word(lines: usize) -> String {
    format!(
        "variable total\n: huge\n{};\ntotal @ huge .\n",
        (0..lines).map(|n| line(n) + "\n").collect::<String>()
    )
}

/// A source that can be made at any size.
struct Shape {
    name: &'static str,
    size: usize,
    source: fn(usize) -> String,
    /// What it prints, if gforth 0.7.3 cannot run it.
    output: Option<fn(usize) -> String>,
}

/// Ten words with the same code, each of which leaves a number.
fn ten_words(code: String) -> String {
    format!("variable v\n{}", (0..10).map(|n| format!(": w{n} {code} ;\n")).collect::<String>())
        + ": main w0 w1 + w2 + w3 + w4 + w5 + w6 + w7 + w8 + w9 + . ; main\n"
}

const SHAPES: [Shape; 7] = [
    Shape { name: "a word a line", size: 20_000, source: many_words, output: None },
    Shape { name: "one word", size: 20_000, source: one_word, output: None },
    Shape {
        name: "a fragmented heap",
        size: 80_000,
        source: |n| {
            format!(
                ": main {n} 1 do i 1000 * allocate throw 8 allocate throw drop free throw loop 1 . ; main"
            )
        },
        output: None,
    },
    Shape {
        name: "a new xt a line",
        size: 50_000,
        source: |n| {
            let lines = (0..n).map(|n| format!(": w{n} {n} ; ' w{n} is d u\n"));
            format!("variable sum defer d : u d sum +! ;\n{}sum @ .\n", lines.collect::<String>())
        },
        output: None,
    },
    Shape {
        name: "markers",
        size: 600_000,
        source: |n| format!(": main 0 {n} 0 do s\" marker m : a 1 ; a + m\" evaluate loop . ; main"),
        output: Some(|n| format!("{n} ")),
    },
    Shape {
        name: "a deep return stack",
        size: 1000,
        source: |n| ten_words(format!("v @ {}{}", "dup 1+ >r\n".repeat(n), "r> +\n".repeat(n))),
        output: None,
    },
    Shape {
        name: "nested loops",
        size: 1000,
        source: |n| ten_words(format!("0 {}1+ {}", "1 0 do\n".repeat(n), "loop\n".repeat(n))),
        output: Some(|_| "10 ".into()),
    },
];

/// How time and memory grow with the input.
pub fn scaling(watch: &Stopwatch, threadings: &[&str]) -> Result<Table> {
    let columns = ["time, ms", "time growth", "memory, MB", "memory growth"];
    let mut table = Table::new("Large inputs, and the growth from a tenth of their size", 1, columns);
    for Shape { name, size, source, output } in SHAPES {
        let mut costs = Vec::new();
        for size in [size / 10, size] {
            let file = [watch.write("large.st", &source(size))?];
            let expected = match output {
                Some(output) => output(size).into_bytes(),
                None => watch.run(&mut run_gforth("gforth", &file)?)?.stdout,
            };
            let mut commands: Vec<Command> =
                threadings.iter().map(|threading| run_on(threading, &file)).collect();
            costs.push(watch.race(&mut commands, &expected, watch.runs)?);
        }
        for ((threading, small), large) in threadings.iter().zip(&costs[0]).zip(&costs[1]) {
            let pairs = [(small.milliseconds, large.milliseconds), (small.megabytes, large.megabytes)];
            table.add(format!("{name}, {threading}"), pairs.into_iter().flat_map(|(a, b)| [b, b / a]));
        }
    }
    Ok(table)
}

/// Starting a small program, and building a large one, beside gforth on the same source.
pub fn startup(watch: &Stopwatch) -> Result<Table> {
    let mut table = Table::new("Start-up, in ms", 2, ["ttc", "gforth"]);
    let mut add = |name: &str, ours: f64, theirs: f64| table.add(name, [ours, theirs]);

    let (source, image) = ([watch.write("hello.st", HELLO)?], watch.path("hello.sti"));
    watch.run(&mut build_for("token", &source, &image))?;
    let mut commands = [workspace::ttc(), workspace::ttc(), run_gforth("gforth", &source)?];
    commands[0].arg("run").args(&source);
    commands[1].arg("run").arg(&image);
    let costs = watch.race(&mut commands, b"Hello, world!\n", SHORT_RUNS * watch.runs)?;
    add("ttc run hello.st", costs[0].milliseconds, costs[2].milliseconds);
    add("ttc run hello.sti", costs[1].milliseconds, costs[2].milliseconds);

    let source = [watch.write("words.st", &many_words(10_000))?];
    let expected = watch.run(&mut run_gforth("gforth", &source)?)?.stdout;
    let load = watch.race(&mut [run_gforth("gforth", &source)?], &expected, 3 * watch.runs)?;
    let build = watch.race(&mut [build_for("token", &source, &image)], b"", 3 * watch.runs)?;
    watch.race(&mut [run_on("token", &[&image])], &expected, 1)?;
    add("ttc build, 10,000 words", build[0].milliseconds, load[0].milliseconds);
    Ok(table)
}
