//! What a mistake looks like.

use super::{Folder, THREADS, assert_fails, run};

#[test]
fn a_misspelt_word_gets_its_place_and_a_suggestion() {
    let expected = "\
error: unknown word `sqaure`
 --> a.st:2:12
  |
2 | : area  2* sqaure ;
  |            ^^^^^^ did you mean `square`?
";
    assert_eq!(run(": square dup * ;\n: area  2* sqaure ;\n").stderr, expected);
}

#[test]
fn an_unknown_word_gets_advice_for_its_kind() {
    for (source, advice) in [
        ("1 2 sawp", "did you mean `swap`?"),
        (": a { width -- } widht ;", "did you mean `width`?"),
        (": fact dup 1- fact * ;", "use `recurse`"),
        (": a if { x } then x ;", "not visible here"),
        ("wordlist set-current : hidden ; hidden", "not in the search order"),
        ("2 base ! 12", "not a number in base 2"),
        (".\"hello\"", "needs a space after it"),
        (": a 12345;", "needs a space before it"),
        ("1\u{a0}2", "no-break"),
        ("\x1b[31m1", "colour code"),
        ("code x", "the assembler"),
        ("editor", "the editor"),
    ] {
        assert_fails(run(source), &["a.st:1:"]);
        assert_fails(run(source), &[advice]);
    }
}

#[test]
fn an_unbalanced_structure_shows_both_ends() {
    for (source, parts) in [
        (
            ": a\n  if\n;",
            &["`;` comes while `if` is still open", "a.st:3:1", "expected `then`", "2 |   if", "opened here"]
                [..],
        ),
        (": a 3 0 do\n then ;", &["`then` comes while `do`", "expected `loop` or `+loop`", "opened here"]),
        (": a begin\n loop ;", &["`loop` comes while `begin`", "opened here"]),
        (": a mem+do 8 +loop ;", &["cannot end `mem+do`, which needs `loop`"]),
        (": a 1 if contof ;", &["has no `case` before it"]),
        (": a case 1 of\n endcase ;", &["expected `endof`", "opened here"]),
        (": a [: if ;] then ;", &["`;]` comes while `if`"]),
        (": a then ;", &["`then` has no `if` or `while` before it", "a.st:1:5"]),
        (": a leave ;", &["`leave` has no `do`"]),
        ("\n: a begin\n", &["the definition of `a` has no `;`", "a.st:2:1", "still open too"]),
        ("0 [if] 1\n2\n", &["`[if]` has no `[then]`", "a.st:1:3"]),
        (": a { x\n", &["`{` has no `}`", "a.st:1:5"]),
    ] {
        assert_fails(run(source), parts);
    }
}

#[test]
fn a_misused_word_says_what_it_needs() {
    for (source, part) in [
        ("1 if", "`if` works only inside a definition"),
        ("5 constant\n", "`constant` needs a name after it"),
        ("variable v 1 to v", "`to` needs a value or a local"),
        ("' + is dup", "`is` needs a deferred word"),
        (": x ; :is x ;", "`:is` needs a deferred word, and `x` is not one"),
        ("' dup >name make-latest", "cannot change `dup`, which is built in"),
        ("] 1", "there is no definition to compile into"),
        (": a does> ; : b ; a", "`does>` needs a word that `create` made"),
        (": a recursive [ a ] ;", "`a` cannot run before its `;`"),
        ("1 ' >r execute", "`>r` cannot be executed"),
        ("host: x", "needs a fixed stack effect"),
        ("host: x ( -- ) x", "`x` cannot run here"),
    ] {
        assert_fails(run(source), &[part]);
    }
}

#[test]
fn a_mistake_in_an_included_file_shows_the_chain() {
    let folder = Folder::with(&[("a.st", "\ninclude b.st"), ("b.st", "\n\ninclude c.st"), ("c.st", "oops")]);
    assert_fails(folder.ttc(&["run", "a.st"]), &["c.st:1:1", "included from b.st:3", "included from a.st:2"]);
}

#[test]
fn a_mistake_in_a_string_shows_the_string_and_the_words_running() {
    let outcome = run(": try-it s\" 1 oops\" evaluate ;\ntry-it");
    assert_fails(
        outcome,
        &["unknown word `oops`", "a.st:2:1", "while evaluating `1 oops`", "in try-it at a.st:1"],
    );
}

#[test]
fn what_comes_before_a_mistake_still_runs() {
    assert_eq!(run("1 . oops").text(), "1 ");
}

#[test]
fn a_very_long_line_is_cut_and_keeps_its_column() {
    let outcome = run(&format!("{}oops {}", "1 drop ".repeat(100_000), "2 drop ".repeat(100_000)));
    assert!(outcome.stderr.len() < 1000, "{outcome}");
    assert_fails(outcome, &["a.st:1:700001", "oops"]);
}

#[test]
fn a_backtrace_is_the_same_everywhere() {
    let folder =
        Folder::with(&[("a.st", ": half 0 / ;\n: middle\n  half 1+ ;\n: outer middle . ;\n4 outer\n")]);
    let expected = "error: division by zero (throw -10)\n  in half at a.st:1\n  in middle at a.st:3\n  \
                    in outer at a.st:4\n  in (top level) at a.st:5\n";
    for thread in THREADS {
        for level in ["-O0", "-O2", "-Os"] {
            assert_eq!(folder.ttc(&["run", thread, level, "a.st"]).stderr, expected);
        }
    }
    folder.ttc(&["build", "a.st"]).succeeded().unwrap();
    assert_eq!(folder.ttc(&["run", "a.sti"]).stderr, expected);
}

#[test]
fn an_unclosed_comment_is_a_warning() {
    let outcome = run("1 . ( and so\n2 .").succeeded().unwrap();
    assert_eq!(outcome.text(), "1 ");
    assert!(outcome.stderr.starts_with("warning: this comment has no `)`"), "{outcome}");
}

#[test]
fn colour_is_only_for_a_terminal_that_wants_it() {
    use std::io::Read;
    use std::os::fd::{FromRawFd, OwnedFd};
    let folder = Folder::with(&[]);
    let command = || {
        let mut command = folder.command(&["run", "-e", "oops"]);
        command.env_remove("NO_COLOR").env("TERM", "xterm");
        command
    };
    let on_terminal = |mut command: std::process::Command| {
        let (mut near, mut far) = (0, 0);
        // SAFETY: the pointers are valid or null, and the new descriptors have no other owner.
        let (near, far) = unsafe {
            assert_eq!(
                libc::openpty(&mut near, &mut far, std::ptr::null_mut(), std::ptr::null(), std::ptr::null()),
                0
            );
            (OwnedFd::from_raw_fd(near), OwnedFd::from_raw_fd(far))
        };
        command.stderr(far).status().unwrap();
        let mut start = [0];
        std::fs::File::from(near).read_exact(&mut start).unwrap();
        start[0]
    };
    assert_eq!(on_terminal(command()), 0x1B);
    let mut plain = command();
    plain.env("NO_COLOR", "1");
    assert_eq!(on_terminal(plain), b'e');
    assert!(!ttc_tests::process::run(&mut command(), b"").stderr.contains('\x1b'));
}
