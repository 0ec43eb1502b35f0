//! What a build says when the product will not do what its source does under `ttc run`.

use super::Folder;

const RAN: &str = "this ran during the build";

fn messages(arguments: &[&str], source: &str) -> String {
    let folder = Folder::with(&[("a.st", source), ("b.st", ": later ;")]);
    folder.ttc(&[arguments, &["a.st"]].concat()).succeeded().unwrap().stderr
}

#[track_caller]
fn assert_warns(arguments: &[&str], source: &str, parts: &[&str]) {
    let messages = messages(arguments, source);
    let mut rest = messages.as_str();
    for part in parts {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("no {part:?} in its place:\n{messages}")).1;
    }
}

#[test]
fn code_after_the_last_definition_that_runs_is_reported_with_its_reason() {
    let tester = "require test/ttester.fs\n: main s\" cfg.txt\" ['] slurp-file catch 0<> 1 and (bye) ;\nmain";
    for thread in ["--thread=token", "--thread=subroutine"] {
        assert_warns(&["build", thread], tester, &[RAN, "a.st:3", "runs an execution token", "`--entry`"]);
    }
    for (source, parts) in [
        (
            ": a s\" 1\" evaluate ; : main a drop ; main",
            &["needs the compiler", "`main` -> `a` -> `evaluate`"][..],
        ),
        (": main state @ drop ; main", &["`main` -> `state`"]),
        (": main s\" : x ;\" evaluate ; main", &["`main` -> `evaluate`"]),
        (": main s\" b.st\" included ; main", &["`main` -> `included`"]),
        (": main ; main hex 10", &["because this needs", "it could not wait"]),
        (": main ; main get-current drop", &["it could not wait"]),
        (": main ; s\" main\" evaluate", &["it could not wait"]),
    ] {
        assert_warns(&["build"], source, &[&[RAN], parts, &["help:"]].concat());
    }
    assert_warns(
        &["build", "--entry=main"],
        ": set ; : main ; set",
        &[RAN, "`--entry` runs all of the source"],
    );
}

#[test]
fn code_that_waits_or_only_tells_the_compiler_something_is_not() {
    for source in [
        ": fill-table ; fill-table : main ; main",
        ": array create cells allot ; 5 array a  a drop",
        ": now ; immediate : main now ; main",
        "also forth : main ; previous hex 10 drop decimal main",
        ": main ; main include b.st later",
    ] {
        assert_eq!(messages(&["build"], source), "", "{source}");
    }
    assert_eq!(messages(&["run"], ": main s\" 1 drop\" evaluate ; main"), "");
}

#[test]
fn an_entry_that_can_reach_the_compiler_is_reported_with_the_way_there() {
    let start = ": inner s\" 1\" evaluate ;\n";
    for (source, way) in [
        (": outer inner ; : main outer ;", "`main` -> `outer` -> `inner` -> `evaluate`"),
        ("defer d ' inner is d : main d ;", "`main` -> `inner` -> `evaluate`"),
        (": main ['] inner catch ;", "`main` -> `inner` -> `evaluate`"),
        ("create t 0 , ' inner , : main t cell+ @ execute ;", "`main` -> `inner` -> `evaluate`"),
        (": main ; export inner", "`inner` -> `evaluate`"),
    ] {
        assert_warns(
            &["build", "--entry=main"],
            &format!("{start}{source}"),
            &["`evaluate`", "-21", way, "a.st:1"],
        );
    }
    let unrelated = "variable v ' inner v ! : safe ; : main ['] safe catch drop ;";
    assert_eq!(messages(&["build", "--entry=main"], &format!("{start}{unrelated}")), "");
}

#[test]
fn an_entry_that_the_source_also_runs_is_reported() {
    for command in ["run", "build"] {
        for source in [": main ; main", ": main ; : go main ; go"] {
            let messages = messages(&[command, "--entry=main"], source);
            assert!(messages.contains("`main` runs twice") && !messages.contains(RAN), "{messages}");
        }
        assert_eq!(messages(&[command, "--entry=main"], ": main ; main : later ;"), "");
    }
}
