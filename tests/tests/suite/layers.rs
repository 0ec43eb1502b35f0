//! Sibling modules depend one way. This reads every path that starts at `crate`, `super` or a child module, follows
//! it through re-exports, and looks for a circle among the children of each module.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use ttc_tests::workspace::{entries, root};

/// The modules whose children may depend on each other in circles.
const EXCEPTED: [&str; 1] = ["compiler::native::lower"];

/// The names and the punctuation of some Rust, without its comments and strings.
fn lexemes(mut text: &str) -> Vec<&str> {
    let mut lexemes = Vec::new();
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    while let Some(first) = text.chars().next() {
        let after =
            |from: usize, end: &str| text[from..].find(end).map_or(text.len(), |at| from + at + end.len());
        let len = match text.as_bytes() {
            [b'/', b'/', ..] => after(2, "\n"),
            [b'r', b'"', ..] => after(2, "\""),
            [b'r', b'#', b'"', ..] => after(3, "\"#"),
            [b'\'', b'\\', ..] => after(3, "'"),
            [b'\'', _, b'\'', ..] => 3,
            [b'"', ..] => {
                let mut end = 1;
                while text.as_bytes()[end] != b'"' {
                    end += if text.as_bytes()[end] == b'\\' { 2 } else { 1 };
                }
                end + 1
            }
            [b':', b':', ..] => 2,
            _ if is_name(first) => text.find(|c| !is_name(c)).unwrap_or(text.len()),
            _ => first.len_utf8(),
        };
        lexemes.extend((!first.is_whitespace() && !text.starts_with("//")).then(|| &text[..len]));
        text = &text[len..];
    }
    lexemes
}

type Path = Vec<String>;

/// The paths in a `use` tree or an expression, and the lexemes after them.
fn paths<'a>(mut rest: &'a [&'a str], mut path: Path, found: &mut Vec<Path>) -> &'a [&'a str] {
    while let [name, "::", more @ ..] = rest {
        path.push(name.to_string());
        rest = more;
    }
    if rest[0] != "{" {
        found.push([path, vec![rest[0].into()]].concat());
        return &rest[if rest.get(1) == Some(&"as") { 3 } else { 1 }..];
    }
    while rest[0] != "}" {
        rest = if rest[1] == "}" { &rest[1..] } else { paths(&rest[1..], path.clone(), found) };
    }
    &rest[1..]
}

/// The paths that each module mentions, and whether in a `use`. A module within a file counts as that file.
#[derive(Default)]
struct Modules(BTreeMap<Path, Vec<(Path, bool)>>);

impl Modules {
    fn read_folder(&mut self, folder: &std::path::Path, parent: &Path) {
        for file in entries(folder) {
            let name = file.file_stem().unwrap().to_str().unwrap();
            let module = match name {
                "lib" | "main" | "mod" => parent.clone(),
                _ => [parent.clone(), vec![name.into()]].concat(),
            };
            if file.is_dir() {
                self.read_folder(&file, &module);
            } else if file.extension().is_some_and(|extension| extension == "rs") {
                self.read(module, &fs::read_to_string(&file).unwrap());
            }
        }
    }

    fn read(&mut self, module: Path, text: &str) {
        let (lexemes, mentions) = (lexemes(text), self.0.entry(module).or_default());
        // For each open brace, whether it starts a module.
        let (mut rest, mut braces, mut last) = (&lexemes[..], Vec::new(), "");
        while let [first, more @ ..] = rest {
            match rest {
                // `pub(in crate::x)` grants, and does not depend.
                [_, "::", ..] if last != "in" => {
                    let mut found = Vec::new();
                    rest = paths(rest, Vec::new(), &mut found);
                    let inner = braces.iter().filter(|&&is_module| is_module).count();
                    for path in found {
                        let ups = path.iter().take_while(|&name| name == "super").count();
                        mentions.push((path[ups.min(inner)..].into(), last == "use" && inner == 0));
                    }
                    last = "";
                    continue;
                }
                ["mod", _, "{", body @ ..] => {
                    braces.push(true);
                    rest = body;
                    continue;
                }
                ["{", ..] => braces.push(false),
                ["}", ..] => drop(braces.pop()),
                _ => {}
            }
            (last, rest) = (first, more);
        }
    }

    /// The module that defines what a path names, as seen from another. A foreign path stays where it is.
    fn resolve(&self, mut at: Path, path: &[String]) -> Path {
        for (index, name) in path.iter().enumerate() {
            let child = [at.clone(), vec![name.clone()]].concat();
            match &**name {
                "crate" => at.truncate(1),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ => {
                    let brings =
                        |(own, is_use): &&(Path, bool)| *is_use && own.last() == Some(name) && index > 0;
                    let Some((import, _)) = self.0.get(&at).into_iter().flatten().find(brings) else { break };
                    return self.resolve(at, &[import, &path[index + 1..]].concat());
                }
            }
        }
        at
    }

    /// Each dependency between siblings that lies on a circle, with a path that causes it.
    fn circles(&self) -> Vec<String> {
        let mut edges = BTreeMap::new();
        for (module, mentions) in &self.0 {
            for (path, _) in mentions {
                let target = self.resolve(module.clone(), path);
                let shared = module.iter().zip(&target).take_while(|(a, b)| a == b).count();
                if shared < module.len().min(target.len())
                    && !EXCEPTED.contains(&&*module[..shared].join("::"))
                {
                    let edge = (module[..=shared].join("::"), target[..=shared].join("::"));
                    edges
                        .entry(edge)
                        .or_insert_with(|| format!("{} uses {}", module.join("::"), path.join("::")));
                }
            }
        }
        let reaches = |from: &String, goal: &String| {
            let (mut seen, mut pending) = (BTreeSet::new(), vec![from]);
            while let Some(next) = pending.pop() {
                pending.extend(edges.keys().filter(|(a, b)| a == next && seen.insert(b)).map(|(_, b)| b));
            }
            seen.contains(goal)
        };
        let on_circles = edges.iter().filter(|((from, to), _)| reaches(to, from));
        on_circles.map(|((from, to), cause)| format!("{from} -> {to}: {cause}")).collect()
    }
}

#[test]
fn sibling_modules_depend_one_way() {
    let mut modules = Modules::default();
    for name in ["runtime", "lang", "compiler"] {
        modules.read_folder(&root().join(name).join("src"), &vec![name.into()]);
    }
    let circles = modules.circles();
    assert!(circles.is_empty(), "these lie on circles:\n{}", circles.join("\n"));
}

#[test]
fn a_circle_through_a_re_export_is_found() {
    let mut modules = Modules::default();
    for (module, text) in [
        ("top", "pub use b::{Other, Thing};"),
        ("top a", "use super::{Thing, c::Leaf};"),
        ("top b", "mod tests { use super::*; }"),
        ("top b inner", "fn f() { crate::a::g('\"') }"),
        ("top c", "// crate::a::g\nconst TEXT: &str = \"crate::a::g\";"),
    ] {
        modules.read(module.split(' ').map(String::from).collect(), text);
    }
    let expected =
        ["top::a -> top::b: top::a uses super::Thing", "top::b -> top::a: top::b::inner uses crate::a::g"];
    assert_eq!(modules.circles(), expected);
}
