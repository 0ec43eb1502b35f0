//! When a top-level phrase runs. Waiting never shows in `ttc run`, so these ask `ttc build` what ran early.

use super::{Folder, THREADS, assert_prints};

fn runs_early(source: &str) -> bool {
    let build =
        Folder::with(&[("a.st", source), ("b.st", "2 .")]).ttc(&["build", "a.st"]).succeeded().unwrap();
    build.stderr.contains("this printed while the program was loading")
}

#[test]
fn a_phrase_waits_through_words_that_need_only_text() {
    for rest in [
        "( comment ) \\ comment",
        ".( text) s\" text\" s\\\" text\" .\" text\" char x",
        "' dup is d  5 to v  action-of d",
        "here 8 allot 1 ,",
        "0 [if] anything [then]",
        "base @ 10",
        "hex $10 0 1",
        "bye : later ;",
    ] {
        assert!(!runs_early(&format!("defer d 0 value v 1 . {rest}")), "{rest}");
    }
    assert!(!runs_early("include b.st"));
}

#[test]
fn a_phrase_runs_when_something_depends_on_it() {
    for source in [
        "1 . variable v",
        "1 . hex 10",
        "1 . state",
        ": maker create ; 1 . maker m",
        "defer d ' here is d ' parse-name drop 1 . d",
        "base constant radix 1 . 16 radix ! 10",
        "s\" 1 .\" evaluate",
        ": load s\" b.st\" included ; load",
    ] {
        assert!(runs_early(source), "{source}");
    }
}

#[test]
fn a_hot_loop_keeps_its_state_when_it_leaves_the_evaluator() {
    let source =
        ": work 1e { f: x } 7 >r 0 300 0 do 1000 0 do i j + + x 1e f+ to x loop loop r> . . x f>s . ;
                  : fails 100000 0 do i 99999 = throw loop ;  work ' fails catch .  : later ;";
    for thread in THREADS {
        assert_prints(Folder::with(&[]).ttc(&["run", thread, "-e", source]), "7 194700000 300001 -1 ");
    }
}
