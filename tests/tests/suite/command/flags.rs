//! Flags and exit statuses.

use ttc_tests::process::End;

use super::{Folder, THREADS, assert_fails, assert_prints};

#[test]
fn files_and_texts_load_in_order_and_arguments_reach_the_program() {
    let folder = Folder::with(&[("a.st", "1 ."), ("b.st", "3 .")]);
    let arguments =
        ["run", "a.st", "-e", "-2 .", "b.st", "-e", "next-arg type next-arg type", "--", "x", "-e"];
    assert_prints(folder.ttc(&arguments), "1 -2 3 x-e");
}

#[test]
fn the_status_says_what_happened() {
    let folder = Folder::with(&[("a.st", "7 (bye)")]);
    folder.ttc(&["build", "a.st"]).succeeded().unwrap();
    for (arguments, status) in [
        (&["run", "-e", "bye oops"][..], 0),
        (&["run", "a.st"], 7),
        (&["run", "a.sti"], 7),
        (&["run", "-e", "oops"], 1),
        (&["run", "-e", "1 throw"], 1),
        (&["run"], 2),
        (&["run", "--thread=woollen", "a.st"], 2),
        (&["run", "-O7", "a.st"], 2),
        (&["run", "a.sti", "a.st"], 2),
        (&["build", "--thread=ir", "a.st"], 2),
        (&["build", "-e", "1"], 2),
        (&["build", "a.st", "-o", "a.st"], 2),
    ] {
        assert_eq!(folder.ttc(arguments).end, End::Status(status), "{arguments:?}");
    }
}

#[test]
fn threadings_have_short_names() {
    for name in ["stc", "dtc", "itc", "ttc"] {
        assert_prints(Folder::with(&[]).ttc(&["run", "--thread", name, "-e", "1 ."]), "1 ");
    }
}

#[test]
fn fuel_bounds_every_kind_of_runaway_and_cannot_be_caught() {
    let folder = Folder::with(&[]);
    let runaways = [
        ": spin begin again ; : main begin ['] spin catch drop again ; main",
        ": spin begin again ; spin : later ;",
        ": tree dup if 1- dup recurse recurse else drop then ; 60 tree",
        ": main begin s\" 1 drop\" evaluate again ; main",
        ": main begin here 1000000 erase again ; main",
        "0 >in !",
    ];
    for thread in THREADS {
        for source in runaways {
            assert_fails(folder.ttc(&["run", thread, "--fuel", "20K", "-e", source]), &["ran out of fuel"]);
        }
        assert_prints(
            folder.ttc(&["run", thread, "--fuel", "20K", "-e", ": a 0 1000 0 do i + loop . ; a"]),
            "499500 ",
        );
    }
    folder.ttc(&["build", "-e", runaways[0], "-o", "a.sti"]).succeeded().unwrap();
    assert_fails(folder.ttc(&["run", "--fuel", "20K", "a.sti"]), &["ran out of fuel"]);
    assert_fails(
        folder.ttc(&["build", "--fuel", "20K", "-e", runaways[1], "-o", "b.sti"]),
        &["ran out of fuel"],
    );
}

#[test]
fn a_sandbox_has_no_files_clock_arguments_or_shell() {
    let folder = Folder::with(&[("secret.st", "1 .")]);
    for (source, subject) in [
        ("include secret.st", "no access to files"),
        ("s\" secret.st\" slurp-file", "cannot read secret.st"),
        ("s\" new\" w/o create-file throw", "denied"),
        ("utime", "the clock"),
        ("next-arg", "arguments"),
        ("s\" touch new\" system", "shell commands"),
    ] {
        assert_fails(folder.ttc(&["run", "--sandbox", "-e", source, "--", "x"]), &[subject]);
    }
    assert!(!folder.path("new").exists());
    assert_prints(
        folder.ttc(&["run", "--sandbox", "secret.st", "-e", "require random.fs 1 random ."]),
        "1 0 ",
    );
}

#[test]
fn sizes_are_options_that_an_image_keeps_and_a_host_caps() {
    let folder =
        Folder::with(&[("a.st", ": fill-up 100 0 do i loop ; 4000 allocate nip 0= . ' fill-up catch .")]);
    assert_prints(folder.ttc(&["run", "a.st"]), "-1 0 ");
    assert_prints(folder.ttc(&["run", "--heap=1K", "--stack=50", "a.st"]), "0 -3 ");
    folder.ttc(&["build", "--heap=1K", "a.st"]).succeeded().unwrap();
    assert_prints(folder.ttc(&["run", "--heap=1M", "a.sti"]), "0 0 ");
    assert_prints(folder.ttc(&["run", "--stack=50", "a.sti"]), "0 -3 ");
    assert_fails(
        folder.ttc(&["run", "--memory=4K", "-e", "5000 buffer: b"]),
        &["memory are used up", "--memory"],
    );
    assert_fails(folder.ttc(&["run", "--memory=1", "a.st"]), &["needs at least"]);
    assert_fails(folder.ttc(&["run", "--heap=100000000G", "a.st"]), &["cannot give memory"]);
}

#[test]
fn the_man_page_and_completions_know_the_flags() {
    let folder = Folder::with(&[]);
    for (document, flag) in [
        ("man", "load\\-thread"),
        ("bash", "--load-thread"),
        ("zsh", "--load-thread"),
        ("fish", "load-thread"),
    ] {
        assert!(folder.ttc(&["generate", document]).succeeded().unwrap().text().contains(flag), "{document}");
    }
}
