//! Programs that outgrow the short forms: far branches and calls, large frames, and more names than tokens.

use ttc_compiler::{Compiler, Level};
use ttc_runtime::{Cell, Image, Threading, Vm};
use ttc_tests::process;
use ttc_tests::workspace::ttc;

/// Checks what a program leaves, from every kind of image and as it loads.
fn leaves(source: &str, expected: Cell) {
    for &threading in Threading::ALL {
        for level in [Level::None, Level::Speed, Level::Size] {
            let bytes =
                Compiler::new().threading(threading).level(level).compile("large.st", source).unwrap();
            let mut vm = Vm::builder(&Image::new(&bytes).unwrap()).fuel(1_000_000).build().unwrap();
            assert_eq!((vm.run(), vm.stack()), (Ok(()), &[expected][..]), "{threading:?} {level:?}");
        }
        let thread = format!("--thread={}", threading.name());
        let outcome = process::run(ttc().args(["run", &thread, "-", "-e", "."]), source.as_bytes());
        assert_eq!(outcome.succeeded().unwrap().text(), format!("{expected} "));
    }
}

#[test]
fn branches_reach_over_any_distance() {
    for count in [12, 40, 4000] {
        let steps = || (0..count).map(|n| 1_000_003 * n);
        let body: String = steps().map(|n| format!("v @ {n} xor 1+ v ! ")).collect();
        let source = format!("variable v  : t 4 0 do i 2 < if {body} then loop v @ ; t");
        leaves(&source, steps().chain(steps()).fold(0, |v, n| (v ^ n) + 1));
    }
}

#[test]
fn more_words_than_tokens() {
    let word = |n| format!(": w{n} dup 0< if 1+ recurse then {n} + ;\n");
    let calls: String = (0..400).map(|n| format!("w{n} w{n} w{n} ")).collect();
    leaves(&format!("{} : t 0 {calls} ; t", String::from_iter((0..400).map(word))), 3 * (399 * 400 / 2));
}

#[test]
fn more_slots_than_a_byte_can_name() {
    let source = format!(
        "variable v  : t {} 0 3 0 do i + loop {} ; t",
        "1 v +! v @ >r ".repeat(300),
        "r> + v @ 0= throw ".repeat(300)
    );
    leaves(&source, 3 + 300 * 301 / 2);
}

#[test]
fn hello_world_is_under_a_hundred_bytes() {
    let bytes =
        Compiler::new().level(Level::Size).strip().compile("hello.st", ".\" Hello, world!\" cr").unwrap();
    assert!(bytes.len() < 100, "{} bytes", bytes.len());
}
