//! Writes the section that turns positions in the code into backtraces.

use std::hash::Hash;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use ttc_lang::ir::{Body, WordId, Words};
use ttc_runtime::internal::machine::Frame;

use super::assemble::SiteChange;
use super::writer::Writer;

/// A list that holds each entry once.
struct Pool<K> {
    indices: FxHashMap<K, u64>,
    entries: Writer,
}

impl<K: Hash + Eq> Pool<K> {
    fn new() -> Self {
        Pool { indices: FxHashMap::default(), entries: Writer::default() }
    }

    fn index(&mut self, key: K, write: impl FnOnce(&mut Writer)) -> u64 {
        let next = self.indices.len() as u64;
        *self.indices.entry(key).or_insert_with(|| {
            write(&mut self.entries);
            next
        })
    }

    fn write(self, section: &mut Writer) {
        section.varint(self.indices.len() as u64);
        section.0.extend(self.entries.0);
    }
}

pub(super) fn section<'a>(
    changes: &[SiteChange],
    words: &'a Words,
    body: impl Fn(WordId) -> &'a Body,
) -> Writer {
    let (mut names, mut sites, mut steps) = (Pool::new(), Pool::new(), Writer::default());
    let (mut offset, mut current, mut frames) = (0, 0, Vec::new());
    for change in changes {
        frames.extend(body(change.word).frames(change.site));
        // A site's number is its index plus one, and zero stands for none.
        let number = frames.drain(..).rev().fold(0, |caller, frame: Frame| {
            1 + sites.index((frame, caller), |site| {
                for name in
                    [&*words[WordId::new(frame.word as usize)].name, &*words.files[frame.file as usize]]
                {
                    site.varint(names.index(name, |entry| entry.counted(name.as_bytes())));
                }
                site.varint(frame.line.into());
                site.varint(caller);
            })
        });
        if number != current {
            steps.varint(u64::from(change.position.offset - offset) << 3 | u64::from(change.position.part));
            steps.varint(number);
            (offset, current) = (change.position.offset, number);
        }
    }
    let mut section = Writer::default();
    if !steps.0.is_empty() {
        names.write(&mut section);
        sites.write(&mut section);
        section.0.extend(steps.0);
    }
    section
}
