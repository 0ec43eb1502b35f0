//! Runs the commands in the README and the docs.
//!
//! A page runs in order, in a scratch folder that has a copy of the examples. In a `console` block each line
//! that starts with `$` is a command, and the lines after it are what it prints; `...` stands for any lines. A
//! block whose first line is a comment with only a file name in it is saved under that name. An `sh` block
//! builds or tests the project itself, so its commands are only checked to exist.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use ttc_tests::process;
use ttc_tests::workspace::{binary, entries, root, ttc};

fn pages() -> Vec<PathBuf> {
    let files = [entries(root()), entries(&root().join("docs"))].concat();
    files.into_iter().filter(|path| path.extension().is_some_and(|own| own == "md")).collect()
}

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match (expected, actual) {
        (["...", rest @ ..], _) => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        ([line, expected @ ..], [own, actual @ ..]) => {
            line.trim_end() == own.trim_end() && matches(expected, actual)
        }
        _ => expected.is_empty() && actual.is_empty(),
    }
}

fn run_session(session: &str, folder: &Path, search_path: &str) {
    for entry in format!("\n{session}").split("\n$ ").skip(1) {
        let (line, expected) = entry.split_once('\n').unwrap_or((entry, ""));
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1\n{line}")]).current_dir(folder).env("PATH", search_path);
        let outcome = process::run(&mut shell, b"");
        let (text, expected) = (outcome.text(), expected.trim_end().lines().collect::<Vec<_>>());
        assert!(
            matches(&expected, &text.trim_end().lines().collect::<Vec<_>>()),
            "expected {expected:#?}\n{outcome}"
        );
    }
}

#[test]
fn commands_print_what_the_pages_say() {
    let programs = [PathBuf::from(ttc().get_program()), binary("ttc-run")];
    let folders = programs.map(|program| program.parent().unwrap().display().to_string());
    let search_path = format!("{}:{}", folders.join(":"), std::env::var("PATH").unwrap());
    let mut sessions = 0;
    for page in pages() {
        let folder = tempfile::tempdir().unwrap();
        process::run(Command::new("cp").arg("-R").arg(root().join("examples")).arg(folder.path()), b"")
            .succeeded()
            .unwrap();
        for (language, text) in blocks(&fs::read_to_string(page).unwrap()) {
            match text.lines().next().unwrap_or_default().split(' ').collect::<Vec<_>>()[..] {
                _ if language == "console" => {
                    run_session(text, folder.path(), &search_path);
                    sessions += 1;
                }
                ["\\" | "//", name] if name.contains('.') => {
                    fs::write(folder.path().join(name), format!("{text}\n")).unwrap()
                }
                _ => {}
            }
        }
    }
    assert!(sessions > 0);
}

#[test]
fn project_commands_exist() {
    let makefile = fs::read_to_string(root().join("Makefile")).unwrap();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for line in blocks(&text).filter(|&(language, _)| language == "sh").flat_map(|(_, text)| text.lines())
        {
            let exists =
                match line.split_whitespace().skip_while(|word| word.contains('=')).collect::<Vec<_>>()[..] {
                    ["make", target, ..] => makefile.contains(&format!("\n{target}:")),
                    [] | ["cargo" | "#", ..] => true,
                    [script, ..] => root().join(script).is_file(),
                };
            assert!(exists, "{}: `{line}` belongs in a console block, which is run", page.display());
        }
    }
}

#[test]
fn links_lead_somewhere() {
    let anchor = |heading: &str| {
        heading
            .trim()
            .to_lowercase()
            .replace(' ', "-")
            .replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split('`').step_by(2).collect::<String>();
        for link in prose.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0)) {
            let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = |text: String| {
                text.lines()
                    .any(|line| line.starts_with('#') && anchor(line.trim_start_matches('#')) == fragment)
            };
            let found = if fragment.is_empty() {
                target.exists()
            } else {
                fs::read_to_string(target).is_ok_and(has_heading)
            };
            assert!(found || link.starts_with("https://"), "{}: {link}", page.display());
        }
    }
}
