//! Reading and writing the program's memory, with a bounds check wherever one is not known to pass.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    AliasRegionData, Endianness, Function, InstBuilder, InstructionData, MemFlagsData, Opcode, Type, Value,
    types,
};
use ttc_runtime::internal::cell::{CELL_BYTES, Cell};
use ttc_runtime::internal::machine::FIRST_ADDRESS;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Fault;

use super::Lowering;
use super::range::Range;
use super::stack::Kind::{Cells, Floats};
use crate::native::abi::{CELL, Context, FLOAT, Service, pointer_sized};

/// How many checked addresses are remembered.
const MAX_CHECKED: usize = 16;

/// The flags of every access. Its own region tells Cranelift that stores to the stacks leave memory alone.
pub fn flags(function: &mut Function) -> MemFlagsData {
    let region =
        function.dfg.alias_regions.insert(AliasRegionData { user_id: 0, description: "memory".into() });
    MemFlagsData::new().with_notrap().with_endianness(Endianness::Little).with_alias_region(Some(region))
}

/// Values, each with the displacements from it that are known to be valid addresses.
#[derive(Clone, Debug, Default)]
pub struct Checked(Vec<(Value, std::ops::Range<Cell>)>);

impl Checked {
    /// Keeps what is also known on another path.
    pub fn meet(&mut self, other: &Checked) {
        self.0.retain(|known| other.0.contains(known));
    }

    /// Notes that these bytes will have been checked, and says whether they were already. Memory has no holes, so
    /// what lies between two valid addresses is valid.
    fn cover(&mut self, base: Value, bytes: std::ops::Range<Cell>) -> bool {
        if let Some((_, known)) = self.0.iter_mut().find(|(value, _)| *value == base) {
            let wider = known.start.min(bytes.start)..known.end.max(bytes.end);
            return std::mem::replace(known, wider.clone()) == wider;
        }
        if self.0.len() == MAX_CHECKED {
            self.0.remove(0);
        }
        self.0.push((base, bytes));
        false
    }
}

impl Lowering<'_, '_> {
    /// An address as a value plus a small constant.
    pub(super) fn split_address(&self, address: Value) -> (Value, Cell) {
        let small = |value| self.range(value).constant().filter(|&constant| i32::try_from(constant).is_ok());
        let (mut base, mut displacement) = (address, 0);
        for _ in 0..4 {
            let Some(InstructionData::Binary { opcode, args: [a, b] }) = self.origin(base) else { break };
            (base, displacement) = match (opcode, small(a), small(b)) {
                (Opcode::Iadd, _, Some(constant)) => (a, displacement + constant),
                (Opcode::Iadd, Some(constant), _) => (b, displacement + constant),
                (Opcode::Isub, _, Some(constant)) => (a, displacement - constant),
                _ => break,
            };
        }
        (self.b.func.dfg.resolve_aliases(base), displacement)
    }

    /// Pops an address, checks that this many bytes at it are valid, and gives the pointer to them.
    fn pop_pointer(&mut self, bytes: usize) -> Value {
        let [address] = self.pop(Cells);
        let starts = (self.unit.settings.memory + 1).saturating_sub(bytes as u64) as Cell;
        let range = self.range(address);
        let (base, displacement) = self.split_address(address);
        let original = self.original(base);
        let known = range.low >= FIRST_ADDRESS && range.high < FIRST_ADDRESS + starts
            || self.guarded.contains(&self.position);
        if !known && !self.state.checked.cover(original, displacement..displacement + bytes as Cell) {
            let index = self.b.ins().iadd_imm_s(base, displacement - FIRST_ADDRESS);
            let outside = self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, index, starts);
            self.fault_if(outside, Fault::Address);
            self.narrow_sum(address, Range { low: FIRST_ADDRESS, high: FIRST_ADDRESS + starts - 1 });
        }
        let memory = self.constant_pointer(offset_of!(Context, memory));
        let offset = pointer_sized(&mut self.b, address);
        self.b.ins().iadd(memory, offset)
    }

    fn load(&mut self, item_type: Type, pointer: Value, displacement: usize) -> Value {
        self.b.ins().load(item_type, self.memory_flags, pointer, displacement as i32)
    }

    fn store(&mut self, value: Value, pointer: Value, displacement: usize) {
        self.b.ins().store(self.memory_flags, value, pointer, displacement as i32);
    }

    fn fetch(&mut self, item_type: Type) -> Value {
        let pointer = self.pop_pointer(item_type.bytes() as usize);
        self.load(item_type, pointer, 0)
    }

    fn fetch_narrow(&mut self, item_type: Type) {
        let (pointer, flags) = (self.pop_pointer(item_type.bytes() as usize), self.memory_flags);
        let cell = match item_type {
            types::I8 => self.b.ins().uload8(CELL, flags, pointer, 0),
            types::I16 => self.b.ins().uload16(CELL, flags, pointer, 0),
            _ => self.b.ins().uload32(flags, pointer, 0),
        };
        self.push_within(cell, Range::up_to((1 << item_type.bits()) - 1));
    }

    fn store_integer(&mut self, item_type: Type) {
        let pointer = self.pop_pointer(item_type.bytes() as usize);
        let [cell] = self.pop(Cells);
        let value = if item_type == CELL { cell } else { self.b.ins().ireduce(item_type, cell) };
        self.store(value, pointer, 0);
    }

    fn store_float(&mut self, item_type: Type) {
        let pointer = self.pop_pointer(item_type.bytes() as usize);
        let [float] = self.pop(Floats);
        let value = if item_type == FLOAT { float } else { self.b.ins().fdemote(item_type, float) };
        self.store(value, pointer, 0);
    }

    pub(super) fn memory_op(&mut self, op: Op) -> bool {
        match op {
            Op::Fetch => {
                let cell = self.fetch(CELL);
                self.push(Cells, cell);
            }
            Op::CFetch => self.fetch_narrow(types::I8),
            Op::WFetch => self.fetch_narrow(types::I16),
            Op::LFetch => self.fetch_narrow(types::I32),
            Op::Store => self.store_integer(CELL),
            Op::CStore => self.store_integer(types::I8),
            Op::WStore => self.store_integer(types::I16),
            Op::LStore => self.store_integer(types::I32),
            Op::PlusStore => {
                let pointer = self.pop_pointer(CELL_BYTES);
                let ([addend], old) = (self.pop(Cells), self.load(CELL, pointer, 0));
                let sum = self.b.ins().iadd(old, addend);
                self.store(sum, pointer, 0);
            }
            Op::TwoFetch => {
                let pointer = self.pop_pointer(2 * CELL_BYTES);
                let pair = [CELL_BYTES, 0].map(|displacement| self.load(CELL, pointer, displacement));
                self.push_all(Cells, pair);
            }
            Op::TwoStore => {
                let pointer = self.pop_pointer(2 * CELL_BYTES);
                let [a, b] = self.pop(Cells);
                self.store(b, pointer, 0);
                self.store(a, pointer, CELL_BYTES);
            }
            Op::FFetch => {
                let float = self.fetch(FLOAT);
                self.push(Floats, float);
            }
            Op::SfFetch => {
                let single = self.fetch(types::F32);
                let float = self.b.ins().fpromote(FLOAT, single);
                self.push(Floats, float);
            }
            Op::FStore => self.store_float(FLOAT),
            Op::SfStore => self.store_float(types::F32),
            Op::Move | Op::Fill => {
                let arguments = self.pop_many(Cells, 3);
                self.try_service(if op == Op::Move { Service::Move } else { Service::Fill }, &arguments);
            }
            Op::Compare => {
                let arguments = self.pop_many(Cells, 4);
                self.try_service(Service::Compare, &arguments);
                let order = self.load_field(offset_of!(Context, value));
                self.push_within(order, Range { low: -1, high: 1 });
            }
            _ => return false,
        }
        true
    }
}
