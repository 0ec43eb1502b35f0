//! Which word of the source each step came from. Only the tools ask the loader to keep this.

use std::collections::BTreeMap;
use std::rc::Rc;

use cranelift_entity::SecondaryMap;

use super::definition::{Definition, Definitions};
use super::error::{Outcome, within_limit};
use crate::ir::WordId;
use crate::limits;
use crate::lower::{Map, Returns, Stretch};
use crate::source::Place;
use crate::syntax::comment::Content;

/// A local, by its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LocalName {
    /// As it was declared.
    pub name: String,
    /// What it holds.
    pub content: Content,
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

    /// The mark for what is compiled now.
    pub fn mark(&self) -> u32 {
        self.mentions.len() as u32
    }

    /// Keeps the word at a place, which is about to be interpreted, and gives its index.
    pub fn mention(&mut self, place: Place, definitions: &Definitions) -> Outcome<usize> {
        let open = definitions.all().last();
        let visible = open.into_iter().flat_map(Definition::locals).filter_map(|(name, local)| {
            definitions.local(name).filter(|found| found.index == local.index)?;
            Some(LocalName {
                name: String::from_utf8_lossy(name).into(),
                content: local.kind.content,
                index: local.index,
            })
        });
        let locals: Rc<[_]> = visible.collect();
        let locals = self
            .mentions
            .last()
            .map(|last| last.locals.clone())
            .filter(|last| *last == locals)
            .unwrap_or(locals);
        self.mentions.push(Mention { place, locals, within: open.map(|definition| definition.target.word) });
        self.marks.insert((place.file, place.start), self.mark());
        within_limit(self.mentions.len(), limits::INSTRUCTIONS, "words of source")
            .map(|()| self.mentions.len() - 1)
    }
}
