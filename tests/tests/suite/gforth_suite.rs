//! Runs the test files that gforth installs, unchanged, with every phrase on the back end under test.
//!
//! The folder's other files test what the standard leaves open: gforth's internals, its C interface, and
//! the cells that `catch` restores after a fault.

use ttc_tests::backend::{EVALUATOR, Route, THREADINGS};
use ttc_tests::process::{self, Outcome};
use ttc_tests::{gforth, workspace};

/// A last test that must fail, to show that the run got to its end and that the tester can see a mistake.
const CANARY: &str = "decimal t{ 1 -> 2 }t";

/// Loads files of gforth's `test` folder, and checks that each back end prints what gforth prints.
fn check(names: &[&str]) {
    let path =
        |name: &&str| gforth::file(&format!("test/{name}")).unwrap_or_else(|problem| panic!("{problem}"));
    let files: Vec<_> = names.iter().map(path).collect();
    let folder = tempfile::tempdir().unwrap();
    let run = |command: &mut std::process::Command| -> Outcome {
        let outcome = process::run(command.current_dir(&folder), b"a line for accept\n");
        outcome.succeeded().unwrap_or_else(|problem| panic!("{problem}"))
    };
    let mut oracle = gforth::engine("gforth").unwrap();
    let expected = run(oracle.args(["-e", "warnings off"]).args(&files).args(["-e", CANARY, "-e", "bye"]));
    assert_eq!(expected.text().matches("INCORRECT RESULT").count(), 1, "{expected}");

    let threadings = THREADINGS
        .iter()
        .flat_map(|backend| ["-O0", "-O2"].map(|level| backend.flags(Route::Loading, level)));
    for flags in [EVALUATOR.flags(Route::Source, "-O0")].into_iter().chain(threadings) {
        let outcome = run(workspace::ttc().arg("run").args(flags).args(&files).args(["-e", CANARY]));
        assert!(outcome.stdout == expected.stdout, "{outcome}\n\n{expected}");
    }
}

#[test]
fn hayes_core() {
    check(&["tester.fs", "coretest.fs", "coreext.fs", "postpone.fs", "deferred.fs"]);
}

#[test]
fn mixed_and_double_arithmetic() {
    check(&["coremore.fs", "dbltest.fs"]);
}

#[test]
fn floats_search_order_and_strings() {
    check(&["tester.fs", "float.fs", "search.fs", "string.fs"]);
}

#[test]
fn float_formats_number_prefixes_and_try() {
    check(&["gforth.fs"]);
}
