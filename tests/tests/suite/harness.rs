//! The harness itself: a test that should fail does, and a runaway process is stopped.

use std::fs;
use std::process::Command;
use std::time::Duration;

use ttc_tests::case::Case;
use ttc_tests::process::{Caps, End};

fn oracle(source: &str) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("case.st");
    fs::write(&path, source).unwrap();
    Case::read(&path)?.check_oracle()
}

#[test]
fn a_wrong_expectation_fails() {
    assert_eq!(oracle("1 . \\ expect: 1\n2 . \\ expect: 2"), Ok(()));
    for (source, problem) in [
        ("1 . \\ expect: 1\n2 . \\ expect: 3", "case.st:2: expected `3`, but got `2`"),
        ("1 . \\ expect: 1 2", "the output ended"),
        ("1 . 2 . \\ expect: 1", "goes on with `2`"),
        ("1 . 3 (bye) \\ expect: 1", "expected status 0"),
        ("1 .", "expects nothing"),
    ] {
        let failure = oracle(source).unwrap_err();
        assert!(failure.contains(problem), "{failure}");
    }
}

#[test]
fn a_runaway_process_is_stopped() {
    assert_eq!(Caps::default().run(&mut Command::new("yes"), b"").unwrap().end, End::OutOfOutput);
    let brief = Caps { time: Duration::from_millis(50), ..Caps::default() };
    assert_eq!(brief.run(Command::new("sleep").arg("20"), b"").unwrap().end, End::OutOfTime);
}
