//! The compiler as a library.

use std::fs;

use ttc_compiler::{Compiler, Error, Level, Threading, compile};
use ttc_runtime::{Image, Vm};

fn output(bytes: &[u8]) -> String {
    let image = Image::new(bytes).unwrap();
    let mut vm = Vm::builder(&image).fuel(1_000_000).build().unwrap();
    vm.run().unwrap();
    String::from_utf8(vm.take_output()).unwrap()
}

#[test]
fn every_threading_and_level_gives_an_image_that_runs() {
    for &threading in Threading::ALL {
        for level in [Level::None, Level::Speed, Level::Size] {
            let compiler = Compiler::new().threading(threading).level(level).strip().entry("main");
            assert_eq!(output(&compiler.compile("a.st", ": main 6 7 * . ; 1 .").unwrap()), "1 42 ");
        }
    }
}

#[test]
fn errors_are_typed() {
    let Err(Error::Source(error)) = Compiler::new().compile("a.st", "1\n  oops") else { panic!() };
    assert_eq!((error.file(), error.line(), error.column()), (Some("a.st"), Some(2), Some(3)));
    assert_eq!(error.message(), "unknown word `oops`");
    assert!(matches!(compile("1 0 / constant c"), Err(Error::Uncaught(uncaught)) if uncaught.code == -10));
    assert_eq!(
        Compiler::new().fuel(Some(1000)).compile("a.st", ": a begin again ; a : b ;"),
        Err(Error::OutOfFuel)
    );
    assert_eq!(compile(": a begin again ; a : b ;"), Err(Error::OutOfFuel));
}

#[test]
fn files_need_a_grant_and_are_never_written() {
    let folder = tempfile::tempdir().unwrap();
    let (main, new) = (folder.path().join("main.st"), folder.path().join("new"));
    fs::write(&main, "include part.st").unwrap();
    fs::write(folder.path().join("part.st"), "5 .").unwrap();
    assert!(Compiler::new().compile_file(&main).unwrap_err().to_string().contains("no access to files"));
    let granted = Compiler::new().grant_files();
    assert_eq!(output(&granted.compile_file(&main).unwrap()), "5 ");
    assert_eq!(
        output(&granted.clone().include_folder(folder.path()).compile("a.st", "include part.st").unwrap()),
        "5 "
    );
    assert!(granted.compile("a.st", format!("s\" {}\" w/o create-file : a ;", new.display())).is_err());
    assert!(!new.exists());
}

#[test]
fn deep_source_needs_little_of_the_embedders_stack() {
    let sources = [
        format!(": a {} {} ;  a", "1 0 do ".repeat(1000), "loop ".repeat(1000)),
        format!(": a {} oops", "[: ".repeat(1000)),
        format!(": a {} {} ;  a", "try ".repeat(500), "endtry-iferror drop then ".repeat(500)),
        (1..20_000).fold(": w0 ; ".to_owned(), |text, nth| text + &format!(": w{nth} w{} ; ", nth - 1))
            + "w19999",
        ": a s\" a\" evaluate ; a".to_owned(),
    ];
    let small = std::thread::Builder::new().stack_size(256 << 10);
    let compiled =
        small.spawn(move || sources.map(|source| compile(source).is_ok())).unwrap().join().unwrap();
    assert_eq!(compiled, [true, false, true, true, false]);
}
