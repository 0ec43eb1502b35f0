//! Past each stated limit comes a clear refusal, in little memory.

use ttc_lang::limits;

use super::{Folder, assert_fails};

#[track_caller]
fn assert_refused(source: impl AsRef<[u8]>, parts: &[&str], mebibytes: u64) {
    let folder = Folder::with(&[]);
    folder.write("a.st", source);
    let outcome = folder.ttc(&["build", "a.st"]);
    assert!(outcome.resident < mebibytes << 20, "{} bytes: {outcome}", outcome.resident);
    assert_fails(outcome, parts);
}

#[test]
fn source_size() {
    assert_fails(Folder::with(&[]).ttc(&["run", "/dev/zero"]), &["too many bytes of source", "67108864"]);
}

#[test]
fn a_million_nested_structures() {
    for opener in ["if ", "begin ", "do ", "[: ", "case ", "try "] {
        let source = format!(": a {}", opener.repeat(1_000_000));
        assert_refused(source, &["too many control structures", "the limit is 1024"], 100);
    }
    assert_refused(format!(": a {};", "does> ".repeat(100_000)), &["too many uses of `does>`"], 100);
    assert_refused(": a begin :noname drop again ; a", &["too many unfinished definitions"], 100);
}

#[test]
fn structures_up_to_the_limit_compile() {
    let depth = limits::CONTROL_NESTING;
    for (opener, closer) in [("1 if ", "then "), ("1 0 do ", "loop "), ("[: ", ";] execute ")] {
        let source = format!(": a {} 5 . {} ; a", opener.repeat(depth), closer.repeat(depth));
        super::assert_prints(
            Folder::with(&[("a.st", &source)]).ttc(&["run", "--thread=token", "a.st"]),
            "5 ",
        );
    }
}

#[test]
fn nested_includes() {
    let folder = Folder::with(&[]);
    (0..=limits::INPUT_NESTING)
        .for_each(|nth| folder.write(&format!("{nth}.st"), format!("include {}.st", nth + 1)));
    assert_fails(folder.ttc(&["run", "0.st"]), &["nested too deeply", "the limit is 256"]);
}

#[test]
fn nested_evaluate() {
    assert_refused(": a s\" a\" evaluate ; a", &["nested too deeply"], 100);
    assert_refused("source evaluate", &["nested too deeply"], 100);
    assert_refused(
        "defer d : a s\" x\" action-of d execute-parsing ; ' a is d a",
        &["nested too deeply"],
        100,
    );
}

#[test]
fn word_count() {
    assert_refused(": a begin noname create again ; a", &["too many words", "the limit is 1048576"], 300);
    assert_refused(": a begin wordlist drop again ; a", &["too many word lists"], 100);
}

#[test]
fn code_size() {
    assert_refused(": a begin postpone dup again ; : b [ a ] ;", &["too many instructions"], 400);
    let locals: String = (0..=limits::LOCALS).map(|nth| format!("x{nth} ")).collect();
    assert_refused(format!(": a {{ {locals} }} ;"), &["too many locals"], 100);
    assert_refused(format!(": {} ;", "x".repeat(limits::NAME_BYTES + 1)), &["is too long"], 100);
}

#[test]
fn memory() {
    assert_refused("1000000000000 allot : a ;", &["dictionary overflow"], 100);
    assert_refused("-1 1 rshift buffer: b", &["memory are used up"], 100);
    assert_refused("1000000000000 allocate throw : a ;", &["error"], 100);
}

#[test]
fn output_while_building() {
    assert_refused(
        ": a begin here 1000000 type again ; a : b ;",
        &["too many bytes printed while building"],
        300,
    );
}
