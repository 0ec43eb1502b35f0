//! Images that earlier releases built keep running. `tests/images` has them, and they are never rebuilt.

use std::fs;
use std::path::PathBuf;

use ttc_runtime::Threading;
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::image::VERSION;
use ttc_runtime::internal::op::{Op, Opcode};
use ttc_tests::process::{self, End};
use ttc_tests::workspace::{entries, root, ttc};

/// What gforth prints for `tour.st`, before it reports the throw.
const TOUR: &str = "loaded 5. -7 14 610 6 2 -2 -6 two many 81985775173074544460692 42 7 -10 heap0 \n";

fn stored(name: &str) -> PathBuf {
    root().join("tests/images").join(name)
}

#[test]
fn there_is_an_image_of_each_threading() {
    for threading in Threading::ALL {
        let name = format!("v{VERSION}-{}.sti", threading.name());
        assert!(stored(&name).exists(), "build {name} from tour.st, in tests/images");
    }
}

#[test]
fn each_image_runs_whole() {
    let is_tour = |path: &PathBuf| path.file_name().unwrap().to_str().unwrap().starts_with('v');
    let images =
        entries(&stored("")).into_iter().filter(is_tour).filter(|path| path.extension().unwrap() == "sti");
    for image in images {
        let outcome = process::run(ttc().arg("run").arg(&image), b"");
        let backtrace = "error: division by zero (throw -10)\n  in inverse at tour.st:14\n  in (top level) at tour.st:21\n";
        assert_eq!(
            (outcome.end, &*outcome.text(), &*outcome.stderr),
            (End::Status(1), TOUR, backtrace),
            "{outcome}"
        );
    }
}

#[test]
fn a_stored_module_links_to_a_stored_program_and_to_a_new_one() {
    for program in ["user-v1.sti", "user.st"] {
        let outcome = process::run(
            ttc().args(["run", "--with", "module-v1.sti", program]).current_dir(stored("")),
            b"",
        );
        assert_eq!(outcome.succeeded().unwrap().text(), "total 13 total 16 0 ");
    }
}

/// No image uses every op, so the numbers are kept as a list too. `UPDATE_DOCS=1` adds new ones to it.
#[test]
fn released_numbers_keep_their_meanings() {
    let base = Op::ALL.iter().map(|&op| Opcode::of(op));
    let names =
        |opcode: Opcode| Vec::from_iter(opcode.parts().iter().map(|op| op.signature().name)).join(" ");
    let ops = base.chain(Opcode::fused()).map(|opcode| format!("op {} {}", opcode.number(), names(opcode)));
    let calls = HostCall::ALL.iter().map(|&call| format!("call {} {}", call as u8, call.signature().name));
    let current: Vec<String> = ops.chain(calls).collect();
    let released = fs::read_to_string(stored("numbers.txt")).unwrap();
    for line in released.lines() {
        assert!(current.iter().any(|own| own == line), "stored images rely on `{line}`");
    }
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return fs::write(stored("numbers.txt"), current.join("\n") + "\n").unwrap();
    }
    assert_eq!(current.len(), released.lines().count(), "run this test with UPDATE_DOCS=1");
}
