//! Source files as people save them, and how they find each other.

use std::io::Read;
use std::process::Stdio;

use ttc_tests::process;

use super::{Folder, THREADS, assert_fails, assert_prints};

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let text = "\\ greets\n: hello .\" café \" ;\n( twice\n) hello\thello \\ done\n";
    let utf16 =
        |order: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(order).collect();
    let saved: [Vec<u8>; 10] = [
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.chars().map(|character| character as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        format!("{text}\x1a").into(),
        format!("#!/usr/bin/env -S ttc run\n{text}").into(),
        format!("{}{text}", "0 drop ".repeat(20_000)).into(),
    ];
    let folder = Folder::with(&[]);
    for bytes in saved {
        folder.write("my files/a program.st", bytes);
        assert_prints(folder.ttc(&["run", "--thread=direct", "my files/a program.st"]), "café café ");
        assert_prints(
            folder.ttc(&["run", "--thread=ir", "-e", "include \"my files/a program.st\""]),
            "café café ",
        );
    }
}

#[test]
fn a_file_that_is_not_source_gets_one_line() {
    let folder = Folder::with(&[("folder/a.st", "")]);
    folder.write("photo.st", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\0");
    for (file, message) in [
        ("photo.st", "error: `photo.st` is a binary file, not source text\n"),
        ("missing.st", "error: cannot read `missing.st`: No such file or directory\n"),
        ("folder", "error: cannot read `folder`: Is a directory\n"),
    ] {
        assert_eq!(folder.ttc(&["run", file]).stderr, message);
    }
    assert_prints(folder.ttc(&["run", "folder/a.st"]), "");
}

#[test]
fn include_looks_beside_then_here_then_in_the_given_folders() {
    let folder = Folder::with(&[
        ("app/main.st", "include one.st include two.st include three.st require ./one.st require ../two.st"),
        ("app/one.st", "1 ."),
        ("one.st", "-1 ."),
        ("two.st", "2 ."),
        ("lib/two.st", "-2 ."),
        ("lib/three.st", "3 ."),
        ("app/strict.st", "include ./two.st"),
    ]);
    assert_prints(folder.ttc(&["run", "-I", "lib", "app/main.st"]), "1 2 3 ");
    assert_fails(
        folder.ttc(&["run", "app/main.st"]),
        &["cannot find the file `three.st`", "app/three.st", "-I"],
    );
    assert_fails(folder.ttc(&["run", "app/strict.st"]), &["cannot find the file `./two.st`"]);
}

#[test]
fn a_file_that_includes_itself_is_an_error_but_may_require_itself() {
    let folder =
        Folder::with(&[("a.st", "include b.st"), ("b.st", "include ./a.st"), ("c.st", "require c.st 1 .")]);
    assert_fails(
        folder.ttc(&["run", "a.st"]),
        &["a.st` includes itself without end", "b.st:1", "included from a.st:1"],
    );
    assert_prints(folder.ttc(&["run", "c.st"]), "1 ");
}

#[test]
fn standard_input_may_be_source_or_data_or_empty() {
    let folder = Folder::with(&[("a.st", "pad 80 stdin read-line . . .")]);
    assert_prints(
        process::run(&mut folder.command(&["run", "-e", "1 .", "-", "-e", "3 ."]), b"2 ."),
        "1 2 3 ",
    );
    assert_prints(
        process::run(&mut folder.command(&["run", "-e", "pad 9 stdin read-line . . ."]), b"abc\n"),
        "0 -1 3 ",
    );
    assert_prints(folder.ttc(&["run", "a.st"]), "0 0 0 ");
}

#[test]
fn a_closed_output_pipe_ends_the_program_quietly() {
    for thread in THREADS {
        let arguments =
            ["run", thread, "--fuel=100M", "-e", ": yes begin .\" y\" cr again ; ' yes catch abort"];
        let mut command = Folder::with(&[]).command(&arguments);
        let mut child =
            command.current_dir(".").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(0), &b""[..]), "{thread}");
    }
}
