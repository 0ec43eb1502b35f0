//! An assembler that writes whatever it is told, sound or not.

use std::collections::BTreeMap;

use ttc_runtime::Threading;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::code::{Encoding, Header, Item, Naming, Table};
use ttc_runtime::internal::image::{MAGIC, Section, VERSION, checksum};
use ttc_runtime::internal::op::{Op, Opcode, Operand};

/// The dictionary of a sketch, in bytes.
pub const MEMORY: u64 = 256;

#[derive(Clone)]
pub struct Sketch {
    pub threading: Threading,
    pub encoding: &'static dyn Encoding,
    pub code: Vec<u8>,
    pub table: Vec<Item>,
    pub entry: u64,
    /// Other sections, by tag. One given here replaces what the sketch would write.
    pub sections: BTreeMap<u8, Vec<u8>>,
}

pub fn varints(numbers: impl IntoIterator<Item = u64>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for mut number in numbers {
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    bytes
}

/// Gives an image the checksum that its other bytes call for.
pub fn reseal(image: &mut [u8]) {
    if let Some((bytes, sum)) = image.split_last_chunk_mut() {
        *sum = checksum(bytes).to_le_bytes();
    }
}

impl Sketch {
    pub fn new(threading: Threading) -> Sketch {
        let encoding = threading.encoding().unwrap();
        Sketch {
            threading,
            encoding,
            code: Vec::new(),
            table: Vec::new(),
            entry: 0,
            sections: BTreeMap::new(),
        }
    }

    pub fn here(&self) -> Cell {
        self.code.len() as Cell
    }

    pub fn define(&mut self, header: Header) -> Cell {
        let offset = self.here();
        self.encoding.put_header(header, &mut self.code);
        offset
    }

    /// Starts a word, which is the entry unless another follows.
    pub fn word(&mut self, slots: u32) -> Cell {
        self.entry = self.here() as u64;
        self.define(Header::Word { slots })
    }

    pub fn item(&mut self, item: Item) {
        let token = (self.encoding.naming() == Naming::ByTable).then(|| {
            Table::wide_opcode(self.table.iter().position(|&entry| entry == item).unwrap_or_else(|| {
                self.table.push(item);
                self.table.len() - 1
            }))
        });
        self.encoding.put_item(item, token, &mut self.code);
    }

    /// Writes the operands of an op. A branch or word is given as an offset in the code.
    pub fn operands(&mut self, opcode: Opcode, mut value: impl FnMut(Operand) -> Cell) {
        for &operand in opcode.parts().iter().flat_map(|op| op.operands()) {
            let from = if matches!(operand, Operand::Branch | Operand::Word) { self.here() } else { 0 };
            let bytes = value(operand).wrapping_sub(from + opcode.form().bias()).to_le_bytes();
            self.code.extend(&bytes[..self.encoding.operand_bytes(operand, opcode.form())]);
        }
    }

    pub fn op(&mut self, op: Op, values: &[Cell]) -> &mut Sketch {
        let mut values = values.iter();
        self.item(Item::Op(Opcode::of(op)));
        self.operands(Opcode::of(op), |_| *values.next().unwrap());
        self
    }

    pub fn section(&mut self, section: Section, contents: impl Into<Vec<u8>>) -> &mut Sketch {
        self.sections.insert(section.tag(), contents.into());
        self
    }

    pub fn image(&self) -> Vec<u8> {
        let mut table = vec![0];
        self.table.iter().for_each(|&item| Table::put(item, Table::entry_bytes(self.code.len()), &mut table));
        let mut sections = BTreeMap::from([
            (Section::Machine.tag(), varints([MEMORY, 0, 64, 64, 64, MEMORY, self.entry])),
            (Section::Table.tag(), table),
            (Section::Code.tag(), self.code.clone()),
        ]);
        sections.extend(self.sections.clone());
        let mut image = [&MAGIC[..], &[VERSION, self.threading as u8, Cell::BITS as u8]].concat();
        for (tag, contents) in sections {
            image.push(tag);
            image.extend(varints([contents.len() as u64]));
            image.extend(contents);
        }
        image.extend([0; 4]);
        reseal(&mut image);
        image
    }
}
