//! Messages about source text: where, what, and what to do.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use ttc_runtime::Uncaught;

use crate::source::{Place, Source};

/// Of a longer line, only this many bytes on either side of a place are shown.
const CONTEXT: usize = 200;

/// A message that still refers to the loader's sources.
#[derive(Clone, Debug, Default)]
pub struct Diagnostic {
    title: String,
    /// The first is where the message is about.
    marks: Vec<(Place, String)>,
    notes: Vec<String>,
    help: Option<String>,
}

impl<T: Into<String>> From<T> for Diagnostic {
    fn from(title: T) -> Diagnostic {
        Diagnostic::new(title)
    }
}

impl Diagnostic {
    /// A message without a place.
    pub fn new(title: impl Into<String>) -> Diagnostic {
        Diagnostic { title: title.into(), ..Diagnostic::default() }
    }

    /// Marks a place.
    pub fn at(mut self, place: Place, label: impl Into<String>) -> Diagnostic {
        self.marks.push((place, label.into()));
        self
    }

    /// Marks a place, unless one has been marked.
    pub fn or_at(self, place: Place) -> Diagnostic {
        if self.marks.is_empty() { self.at(place, "") } else { self }
    }

    /// Puts the name of a word before the title.
    pub fn about(self, word: &str) -> Diagnostic {
        Diagnostic { title: format!("`{word}` {}", self.title), ..self }
    }

    /// Adds a fact.
    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    /// Says what to do.
    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    /// Copies in the lines that it refers to, and adds the chain of includes.
    pub fn report(self, severity: Severity, sources: &[Source]) -> Report {
        let Diagnostic { title, marks, mut notes, help } = self;
        let source = |place: Place| sources.get(place.file as usize);
        let includer = |place: &Place| source(*place)?.included_at;
        let chain = std::iter::successors(marks.first().and_then(|(place, _)| includer(place)), includer);
        for place in chain {
            // Files that include each other would say the same again and again.
            let note = format!("included from {}:{}", sources[place.file as usize].name, place.line);
            notes.extend((!notes.contains(&note)).then_some(note));
        }
        let marks =
            marks.into_iter().filter_map(|(place, label)| Some(Mark::new(source(place)?, place, label)));
        Report { severity, title, marks: marks.collect(), notes, help }
    }
}

/// How much a message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// Loading cannot go on.
    Error,
    /// Probably a mistake.
    Warning,
    /// Worth knowing.
    Note,
}

/// A labelled place, with its line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    /// The name of the source.
    pub file: String,
    /// The line, counted from 1.
    pub line: u32,
    /// The character within the line, counted from 1.
    pub column: u32,
    /// What to say there.
    pub label: String,
    text: String,
    range: Range<usize>,
    /// Whether the text lacks the start of its line.
    cut: bool,
}

impl Mark {
    /// The start of a line whose text is not at hand.
    pub fn of_line(file: &str, line: u32) -> Mark {
        Mark {
            file: file.into(),
            line,
            column: 1,
            label: String::new(),
            text: String::new(),
            range: 0..0,
            cut: true,
        }
    }

    /// The column after its last character.
    pub fn end_column(&self) -> u32 {
        self.column + self.text[self.range.clone()].chars().count() as u32
    }

    fn new(source: &Source, place: Place, label: String) -> Mark {
        let (line, range) = source.line_of(place);
        let start = line.floor_char_boundary(range.start.saturating_sub(CONTEXT));
        let end = line.ceil_char_boundary(range.start + 2 * CONTEXT);
        Mark {
            file: source.name.to_string(),
            line: place.line,
            column: line[..range.start].chars().count() as u32 + 1,
            label,
            text: line[start..end].to_owned(),
            range: range.start - start..range.end.min(end) - start,
            cut: start > 0,
        }
    }
}

/// A message that is ready to show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// How much it matters.
    pub severity: Severity,
    /// What happened.
    pub title: String,
    /// Where, with the main place first.
    pub marks: Vec<Mark>,
    /// Further facts.
    pub notes: Vec<String>,
    /// What to do.
    pub help: Option<String>,
}

impl Report {
    /// A throw that nothing caught, in the form of a compile error.
    pub fn of_uncaught(uncaught: &Uncaught) -> Report {
        let text = uncaught.to_string();
        let mut lines = text.lines().map(|line| line.trim().to_owned());
        let report = Diagnostic::new(lines.next().unwrap_or_default()).report(Severity::Error, &[]);
        let marks = uncaught.backtrace.first().map(|call| Mark::of_line(&call.file, call.line));
        Report { notes: lines.collect(), marks: marks.into_iter().collect(), ..report }
    }

    /// The message as text, without a final line end.
    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut elements: Vec<Element> = Vec::new();
        for marks in self.marks.chunk_by(|a, b| (&a.file, a.line, &a.text) == (&b.file, b.line, &b.text)) {
            let first = &marks[0];
            let mut snippet = Snippet::source(&first.text).line_start(first.line as usize);
            if first.cut {
                let origin =
                    Origin::path(&first.file).line(first.line as usize).char_column(first.column as usize);
                elements.push(origin.into());
            } else {
                snippet = snippet.path(&first.file);
            }
            let annotations = marks.iter().map(|mark| {
                let primary = std::ptr::eq(mark, &self.marks[0]);
                let kind = if primary { AnnotationKind::Primary } else { AnnotationKind::Context };
                kind.span(mark.range.clone())
                    .label(Some(mark.label.as_str()).filter(|label| !label.is_empty()))
            });
            elements.push(snippet.annotations(annotations).into());
        }
        elements.extend(self.notes.iter().map(|note| Level::NOTE.message(note).into()));
        elements.extend(self.help.iter().map(|help| Level::HELP.message(help).into()));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[Group::with_title(level.primary_title(&self.title)).elements(elements)])
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// A name or text from a program, short and harmless enough to put in a message.
pub fn quoted(text: &[u8]) -> String {
    const LONGEST: usize = 100;
    let shown = String::from_utf8_lossy(&text[..text.len().min(LONGEST)]).replace(char::is_control, " ");
    format!("`{shown}{}`", if text.len() > LONGEST { "..." } else { "" })
}
