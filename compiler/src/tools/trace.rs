//! Writes each word that runs, with the stacks that it finds.

use std::io::{self, BufWriter, IsTerminal, Stderr, Write};

use ttc_lang::ir::{Inst, WordId};
use ttc_lang::loader::Inspector;
use ttc_lang::observe::{Moment, Observer};
use ttc_runtime::internal::stop::Stop;

use super::ir_listing;
use super::show;

const SHOWN_ITEMS: usize = 8;
/// Calls that are nested deeper than this are indented no further.
const MOST_INDENTS: usize = 20;

#[derive(Clone, Copy, Default)]
struct Call {
    /// Whether the words that it calls are traced.
    wanted: bool,
    /// Whether its own steps are.
    shown: bool,
    /// How many of the calls around it are shown.
    indent: usize,
}

pub struct Tracer {
    /// The words to trace, each with whether it has run. With none, all are traced.
    names: Vec<(String, bool)>,
    calls: Vec<Call>,
    errors: BufWriter<Stderr>,
    by_line: bool,
}

impl Tracer {
    pub fn new(names: &[String]) -> Tracer {
        let names = names.iter().map(|name| (name.clone(), false)).collect();
        Tracer {
            names,
            calls: Vec::new(),
            errors: BufWriter::new(io::stderr()),
            by_line: io::stderr().is_terminal(),
        }
    }

    /// The names of the words that were to be traced, and never ran.
    pub fn missed(&self) -> impl Iterator<Item = &str> {
        self.names.iter().filter(|(_, ran)| !ran).map(|(name, _)| name.as_str())
    }

    /// A word of the library has no source, so its steps stand for themselves.
    fn write(&mut self, indent: usize, inst: Inst, moment: &mut Moment) -> io::Result<()> {
        let Moment { word, step, machine, inspector, .. } = moment;
        let (location, text) = match inspector.beginning(*word, *step).map(|origin| origin.mention.place) {
            Some(place) => (show::location(place, inspector), show::source_word(place, inspector)),
            None if inspector.has_source(*word) || matches!(inst, Inst::Label(_)) => return Ok(()),
            None if let Inst::Compiler(number) = inst => {
                ("library".into(), format!("compiler {}", inspector.compiler_name(number)))
            }
            None => ("library".into(), ir_listing::instruction(inst, inspector.words())),
        };
        // What the program has printed comes first. A failure to write it shows again at the end.
        let _ = inspector.host().flush();
        let action =
            format!("{}{}: {text}", "  ".repeat(indent.min(MOST_INDENTS)), inspector.words()[*word].name);
        writeln!(self.errors, "{location:<16} {action:<32} {}", show::stacks(machine, SHOWN_ITEMS, 10))
    }
}

impl Observer for Tracer {
    fn enter(&mut self, word: WordId, inspector: &Inspector) {
        let mut named = false;
        for (name, ran) in &mut self.names {
            let is_this = show::is_called(word, name, inspector);
            (*ran, named) = (*ran || is_this, named || is_this);
        }
        let caller = self.calls.last().copied().unwrap_or_default();
        let wanted = named || caller.wanted || self.names.is_empty();
        let shown = named || wanted && inspector.has_source(word);
        self.calls.push(Call { wanted, shown, indent: caller.indent + usize::from(caller.shown) });
    }

    fn step(&mut self, moment: &mut Moment) -> Result<(), Stop> {
        let inst = moment.inspector.words()[moment.word].body.steps[moment.step].inst;
        let mut written = match self.calls.last() {
            Some(call) if call.shown => self.write(call.indent, inst, moment),
            _ => Ok(()),
        };
        if self.by_line || matches!(inst, Inst::Host(_) | Inst::Compiler(_)) {
            written = written.and_then(|()| self.errors.flush());
        }
        // When nobody reads the trace any more, there is no reason to go on.
        written.map_err(|error| Stop::Exit(i32::from(error.kind() != io::ErrorKind::BrokenPipe)))
    }

    fn leave(&mut self) {
        self.calls.pop();
        if self.calls.is_empty() {
            let _ = self.errors.flush();
        }
    }
}
