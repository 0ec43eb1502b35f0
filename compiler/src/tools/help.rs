//! The word `help`, which only the prompt has.

use ttc_lang::library;
use ttc_lang::loader::{Builtin, Interpreter, Outcome, Timing};
use ttc_lang::source::{Place, Source};

pub const WORDS: &[Builtin] = &[Builtin {
    name: "help",
    comment: "( \"name\" -- )",
    meaning: "Gives the stack effect and the meaning of a word.",
    timing: Timing::Ordinary,
    action: help,
}];

const GENERAL: &str = "Type Forth, and each line runs. A definition may take several lines.\n  \
    words       lists the words\n  \
    help WORD   gives the stack effect and the meaning of a word\n  \
    see WORD    shows its source\n  \
    bye         ends the session, as Ctrl-D does\n\
    Tab completes a name, Up and Ctrl-R bring back a line, and Ctrl-C stops what is running.\n";

fn help(it: &mut Interpreter) -> Outcome {
    let name = it.parse_name();
    if name.is_empty() {
        return it.print(GENERAL.as_bytes());
    }
    let own = it.definition_of(&name)?.map(|(source, extent)| own_help(source, extent));
    let name = name.to_ascii_lowercase();
    let built_in = || {
        let (comment, meaning) = it.glossary(&name)?;
        Some(glossary(&format!("{} {comment}", String::from_utf8_lossy(&name)), meaning))
    };
    let text = own
        .or_else(built_in)
        .or_else(|| library::find(&name).map(|word| glossary(head(word.source), word.meaning)));
    it.print(text.as_deref().unwrap_or(GENERAL).as_bytes())
}

/// The head of a definition, the comment lines above it, and where it is.
fn own_help(source: &Source, extent: Place) -> String {
    let (line, within) = source.line_of(Place { end: extent.start, ..extent });
    let above = source.text[..source.text.floor_char_boundary(extent.start as usize) - within.start].lines();
    let mut meaning: Vec<_> = above.rev().map_while(|line| line.trim().strip_prefix("\\ ")).collect();
    let place = format!("Defined at {}:{}.", source.name, extent.line);
    meaning.reverse();
    meaning.push(&place);
    let written = &line[within.start..];
    let len = written.floor_char_boundary(extent.end.saturating_sub(extent.start) as usize);
    glossary(head(&written[..len]), &meaning.join("\n"))
}

/// A colon definition's name and stack comments, or the first line of any other.
fn head(source: &str) -> &str {
    let line = source.lines().next().unwrap_or_default();
    let Some(named) = line.strip_prefix(": ").map(str::trim_start) else { return line };
    let mut end = named.find(char::is_whitespace).unwrap_or(named.len());
    while let Some(close) =
        named[end..].trim_start().starts_with("( ").then(|| named[end..].find(')')).flatten()
    {
        end += close + 1;
    }
    &named[..end]
}

fn glossary(head: &str, meaning: &str) -> String {
    meaning.lines().fold(format!("{head}\n"), |text, line| format!("{text}  {line}\n"))
}
