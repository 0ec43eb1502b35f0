//! Numbers, stacks and steps as the tools write them.

use std::fmt::Write;

use ttc_lang::ir::WordId;
use ttc_lang::loader::Inspector;
use ttc_lang::source::Place;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::Machine;

/// A cell as `.` prints it, or in decimal if the radix has no digits.
pub fn number(cell: Cell, base: Cell) -> String {
    let radix = if (2..=36).contains(&base) { base as u64 } else { 10 };
    let places =
        std::iter::successors(Some(cell.unsigned_abs()), |rest| Some(rest / radix).filter(|&n| n > 0));
    let digits = places.filter_map(|rest| char::from_digit((rest % radix) as u32, radix as u32));
    let backwards: Vec<char> = digits.chain((cell < 0).then_some('-')).collect();
    backwards.iter().rev().map(char::to_ascii_uppercase).collect()
}

/// A float as source text could give it.
pub fn float(value: f64) -> String {
    let text = format!("{value:?}");
    if value.is_finite() && !text.contains('e') { format!("{}e", text.trim_end_matches(".0")) } else { text }
}

/// The depth, then at most `most` of the top items.
pub fn stack<T: Copy>(items: &[T], most: usize, item: impl Fn(T) -> String) -> String {
    let hidden = items.len().saturating_sub(most);
    let start = format!("<{}>{}", items.len(), if hidden > 0 { " ..." } else { "" });
    items[hidden..].iter().fold(start, |text, &own| text + " " + &item(own))
}

/// The data stack, and the float stack unless that is empty.
pub fn stacks(machine: &Machine, most: usize, base: Cell) -> String {
    let mut text = stack(machine.stack.items(), most, |cell| number(cell, base));
    if machine.floats.depth() > 0 {
        _ = write!(text, "  F: {}", stack(machine.floats.items(), most, float));
    }
    text
}

/// `file:line`.
pub fn location(place: Place, inspector: &Inspector) -> String {
    format!("{}:{}", inspector.sources()[place.file as usize].name, place.line)
}

/// A word of the source with what it parsed, short enough for a column.
pub fn source_word(place: Place, inspector: &Inspector) -> String {
    const LONGEST: usize = 24;
    let text = inspector.text(place);
    let mut shown: String =
        text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(LONGEST).is_some() {
        shown.push_str("...");
    }
    shown
}

/// Whether a user means this word by a name. A defining word's name covers its `does>` part, and so on.
pub fn is_called(word: WordId, name: &str, inspector: &Inspector) -> bool {
    let own = &inspector.words()[word].name;
    own.eq_ignore_ascii_case(name)
        || own.strip_suffix(" does>").is_some_and(|own| own.eq_ignore_ascii_case(name))
}

/// `1 cell`, `2 cells`.
pub fn counted(count: impl Into<i64>, noun: &str) -> String {
    match count.into() {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}
