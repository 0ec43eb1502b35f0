//! Chooses the fused ops, from counts over many programs, and writes `runtime/src/op/fused.rs`.
//!
//! ```text
//! cargo run --release -p ttc-tests --bin fuse            adds ops to the table until it is full
//! cargo run --release -p ttc-tests --bin fuse -- --anew  starts from an empty table
//! ```
//!
//! Stored images name fused ops by number, so `--anew` needs a new version of the image format.

mod choose;
mod corpus;

use std::fmt::Write;

use ttc_runtime::internal::op::{Op, Opcode};
use ttc_tests::workspace::root;

/// Each fused op costs firmware about five bytes, and a build for speed a handler for each threading.
const TABLE_SIZE: usize = 600;

const HEADER: &str = "\
//! The fused ops. Each does just what its parts do, in order, and takes their operands in order.
//!
//! `cargo run --release -p ttc-tests --bin fuse` chooses them, from counts over many programs.

use super::packed::fused_ops;

fused_ops! {
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let kept = match &Vec::from_iter(std::env::args().skip(1))[..] {
        [] => Opcode::fused().map(|opcode| opcode.parts().to_vec()).collect(),
        [flag] if flag == "--anew" => Vec::new(),
        _ => return Err("the only option is --anew".into()),
    };
    let programs = corpus::programs()?;
    let counted: Vec<_> = programs.iter().filter(|program| !program.held_out).collect();
    let mut table: Vec<Vec<Op>> = choose::extend(&kept, &counted, TABLE_SIZE);
    table[kept.len()..].sort();

    let mut text = HEADER.to_string();
    for (number, parts) in (Opcode::FIRST_FUSED..).zip(&table) {
        let parts: Vec<String> = parts.iter().map(|op| format!("{op:?}")).collect();
        writeln!(text, "    0x{number:03X} {};", parts.join(" "))?;
    }
    std::fs::write(root().join("runtime/src/op/fused.rs"), text + "}\n")?;

    println!("{:16} base ops for each dispatch", "program");
    for program in programs.iter().filter(|program| program.has_run()) {
        let note = if program.held_out { "  (held out)" } else { "" };
        println!("{:16} {:.2}{note}", program.name, choose::ops_per_dispatch(&table, program));
    }
    Ok(())
}
