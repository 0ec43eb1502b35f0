//! What the debugger shows of a program that has stopped. Numbers are decimal, whatever `base` is.

use std::fmt::Write;

use ttc_lang::loader::{Datum, Inspector, LocalName};
use ttc_lang::observe::Moment;
use ttc_lang::source::Place;
use ttc_lang::syntax::comment::Content;
use ttc_lang::syntax::lexer::{self, Number};
use ttc_runtime::internal::cell::{CELL_BYTES, Cell, join};
use ttc_runtime::internal::machine::Machine;

use super::Debugger;
use super::command::Reply;
use crate::tools::failure::say;
use crate::tools::show;

/// Items of a stack that each stop shows, and that `stack` shows.
const FEW_ITEMS: usize = 10;
const MANY_ITEMS: usize = 1000;
/// A backtrace shows this many calls at each of its ends.
const TRACE_ENDS: usize = 20;
/// Lines on each side of the current one that `list` shows.
const NEARBY_LINES: u32 = 5;
/// Bytes of a line on each side of the current word that a stop shows.
const NEARBY_BYTES: usize = 100;
const ROW_BYTES: usize = 16;
const MOST_BYTES: Cell = 1 << 16;

/// A number as source text gives it.
pub(super) fn number(text: &str) -> Option<Cell> {
    match lexer::number(text.as_bytes(), 10)? {
        Number::Single(cell) => Some(cell),
        _ => None,
    }
}

/// Cells in the order of the stack, as their type reads.
fn value(cells: &[Cell], content: Content) -> String {
    match (content, cells) {
        (Content::Float, &[bits]) => show::float(f64::from_bits(bits as u64)),
        (Content::Double, &[low, high]) => format!("{low} {high} (as a double, {}.)", join(low, high)),
        _ => cells.iter().map(Cell::to_string).collect::<Vec<_>>().join(" "),
    }
}

/// What is at an address.
pub(super) fn stored(address: Cell, content: Content, machine: &Machine) -> Result<String, String> {
    let cell = |nth: usize| machine.memory.cell(address.wrapping_add((nth * CELL_BYTES) as Cell));
    let cells = (0..if content == Content::Double { 2 } else { 1 }).rev().map(cell);
    let cells: Vec<Cell> =
        cells.collect::<Result<_, _>>().map_err(|_| format!("{address} is outside memory"))?;
    Ok(value(&cells, content))
}

impl Debugger {
    /// The word of the source that a call is at.
    pub(super) fn place(&self, index: usize, inspector: &Inspector) -> Option<Place> {
        let call = self.calls.get(index)?;
        Some(inspector.origin(call.word, call.step)?.mention.place)
    }

    /// The indices of the calls that a backtrace has, innermost first.
    fn frames(&self) -> Vec<usize> {
        (0..self.calls.len()).rev().filter(|&index| self.calls[index].begun.is_some()).collect()
    }

    fn frame_title(&self, index: usize, inspector: &Inspector) -> Option<(String, Place)> {
        let (name, place) =
            (&inspector.words()[self.calls.get(index)?.word].name, self.place(index, inspector)?);
        Some((format!("{name} at {}", show::location(place, inspector)), place))
    }

    pub(super) fn show_position(&self, moment: &Moment) {
        if let Some((title, place)) = self.frame_title(self.selected, &moment.inspector) {
            let (line, word) = moment.inspector.sources()[place.file as usize].line_of(place);
            let start = line.floor_char_boundary(word.start.saturating_sub(NEARBY_BYTES));
            let end = line.floor_char_boundary(word.start + NEARBY_BYTES);
            let indent: String =
                line[start..word.start].chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
            let marks = "^".repeat(line[word.start..word.end.min(end)].chars().count().max(1));
            say(format_args!(
                "in {title}\n{:>5} | {}\n      | {indent}{marks}",
                place.line,
                &line[start..end]
            ));
        }
        say(format_args!("stack: {}", show::stacks(moment.machine, FEW_ITEMS, 10)));
    }

    pub(super) fn show_stacks(&self, moment: &Moment) -> Reply {
        let cells = |cells: &[Cell]| show::stack(cells, MANY_ITEMS, |cell| cell.to_string());
        self.tell(format_args!(
            "data:   {}\nfloat:  {}\nreturn: {}",
            cells(moment.machine.stack.items()),
            show::stack(moment.machine.floats.items(), MANY_ITEMS, show::float),
            cells(self.calls.get(self.selected).map_or(&[], |call| &call.returns)),
        ))
    }

    /// The locals that the selected word can see, with their bits.
    fn locals<'a>(&self, moment: &'a Moment) -> Vec<(&'a LocalName, Vec<Cell>)> {
        let Some(call) = self.calls.get(self.selected) else { return Vec::new() };
        let origin = moment.inspector.origin(call.word, call.step);
        let names = origin.into_iter().flat_map(|origin| origin.mention.locals.iter());
        let bits = |local| moment.inspector.local(call.word, local, &call.slots, moment.machine);
        names.filter_map(|local| Some((local, bits(local)?))).collect()
    }

    fn local(&self, name: &str, moment: &Moment) -> Option<(Content, Vec<Cell>)> {
        let (local, bits) =
            self.locals(moment).into_iter().find(|(own, _)| own.name.eq_ignore_ascii_case(name))?;
        Some((local.content, bits))
    }

    pub(super) fn show_locals(&self, moment: &Moment) -> Reply {
        let line = |(local, bits): (&LocalName, Vec<Cell>)| {
            format!("{} = {}", local.name, value(&bits, local.content))
        };
        let lines: Vec<_> = self.locals(moment).into_iter().map(line).collect();
        self.tell(if lines.is_empty() { "no locals".into() } else { lines.join("\n") })
    }

    pub(super) fn print(&self, name: &str, moment: &Moment) -> Reply {
        let text = match (self.local(name, moment), moment.inspector.datum(name)) {
            (Some((content, bits)), _) => value(&bits, content),
            (_, Some(Datum::Stored(address, content))) => stored(address, content, moment.machine)?,
            (_, Some(Datum::Cells(cells))) => value(&cells, Content::Cell),
            (_, Some(Datum::Float(float))) => show::float(float),
            _ => return Err(format!("`{name}` is not a local, a variable, a value or a constant")),
        };
        self.tell(format_args!("{name} = {text}"))
    }

    fn cell_named(&self, name: &str, moment: &Moment) -> Result<Cell, String> {
        let cell = match (self.local(name, moment), moment.inspector.datum(name)) {
            (Some((_, cells)), _) | (_, Some(Datum::Cells(cells))) => cells.first().copied(),
            (_, Some(Datum::Stored(address, _))) => Some(address),
            _ => number(name),
        };
        cell.ok_or_else(|| format!("`{name}` is not a number, a local or a word with data"))
    }

    pub(super) fn dump(&self, start: &str, len: Option<&str>, moment: &Moment) -> Reply {
        let (address, memory) = (self.cell_named(start, moment)?, &moment.machine.memory);
        let usual = memory.end().saturating_sub(address).clamp(1, 4 * ROW_BYTES as Cell);
        let len = len.map_or(Ok(usual), |len| self.cell_named(len, moment))?;
        if !(1..=MOST_BYTES).contains(&len) {
            return Err(format!("expected from 1 to {MOST_BYTES} bytes"));
        }
        let bytes =
            memory.bytes(address, len).map_err(|_| format!("the bytes from {address} are outside memory"))?;
        let rows = (address..).step_by(ROW_BYTES).zip(bytes.chunks(ROW_BYTES)).map(|(address, row)| {
            let digits: String = row.iter().map(|byte| format!("{byte:02x} ")).collect();
            let text: String =
                row.iter().map(|&byte| if (32..127).contains(&byte) { byte.into() } else { '.' }).collect();
            format!("{address:>8}  {digits:<48} {text}")
        });
        self.tell(rows.collect::<Vec<_>>().join("\n"))
    }

    pub(super) fn backtrace(&self, moment: &Moment) -> Reply {
        let (frames, mut text) = (self.frames(), String::new());
        let hidden = TRACE_ENDS..frames.len().saturating_sub(TRACE_ENDS);
        for (number, &index) in frames.iter().enumerate() {
            if hidden.contains(&number) {
                if number == hidden.start {
                    _ = writeln!(text, "... {} more", hidden.len());
                }
            } else if let Some((title, place)) = self.frame_title(index, &moment.inspector) {
                _ = writeln!(text, "#{number} {title}: {}", show::source_word(place, &moment.inspector));
            }
        }
        self.tell(text.trim_end())
    }

    pub(super) fn select(&mut self, number: &str, moment: &Moment) -> Reply {
        let index = number.parse::<usize>().ok().and_then(|number| self.frames().get(number).copied());
        self.selected = index.ok_or_else(|| format!("the backtrace has no `{number}`"))?;
        self.show_position(moment);
        Ok(None)
    }

    pub(super) fn list_source(&self, moment: &Moment) -> Reply {
        let place = self.place(self.selected, &moment.inspector).ok_or("this code has no source")?;
        let lines = (1u32..).zip(moment.inspector.sources()[place.file as usize].text.lines());
        let nearby = lines.filter(|(number, _)| number.abs_diff(place.line) <= NEARBY_LINES);
        let shown = nearby.map(|(number, line)| {
            format!("{number:>5} {} {line}", if number == place.line { '>' } else { '|' })
                .trim_end()
                .to_owned()
        });
        self.tell(shown.collect::<Vec<_>>().join("\n"))
    }
}
