//! `ttc run --trace`.

use super::{Folder, has_in_order, lines};

const PROGRAM: &str = "variable total
: square {: n :} n n * ;
: add  square total +! ;
3 add total ? 2e";

#[test]
fn each_word_is_shown_with_the_stack_that_it_finds() {
    let outcome = Folder::with(PROGRAM).run("run --trace prog.st -e fdrop", "", 0);
    assert_eq!(outcome.text(), "9 ");
    let trace = lines(&outcome.stderr);
    let address = trace[9].rsplit(' ').next().unwrap();
    let expected = [
        "prog.st:4 (top level): 3 <0>",
        "prog.st:4 (top level): add <1> 3",
        "prog.st:3 add: square <1> 3",
        "prog.st:2 square: {: n :} <1> 3",
        "prog.st:2 square: n <0>",
        "prog.st:2 square: n <1> 3",
        "prog.st:2 square: * <2> 3 3",
        "prog.st:2 square: ; <1> 9",
        "prog.st:3 add: total <1> 9",
        "prog.st:3 add: +! <2> 9 ADDRESS",
        "prog.st:3 add: ; <0>",
        "prog.st:4 (top level): total <0>",
        "prog.st:4 (top level): ? <1> ADDRESS",
        "prog.st:4 (top level): 2e <0>",
        "<-e>:1 (top level): fdrop <0> F: <1> 2e",
    ];
    assert_eq!(trace, expected.map(|line| line.replace("ADDRESS", address)));
}

#[test]
fn a_name_narrows_the_trace_to_that_word_and_what_it_calls() {
    let folder = Folder::with(PROGRAM);
    let words = |arguments: &str| {
        let trace = lines(&folder.run(&format!("run {arguments} prog.st"), "", 0).stderr);
        let mut words: Vec<String> =
            trace.iter().map(|line| line.split(' ').nth(1).unwrap().into()).collect();
        words.dedup();
        words
    };
    assert_eq!(words("--trace=SQUARE"), ["square:"]);
    assert_eq!(words("--trace=add --thread=token"), ["add:", "square:", "add:"]);
    assert_eq!(words("--trace=square --trace=?"), ["square:", "?:"]);
    has_in_order(
        &folder.run("run --trace=cube prog.st", "", 0).stderr,
        &["no colon definition named `cube` ran"],
    );
}

#[test]
fn control_structures_show_the_words_that_act() {
    let source = ": f 2 0 do i case 0 of 5 endof 6 swap endcase drop loop 0 if 1 else 2 then ; f";
    let trace = lines(&Folder::with(source).run("run --trace=f prog.st", "", 0).stderr);
    let words: Vec<_> = trace.iter().map(|line| line.split(' ').nth(2).unwrap()).collect();
    assert_eq!(words.join(" "), "2 0 do i 0 of 5 drop loop i 0 of 6 swap endcase drop loop 0 if 2 ;");
}

#[test]
fn load_time_code_is_traced_and_a_fault_comes_last() {
    let outcome = Folder::with("6 7 * constant c\n: f c 0 / ;\nf").run("run --trace prog.st", "", 1);
    has_in_order(
        &outcome.stderr,
        &["prog.st:1 (top level): * <2> 6 7\n", "f: / <2> 42 0\nerror: division by zero"],
    );
}
