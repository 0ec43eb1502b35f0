//! The `ttc` command.

fn main() {}
