//! `ttc check`.

use std::path::PathBuf;

use serde_json::{Value, json};
use ttc_tests::process::{End, run};
use ttc_tests::workspace::{entries, root, ttc};
use ttc_tests::{benchmark, gforth};

use super::{Folder, has_in_order};

fn messages(source: &str, status: i32) -> Vec<Value> {
    let outcome = Folder::with(source).run("check --message-format=json prog.st", "", status);
    assert_eq!(outcome.stderr, "");
    outcome.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Each line must have just the one warning.
#[track_caller]
fn warns(code: &str, cases: &[(&str, &str)]) {
    let source: Vec<_> = cases.iter().map(|&(line, _)| line).collect();
    let found = messages(&source.join("\n"), 0);
    let found: Vec<_> =
        found.iter().map(|own| json!([own["spans"][0]["line"], own["code"], own["message"]])).collect();
    let expected: Vec<_> =
        (1..).zip(cases).map(|(line, (_, message))| json!([line, code, message])).collect();
    assert_eq!(found, expected);
}

#[test]
fn a_word_that_disagrees_with_its_comment() {
    warns(
        "comment",
        &[
            (": a ( w h -- area ) 2dup * nip ;", "`a` leaves 2 cells, but its stack comment says 1"),
            (": b ( n -- n ) . ;", "`b` leaves 0 cells, but its stack comment says 1"),
            (": c ( a -- b ) + ;", "`c` takes 2 cells, but its stack comment says 1"),
            (": d ( a -- a b ) over ;", "`d` takes 2 cells, but its stack comment says 1"),
            (": e ( F: x -- y ) fdup fdup f* ;", "`e` leaves 2 floats, but its stack comment says 1"),
            (": f {: x y -- sum :} x y ;", "`f` leaves 2 cells, but its stack comment says 1"),
            (": g create , does> ( -- n ) dup @ ;", "`g does>` leaves 2 cells, but its stack comment says 1"),
            (": h ( n \"name\" -- ) create ;", "`h` leaves 1 cell, but its stack comment says 0"),
            (": i1 1 2 ;  : j1 ( -- n ) i1 ;", "`j1` leaves 2 cells, but its stack comment says 1"),
            (": k1 ( -- a b c ) 2 0 do loop 1 .s ;", "`k1` leaves 1 cell, but its stack comment says 3"),
            (": l [: ( n -- n ) dup ;] ;", "`l [: ;]` leaves 2 cells, but its stack comment says 1"),
            (": m ( n -- ; prints it ) dup . ;", "`m` leaves 1 cell, but its stack comment says 0"),
        ],
    );
}

#[test]
fn branches_that_the_comment_does_not_allow_for() {
    let cases = [
        ": a ( n -- n ) dup 0< if drop then ;",
        ": b ( n -- ) dup 0= if exit then . ;",
        ": c ( n -- m ) case 1 of 10 endof 2 of endof 0 swap endcase ;",
        ": d ( n -- n ) ?dup ;",
        ": e ( n -- x true | false ) if 1 2 true else false then ;",
        ": f ( n -- n! ) dup 1 > if dup dup 1- recurse * then ;",
        ": g ( n -- ) 10 0 do dup i = if drop leave then loop ;",
    ];
    let titles = ["a", "b", "c", "d", "e", "f", "g"]
        .map(|name| format!("the branches of `{name}` leave different depths"));
    warns("branches", &cases.into_iter().zip(titles.iter().map(String::as_str)).collect::<Vec<_>>());
}

#[test]
fn loops_that_leak_or_eat() {
    warns(
        "loop",
        &[
            (": a ( n -- ) 0 do i dup . loop ;", "a loop in `a` leaks cells"),
            (": b ( n -- sum ) 0 swap 0 do + loop ;", "a loop in `b` eats cells"),
            (": c ( -- ) 1000 0 do i loop ;", "a loop in `c` leaks cells"),
            (": d ( n -- ) begin dup while dup 1- repeat drop ;", "a loop in `d` leaks cells"),
            (": e begin key again ;", "a loop in `e` leaks cells"),
            (": f ( n -- ) ( F: -- ) 0 do 1e loop ;", "a loop in `f` leaks floats"),
            (": g ( n -- ) 0 do i 2 mod if i then loop ;", "a loop in `g` leaks cells"),
            (": h ( -- ) 3 0 do 3 0 do i j + loop loop ;", "a loop in `h` leaks cells"),
        ],
    );
}

#[test]
fn a_return_stack_that_is_out_of_balance() {
    warns(
        "returns",
        &[
            (": a 9 0 do i 5 = if exit then loop ;", "`a` returns with cells on the return stack"),
            (": b >r ;", "`b` returns with cells on the return stack"),
            (": c if r> drop then ;", "`c` takes from the return stack what it did not put there"),
        ],
    );
    assert_eq!(
        messages(
            ": a 9 0 do unloop exit loop ;  : b -25 throw ;  : c -6 throw exit ;  : d ( R: a -- ) rdrop ;",
            0
        ),
        [] as [Value; 0]
    );
}

#[test]
fn the_words_of_a_module_have_their_effects() {
    let folder = Folder::with(": f ( a -- b ) sum ;  1 2 f");
    folder.write("sum.st", ": sum ( a b -- c ) + ;  export sum");
    folder.run("build --module sum.st -o sum.sti", "", 0);
    has_in_order(&folder.run("check --with sum.sti prog.st", "", 0).stderr, &["`f` takes 2 cells"]);
    has_in_order(&folder.run("dis --with sum.sti prog.st", "", 0).text(), &["import sum\n"]);
}

#[test]
fn an_entry_that_must_underflow() {
    for source in [
        "1 +",
        "1 . .",
        ": f dup * + ; 3 f",
        ": f if drop else . then ; key f",
        ": f 99 0 do drop loop ; 1 f",
    ] {
        warns("underflow", &[(source, "the program must underflow the data stack")]);
    }
    warns("underflow", &[("1e f+", "the program must underflow the float stack")]);
    let spans = &messages(": inner swap ;\n: outer 1 drop inner ;\n5 outer", 0)[0]["spans"];
    let places: Vec<_> =
        spans.as_array().unwrap().iter().map(|span| json!([span["line"], span["column"]])).collect();
    assert_eq!(places, [json!([3, 3]), json!([2, 16]), json!([1, 9])]);
    for source in ["1 2 : f + ; f", ": f if drop then ; key f", "defer d  d drop", "bye drop"] {
        assert_eq!(messages(source, 0), [] as [Value; 0]);
    }
}

#[test]
fn correct_code_is_quiet() {
    let source = r#"
        variable verbose   defer hook
        : a ( n -- ) ?dup if . then ;
        : b ( n -- ) begin ?dup while 1- repeat ;
        : c ( n -- x true | false ) dup if true then ;
        : d ( n -- ) c 0= if exit then . ;
        : e ( -- a b c ) 3 0 do i loop ;
        : f ( n -- ) dup 0 ?do i swap loop 0 ?do . loop ;
        : g ( n -- x1 .. xn ) 0 do i loop ;
        : h ( draws the board ) 1 2 3 ;
        : i1 ( n -- the square of n ) dup * ;
        : j1 ( d1 d2 -- d3 ) d+ ;
        : k1 ( a b c d -- sum ) + + + ;
        : l ( r1 r2 -- r3 ) f+ ;
        : m ( n -- n ) dup 0< abort" negative" dup 9 > if 1 2 -1 throw then ;
        : n ( -- ) verbose @ if 1 then 2 . verbose @ if drop then ;
        : o {: n :} ( n -- ) n 0> if 1 then n 0> if drop then ;
        : p ( x xt -- y ) execute hook ;
        : q ( n "name" -- ) create , does> ( -- n ) @ ;
        : r ( n -- ) create cells allot does> ( i addr -- addr ) swap cells + ;
        : s ( -- n ) 5 postpone literal ; immediate
        : t ( n -- n ) dup 2 < if exit then dup 1- recurse swap 2 - recurse + ;
        : u ( n -- sum ) 0 do i i if + then loop ;
        : v ( addr -- a b c ) 3 cells bounds do i @ cell +loop ;
        : w ( addr u -- ) forth-wordlist search-wordlist if drop then ;
        : x ( str -- ) type ;
        : y ( -- ) 0 1 2 3 begin ?dup while . repeat ;
        : z ( n -- ) begin dup 5 > if drop true else 1+ false then until ;
        : zz ( n -- m ) 1 n>r nr> drop ;
        : all ( n -- m ) case 1 of 10 endof 2 of 20 endof endcase ;
        : tried ( n -- ) try drop iferror 2drop then endtry ;
        : same ( F: x y -- ) ( -- flag ) f= ;
        : varies if 1 then ;  : knows ( -- n ) true varies ;
        1 a
    "#;
    assert_eq!(messages(source, 0), [] as [Value; 0]);
}

#[test]
fn one_mistake_has_one_warning() {
    let source = ": a ( -- n ) 1 2 ;  : b a ;  : c ( -- n ) b ;  : d ( -- ) 5 0 do c drop loop ;";
    warns("comment", &[(source, "`a` leaves 2 cells, but its stack comment says 1")]);
}

#[test]
fn the_library_the_examples_and_the_benchmarks_are_quiet() {
    let folders = ["lang/lib", "lang/lib/files", "examples"].map(|folder| entries(&root().join(folder)));
    let sources = folders
        .concat()
        .into_iter()
        .filter(|path| path.extension().is_some_and(|own| own == "st" || own == "fs"));
    let classics = ["siev.fs", "matrix.fs", "fib.fs"].map(|name| gforth::file(name).unwrap());
    let mut programs: Vec<Vec<PathBuf>> = sources.chain(classics).map(|path| vec![path]).collect();
    programs
        .extend(benchmark::all().unwrap().into_iter().filter(|own| !own.is_classic()).map(|own| own.files));
    for files in programs {
        let outcome = run(ttc().args(["check", "--deny-warnings"]).args(&files), b"");
        // A file of the library redefines the words that it has just used.
        let is_quiet = outcome.stderr.is_empty() || files[0].starts_with(root().join("lang/lib"));
        assert!(outcome.end == End::Status(0) && is_quiet, "{outcome}");
    }
}

/// The two sorts of gforth's other benchmark each leave a cell behind, in gforth too.
#[test]
fn the_warnings_on_the_bubble_sort_are_true() {
    let file = gforth::file("bubble.fs").unwrap();
    let outcome = run(ttc().args(["check", "--message-format=json"]).arg(&file), b"").succeeded().unwrap();
    let found: Vec<_> = outcome
        .text()
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap()["message"].take())
        .collect();
    let words = ["bubble", "bubble-with-flag"];
    assert_eq!(found, words.map(|word| format!("`{word}` leaves 1 cell, but its stack comment says 0")));
    for word in words {
        let mut oracle = gforth::engine("gforth-fast").unwrap();
        assert_eq!(run(oracle.arg(&file).args(["-e", &format!("{word} depth . bye")]), b"").text(), "1 ");
    }
}

#[test]
fn a_warning_shows_the_depth_word_by_word() {
    let folder = Folder::with(": area ( w h -- n )\n  2dup * nip ;");
    let outcome = folder.run("check prog.st", "", 0);
    has_in_order(
        &outcome.stderr,
        &["warning: `area` leaves 2 cells", "prog.st:1:8", "2dup * nip ;\ncells 2 4 3 2 2\n"],
    );
    folder.run("check --deny-warnings prog.st", "", 1);
    let message = &messages(": area ( w h -- n )\n  2dup * nip ;", 0)[0];
    assert_eq!(
        message["spans"],
        json!([{ "file": "prog.st", "line": 1, "column": 8, "end_column": 20, "label": "" }])
    );
    assert_eq!(message["depths"][1], json!({ "word": "*", "line": 2, "cells": 3, "floats": 0 }));
}

#[test]
fn errors_come_as_json_too_after_the_warnings_so_far() {
    let found = messages(": a ( -- ) 1 ;\n: b sawp ;", 1);
    assert_eq!((&found[0]["level"], &found[1]["level"]), (&json!("warning"), &json!("error")));
    assert_eq!(found[1]["spans"][0]["label"], "did you mean `swap`?");
    let found = messages("\n1 0 / constant c", 1);
    assert_eq!(
        (&found[0]["message"], &found[0]["spans"][0]["line"]),
        (&json!("division by zero (throw -10)"), &json!(2))
    );
}

#[test]
fn nothing_is_written_and_the_entry_does_not_run() {
    let folder = Folder::with(
        r#".( loading) utime 2constant started
           s" new" w/o create-file throw value out   s" text" out write-line throw   out close-file throw
           s" old" r/w open-file throw to out   s" text" out write-file throw   0 0 out resize-file throw
           s" old" s" moved" rename-file throw   s" old" delete-file throw   s" touch touched" system
           : main begin again ;  main"#,
    );
    folder.write("old", "kept");
    let outcome = folder.run("check prog.st", "", 0);
    assert_eq!((outcome.text().as_str(), outcome.stderr.as_str()), ("", ""));
    assert_eq!(
        ["new", "moved", "touched", "old"].map(|name| folder.read(name)),
        [None, None, None, Some(b"kept".into())]
    );
}

#[test]
fn words_with_very_many_paths_take_bounded_work() {
    let (branches, loops) =
        ("key if 1 then key if 1e then ".repeat(300), "key 0 do i ".repeat(200) + &"loop ".repeat(200));
    let doubling: String = (0..80).map(|_| ": twice twice twice ;\n").collect();
    messages(
        &format!(": a ( -- ) {branches} ;\n: b ( -- ) {loops} ;\n: twice 1 dup if then ;\n{doubling} twice"),
        0,
    );
}
