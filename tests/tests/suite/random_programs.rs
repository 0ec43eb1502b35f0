//! Random programs give the same output, stacks, throw codes and backtraces on every back end.
//!
//! `TTC_SEEDS=100..5000 cargo test --test suite random_programs` tries more of them, and
//! `TTC_THREADS=token,direct` only those threadings.

use std::env;
use std::ops::Range;

use ttc_tests::backend::THREADINGS;
use ttc_tests::differential::Subject;
use ttc_tests::generator;

pub fn seeds() -> Range<u64> {
    let Ok(text) = env::var("TTC_SEEDS") else { return 0..60 };
    let bounds = text.split_once("..").and_then(|(start, end)| Some(start.parse().ok()?..end.parse().ok()?));
    bounds.expect("TTC_SEEDS has the form 100..200")
}

fn check(seeds: impl Iterator<Item = u64>) {
    let wanted =
        |name| env::var("TTC_THREADS").map_or(true, |names| names.split(',').any(|other| other == name));
    for seed in seeds {
        let source = generator::from_seed(seed);
        let subject = Subject::new(source.clone());
        assert!(subject.is_well_formed(), "seed {seed}:\n{source}\n{}", subject.reference);
        for &backend in THREADINGS.iter().filter(|backend| wanted(backend.name)) {
            subject.check(backend).unwrap_or_else(|report| panic!("seed {seed}: {report}"));
        }
    }
}

#[test]
fn even_seeds_agree() {
    check(seeds().filter(|seed| seed % 2 == 0));
}

#[test]
fn odd_seeds_agree() {
    check(seeds().filter(|seed| seed % 2 == 1));
}

#[test]
fn any_bytes_make_a_well_formed_program() {
    let ramp: Vec<u8> = (0..=255).collect();
    for bytes in [&[][..], &[255; 600], &[27; 600], &ramp] {
        let subject = Subject::new(generator::from_bytes(bytes));
        assert!(subject.is_well_formed(), "{}", subject.reference);
    }
}
