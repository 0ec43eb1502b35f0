//! Keeps the table of `docs/gforth.md` in step with the messages for words that are left out.

use std::fs;

use ttc_lang::loader::LEFT_OUT;
use ttc_tests::{process, workspace};

const HEADER: &str = "| Family | Instead | Words |\n|---|---|---|\n";

#[test]
fn the_manual_has_the_table() {
    let path = workspace::root().join("docs/gforth.md");
    let page = fs::read_to_string(&path).unwrap();
    let (before, rest) = page.split_once(HEADER).unwrap();
    let after: String = rest.split_inclusive('\n').skip_while(|line| line.starts_with('|')).collect();
    let rows = LEFT_OUT.map(|family| {
        format!("| {} | {} | `{}` |\n", family.name, family.advice, family.words.replace(' ', "` `"))
    });
    let current = format!("{before}{HEADER}{}{after}", rows.concat());
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return fs::write(&path, current).unwrap();
    }
    assert!(page == current, "docs/gforth.md is out of date: run this test with UPDATE_DOCS=1");
}

#[test]
fn each_word_is_refused_with_its_family() {
    for family in &LEFT_OUT {
        for word in family.words.split(' ') {
            let outcome = process::run(workspace::ttc().args(["run", "--thread=ir", "-"]), word.as_bytes());
            let title = format!("belongs to {}, which ttc does not have", family.name);
            assert!(outcome.stderr.contains(&title) && outcome.stderr.contains(family.advice), "{outcome}");
        }
    }
}
