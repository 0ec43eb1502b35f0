//! A built program does what running its source does.

use super::{Folder, assert_fails, assert_prints};

/// What the source prints from an image, which must be what it prints when it is run.
#[track_caller]
fn built(folder: &Folder) -> String {
    folder.ttc(&["build", "a.st"]).succeeded().unwrap();
    let (from_source, from_image) = (folder.ttc(&["run", "a.st"]), folder.ttc(&["run", "a.sti"]));
    assert_eq!((from_source.end, from_source.text()), (from_image.end, from_image.text()));
    from_image.text()
}

#[test]
fn what_loading_printed_comes_first_with_one_note() {
    let folder = Folder::with(&[("a.st", ": a 1 . ;\na\n2 . : b 3 . ; b")]);
    let build = folder.ttc(&["build", "a.st"]);
    assert_eq!((build.text().as_str(), build.stderr.matches("note:").count()), ("", 1));
    assert!(build.stderr.contains("a.st:2:1"), "{build}");
    assert_eq!(built(&folder), "1 2 3 ");
}

#[test]
fn memory_and_stacks_are_as_loading_left_them() {
    for (source, output) in [
        ("1 2 3e : a ; . . f.", "2 1 3. "),
        ("7 here 9000000 + ! : a ; here 9000000 + ?", "7 "),
        ("64 allocate throw constant p  9 p 56 + !  : a ; p 56 + ? 8 allocate nip .", "9 0 "),
        ("create t 80000 allot : f 10000 0 do i t i cells + ! loop ; f f f f : a ; t 79992 + ?", "9999 "),
        (":noname 5 . ; 1 xor constant hidden : a ; hidden 1 xor execute", "5 "),
        ("hex : a ; #255 .", "FF "),
        ("parse-name word type", "word"),
        ("1 . 3 (bye) : a ; 2 .", "1 "),
    ] {
        assert_eq!(built(&Folder::with(&[("a.st", source)])), output, "{source}");
    }
}

#[test]
fn files_that_loading_left_open_are_open_at_the_start() {
    let source = "s\" data\" r/o open-file throw  s\" data\" r/o open-file throw value f  close-file throw
                  : line pad 9 f read-line throw drop pad swap type ;  line  : a ;  line";
    assert_eq!(built(&Folder::with(&[("a.st", source), ("data", "one\ntwo\n")])), "onetwo");
}

#[test]
fn loading_may_not_use_what_a_later_run_would_find_different() {
    let folder = Folder::with(&[]);
    for (source, subject) in [
        ("key", "standard input"),
        ("utime", "the clock"),
        ("next-arg", "arguments"),
        ("s\" new\" w/o create-file", "writing files"),
        (":noname key ; catch", "standard input"),
    ] {
        folder.write("a.st", format!("{source}\n: later ;"));
        assert_fails(folder.ttc(&["build", "a.st"]), &[subject, "a.st:1:", "move this after it"]);
    }
    assert!(!folder.path("new").exists() && !folder.path("a.sti").exists());
}

#[test]
fn a_word_that_cannot_wait_is_told_to_become_the_entry() {
    let definitions = "' create drop  defer job  :noname utime 2drop 7 . ; is job  : main job ;";
    let folder = Folder::with(&[("a.st", definitions), ("b.st", "main")]);
    assert_fails(folder.ttc(&["build", "a.st", "b.st"]), &["the clock", "b.st:1:", "`--entry`"]);
    assert_prints(folder.ttc(&["build", "a.st", "--entry", "main"]), "");
    assert_prints(folder.ttc(&["run", "a.sti"]), "7 ");
}

#[test]
fn a_word_that_needs_the_compiler_throws_and_is_named() {
    let folder = Folder::with(&[("a.st", ": main 1 . s\" 2 .\" evaluate ;")]);
    folder.ttc(&["build", "--entry", "main", "a.st"]).succeeded().unwrap();
    assert_fails(
        folder.ttc(&["run", "a.sti"]),
        &["`evaluate` needs the compiler", "throw -21", "in main at a.st:1"],
    );
    assert_prints(folder.ttc(&["run", "--entry", "main", "a.st"]), "1 2 ");
    assert_fails(
        folder.ttc(&["build", "--entry", "mian", "a.st"]),
        &["unknown word `mian`", "did you mean `main`?"],
    );
}

#[test]
fn a_failed_build_leaves_the_old_output_whole() {
    let folder = Folder::with(&[("a.st", "1 .")]);
    folder.ttc(&["build", "a.st"]).succeeded().unwrap();
    let old = folder.read("a.sti");
    for source in ["oops", "1 0 / : a ;"] {
        folder.write("a.st", source);
        assert_fails(folder.ttc(&["build", "a.st"]), &["error"]);
    }
    assert_fails(folder.ttc(&["build", "-e", "1", "-o", "no/such/a.sti"]), &["cannot write `no/such/a.sti`"]);
    assert_eq!(folder.read("a.sti"), old);
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn the_same_source_gives_the_same_bytes_and_unused_words_add_none() {
    let folder = Folder::with(&[("a.st", ": main 6 7 * . ; main"), ("b.st", ": unused ['] f. 1e fs. .s ;")]);
    let image = |files: &[&str]| {
        folder.ttc(&[&["build", "--strip", "-o", "-"], files].concat()).succeeded().unwrap().stdout
    };
    assert_eq!(image(&["a.st"]), image(&["a.st"]));
    // The library's variables for the unused word move the addresses a little.
    assert!(image(&["b.st", "a.st"]).len() < image(&["a.st"]).len() + 64);
}
