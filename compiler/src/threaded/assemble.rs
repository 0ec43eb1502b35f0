//! Lays out words as threads: writes each instruction, and resolves branches and calls.

use std::ops::Range;

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;
use ttc_lang::ir::{SiteId, WordId};
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::code::{Encoding, Header, Item, MAX_CODE_BYTES, MAX_SLOTS, Naming, Table};
use ttc_runtime::internal::interpreter::Position;
use ttc_runtime::internal::op::{Op, Operand};

use super::TooLarge;
use super::fuse::Instruction;
use super::lower::Part;
use super::select::{Selector, fits};
use super::table::{Name, TableBuilder};
use crate::passes::Level;

/// From this position on, the code is that of this site of this word.
#[derive(Clone, Copy)]
pub struct SiteChange {
    pub position: Position,
    pub word: WordId,
    pub site: PackedOption<SiteId>,
}

/// A reference to a word, to be filled in when the word has its place.
struct Fixup {
    offset: usize,
    word: WordId,
    /// The size of the operand, or `None` for an item.
    operand: Option<usize>,
}

/// Code under construction. It can be taken in instalments.
pub struct Assembler {
    selector: Selector,
    /// The offset of `code`: what came before has been taken.
    base: usize,
    code: Vec<u8>,
    table: TableBuilder,
    /// How many wide entries have been taken, once any of the table has.
    entries_taken: Option<usize>,
    words: SecondaryMap<WordId, Option<u32>>,
    /// The offsets of the definitions that are not words.
    constants: FxHashMap<Name, u32>,
    fixups: Vec<Fixup>,
    /// In the order of the code.
    pub sites: Vec<SiteChange>,
    /// The offset of each part of the latest word that starts an instruction.
    pub part_offsets: Vec<usize>,
}

impl Assembler {
    pub fn new(
        encoding: &'static dyn Encoding,
        level: Level,
        table: TableBuilder,
        near_calls: bool,
    ) -> Assembler {
        let (code, words, constants, fixups, sites) = Default::default();
        Assembler {
            selector: Selector { encoding, level, near_calls },
            base: 0,
            code,
            table,
            entries_taken: None,
            words,
            constants,
            fixups,
            sites,
            part_offsets: Vec::new(),
        }
    }

    /// The offset of a word that has been added.
    pub fn offset(&self, word: WordId) -> Option<u32> {
        self.words[word]
    }

    fn here(&self) -> usize {
        self.base + self.code.len()
    }

    /// As [`Selector::select`].
    pub fn select(&self, parts: &[Part]) -> Vec<Instruction> {
        self.selector.select(parts)
    }

    /// The word, constant or value that could stand for a whole instruction.
    pub fn definition(instruction: &Instruction, parts: &[Part]) -> Option<Name> {
        match parts[instruction.parts.clone()] {
            [Part { op: Op::Call, value, .. }] => Some(Name::Word(WordId::new(value as usize))),
            [Part { op: Op::Lit, value, .. }] => Some(Name::Constant(value)),
            _ => Some(Name::Value(instruction.opcode.routine()?, parts[instruction.parts.start].value)),
        }
    }

    /// What an instruction starts with, and its one-byte opcode if it has one.
    fn name(&mut self, instruction: &Instruction, parts: &[Part]) -> (Name, Option<u8>) {
        let (definition, op) = (Self::definition(instruction, parts), Name::Op(instruction.opcode));
        let in_loop = parts[instruction.parts.start].in_loop;
        match self.selector.encoding.naming() {
            Naming::Never => (op, None),
            Naming::Always => (definition.unwrap_or(op), None),
            Naming::ByTable => {
                match definition.and_then(|name| Some((name, self.table.get(name, in_loop)?))) {
                    Some((name, byte)) => (name, Some(byte)),
                    None => (op, self.table.get(op, in_loop)),
                }
            }
        }
    }

    /// Adds a word, with the instructions that [`Assembler::select`] gave for its parts.
    pub fn add(
        &mut self,
        word: WordId,
        slots: u32,
        parts: &[Part],
        mut instructions: Vec<Instruction>,
    ) -> Result<(), TooLarge> {
        if slots > MAX_SLOTS {
            return Err(TooLarge::Frame);
        }
        for instruction in &instructions {
            let (name, _) = self.name(instruction, parts);
            if let Some(header) = name.header()
                && !self.constants.contains_key(&name)
            {
                self.constants.insert(name, self.here() as u32);
                self.selector.encoding.put_header(header, &mut self.code);
            }
        }
        let header = self.here();
        self.selector.encoding.put_header(Header::Word { slots }, &mut self.code);
        let before = (self.code.len(), self.fixups.len(), self.sites.len());
        // Each iteration that finds a branch too short lengthens it, so the iterations come to an end.
        while let Some(longer) = self.lay_out(word, parts, &instructions) {
            instructions = longer;
            self.code.truncate(before.0);
            self.fixups.truncate(before.1);
            self.sites.truncate(before.2);
        }
        if self.here() > MAX_CODE_BYTES {
            return Err(TooLarge::Code);
        }
        self.words[word] = Some(header as u32);
        Ok(())
    }

    /// Writes a thread. If a branch does not reach, gives the instructions to try next.
    fn lay_out(
        &mut self,
        word: WordId,
        parts: &[Part],
        instructions: &[Instruction],
    ) -> Option<Vec<Instruction>> {
        let mut offsets = vec![0; parts.len()];
        let mut branches: Vec<(usize, usize, Range<usize>)> = Vec::new();
        for (index, instruction) in instructions.iter().enumerate() {
            offsets[instruction.parts.start] = self.here();
            let inline = self.put_item(instruction, parts);
            let offset = self.here() as u32;
            for (number, part) in (0..).zip(&parts[instruction.parts.clone()]) {
                if self.sites.last().is_none_or(|last| (last.word, last.site) != (word, part.site)) {
                    self.sites.push(SiteChange {
                        position: Position { offset, part: number },
                        word,
                        site: part.site,
                    });
                }
                for &operand in if inline { part.op.operands() } else { &[] } {
                    let (offset, bytes) = (
                        self.here(),
                        self.selector.encoding.operand_bytes(operand, instruction.opcode.form()),
                    );
                    self.code.extend(
                        &part.value.wrapping_sub(instruction.opcode.form().bias()).to_le_bytes()[..bytes],
                    );
                    match operand {
                        Operand::Branch => branches.push((index, part.target, offset..offset + bytes)),
                        Operand::Word => self.fixups.push(Fixup {
                            offset,
                            word: WordId::new(part.value as usize),
                            operand: Some(bytes),
                        }),
                        _ => {}
                    }
                }
            }
        }

        let mut too_short = FxHashMap::default();
        for (index, target, operand) in branches {
            let distance = offsets[target] as Cell - operand.start as Cell;
            if !fits(distance, Operand::Branch, operand.len()) {
                too_short.insert(index, distance);
            }
            self.patch(operand.start, &distance.to_le_bytes()[..operand.len()]);
        }
        self.part_offsets = offsets;
        (!too_short.is_empty()).then(|| self.selector.lengthen(parts, instructions, &too_short))
    }

    /// Writes the start of an instruction, and says whether its operands must follow.
    fn put_item(&mut self, instruction: &Instruction, parts: &[Part]) -> bool {
        let (name, byte) = self.name(instruction, parts);
        if let (Name::Word(word), None) = (name, byte) {
            self.fixups.push(Fixup { offset: self.here(), word, operand: None });
        }
        self.selector.encoding.put_item(self.item(name), byte, &mut self.code);
        matches!(name, Name::Op(_))
    }

    /// A word that has no place yet is put at zero for now.
    fn item(&self, name: Name) -> Item {
        match name {
            Name::Op(opcode) => Item::Op(opcode),
            Name::Word(word) => Item::Use(self.words[word].unwrap_or(0)),
            Name::Constant(_) | Name::Value(..) => Item::Use(self.constants[&name]),
        }
    }

    fn patch(&mut self, offset: usize, bytes: &[u8]) {
        self.code[offset - self.base..][..bytes.len()].copy_from_slice(bytes);
    }

    /// Takes the code that is new since the last call. Every word that it calls must have been added.
    pub fn take_code(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for Fixup { offset, word, operand } in std::mem::take(&mut self.fixups) {
            let target = self.words[word].expect("every word that is called has been added");
            bytes.clear();
            match operand {
                Some(len) => bytes.extend(&(Cell::from(target) - offset as Cell).to_le_bytes()[..len]),
                None => self.selector.encoding.put_item(Item::Use(target), None, &mut bytes),
            }
            self.patch(offset, &bytes);
        }
        self.base = self.here();
        std::mem::take(&mut self.code)
    }

    /// Takes the entries of the opcode table that are new since the last call.
    pub fn take_table(&mut self, entry_bytes: usize) -> Vec<u8> {
        let mut table = Vec::new();
        if self.entries_taken.is_none() && self.selector.encoding.naming() == Naming::ByTable {
            let short = self.table.short.take().unwrap_or_default();
            table.push(short.len() as u8);
            table.extend(short);
        }
        let taken = self.entries_taken.replace(self.table.wide.len()).unwrap_or(0);
        for &name in &self.table.wide[taken..] {
            Table::put(self.item(name), entry_bytes, &mut table);
        }
        table
    }
}
