//! A warning, with the depth word by word along the path that shows it.

use std::fmt::Write;

use ttc_lang::diagnostic::{Diagnostic, Report, Severity};
use ttc_lang::source::Source;

/// Of a longer path, only the end is shown.
const MOST_WORDS: usize = 80;
const WIDTH: usize = 72;

/// A word of the source, and the depths after it.
pub struct Depth {
    pub word: String,
    pub line: u32,
    pub cells: i32,
    pub floats: i32,
}

pub struct Warning {
    /// Its kind, for a program that reads it.
    pub code: &'static str,
    pub depths: Vec<Depth>,
    diagnostic: Diagnostic,
    /// The depths before the first word.
    start: [i32; 2],
}

impl Warning {
    pub(super) fn new(
        code: &'static str,
        diagnostic: Diagnostic,
        mut start: [i32; 2],
        mut depths: Vec<Depth>,
    ) -> Warning {
        if let Some(last) = depths.drain(..depths.len().saturating_sub(MOST_WORDS)).next_back() {
            start = [last.cells, last.floats];
        }
        Warning { code, depths, diagnostic, start }
    }

    /// The message, with the depths as a note.
    pub fn report(&self, sources: &[Source]) -> Report {
        let diagnostic = self.diagnostic.clone();
        let diagnostic = if self.depths.is_empty() { diagnostic } else { diagnostic.note(self.table()) };
        diagnostic.report(Severity::Warning, sources)
    }

    /// Rows of words, with the depth under each.
    fn table(&self) -> String {
        let has_floats = self.depths.iter().any(|depth| depth.floats != 0);
        let depths = self.depths.iter().map(|depth| (depth.word.as_str(), [depth.cells, depth.floats]));
        let mut blocks: Vec<[String; 3]> = Vec::new();
        for (word, [cells, floats]) in [("", self.start)].into_iter().chain(depths) {
            let column = [word.to_owned(), cells.to_string(), floats.to_string()];
            let width = column.iter().map(|text| text.chars().count()).max().unwrap_or(0);
            let block = match blocks.last_mut().filter(|block| block[1].len() + width < WIDTH) {
                Some(block) => block,
                None => blocks.push_mut(["      ", "cells ", "floats"].map(String::from)),
            };
            block.iter_mut().zip(column).for_each(|(row, text)| _ = write!(row, " {text:<width$}"));
        }
        let rows = blocks.iter().flat_map(|block| &block[..2 + usize::from(has_floats)]);
        rows.fold("the depth after each word:".into(), |text, row| text + "\n" + row.trim_end())
    }
}
