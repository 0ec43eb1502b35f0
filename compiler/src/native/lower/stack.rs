//! The two stacks while code is generated: their top items are values, and only the rest is in memory.
//!
//! In a register form all items are values. In a stack form, items are loaded when they are needed and stored
//! when other code must see them. Loading is apart from checking: up to [`STACK_MARGIN`] items may be loaded,
//! and stored back, before they are known to exist.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value};
use ttc_lang::ir::effect::Effect;
use ttc_runtime::internal::machine::STACK_MARGIN;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Fault;

use self::Kind::{Cells, Floats};
use super::Lowering;
use super::memory::Checked;
use super::narrow::Narrowed;
use crate::native::abi::{CELL, Context, FLOAT, POINTER, Service, pointer_sized};

/// A stack form stores its deepest values when it has more than this many.
const MAX_VALUES: usize = 3 * STACK_MARGIN;

/// One of the two stacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Cells,
    Floats,
}

impl Kind {
    pub const BOTH: [Kind; 2] = [Cells, Floats];

    pub fn item_type(self) -> Type {
        [CELL, FLOAT][self as usize]
    }

    fn item_bytes(self) -> i32 {
        self.item_type().bytes() as i32
    }

    /// Where the context has this stack's depth.
    pub fn depth_field(self) -> usize {
        [offset_of!(Context, depth), offset_of!(Context, float_depth)][self as usize]
    }

    /// Where the context has this stack's buffer.
    pub fn buffer_field(self) -> usize {
        [offset_of!(Context, cell_buffer), offset_of!(Context, float_buffer)][self as usize]
    }

    fn underflow(self) -> Fault {
        [Fault::Underflow, Fault::FloatUnderflow][self as usize]
    }
}

/// An item that is held as a value.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub value: Value,
    /// Whether its place in memory holds it too.
    pub stored: bool,
}

/// What is known about one stack.
#[derive(Clone, Debug, Default)]
pub struct Stack {
    /// The top items, deepest first.
    pub items: Vec<Item>,
    /// The depth, less the depth variable.
    pub offset: i32,
    /// The depth is at least this.
    pub proven: u32,
    /// An offset that is known not to overflow.
    pub fits: Option<i32>,
}

/// What is known at a point in the code.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub stacks: [Stack; 2],
    pub checked: Checked,
    pub narrowed: Narrowed,
    /// Two values that the latest branch found to differ, as `?do` does.
    pub different: Option<[Value; 2]>,
}

impl Lowering<'_, '_> {
    pub(super) fn stack(&mut self, kind: Kind) -> &mut Stack {
        &mut self.state.stacks[kind as usize]
    }

    /// The stacks whose depth this function follows. Otherwise the context keeps the float stack's.
    pub(super) fn followed(&self) -> impl Iterator<Item = Kind> + use<> {
        Kind::BOTH.into_iter().take(1 + usize::from(self.analysis.uses_floats))
    }

    /// The depth of a stack, less `items`.
    pub(super) fn depth_under(&mut self, kind: Kind, items: usize) -> Value {
        let variable = self.b.use_var(self.depths[kind as usize]);
        match i64::from(self.stack(kind).offset) - items as i64 {
            0 => variable,
            offset => self.b.ins().iadd_imm_s(variable, offset),
        }
    }

    /// Starts afresh, with all of a stack in memory.
    pub(super) fn reset(&mut self, kind: Kind, depth: Value) {
        self.b.def_var(self.depths[kind as usize], depth);
        *self.stack(kind) = Stack { fits: Some(0), ..Stack::default() };
    }

    /// The condition that a stack has fewer items than this, unless it is known to have them.
    pub(super) fn lacks(&mut self, kind: Kind, items: u32) -> Option<Value> {
        if self.in_registers || self.stack(kind).proven >= items {
            return None;
        }
        let variable = self.b.use_var(self.depths[kind as usize]);
        let least = i64::from(items) - i64::from(self.stack(kind).offset);
        Some(self.b.ins().icmp_imm_s(IntCC::SignedLessThan, variable, least))
    }

    /// Underflows unless a stack has this many items.
    pub(super) fn need(&mut self, kind: Kind, items: u32) {
        if let Some(lacks) = self.lacks(kind, items) {
            self.fault_if(lacks, kind.underflow());
            self.stack(kind).proven = items;
        }
    }

    /// The address of the item at an index from the bottom.
    fn item_address(&mut self, kind: Kind, index: Value) -> Value {
        let bottom = match self.unit.functions.addresses {
            Some((_, bottoms)) => self.b.ins().iconst(POINTER, bottoms[kind as usize] as i64),
            None => self
                .constant_pointer([offset_of!(Context, cells), offset_of!(Context, floats)][kind as usize]),
        };
        let index = pointer_sized(&mut self.b, index);
        let bytes = self.b.ins().ishl_imm_u(index, i64::from(kind.item_bytes().ilog2()));
        self.b.ins().iadd(bottom, bytes)
    }

    /// The address and displacement of the item that has `above` items over it.
    fn place_of(&mut self, kind: Kind, above: usize) -> (Value, i32) {
        let variable = self.b.use_var(self.depths[kind as usize]);
        let index = self.stack(kind).offset - 1 - above as i32;
        (self.item_address(kind, variable), index * kind.item_bytes())
    }

    pub(super) fn load_item(&mut self, kind: Kind, above: usize) -> Value {
        let (address, displacement) = self.place_of(kind, above);
        self.b.ins().load(kind.item_type(), MemFlagsData::trusted(), address, displacement)
    }

    /// Holds at least this many items as values.
    pub(super) fn hold(&mut self, kind: Kind, items: usize) {
        for above in self.stack(kind).items.len()..items {
            assert!(!self.in_registers, "a register form takes all that it can need");
            let value = self.load_item(kind, above);
            self.stack(kind).items.insert(0, Item { value, stored: true });
        }
    }

    /// Holds at most this many items as values, and leaves the others in memory.
    pub(super) fn release(&mut self, kind: Kind, keep: usize) {
        let held = self.stack(kind).items.len();
        if held <= keep {
            return;
        }
        self.check_room(kind, keep);
        let released: Vec<Item> = self.stack(kind).items.drain(..held - keep).collect();
        for (item, above) in released.into_iter().zip((0..held).rev()).filter(|(item, _)| !item.stored) {
            let (address, displacement) = self.place_of(kind, above);
            self.b.ins().store(MemFlagsData::trusted(), item.value, address, displacement);
        }
    }

    /// Overflows unless all but the top `spare` items fit. So the part of a stack that is in memory always fits.
    pub(super) fn check_room(&mut self, kind: Kind, spare: usize) {
        let offset = self.stack(kind).offset - spare as i32;
        if self.stack(kind).fits.is_none_or(|fits| fits < offset) {
            let variable = self.b.use_var(self.depths[kind as usize]);
            let most = self.unit.settings.capacities[kind as usize] as i64 - i64::from(offset);
            let full = self.b.ins().icmp_imm_s(IntCC::SignedGreaterThan, variable, most);
            self.fault_if(full, [Fault::Overflow, Fault::FloatOverflow][kind as usize]);
            self.stack(kind).fits = Some(offset);
        }
    }

    /// Keeps the number of values bounded.
    pub(super) fn trim(&mut self) {
        for kind in Kind::BOTH {
            if !self.in_registers && self.stack(kind).items.len() > MAX_VALUES {
                self.release(kind, STACK_MARGIN);
            }
        }
    }

    pub(super) fn push(&mut self, kind: Kind, value: Value) {
        let stack = self.stack(kind);
        stack.items.push(Item { value, stored: false });
        stack.offset += 1;
        stack.proven += 1;
    }

    pub(super) fn push_all(&mut self, kind: Kind, values: impl IntoIterator<Item = Value>) {
        values.into_iter().for_each(|value| self.push(kind, value));
    }

    /// Pops items, deepest first.
    pub(super) fn pop_many(&mut self, kind: Kind, count: usize) -> Vec<Value> {
        self.hold(kind, count);
        let stack = self.stack(kind);
        stack.offset -= count as i32;
        stack.proven = stack.proven.saturating_sub(count as u32);
        stack.items.drain(stack.items.len() - count..).map(|item| item.value).collect()
    }

    pub(super) fn pop<const N: usize>(&mut self, kind: Kind) -> [Value; N] {
        let values = self.pop_many(kind, N);
        std::array::from_fn(|index| values[index])
    }

    /// Copies the item that has `above` items over it.
    pub(super) fn pick(&mut self, kind: Kind, above: usize) {
        if above < STACK_MARGIN {
            self.hold(kind, above + 1);
        }
        let held = self.stack(kind).items.iter().rev().nth(above).map(|item| item.value);
        let value = held.unwrap_or_else(|| self.load_item(kind, above));
        self.push(kind, value);
    }

    /// Replaces the top items with a choice of them, counted from the deepest.
    fn shuffle(&mut self, kind: Kind, takes: usize, leaves: impl IntoIterator<Item = usize>) {
        let values = self.pop_many(kind, takes);
        self.push_all(kind, leaves.into_iter().map(|index| values[index]));
    }

    /// Lowers an op that only moves items about.
    pub(super) fn stack_op(&mut self, op: Op, effect: Effect) -> bool {
        match op {
            Op::Dup => self.pick(Cells, 0),
            Op::Over => self.pick(Cells, 1),
            Op::TwoDup => (0..2).for_each(|_| self.pick(Cells, 1)),
            Op::TwoOver => (0..2).for_each(|_| self.pick(Cells, 3)),
            Op::Drop => self.shuffle(Cells, 1, []),
            Op::TwoDrop => self.shuffle(Cells, 2, []),
            Op::Swap => self.shuffle(Cells, 2, [1, 0]),
            Op::Rot => self.shuffle(Cells, 3, [1, 2, 0]),
            Op::MinusRot => self.shuffle(Cells, 3, [2, 0, 1]),
            Op::Nip => self.shuffle(Cells, 2, [1]),
            Op::Tuck => self.shuffle(Cells, 2, [1, 0, 1]),
            Op::TwoSwap => self.shuffle(Cells, 4, [2, 3, 0, 1]),
            Op::FDup => self.pick(Floats, 0),
            Op::FOver => self.pick(Floats, 1),
            Op::FDrop => self.shuffle(Floats, 1, []),
            Op::FSwap => self.shuffle(Floats, 2, [1, 0]),
            Op::FRot => self.shuffle(Floats, 3, [1, 2, 0]),
            Op::Depth | Op::FDepth => {
                let depth = self.depth_under(if op == Op::Depth { Cells } else { Floats }, 0);
                self.push(Cells, depth);
            }
            Op::Pick | Op::Roll | Op::FPick => self.indexed_op(op, effect),
            _ => return false,
        }
        true
    }

    fn indexed_op(&mut self, op: Op, effect: Effect) {
        self.need(Cells, 1);
        let [index] = self.pop(Cells);
        let (kind, above) = match op {
            Op::FPick => (Floats, effect.floats.map(|span| span.takes as usize - 1)),
            _ => (Cells, effect.cells.map(|span| span.takes as usize - 2)),
        };
        match above {
            Some(above) if op == Op::Roll => self.shuffle(kind, above + 1, (1..=above).chain([0])),
            Some(above) => self.pick(kind, above),
            None => {
                self.release(kind, 0);
                let depth = self.depth_under(kind, 0);
                let beyond = self.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, depth);
                self.fault_if(beyond, kind.underflow());
                if op == Op::Roll {
                    self.service(Service::Roll, &[depth, index]);
                } else {
                    let over = self.b.ins().isub(depth, index);
                    let address = self.item_address(kind, over);
                    let flags = MemFlagsData::trusted();
                    let value = self.b.ins().load(kind.item_type(), flags, address, -kind.item_bytes());
                    self.push(kind, value);
                }
            }
        }
    }
}
