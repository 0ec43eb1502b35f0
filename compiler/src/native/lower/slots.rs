//! Locals and loop counters, which are variables. A piece of a huge word also copies them from and to its frame.

use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use cranelift_frontend::Variable;
use ttc_lang::ir::{Inst, Slot};
use ttc_runtime::internal::cell::CELL_BYTES;

use super::Lowering;
use super::stack::Kind::{self, Cells, Floats};
use crate::native::abi::{CELL, FLOAT};

/// The slot that an instruction changes.
pub fn written(inst: Inst) -> Option<Slot> {
    match inst {
        Inst::Set(slot) | Inst::FSet(slot) | Inst::Loop(slot, _) | Inst::PlusLoop(slot, _) => Some(slot),
        _ => None,
    }
}

/// The slots that an instruction reads or changes.
pub fn used(inst: Inst) -> impl Iterator<Item = Slot> {
    let read = match inst {
        Inst::Get(slot) | Inst::FGet(slot) => Some(slot),
        Inst::Loop(slot, _) | Inst::PlusLoop(slot, _) => Some(slot.limit()),
        _ => None,
    };
    read.into_iter().chain(written(inst))
}

fn displacement(slot: Slot) -> i32 {
    (slot.as_u32() as usize * CELL_BYTES) as i32
}

impl Lowering<'_, '_> {
    fn slot(&mut self, kind: Kind, slot: Slot) -> Variable {
        *self.slots.entry((slot, kind)).or_insert_with(|| self.b.declare_var(kind.item_type()))
    }

    /// A piece cannot know the type that a slot has when it arrives, so it keeps floats as cells.
    pub(super) fn read_slot(&mut self, kind: Kind, slot: Slot) -> Value {
        if kind == Floats && self.frame.is_some() {
            let bits = self.read_slot(Cells, slot);
            return self.b.ins().bitcast(FLOAT, MemFlagsData::new(), bits);
        }
        let variable = self.slot(kind, slot);
        self.steady_value(slot).filter(|_| kind == Cells).unwrap_or_else(|| self.b.use_var(variable))
    }

    pub(super) fn write_slot(&mut self, kind: Kind, slot: Slot, value: Value) {
        if kind == Floats && self.frame.is_some() {
            let bits = self.b.ins().bitcast(CELL, MemFlagsData::new(), value);
            return self.write_slot(Cells, slot, bits);
        }
        let variable = self.slot(kind, slot);
        self.b.def_var(variable, value);
    }

    pub(super) fn get(&mut self, kind: Kind, slot: Slot) {
        let value = self.read_slot(kind, slot);
        self.push(kind, value);
    }

    pub(super) fn set(&mut self, kind: Kind, slot: Slot) {
        let [value] = self.pop(kind);
        self.write_slot(kind, slot, value);
    }

    fn slots_where<I: IntoIterator<Item = Slot>>(&self, chosen: impl Fn(Inst) -> I) -> Vec<Slot> {
        let mut slots: Vec<Slot> = self.body.steps.iter().flat_map(|step| chosen(step.inst)).collect();
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    pub(super) fn load_frame(&mut self) {
        let Some(frame) = self.frame else { return };
        for slot in self.slots_where(used) {
            let value = self.b.ins().load(CELL, MemFlagsData::trusted(), frame, displacement(slot));
            self.write_slot(Cells, slot, value);
        }
    }

    pub(super) fn store_frame(&mut self) {
        let Some(frame) = self.frame else { return };
        for slot in self.slots_where(written) {
            let value = self.read_slot(Cells, slot);
            self.b.ins().store(MemFlagsData::trusted(), value, frame, displacement(slot));
        }
    }
}
