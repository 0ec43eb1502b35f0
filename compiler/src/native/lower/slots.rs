//! Locals and loop counters. They are variables, but for the least used ones of a function that has very many.
//!
//! A piece of a huge word copies its variables from and to the word's frame.

use std::cmp::Reverse;

use cranelift_codegen::ir::{InstBuilder, MemFlagsData, StackSlot, StackSlotData, StackSlotKind, Value};
use cranelift_frontend::Variable;
use rustc_hash::FxHashMap;
use ttc_lang::ir::{Body, Inst, Slot};
use ttc_runtime::internal::cell::CELL_BYTES;

use super::Lowering;
use super::stack::Kind::{self, Cells, Floats};
use crate::native::abi::{CELL, FLOAT, POINTER};
use crate::passes::Loops;

/// The most slots of a function that are variables. Cranelift's time grows with the number of live values times the
/// number of blocks, so a bound on the first keeps it linear.
const MAX_VARIABLES: usize = 64;
/// How many are variables in a function that has more. Registers could not hold others anyway.
const KEPT_VARIABLES: usize = 12;

/// The slots that stay in memory.
#[derive(Default)]
pub struct Spilled {
    /// The place of each in the area.
    offsets: FxHashMap<Slot, i32>,
    /// It is made when it is first used. A piece uses the frame instead.
    area: Option<StackSlot>,
}

impl Spilled {
    /// Chooses the slots that are used in the shallowest loops, and among those the least used.
    pub fn choose(body: &Body) -> Spilled {
        if body.slots as usize <= MAX_VARIABLES {
            return Spilled::default();
        }
        let (loops, mut weights) = (Loops::of(body), FxHashMap::<Slot, (i32, u32)>::default());
        for (position, step) in body.steps.iter().enumerate() {
            for slot in used(step.inst) {
                let (depth, uses) = weights.entry(slot).or_default();
                (*depth, *uses) = (loops.depth(position).max(*depth), *uses + 1);
            }
        }
        if weights.len() <= MAX_VARIABLES {
            return Spilled::default();
        }
        let mut ranked = Vec::from_iter(weights);
        ranked.sort_unstable_by_key(|&(slot, weight)| Reverse((weight, slot)));
        let spilled = ranked.into_iter().skip(KEPT_VARIABLES).map(|(slot, _)| slot);
        Spilled { offsets: spilled.zip((0..).step_by(CELL_BYTES)).collect(), area: None }
    }

    pub fn contains(&self, slot: Slot) -> bool {
        self.offsets.contains_key(&slot)
    }
}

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

    /// The address and displacement of a slot that stays in memory.
    fn spilled_place(&mut self, slot: Slot) -> Option<(Value, i32)> {
        let offset = *self.spilled.offsets.get(&slot)?;
        if let Some(frame) = self.frame {
            return Some((frame, displacement(slot)));
        }
        let bytes = (self.spilled.offsets.len() * CELL_BYTES) as u32;
        let data = StackSlotData::new(StackSlotKind::ExplicitSlot, bytes, CELL_BYTES.ilog2() as u8);
        let area = *self.spilled.area.get_or_insert_with(|| self.b.create_sized_stack_slot(data));
        // With an address for each slot, Cranelift would keep each from the store to the load.
        Some((self.b.ins().stack_addr(POINTER, area, 0), offset))
    }

    /// A piece cannot know the type that a slot has when it arrives, so it keeps floats as cells.
    pub(super) fn read_slot(&mut self, kind: Kind, slot: Slot) -> Value {
        if let Some((address, displacement)) = self.spilled_place(slot) {
            return self.b.ins().load(kind.item_type(), MemFlagsData::trusted(), address, displacement);
        }
        if kind == Floats && self.frame.is_some() {
            let bits = self.read_slot(Cells, slot);
            return self.b.ins().bitcast(FLOAT, MemFlagsData::new(), bits);
        }
        let variable = self.slot(kind, slot);
        self.steady_value(slot).filter(|_| kind == Cells).unwrap_or_else(|| self.b.use_var(variable))
    }

    pub(super) fn write_slot(&mut self, kind: Kind, slot: Slot, value: Value) {
        if let Some((address, displacement)) = self.spilled_place(slot) {
            self.b.ins().store(MemFlagsData::trusted(), value, address, displacement);
            return;
        }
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

    fn variables_where<I: IntoIterator<Item = Slot>>(&self, chosen: impl Fn(Inst) -> I) -> Vec<Slot> {
        let mut slots: Vec<Slot> = self.body.steps.iter().flat_map(|step| chosen(step.inst)).collect();
        slots.retain(|&slot| !self.spilled.contains(slot));
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    pub(super) fn load_frame(&mut self) {
        let Some(frame) = self.frame else { return };
        for slot in self.variables_where(used) {
            let value = self.b.ins().load(CELL, MemFlagsData::trusted(), frame, displacement(slot));
            self.write_slot(Cells, slot, value);
        }
    }

    pub(super) fn store_frame(&mut self) {
        let Some(frame) = self.frame else { return };
        for slot in self.variables_where(written) {
            let value = self.read_slot(Cells, slot);
            self.b.ins().store(MemFlagsData::trusted(), value, frame, displacement(slot));
        }
    }
}
