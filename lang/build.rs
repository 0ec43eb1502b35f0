//! Generates the parser and the index of the library.

fn main() {}
