//! The benchmarks give their results. Their times are for `make bench`.

use ttc_tests::process::Caps;
use ttc_tests::{benchmark, workspace};

#[test]
fn each_gives_its_result() {
    let caps = Caps { output: 16 << 20, ..Caps::default() };
    for benchmark in benchmark::all().unwrap() {
        let outcome = caps.run(workspace::ttc().arg("run").args(&benchmark.files), b"").unwrap();
        let text = outcome.succeeded().unwrap().text();
        assert_eq!(text.lines().last().map(str::trim), Some(&*benchmark.result), "{}", benchmark.name);
    }
}

#[test]
fn a_third_are_held_out_and_each_has_a_twin() {
    let benchmarks = benchmark::all().unwrap();
    assert!(3 * benchmarks.iter().filter(|benchmark| benchmark.held_out).count() >= benchmarks.len());
    assert!(benchmarks.iter().all(|benchmark| benchmark.twin.exists()));
}
