//! Which word of the source each step came from. Only the tools ask the loader to keep this.

use std::collections::BTreeMap;
use std::rc::Rc;

use cranelift_entity::SecondaryMap;

use super::input::Origin;
use super::memory::POSITION;
use super::state::{Interpreter, Outcome};
use crate::ir::WordId;
use crate::lower::{Map, Returns, Stretch};
use crate::source::Place;
use crate::syntax::comment::Kind;

/// A local, by its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LocalName {
    /// As it was declared.
    pub name: String,
    /// Its type.
    pub kind: Kind,
    pub(super) index: u16,
}

/// A word that the text interpreter read from a file.
#[derive(Clone, Debug, Default)]
pub struct Mention {
    /// The word and the text that it parsed, which may end on a later line.
    pub place: Place,
    /// The locals that were visible before it, oldest first.
    pub locals: Rc<[LocalName]>,
    /// The definition that was open before it.
    pub(super) within: Option<WordId>,
}

#[derive(Default)]
pub(super) struct Symbols {
    /// A mark is an index plus one.
    pub mentions: Vec<Mention>,
    /// The mark of the mention that starts at an offset of a file.
    marks: BTreeMap<(u32, u32), u32>,
    pub maps: SecondaryMap<WordId, Option<Rc<Map>>>,
    /// Whether the host only pretends to write.
    pub rehearsing: bool,
}

impl Symbols {
    /// Keeps the map of a word. A structure's own steps carry the mark of its opener wherever they are, and go to
    /// the word before them instead, so that each mark has one stretch.
    pub fn keep(&mut self, word: WordId, mut map: Map) {
        map.stretches.dedup_by(|next, kept| next.mark <= kept.mark);
        self.maps[word] = Some(map.into());
    }

    /// Keeps the map of a phrase whose steps came from these places.
    pub fn keep_phrase(&mut self, word: WordId, places: impl Iterator<Item = Place>) {
        let mut stretches = Vec::new();
        for (step, place) in (0..).zip(places) {
            let mention = self.marks.range((place.file, 0)..=(place.file, place.start)).next_back();
            let mark = mention.filter(|_| place.line > 0).map_or(0, |(_, &mark)| mark);
            stretches.push(Stretch { step, mark, returns: 0 });
        }
        stretches.dedup_by_key(|stretch| stretch.mark);
        let map = Map { stretches, homes: Vec::new(), frame: None, returns: Returns::Slots(0) };
        self.maps[word] = Some(map.into());
    }
}

impl Interpreter<'_> {
    /// The mark for what is compiled now: 0 if there are no symbols, or none for this code.
    pub fn mark_of_line(&self) -> u32 {
        let symbols = self.symbols.as_ref().filter(|_| !self.context.in_library);
        symbols.map_or(0, |symbols| symbols.mentions.len() as u32)
    }

    /// Interprets a word, and keeps its mention.
    #[cold]
    pub fn interpret_mention(&mut self, name: &[u8]) -> Outcome {
        if !self.inputs.last().is_some_and(|input| matches!(input.origin, Origin::File(_))) {
            return self.interpret_word(name);
        }
        let (place, locals) = (self.place, self.visible_locals());
        let within = self.context.definitions.last().map(|definition| definition.word);
        let Some(symbols) = &mut self.symbols else { return self.interpret_word(name) };
        let locals = match symbols.mentions.last() {
            Some(last) if *last.locals == *locals => last.locals.clone(),
            _ => locals.into(),
        };
        let index = symbols.mentions.len();
        symbols.mentions.push(Mention { place, locals, within });
        symbols.marks.insert((place.file, place.start), index as u32 + 1);
        self.within_limit(index, crate::limits::INSTRUCTIONS, "words of source")?;

        self.interpret_word(name)?;
        let position = usize::try_from(self.variable(POSITION)).unwrap_or(0);
        let state = &mut *self.state;
        if let (Some(input), Some(symbols)) = (state.inputs.last(), &mut state.symbols) {
            let parsed = input.line()[..position.min(input.line().len())].trim_ascii_end();
            symbols.mentions[index].place.end = place.end.max((input.line_start() + parsed.len()) as u32);
        }
        Ok(())
    }

    fn visible_locals(&self) -> Vec<LocalName> {
        let declared = self.context.definitions.last().into_iter().flat_map(|definition| &definition.locals);
        let visible = (0..).zip(declared).filter_map(|(nth, named)| {
            let local = self.local(&named.name).filter(|local| local.index == 2 * nth)?;
            let name = String::from_utf8_lossy(&named.name).into_owned();
            Some(LocalName { name, kind: local.kind, index: local.index })
        });
        visible.collect()
    }
}
