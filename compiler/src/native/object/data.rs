//! What loading left and what backtraces need, as one block of bytes. It goes in the object file, because a C
//! compiler is slow over large arrays. Every target is little-endian.

use rustc_hash::FxHashMap;
use ttc_lang::ir::{WordId, Xt};
use ttc_lang::program::Program;
use ttc_runtime::internal::cell::Cell;

use crate::native::abi::Place;

/// The alignment of the block and of each section, which suits a cell and a float.
pub const ALIGNMENT: usize = 8;

/// Some items in the block.
pub struct Section {
    /// Its name in the runtime.
    pub name: &'static str,
    /// The C type of its items.
    pub item: &'static str,
    pub start: usize,
    pub bytes: usize,
}

#[derive(Default)]
pub struct Data {
    pub bytes: Vec<u8>,
    pub sections: Vec<Section>,
}

fn cells(cells: impl IntoIterator<Item = Cell>) -> Vec<u8> {
    cells.into_iter().flat_map(Cell::to_le_bytes).collect()
}

impl Data {
    pub fn new(program: &Program, tokens: &[Xt], places: &[Place]) -> Data {
        let mut data = Data::default();
        let segments =
            program.memory.iter().flat_map(|segment| [segment.address, segment.bytes.len() as Cell]);
        data.add("segments", "struct segment", &cells(segments));
        let contents: Vec<&[u8]> = program.memory.iter().map(|segment| &segment.bytes[..]).collect();
        data.add("contents", "char", &contents.concat());
        data.add("first_cells", "cell", &cells(program.stack.iter().copied()));
        data.add(
            "first_floats",
            "double",
            &Vec::from_iter(program.floats.iter().flat_map(|float| float.to_le_bytes())),
        );
        data.add("first_output", "char", &program.output);

        let mut fields = vec![0; tokens.last().map_or(0, |xt| xt.as_u32() as usize + 1)];
        for &xt in tokens {
            fields[xt.as_u32() as usize] = program.words.token(xt).map_or(0, |token| token.data);
        }
        data.add("data_fields", "cell", &cells(fields));

        let (mut names, mut offsets) = (Vec::new(), FxHashMap::default());
        let mut intern = |name| {
            *offsets.entry(name).or_insert_with(|| {
                let offset = names.len() as u32;
                names.extend(str::bytes(name).chain([0]));
                offset
            })
        };
        let places = places.iter().flat_map(|&Place { frame, caller }| {
            let word = &*program.words[WordId::from_u32(frame.word)].name;
            [intern(word), intern(&program.words.files[frame.file as usize]), frame.line, caller]
        });
        data.add("places", "struct place", &places.flat_map(u32::to_le_bytes).collect::<Vec<u8>>());
        data.add("names", "char", &names);
        data
    }

    fn add(&mut self, name: &'static str, item: &'static str, bytes: &[u8]) {
        let start = self.bytes.len();
        self.sections.push(Section { name, item, start, bytes: bytes.len() });
        self.bytes.extend(bytes);
        self.bytes.resize((self.bytes.len() + 1).next_multiple_of(ALIGNMENT), 0);
    }
}
