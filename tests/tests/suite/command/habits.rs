//! Blocks, `--as-gforth` and the note about a redefinition.

use ttc_tests::process::{self, End};

use super::{Folder, THREADS, assert_fails, assert_prints, run};

/// Changes block 1 after `update`, so that only a save at the end has the right text.
const CHANGE: &str = "use a.fb : change  1 block update 1024 'x' fill ;";

fn changed() -> Vec<u8> {
    [[0; 1024], [b'x'; 1024]].concat()
}

#[test]
fn an_updated_block_is_saved_at_each_normal_exit() {
    for ending in ["change", "change bye", "change stop", "change 0 (bye)", "change quit"] {
        let source = format!(": stop bye ; {CHANGE} {ending}");
        for commands in [
            &[&["run", "a.st"][..]][..],
            &[&["repl", "a.st"]],
            &[&["build", "--thread=token", "a.st", "-o", "a.sti"], &["run", "a.sti"]],
        ] {
            let folder = Folder::with(&[("a.st", &source)]);
            for command in commands {
                assert!(!folder.path("a.fb").exists());
                let outcome = folder.ttc(command);
                assert_eq!(outcome.end, End::Status(0), "{outcome}");
            }
            assert!(folder.read("a.fb") == changed(), "{ending}, {commands:?}");
        }
    }
}

#[test]
fn an_executable_saves_its_blocks() {
    let folder = Folder::with(&[("a.st", &format!("{CHANGE} change"))]);
    assert_prints(folder.ttc(&["build", "--thread=subroutine", "a.st", "-o", "a"]), "");
    let mut command = std::process::Command::new(folder.path("a"));
    assert_prints(process::run(command.current_dir(&folder.0), b""), "");
    assert!(folder.read("a.fb") == changed());
}

#[test]
fn a_built_program_reads_its_blocks_afresh() {
    let block = |text: &str| format!("{:1024}{text:1024}", "");
    let source = "1 load : main  six . 1 block 3 type ; main";
    let folder = Folder::with(&[("a.st", source), ("blocks.fb", &block(": six 6 ;"))]);
    assert_prints(folder.ttc(&["build", "--thread=token", "a.st", "-o", "a.sti"]), "");
    folder.write("blocks.fb", block("new"));
    assert_prints(folder.ttc(&["run", "a.sti"]), "6 new");
}

#[test]
fn a_fault_with_blocks_names_its_cause() {
    let blocks = format!("{:1088}1 oops", "");
    let folder = Folder::with(&[("blocks.fb", &blocks)]);
    assert_fails(folder.ttc(&["run", "-e", "1 load"]), &["unknown word `oops`", "block 1, line 1: `1 oops`"]);
    assert_fails(folder.ttc(&["run", "-e", "use no/a.fb"]), &["no such folder", "no/a.fb"]);
    for thread in THREADS {
        let outcome = folder.ttc(&["run", thread, "--sandbox", "-e", "1 block drop update"]);
        assert_fails(outcome, &["permission denied", "blocks.fb"]);
    }
    assert_prints(folder.ttc(&["check", "-e", "1 block drop update flush : a ;"]), "");
    assert_eq!(folder.read("blocks.fb"), blocks.as_bytes());
}

#[test]
fn as_gforth_answers_and_an_error_suggests_it() {
    let source = ": version  s\" gforth\" environment? if type else .\" other\" then ; version";
    let folder = Folder::with(&[("a.st", source)]);
    assert_prints(folder.ttc(&["run", "a.st"]), "other");
    assert_prints(folder.ttc(&["run", "--as-gforth", "a.st"]), "0.7.3");
    assert_prints(folder.ttc(&["build", "--as-gforth", "--thread=token", "a.st", "-o", "a.sti"]), "");
    assert_prints(folder.ttc(&["run", "a.sti"]), "0.7.3");

    for (rest, cause) in [("oops", "unknown word"), (": a true abort\" no port\" ; a", "no port")] {
        assert_fails(run(&format!("s\" gforth\" environment? drop {rest}")), &[cause, "`--as-gforth`"]);
        assert!(!run(&format!("s\" core\" environment? drop {rest}")).stderr.contains("gforth"));
    }
    assert!(!folder.ttc(&["run", "--as-gforth", "a.st", "-e", "oops"]).stderr.contains("gforth"));
}

#[test]
fn a_redefinition_gets_a_note_at_the_prompt_and_from_the_checker() {
    let source = ": a ;\n: A recursive ;\nvariable dup\nwordlist set-current : a ;\nwarnings off : a ;\n";
    let folder = Folder::with(&[("a.st", source)]);
    let typed = process::run(&mut folder.command(&["repl"]), source.as_bytes());
    for outcome in [folder.ttc(&["check", "--deny-warnings", "a.st"]), typed] {
        let notes: Vec<_> = outcome.stderr.lines().filter(|line| line.starts_with("note")).collect();
        assert_eq!(notes, ["note: redefined `A`", "note: redefined `dup`"], "{outcome}");
        assert!(outcome.stderr.contains("hides a built-in word") && outcome.end == End::Status(0));
    }
    assert!(folder.ttc(&["check", "--message-format=json", "a.st"]).text().contains("\"level\":\"note\""));
    assert_eq!(folder.ttc(&["run", "a.st"]).stderr, "");
    assert_eq!(folder.ttc(&["check", "-e", ": rows ;"]).stderr, "");
    assert!(folder.ttc(&["check", "-e", ": a rows ; : rows ;"]).stderr.contains("redefined `rows`"));
}

#[test]
fn a_wrong_word_list_in_a_variable_is_an_error() {
    assert_fails(run("99 current ! : a ;"), &["`current` needs a word list, and got 99"]);
    assert_fails(run("99 context ! dup"), &["`context` needs a word list, and got 99"]);
}
