//! Writes `docs/words.md` from the tables and comments that declare the words, and checks the manual.
//!
//! `UPDATE_DOCS=1 cargo test --test suite glossary` brings the page up to date.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;

use ttc_lang::library::{self, LibraryWord};
use ttc_lang::loader::{ADDRESSES, builtins};
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::op::{Op, Signature};
use ttc_tests::backend::EVALUATOR;
use ttc_tests::case::Case;
use ttc_tests::{process, workspace};

const INTRODUCTION: &str = "# Words

Every word of the language; [language.md](language.md) explains the notation. Names may be written in any case.
This page is generated from the op table, the host calls, the loader's tables and the comments in `lang/lib`, by
`UPDATE_DOCS=1 cargo test --test suite glossary`.
";

/// The section that only names its words, since another page has their table.
const PRIMITIVES: &str = "primitives";

struct Row {
    name: &'static str,
    stack: String,
    meaning: String,
}

struct Section {
    title: String,
    summary: String,
    rows: Vec<Row>,
}

fn row(name: &'static str, stack: &str, meaning: &str) -> Row {
    Row { name, stack: stack.into(), meaning: meaning.into() }
}

fn is_internal(name: &str) -> bool {
    name.starts_with('(') && name.ends_with(')')
}

fn sections() -> Vec<Section> {
    let declared = |word: &Signature| row(word.name, word.comment, word.meaning);
    let section =
        |title: &str, summary: &str, rows| Section { title: title.into(), summary: summary.into(), rows };
    let loader = builtins().map(|word| row(word.name, word.comment, word.meaning));
    let addresses = ADDRESSES.iter().filter(|(name, ..)| !is_internal(name));
    let mut sections = vec![
        section(
            PRIMITIVES,
            "These words are ops of the machine. The [list of ops](image-format.md#ops) gives the stack effect and meaning of each.",
            Op::WORDS.iter().map(|op| declared(op.signature())).collect(),
        ),
        section(
            "host calls",
            "What a program asks of the world. The library has friendlier words for those in parentheses.",
            HostCall::ALL.iter().map(|call| declared(call.signature())).collect(),
        ),
        section(
            "compiler",
            "The words of the loader. For one that compiles, the stack is that of the compiled code.",
            loader.chain(addresses.map(|&(name, _, meaning)| row(name, "( -- x )", meaning))).collect(),
        ),
    ];
    let mut files: BTreeMap<&str, Vec<LibraryWord>> = BTreeMap::new();
    for word in library::words().filter(|word| !is_internal(word.name)) {
        files.entry(word.file).or_default().push(word);
    }
    for (file, mut words) in files {
        let text = fs::read_to_string(workspace::root().join(format!("lang/lib/{file}.st"))).unwrap();
        words.sort_by_key(|word| text.find(&format!("\n{}", word.source)));
        let header = text.lines().map_while(|line| line.strip_prefix("\\ ")).collect::<Vec<_>>().join(" ");
        sections.push(section(&file.replace('-', " "), &header, words.iter().map(library_row).collect()));
    }
    sections
}

fn library_row(word: &LibraryWord) -> Row {
    let parts: Vec<&str> = word.source.split_whitespace().collect();
    let stack = match parts[..] {
        ["synonym", _, original] => return row(word.name, "", &format!("The same as `{original}`.")),
        [":", _, ref body @ ..] => {
            let comments = body.split_inclusive(|&part| part == ")").take_while(|comment| comment[0] == "(");
            comments.flatten().copied().collect::<Vec<_>>().join(" ")
        }
        ["variable", _] => "( -- addr )".into(),
        [_, "fconstant", _] => "( F: -- r )".into(),
        _ => "( -- x )".into(),
    };
    assert!(
        !stack.is_empty() && !word.meaning.is_empty(),
        "`{}` needs a stack comment and a meaning",
        word.name
    );
    row(word.name, &stack, word.meaning)
}

fn page() -> Result<String, std::fmt::Error> {
    let sections = sections();
    let links =
        sections.iter().map(|Section { title, .. }| format!("[{title}](#{})", title.replace(' ', "-")));
    let mut page = format!("{INTRODUCTION}\n{}\n", links.collect::<Vec<_>>().join(" ·\n"));
    for Section { title, summary, rows } in &sections {
        let (initial, rest) = title.split_at(1);
        writeln!(page, "\n## {}{rest}\n\n{summary}\n", initial.to_uppercase())?;
        if title == PRIMITIVES {
            for line in rows.chunks(12) {
                writeln!(
                    page,
                    "{}",
                    Vec::from_iter(line.iter().map(|row| format!("`{}`", row.name))).join(" ")
                )?;
            }
            continue;
        }
        writeln!(page, "| Word | Stack | Meaning |\n|---|---|---|")?;
        for Row { name, stack, meaning } in rows {
            let code = |text: &str| if text.is_empty() { String::new() } else { format!("`{text}`") };
            let cells = [code(name), code(stack), meaning.clone()].map(|cell| cell.replace('|', "\\|"));
            writeln!(page, "| {} |", cells.join(" | "))?;
        }
    }
    Ok(page)
}

#[test]
fn the_page_is_current() {
    let (path, page) = (workspace::root().join("docs/words.md"), page().unwrap());
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, &page).unwrap();
    }
    let is_current = fs::read_to_string(&path).is_ok_and(|stored| stored == page);
    assert!(is_current, "docs/words.md is out of date: run this test with UPDATE_DOCS=1");
}

#[test]
fn no_name_is_declared_twice() {
    let mut seen = BTreeSet::new();
    let names = sections().into_iter().flat_map(|section| section.rows).map(|row| row.name);
    let twice: Vec<_> = names.filter(|&name| !seen.insert(name)).collect();
    assert!(twice.is_empty(), "{twice:?}");
}

#[test]
fn every_word_of_the_library_compiles() {
    let source: String = library::words().map(|word| format!("' {} drop\n", word.name)).collect();
    let outcome = process::run(workspace::ttc().args(["run", "--thread=ir", "-"]), source.as_bytes());
    outcome.succeeded().unwrap_or_else(|problem| panic!("{problem}"));
}

#[test]
fn every_word_is_in_a_conformance_test() {
    let folders = workspace::entries(&workspace::root().join("tests/conformance"));
    let files = folders.iter().filter(|path| path.is_dir()).flat_map(|folder| workspace::entries(folder));
    let texts = files.filter_map(|path| fs::read_to_string(path).ok()).collect::<Vec<_>>();
    let code = texts.iter().flat_map(|text| text.lines()).filter(|line| !line.starts_with("\\ "));
    let used: BTreeSet<String> = code.flat_map(str::split_whitespace).map(str::to_lowercase).collect();
    let names = sections().into_iter().flat_map(|section| section.rows).map(|row| row.name);
    let unused: Vec<_> = names.filter(|&name| !is_internal(name) && !used.contains(name)).collect();
    assert!(unused.is_empty(), "{}", unused.join(" "));
}

#[test]
fn the_tour_prints_what_it_says() {
    let page = fs::read_to_string(workspace::root().join("docs/language.md")).unwrap();
    let blocks = page.split("```forth\n").skip(1).filter_map(|rest| rest.split("```").next());
    // A block that names a file is run by the console block after it.
    let blocks = blocks.filter(|block| !block.lines().next().is_some_and(|line| line.ends_with(".st")));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tour.st");
    fs::write(&path, blocks.collect::<Vec<_>>().join("cr\n")).unwrap();
    Case::read(&path).and_then(|case| case.check(EVALUATOR)).unwrap_or_else(|problem| panic!("{problem}"));
}
