//! Breakpoints and watches.

use std::path::Path;

use ttc_lang::loader::{Datum, Inspector};
use ttc_lang::observe::Moment;
use ttc_lang::source::Place;
use ttc_lang::syntax::comment::Content;
use ttc_runtime::internal::cell::Cell;

use super::command::Reply;
use super::{Debugger, views};
use crate::tools::show;

enum Trap {
    Word(String),
    Line { file: String, line: u32 },
    Watch { name: String, address: Cell, content: Content, value: String },
}

/// A trap's number is its index plus one.
#[derive(Default)]
pub(super) struct Traps {
    traps: Vec<Option<Trap>>,
    /// The word of the source that ran last, which is what changed anything that has changed.
    last: Place,
}

impl Trap {
    fn describe(&self, number: usize) -> String {
        match self {
            Trap::Word(name) => format!("breakpoint {number} at {name}"),
            Trap::Line { file, line } => format!("breakpoint {number} at {file}:{line}"),
            Trap::Watch { name, value, .. } => format!("watch {number} on {name} = {value}"),
        }
    }
}

/// Whether a user means this source by a name, which may leave out folders.
fn is_file(file: u32, name: &str, inspector: &Inspector) -> bool {
    Path::new(&*inspector.sources()[file as usize].name).ends_with(name)
}

impl Traps {
    /// Adds a reason for each trap that the word of the source about to run springs. `previous` is the step at which
    /// the one before it began, in the same call.
    pub fn spring(&mut self, previous: Option<usize>, moment: &Moment, reasons: &mut Vec<String>) {
        let Moment { word, step, inspector, .. } = moment;
        let place_of = |step| Some(inspector.origin(*word, step)?.mention.place);
        let Some(place) = place_of(*step) else { return };
        let last = std::mem::replace(&mut self.last, place);
        for (number, trap) in (1..).zip(&mut self.traps) {
            let Some(trap) = trap else { continue };
            let sprung = match trap {
                Trap::Word(name) => previous.is_none() && show::is_called(*word, name, inspector),
                Trap::Line { file, line } => {
                    // A loop within the line comes to it again.
                    let stays = |before: Place| (before.file, before.line) == (place.file, place.line);
                    let stayed =
                        previous.filter(|before| before < step).and_then(place_of).is_some_and(stays);
                    place.line == *line && !stayed && is_file(place.file, file, inspector)
                }
                Trap::Watch { name, address, content, value } => {
                    let now = views::stored(*address, *content, moment.machine).unwrap_or_default();
                    if now != *value {
                        let (cause, location) =
                            (show::source_word(last, inspector), show::location(last, inspector));
                        reasons.push(format!(
                            "watch {number}: {name} went from {value} to {now}, by `{cause}` at {location}"
                        ));
                        *value = now;
                    }
                    false
                }
            };
            if sprung {
                reasons.push(trap.describe(number));
            }
        }
    }
}

impl Debugger {
    fn add(&mut self, trap: Trap, remark: &str) -> Reply {
        let description = trap.describe(self.traps.traps.len() + 1);
        self.traps.traps.push(Some(trap));
        self.tell(description + remark)
    }

    /// The program may still be loading, so a word or a file that is not known may come yet.
    pub(super) fn add_breakpoint(&mut self, target: &str, moment: &Moment) -> Reply {
        let inspector = &moment.inspector;
        let all = || (0..inspector.words().count() as u32).map(ttc_lang::ir::WordId::from_u32);
        let named: Vec<_> = all().filter(|&word| show::is_called(word, target, inspector)).collect();
        let (file, number) = target.rsplit_once(':').unwrap_or(("", target));
        let Some(line) = number.parse::<u32>().ok().filter(|_| named.is_empty()) else {
            let is_known = inspector.names().iter().any(|name| name.eq_ignore_ascii_case(target));
            return match named.iter().any(|&word| inspector.has_source(word)) {
                true => self.add(Trap::Word(target.into()), ""),
                false if is_known => Err(format!("`{target}` is not a colon definition of this program")),
                false => self.add(Trap::Word(target.into()), ", which is not defined so far"),
            };
        };
        let current = self.place(self.selected, inspector).map_or(0, |place| place.file);
        let file = if file.is_empty() { &inspector.sources()[current as usize].name } else { file };
        let Some(index) = (0..inspector.sources().len() as u32).rfind(|&own| is_file(own, file, inspector))
        else {
            return self.add(Trap::Line { file: file.into(), line }, ", which is not loaded so far");
        };
        let lines = inspector.sources()[index as usize].text.lines().count();
        if !(1..=lines).contains(&(line as usize)) {
            return Err(format!("`{file}` has {}", show::counted(lines as i64, "line")));
        }
        // A line without code stands for the next that has some, as far as the file has been read.
        let places = all().flat_map(|word| {
            let steps = 0..inspector.words()[word].body.steps.len();
            steps.filter_map(move |step| Some(inspector.beginning(word, step)?.mention.place))
        });
        let coded =
            places.filter(|place| place.file == index && place.line >= line).map(|place| place.line).min();
        self.add(Trap::Line { file: file.into(), line: coded.unwrap_or(line) }, "")
    }

    pub(super) fn add_watch(&mut self, name: &str, moment: &Moment) -> Reply {
        let (address, content) = match (moment.inspector.datum(name), views::number(name)) {
            (Some(Datum::Stored(address, content)), _) => (address, content),
            (None, Some(address)) => (address, Content::Cell),
            _ => return Err(format!("`{name}` is not a variable, a value or an address")),
        };
        let value = views::stored(address, content, moment.machine)?;
        self.add(Trap::Watch { name: name.into(), address, content, value }, "")
    }

    pub(super) fn list_traps(&mut self) -> Reply {
        let traps = (1..).zip(&self.traps.traps);
        let lines: Vec<_> =
            traps.filter_map(|(number, trap)| Some(trap.as_ref()?.describe(number))).collect();
        self.tell(if lines.is_empty() { "no breakpoints or watches".into() } else { lines.join("\n") })
    }

    pub(super) fn delete(&mut self, number: Option<&str>) -> Reply {
        let Some(number) = number else {
            self.traps.traps.fill_with(|| None);
            return Ok(None);
        };
        let index = number.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let deleted = index.and_then(|index| self.traps.traps.get_mut(index)?.take());
        deleted.map(|_| None).ok_or_else(|| format!("there is no breakpoint or watch `{number}`"))
    }
}
