//! The context, calls to the runtime's services, and the cold paths by which a function fails.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    Block, GlobalValue, InstBuilder, MemFlagsData, StackSlotData, StackSlotKind, Type, Value, types,
};
use ttc_runtime::internal::stop::Fault;

use super::Lowering;
use super::stack::Kind;
use crate::native::abi::{self, CELL, Cause, Context, FLOAT, POINTER, Service, Unwind};

impl Lowering<'_, '_> {
    fn name_context(&mut self) -> GlobalValue {
        self.unit.module.declare_data_in_func(self.unit.functions.context, self.b.func)
    }

    /// The address of the context.
    pub(super) fn context(&mut self) -> Value {
        if let Some((context, _)) = self.unit.functions.addresses {
            return self.b.ins().iconst(POINTER, context as i64);
        }
        // Uses under one name share a register. That is not worth while for the check at the start, or a cold path.
        let block = self.b.current_block().expect("code is being added");
        let apart = self.is_cold() || self.b.func.layout.entry_block().is_none_or(|entry| entry == block);
        let name = if apart { self.name_context() } else { self.shared_name() };
        self.b.ins().symbol_value(POINTER, name)
    }

    fn shared_name(&mut self) -> GlobalValue {
        let name = self.constants.unwrap_or_else(|| self.name_context());
        *self.constants.insert(name)
    }

    /// A pointer in the context that never changes. Cranelift loads it once, and outside loops.
    pub(super) fn constant_pointer(&mut self, field: usize) -> Value {
        let name = self.shared_name();
        let context = self.b.ins().symbol_value(POINTER, name);
        let flags = MemFlagsData::trusted().with_readonly().with_can_move();
        self.b.ins().load(POINTER, flags, context, field as i32)
    }

    pub(super) fn load_field(&mut self, field: usize) -> Value {
        self.load_fields(CELL, field, 1)[0]
    }

    pub(super) fn load_fields(&mut self, item_type: Type, first: usize, count: usize) -> Vec<Value> {
        let context = self.context();
        let fields = (first..).step_by(item_type.bytes() as usize).take(count);
        fields
            .map(|field| self.b.ins().load(item_type, MemFlagsData::trusted(), context, field as i32))
            .collect()
    }

    pub(super) fn store_fields(&mut self, first: usize, values: &[Value]) {
        let context = self.context();
        for (index, &value) in values.iter().enumerate() {
            let field = first + index * self.b.func.dfg.value_type(value).bytes() as usize;
            self.b.ins().store(MemFlagsData::trusted(), value, context, field as i32);
        }
    }

    pub(super) fn service(&mut self, service: Service, arguments: &[Value]) -> Value {
        let context = self.context();
        let field = offset_of!(Context, services) + service as usize * POINTER.bytes() as usize;
        let function = self.b.ins().load(POINTER, MemFlagsData::trusted(), context, field as i32);
        let parameters = [POINTER].into_iter().chain(arguments.iter().map(|_| CELL));
        let convention = self.unit.module.isa().default_call_conv();
        let signature = self.b.import_signature(abi::signature(convention, parameters, [service.result()]));
        let call = self.b.ins().call_indirect(signature, function, &[&[context], arguments].concat());
        self.b.inst_results(call)[0]
    }

    /// Calls a service that gives a status, and fails if it does.
    pub(super) fn try_service(&mut self, service: Service, arguments: &[Value]) {
        let status = self.service(service, arguments);
        self.fail_if(status, Cause::Callee);
    }

    /// The block that fails for this cause, at the current place, and leaves the stacks unspecified.
    fn failure(&mut self, cause: Cause) -> Block {
        let unwind = Unwind { cause, settle: false, items: [0; 2], place: self.place }.pack();
        self.failures.get(&unwind).copied().unwrap_or_else(|| {
            let block = self.cold_block();
            self.failures.insert(unwind, block);
            block
        })
    }

    pub(super) fn fail_if(&mut self, condition: Value, cause: Cause) {
        let next = self.next_block();
        let failure = self.failure(cause);
        self.b.ins().brif(condition, failure, &[], next, &[]);
        self.continue_in(next);
    }

    pub(super) fn fault_if(&mut self, condition: Value, fault: Fault) {
        self.fail_if(condition, Cause::Fault(fault));
    }

    /// Fails if the condition holds, and hands over the items that are values. `code` is that of a `throw`.
    pub(super) fn throw_if(&mut self, condition: Value, code: Option<Value>) {
        let (failure, next) = (self.cold_block(), self.b.create_block());
        self.b.ins().brif(condition, failure, &[], next, &[]);
        self.continue_in(failure);
        self.store_fields(offset_of!(Context, value), code.as_slice());
        let mut items = [0; 2];
        for kind in self.followed() {
            items[kind as usize] = self.hand_over(kind);
        }
        let cause = if code.is_some() { Cause::Throw } else { Cause::Callee };
        self.unwind(Unwind { cause, settle: !self.in_registers, items, place: self.place }.pack());
        self.continue_in(next);
    }

    fn hand_over(&mut self, kind: Kind) -> u8 {
        let values: Vec<Value> = self.stack(kind).items.iter().map(|item| item.value).collect();
        self.store_fields(kind.buffer_field(), &values);
        if !self.in_registers {
            let depth = self.depth_under(kind, values.len());
            self.store_fields(kind.depth_field(), &[depth]);
        }
        u8::try_from(values.len()).expect("the number of values is bounded")
    }

    /// Ends a path that no run can take, because the step before it never returns.
    pub(super) fn dead_end(&mut self) {
        let failure = self.failure(Cause::Callee);
        self.b.ins().jump(failure, &[]);
        self.reachable = false;
    }

    fn unwind(&mut self, packed: i64) {
        let unwinder = self.unwinder.unwrap_or_else(|| self.cold_block());
        self.unwinder = Some(unwinder);
        let packed = self.b.ins().iconst(CELL, packed);
        self.b.ins().jump(unwinder, &[packed.into()]);
    }

    /// Fills the blocks that [`Lowering::failure`] has promised.
    pub(super) fn finish_failures(&mut self) {
        let mut failures: Vec<_> = self.failures.drain().collect();
        failures.sort_unstable();
        for (packed, block) in failures {
            self.continue_in(block);
            self.unwind(packed);
        }
        let Some(unwinder) = self.unwinder else { return };
        let packed = self.b.append_block_param(unwinder, CELL);
        self.continue_in(unwinder);
        self.service(Service::Unwind, &[packed]);
        let types: Vec<Type> = self.b.func.signature.returns.iter().map(|result| result.value_type).collect();
        let failed = |result_type| match result_type {
            FLOAT => self.b.ins().f64const(0.0),
            _ => self.b.ins().iconst(CELL, -1),
        };
        let results: Vec<Value> = types.into_iter().map(failed).collect();
        self.b.ins().return_(&results);
    }

    pub(super) fn check_native_stack(&mut self) {
        if !self.in_registers {
            // With smaller frames, runaway recursion that leaves a few cells a call would fill the data stack first.
            self.b.create_sized_stack_slot(StackSlotData::new(
                StackSlotKind::ExplicitSlot,
                abi::BYTES_PER_RETURN as u32 - 16,
                3,
            ));
        }
        let limit = self.load_fields(POINTER, offset_of!(Context, stack_limit), 1)[0];
        let pointer = self.b.ins().get_stack_pointer(POINTER);
        let full = self.b.ins().icmp(IntCC::UnsignedLessThan, pointer, limit);
        self.fault_if(full, Fault::ReturnOverflow);
    }

    pub(super) fn burn_fuel(&mut self) {
        if let Some(flag) = self.interrupt {
            let address = self.b.ins().iconst(POINTER, flag as i64);
            let set = self.b.ins().atomic_load(types::I8, MemFlagsData::trusted(), address);
            self.fail_if(set, Cause::Fuel);
        }
        if self.metered {
            let fuel = self.load_field(offset_of!(Context, fuel));
            let left = self.b.ins().iadd_imm_s(fuel, -1);
            self.store_fields(offset_of!(Context, fuel), &[left]);
            let empty = self.b.ins().icmp_imm_s(IntCC::SignedLessThan, left, 0);
            self.fail_if(empty, Cause::Fuel);
        }
    }
}
