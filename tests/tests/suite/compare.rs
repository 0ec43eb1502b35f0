//! `ttc compare`.

use std::fs;

use serde_json::Value;
use ttc_tests::process::{self, End, Outcome};
use ttc_tests::workspace;

fn compare(flags: &[&str], source: &str, input: &[u8]) -> Outcome {
    process::run(workspace::ttc().args(["compare", "--runs=2", "-e", source]).args(flags), input)
}

fn figures(flags: &[&str], source: &str, input: &[u8]) -> (End, Vec<Value>) {
    let outcome = compare(&[&["--json"], flags].concat(), source, input);
    let report: Value = serde_json::from_slice(&outcome.stdout).unwrap_or_else(|_| panic!("{outcome}"));
    (outcome.end, report["designs"].as_array().unwrap().clone())
}

#[test]
fn every_design_is_measured() {
    let (end, designs) = figures(&[], ": main 10 0 do i . loop ; main", b"");
    assert_eq!(end, End::Status(0), "{designs:#?}");
    let design = |name: &str| designs.iter().find(|design| design["design"] == name).unwrap();
    for name in ["subroutine", "direct", "indirect", "token"] {
        let number = |key: &str| design(name)[key].as_u64().unwrap();
        assert!(0 < number("code_bytes") && number("code_bytes") < number("image_bytes"));
        assert!(
            design(name)["milliseconds"]["least"].as_f64() <= design(name)["milliseconds"]["most"].as_f64()
        );
    }
    assert!(design("token")["code_bytes"].as_u64() < design("direct")["code_bytes"].as_u64());
    assert_eq!(design("token")["position_independent"], true);
    assert_eq!(design("direct")["position_independent"], false);
}

#[test]
fn ops_are_counted_as_they_run() {
    let ops = |level: &str, turns: u32| {
        let source = format!(": step dup drop ; : main 1 {turns} 0 do step loop drop ; main");
        figures(&[level, "--thread=direct"], &source, b"").1[0]["ops_dispatched"].as_u64().unwrap()
    };
    // A turn is a call, `dup`, `drop`, an exit and `loop`; optimised, it is `loop` and at most a check.
    assert_eq!(ops("-O0", 1010) - ops("-O0", 10), 5000);
    assert!((1000..=2000).contains(&(ops("-O2", 1010) - ops("-O2", 10))));
}

#[test]
fn every_run_gets_the_input_and_the_arguments() {
    let source = ": main key 65 <> abort\" no input\" next-arg nip 3 <> abort\" no argument\" ; main";
    let (end, designs) = figures(&["--thread=subroutine,token", "--", "abc"], source, b"A");
    assert_eq!(end, End::Status(0), "{designs:#?}");
    assert!(designs[1]["ops_dispatched"].is_u64());
}

#[test]
fn a_run_that_goes_wrong_is_reported_and_not_timed() {
    for (source, flag, problem) in [
        (": main 0 @ . ; main", "--strip", "faults: invalid memory address"),
        (": main utime d. ; main", "--strip", "disagrees with"),
        (": main begin again ; main", "--fuel=1000", "fuel"),
    ] {
        let (end, designs) = figures(&["--thread=direct,token", flag], source, b"");
        assert_eq!(end, End::Status(1));
        for design in designs {
            assert!(design["problem"].as_str().unwrap().contains(problem), "{design}");
            assert!(design["milliseconds"].is_null());
        }
    }
    let endless = compare(&["--thread=token", "--timeout=1"], ": main begin 42 emit again ; main", b"");
    assert!(endless.text().contains("token did not end within 1 s"), "{endless}");
}

#[test]
fn the_table_and_the_plot_name_each_design() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plot.svg");
    let outcome = compare(&["--thread=direct,token", "--plot", path.to_str().unwrap()], "1 .", b"");
    assert!(outcome.text().ends_with("All 2 designs agree.\n") && outcome.stderr.is_empty(), "{outcome}");
    let plot = fs::read_to_string(path).unwrap();
    assert!(plot.contains(">direct<") && plot.contains(">token<") && plot.matches("<circle").count() == 2);
}
