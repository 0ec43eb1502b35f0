//! `ttc dis`.

use ttc_runtime::{Image, Threading};

use super::{Folder, has_in_order, lines};

const PROGRAM: &str = "host: beep ( -- )
: square ( n -- n ) dup * ;
: main  10 0 do i square . loop
  ['] square execute 1.5e f. beep ;
main";

/// The offset and the bytes of each line of code.
fn code(listing: &str) -> Vec<(usize, Vec<u8>)> {
    let row = |line: &str| {
        let (offset, rest) =
            line.strip_prefix("  ")?.split_once("  ").filter(|(offset, _)| offset.len() == 4)?;
        let bytes =
            rest[..rest.len().min(24)].split_whitespace().map(|byte| u8::from_str_radix(byte, 16).ok());
        Some((usize::from_str_radix(offset, 16).ok()?, bytes.collect::<Option<_>>()?))
    };
    listing.lines().filter_map(row).collect()
}

#[test]
fn every_byte_of_the_code_is_listed_once_from_source_or_image() {
    let folder = Folder::with(PROGRAM);
    for (threading, level) in
        Threading::ALL.iter().flat_map(|own| ["-O0", "-O2", "-Os"].map(|level| (own.name(), level)))
    {
        folder.run(&format!("build --thread={threading} {level} prog.st"), "", 0);
        let file = folder.read("prog.sti").unwrap();
        let image = Image::new(&file).unwrap();
        for arguments in [format!("dis --thread={threading} {level} prog.st"), "dis prog.sti".into()] {
            let listing = folder.run(&arguments, "", 0).text();
            let mut listed = Vec::new();
            for (offset, bytes) in code(&listing) {
                assert_eq!(offset, listed.len(), "{listing}");
                listed.extend(bytes);
            }
            assert_eq!(listed, image.code().bytes, "{listing}");
            let size = |line: &str| line.rsplit_once(": ")?.1.strip_suffix(" bytes")?.parse::<usize>().ok();
            assert_eq!(listing.lines().filter_map(size).sum::<usize>(), listed.len(), "{listing}");
            has_in_order(
                &listing,
                &[&format!("{threading} threading, {} bytes", file.len()), "\\ prog.st:3"],
            );
            assert_eq!(listing.contains("opcode table"), matches!(threading, "token" | "token-indirect"));
        }
    }
}

#[test]
fn ops_have_their_names_and_operands() {
    let folder = Folder::with(PROGRAM);
    for threading in Threading::ALL {
        let listing = folder.run(&format!("dis -O0 --thread={} prog.st", threading.name()), "", 0).text();
        has_in_order(
            &listing,
            &["\nsquare: ", "\\ prog.st:2 : square ( n -- n ) dup * ;\n", " dup\n", " *\n", " exit\n"],
        );
        let main =
            ["\nmain: ", " get slot1\n", " call square\n", " call .\n", " loop slot1 -> ", "\\ prog.st:4"];
        has_in_order(&listing, &[&main[..], &[" execute\n", " flit 1.5e\n", " import beep\n"]].concat());
        has_in_order(&listing, &["execution tokens", " square at "]);
        let lines = lines(&listing);
        for (source, first_op) in [("\\ prog.st:2", " dup"), ("\\ prog.st:5", " call main")] {
            let at = lines.iter().position(|line| line.starts_with(source)).unwrap();
            assert!(lines[at + 1].ends_with(first_op), "{listing}");
        }
        let target = lines
            .iter()
            .skip_while(|line| !line.starts_with("main: "))
            .find_map(|line| line.split_once("slot1 -> "));
        assert!(lines.iter().any(|line| line.starts_with(target.unwrap().1) && line.ends_with("get slot1")));
    }
    has_in_order(&folder.run("dis prog.st", "", 0).text(), &["\\ prog.st:2 (inlined square)"]);
}

#[test]
fn an_image_has_names_and_lines_unless_it_is_stripped() {
    let folder = Folder::with(&format!("{PROGRAM} export square"));
    folder.run("build -O0 prog.st", "", 0);
    has_in_order(&folder.run("dis prog.sti", "", 0).text(), &["\nmain: ", "\\ prog.st:3\n", " call .\n"]);
    folder.run("build -O0 --strip prog.st", "", 0);
    let listing = folder.run("dis prog.sti", "", 0).text();
    assert!(
        listing.contains("\nsquare: ") && listing.contains("call word_") && !listing.contains("main"),
        "{listing}"
    );
}

#[test]
fn native_code_is_assembly_and_the_evaluator_has_its_ir() {
    let folder = Folder::with(PROGRAM);
    has_in_order(
        &folder.run("dis --thread=subroutine -O0 prog.st", "", 0).text(),
        &["; square at prog.st:2\nforth_square", " bytes\n", "forth_dup", "forth_*", "ret"],
    );
    has_in_order(
        &folder.run("dis --thread=ir -O0 prog.st", "", 0).text(),
        &["square ( 1 -- 1 )\ndup\n*\nexit\n"],
    );
}

#[test]
fn wrong_input_is_refused() {
    let folder = Folder::with(PROGRAM);
    folder.run("build prog.st", "", 0);
    has_in_order(&folder.run("dis --thread=direct prog.sti", "", 2).stderr, &["is token threaded"]);
    has_in_order(&folder.run("dis prog.sti prog.st", "", 2).stderr, &["is an image"]);
    folder.write("cut.sti", "\x7fSTI\x01\x03\x40 and no more");
    has_in_order(&folder.run("dis cut.sti", "", 1).stderr, &["cut.sti", "checksum"]);
    for command in ["check", "debug", "repl", "run --trace", "run --profile"] {
        has_in_order(&folder.run(&format!("{command} prog.sti"), "", 2).stderr, &["needs the source"]);
    }
}
