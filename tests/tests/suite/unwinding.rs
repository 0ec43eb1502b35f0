//! Native backtraces pass through Forth's frames, on every processor.

use std::fs;
use std::path::Path;
use std::process::Command;

use ttc_tests::backend::{PROCESSORS, Route};
use ttc_tests::{process, workspace};

/// `catch` keeps `inner` a function of its own.
const FORTH: &str = "
    host: trace ( n -- n )
    : inner ( n -- n )  3 0 do dup i + 7 * xor loop trace 1+ ;
    : outer ( n -- n )  dup if 1- recurse 1+ else ['] inner catch throw then ;
    : start  2 outer drop ;
    export start";

/// Prints each return address as its distance from `trace`.
const TRACE: &str = r#"
    #include <execinfo.h>
    #include <stdint.h>
    #include <stdio.h>
    int64_t trace(int64_t n) {
        void *frames[64];
        for (int index = 0, count = backtrace(frames, 64); index < count; index++)
            printf("%td\n", (char *)frames[index] - (char *)trace);
        fflush(stdout);
        return n;
    }"#;

const MAIN: &str = "#include \"prog.h\"\nint main(void) { prog_start(); }";

fn output(command: &mut Command, folder: &Path) -> String {
    process::run(command.current_dir(folder), b"")
        .succeeded()
        .unwrap_or_else(|report| panic!("{report}"))
        .text()
}

/// The functions in the backtrace that the program `prog` prints, innermost first.
fn backtrace(route: Route, folder: &Path) -> Vec<String> {
    let listing = output(Command::new("nm").args(["--print-size", "--radix=d", "prog"]), folder);
    let functions = Vec::from_iter(listing.lines().filter_map(|line| {
        let [start, size, "t" | "T", name] = line.split(' ').collect::<Vec<_>>()[..] else { return None };
        let [start, size] = [start, size].map(|number| number.parse::<i64>().unwrap());
        Some((start..start + size, name))
    }));
    let origin = functions.iter().find(|(_, name)| *name == "trace").unwrap().0.start;
    let name = |distance: &str| {
        let call = origin + distance.parse::<i64>().unwrap() - 1;
        functions.iter().find(|(bytes, _)| bytes.contains(&call)).map(|(_, name)| name.to_string())
    };
    output(&mut route.launch(&folder.join("prog")), folder).lines().filter_map(name).collect()
}

#[test]
fn a_backtrace_from_c_reaches_main() {
    let emulated = std::env::var("TTC_CROSS").is_ok_and(|cross| !cross.is_empty());
    for processor in [None].into_iter().chain(PROCESSORS.map(Some).into_iter().filter(|_| emulated)) {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        for (name, text) in [("prog.st", FORTH), ("trace.c", TRACE), ("main.c", MAIN)] {
            fs::write(folder.join(name), text).unwrap();
        }
        let route = processor.map_or(Route::Executable, Route::Emulated);
        let compiler = processor.map_or("cc".into(), |processor| format!("{processor}-linux-gnu-gcc"));
        let cc = |files: &[&str]| output(Command::new(&compiler).arg("-funwind-tables").args(files), folder);
        let build = |flags: &[&str]| {
            let target = processor.map(|processor| format!("--target={processor}-linux-gnu"));
            let mut ttc = workspace::ttc();
            output(
                ttc.args(["build", "--thread=subroutine"]).args(target).args(flags).env_remove("CC"),
                folder,
            )
        };
        let check = |words: &[&str]| {
            let frames = backtrace(route, folder);
            let mut rest = frames.iter();
            let found = words.iter().chain(&["main"]).all(|word| rest.any(|frame| frame.starts_with(word)));
            assert!(found, "{processor:?}: {frames:?}");
        };

        cc(&["-c", "trace.c"]);
        build(&["-O0", "prog.st", "--entry=start", "-l", "trace.o", "-o", "prog"]);
        check(&["trace", "forth_inner", "forth_outer", "forth_outer", "forth_outer"]);
        build(&["-O2", "--emit=obj", "prog.st"]);
        cc(&["main.c", "prog.o", "trace.o", "-lm", "-o", "prog"]);
        check(&["trace", "forth_inner"]);
    }
}
