//! Instruction selection: which ops to fuse, and the form of each one's operands.

use rustc_hash::FxHashMap;
use ttc_runtime::internal::cell::{Cell, UCell};
use ttc_runtime::internal::code::{Encoding, MAX_CODE_BYTES, Naming};
use ttc_runtime::internal::op::{Form, MAX_PARTS, Opcode, Operand};

use super::fuse::{Instruction, fuse};
use super::lower::Part;
use crate::passes::Level;

/// Chooses instructions for a threading.
#[derive(Clone, Copy)]
pub struct Selector {
    pub encoding: &'static dyn Encoding,
    pub level: Level,
    /// Whether two bytes reach every word from every call.
    pub near_calls: bool,
}

/// Whether an operand of this size can hold a value.
pub fn fits(value: Cell, operand: Operand, bytes: usize) -> bool {
    if bytes == 0 {
        return value == 0;
    }
    let spare = Cell::BITS - 8 * bytes as u32;
    if operand.is_signed() {
        value << spare >> spare == value
    } else {
        (value as UCell).leading_zeros() >= spare
    }
}

impl Selector {
    /// The instructions for a word's parts, each in the shortest form that its operands allow if its
    /// branches are short.
    pub fn select(&self, parts: &[Part]) -> Vec<Instruction> {
        let shortest = |instruction: &Instruction| self.shortest_form(instruction, parts, |_| 0);
        let naming = self.encoding.naming();
        let fuses = self.level != Level::None && (self.level, naming) != (Level::Size, Naming::ByTable);
        let most_parts = if fuses { MAX_PARTS } else { 1 };
        let mut instructions =
            fuse(parts, most_parts, naming == Naming::Always, |instruction| shortest(instruction).is_some());
        for instruction in instructions.iter_mut().filter(|own| own.opcode.routine().is_none()) {
            instruction.opcode = shortest(instruction).expect("a base op has a long form");
        }
        instructions
    }

    /// The bytes of an op's operands.
    pub fn operand_bytes(&self, opcode: Opcode) -> usize {
        let operands = opcode.parts().iter().flat_map(|op| op.operands());
        operands.map(|&operand| self.encoding.operand_bytes(operand, opcode.form())).sum()
    }

    /// The shortest form that holds an instruction's operands, given how far each branch may have to go.
    fn shortest_form(
        &self,
        instruction: &Instruction,
        parts: &[Part],
        distance: impl Fn(&Part) -> Cell,
    ) -> Option<Opcode> {
        let holds = |opcode: &Opcode| {
            parts[instruction.parts.clone()].iter().all(|part| {
                part.op.operands().iter().all(|&operand| {
                    let value = match operand {
                        Operand::Branch => distance(part),
                        Operand::Word if self.near_calls => i16::MAX.into(),
                        Operand::Word => MAX_CODE_BYTES as Cell,
                        _ => part.value,
                    };
                    fits(
                        value.wrapping_sub(opcode.form().bias()),
                        operand,
                        self.encoding.operand_bytes(operand, opcode.form()),
                    )
                })
            })
        };
        let forms = |forms: &'static [Form]| {
            let forms = forms.iter().filter(|&&form| form != Form::Defined && self.encoding.has(form));
            forms.filter_map(|&form| instruction.opcode.with_form(form)).filter(holds)
        };
        match self.level {
            Level::Size => forms(Form::ALL).min_by_key(|&opcode| self.operand_bytes(opcode)),
            // Each op keeps to one form where it can, and so to one entry of the opcode table.
            _ => forms(&[Form::Natural, Form::Long]).next(),
        }
    }

    /// Gives longer forms to the instructions with these indices. A fused op that has none is taken apart.
    pub fn lengthen(
        &self,
        parts: &[Part],
        instructions: &[Instruction],
        distances: &FxHashMap<usize, Cell>,
    ) -> Vec<Instruction> {
        let mut longer = Vec::with_capacity(instructions.len());
        for (index, instruction) in instructions.iter().enumerate() {
            let Some(&distance) = distances.get(&index) else {
                longer.push(instruction.clone());
                continue;
            };
            // One branch that grows can push another out of reach. Room to spare keeps the iterations few.
            let distance = distance + distance / 4;
            let reaching = |instruction: Instruction| {
                Some(Instruction {
                    opcode: self.shortest_form(&instruction, parts, |_| distance)?,
                    ..instruction
                })
            };
            match reaching(instruction.clone()) {
                Some(instruction) => longer.push(instruction),
                None => longer.extend(
                    instruction.parts.clone().filter_map(|index| reaching(Instruction::single(parts, index))),
                ),
            }
        }
        longer
    }
}
