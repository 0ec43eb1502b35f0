//! `ttc run --profile` and `--perf-map`.

use std::fs;

use ttc_tests::process::run;

use super::{Folder, has_in_order, lines};

/// A word costs a step for each of its words, and one for its `;`.
const PROGRAM: &str = ": leaf 1 drop ;
: twice leaf leaf ;
: down dup if 1 - recurse then ;
twice leaf 2 down drop";

#[test]
fn calls_and_costs_are_exact() {
    let folder = Folder::with(PROGRAM);
    let outcome = folder.run("run --profile=out.folded prog.st", "", 0);
    assert_eq!(
        lines(&outcome.stderr),
        [
            "profile: 33 steps",
            "calls own % total % word",
            "3 15 45.5 15 45.5 down prog.st:3",
            "3 9 27.3 9 27.3 leaf prog.st:1",
            "1 6 18.2 33 100.0 (top level)",
            "1 3 9.1 9 27.3 twice prog.st:2",
        ]
    );
    let folded = "(top level) 6\n(top level);down 15\n(top level);leaf 3\n(top level);twice 3\n(top level);twice;leaf 6\n";
    assert_eq!(String::from_utf8(folder.read("out.folded").unwrap()).unwrap(), folded);
}

#[test]
fn throws_tokens_and_deep_recursion_keep_the_sums_right() {
    let folder = Folder::with(
        "defer odd  : even dup if 1- odd else 1 throw then ;  :noname 1- even ; is odd
         : semi;colon 5000 ['] even catch 2drop ;  semi;colon s\" 1 .\" evaluate 1 0 /",
    );
    let outcome = folder.run("run --profile=out.folded prog.st", "", 1);
    let total = outcome.stderr.split(' ').nth(1).unwrap();
    has_in_order(&outcome.stderr, &["\n2501 ", " even prog.st:1\n", "error: division by zero"]);
    has_in_order(&outcome.stderr, &[&format!(" {total} 100.0 (top level)\n")]);
    let folded = String::from_utf8(folder.read("out.folded").unwrap()).unwrap();
    let steps = folded.lines().map(|line| line.rsplit(' ').next().unwrap().parse::<u64>().unwrap());
    assert_eq!(steps.sum::<u64>().to_string(), total);
    assert!(folded.contains("(top level);semi:colon;catch;even;") && folded.lines().count() < 500);
}

#[test]
fn the_folded_stacks_never_replace_a_source() {
    let folder = Folder::with(PROGRAM);
    folder.run("run --profile=prog.st prog.st", "", 2);
    assert_eq!(folder.read("prog.st").unwrap(), PROGRAM.as_bytes());
}

#[test]
fn ctrl_c_reports_the_run_so_far() {
    let folder = Folder::with(": spin .\" going\" cr begin again ; spin");
    let mut terminal = folder.on_terminal("run --profile prog.st");
    assert_eq!(terminal.expect("going\r\n").press("\x03").expect("spin  prog.st:1").status(), 130);
}

#[test]
fn the_perf_map_names_code_that_is_executable() {
    let folder = Folder::with(
        ": fib dup 1 > if dup 1- recurse swap 2 - recurse + then ;
         : show r/o open-file throw begin pad 999 2 pick read-line throw while pad swap type cr repeat ;
         9 fib drop s\" /proc/self/stat\" show s\" /proc/self/maps\" show",
    );
    // `perf record` sets this variable, and Cranelift then writes to the same file.
    let mut command = folder.command("run --thread=subroutine -O0 --perf-map prog.st");
    let output = run(command.env("PERF_BUILDID_DIR", "unused"), b"").succeeded().unwrap().text();
    let path = format!("/tmp/perf-{}.map", output.split(' ').next().unwrap());
    let map = fs::read_to_string(&path).unwrap();
    fs::remove_file(path).unwrap();

    let number = |digits: &str| u64::from_str_radix(digits, 16).unwrap();
    let executable = output
        .lines()
        .filter(|line| line.contains(" r-xp "))
        .filter_map(|line| line.split(' ').next()?.split_once('-'));
    let executable: Vec<_> = executable.map(|(start, end)| number(start)..=number(end)).collect();
    let mut functions: Vec<_> = map.lines().map(|line| line.splitn(3, ' ').collect::<Vec<_>>()).collect();
    functions.sort_by_key(|fields| number(fields[0]));
    let mut last = 0;
    for fields in &functions {
        let (start, end) = (number(fields[0]), number(fields[0]) + number(fields[1]));
        assert!(
            last <= start && executable.iter().any(|range| range.contains(&start) && range.contains(&end)),
            "{map}"
        );
        last = end;
    }
    assert!(functions.iter().any(|fields| fields[2] == "fib"), "{map}");
    folder.run("run --perf-map --thread=token prog.st", "", 2);
}
