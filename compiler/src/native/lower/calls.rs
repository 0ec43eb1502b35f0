//! Entering and leaving a function, and calling words, xts and the host.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use ttc_lang::ir::effect::{Effect, Span};
use ttc_lang::ir::{Inst, WordId};
use ttc_runtime::internal::cell::FIRST_XT;

use super::Lowering;
use super::stack::Item;
use super::stack::Kind::{self, Cells, Floats};
use crate::native::abi::{self, CELL, Cause, Context, PASSED_CELLS, POINTER, Service, block_arguments};
use crate::native::unit::Form;
use crate::native::{Error, plan};

impl Lowering<'_, '_> {
    pub(super) fn enter(&mut self, entry: Block, summary: &plan::Summary) {
        let parameters = self.b.block_params(entry).to_vec();
        if summary.unchecked_calls == 0 {
            self.check_native_stack();
        }
        match summary.registers {
            Some(spans) => {
                let arguments = self.mark_restart(parameters);
                self.push_both(&arguments, spans[0].takes);
            }
            None => self.resume(&parameters[..=PASSED_CELLS]),
        }
        self.burn_fuel();
        self.load_frame();
    }

    pub(super) fn exit(&mut self) {
        self.store_frame();
        let results = match self.in_registers {
            true => [self.values(), vec![self.b.ins().iconst(CELL, 0)]].concat(),
            false => self.suspend(PASSED_CELLS),
        };
        self.b.ins().return_(&results);
        self.reachable = false;
    }

    /// Pushes this many cells, and then floats.
    pub(super) fn push_both(&mut self, values: &[Value], cells: u32) {
        let (cells, floats) = values.split_at(cells as usize);
        self.push_all(Cells, cells.iter().copied());
        self.push_all(Floats, floats.iter().copied());
    }

    /// Puts the stacks in memory, but for this many cells. It gives the depth, and then those cells.
    fn suspend(&mut self, cells: usize) -> Vec<Value> {
        self.check_room(Cells, 0);
        self.release(Cells, cells);
        self.hold(Cells, cells);
        if self.analysis.uses_floats {
            self.release(Floats, 0);
            let depth = self.depth_under(Floats, 0);
            self.store_fields(Floats.depth_field(), &[depth]);
        }
        [vec![self.depth_under(Cells, 0)], self.values()].concat()
    }

    /// Takes over the stacks, given the depth and any top cells.
    fn resume(&mut self, passed: &[Value]) {
        self.reset(Cells, passed[0]);
        self.stack(Cells).items = passed[1..].iter().map(|&value| Item { value, stored: false }).collect();
        if self.analysis.uses_floats {
            let depth = self.load_field(Floats.depth_field());
            self.reset(Floats, depth);
        }
    }

    /// Takes over the stacks from a stack form, unless it failed.
    fn resume_after(&mut self, passed: &[Value]) {
        let failed = self.b.ins().icmp_imm_s(IntCC::SignedLessThan, passed[0], 0);
        self.fail_if(failed, Cause::Callee);
        self.resume(passed);
    }

    fn call_direct(&mut self, form: Form, arguments: &[Value]) -> Result<Vec<Value>, Error> {
        let id = self.unit.function(form)?;
        let function = self.unit.module.declare_func_in_func(id, self.b.func);
        let call = self.b.ins().call(function, arguments);
        Ok(self.b.inst_results(call).to_vec())
    }

    fn call_address(&mut self, code: Value, passed: &[Value]) -> Vec<Value> {
        let signature = self.b.import_signature(abi::stack_signature());
        let call = self.b.ins().call_indirect(signature, code, passed);
        self.b.inst_results(call).to_vec()
    }

    /// Calls a stack form.
    pub(super) fn call_form(&mut self, form: Form) -> Result<(), Error> {
        let passed = self.suspend(PASSED_CELLS);
        let passed = self.call_direct(form, &passed)?;
        self.resume_after(&passed);
        Ok(())
    }

    pub(super) fn call(&mut self, word: WordId) -> Result<(), Error> {
        let Some(spans) = self.unit.plan[word].registers else { return self.call_form(Form::Stack(word)) };
        let proven = self.state.stacks.each_ref().map(|stack| stack.proven);
        let lacks = Kind::BOTH.map(|kind| self.lacks(kind, spans[kind as usize].takes));
        let results =
            match lacks.into_iter().flatten().reduce(|cells, floats| self.b.ins().bor(cells, floats)) {
                None => self.call_registers(word, spans)?,
                Some(lacks) => self.call_either_form(word, spans, lacks)?,
            };
        self.push_both(&results, spans[0].leaves);
        for ((stack, proven), span) in self.state.stacks.iter_mut().zip(proven).zip(spans) {
            stack.proven = proven.saturating_add_signed(span.net());
        }
        Ok(())
    }

    /// Pops the arguments, and gives the results.
    fn call_registers(&mut self, word: WordId, spans: [Span; 2]) -> Result<Vec<Value>, Error> {
        let plan::Summary { throws, calls_host, .. } = self.unit.plan[word];
        if calls_host {
            self.publish_depths();
        }
        let arguments =
            Kind::BOTH.map(|kind| self.pop_many(kind, spans[kind as usize].takes as usize)).concat();
        let shortcut = self.try_shortcut(word, &arguments, spans[0].takes)?;
        let mut results = self.call_direct(Form::Registers(word), &arguments)?;
        let status = results.pop().expect("a register form has a status");
        self.check_status(status, throws);
        Ok(match shortcut {
            Some(done) => self.merge(done, results),
            None => results,
        })
    }

    /// Takes the last edge to a block, and gives the values as they are in it.
    fn merge(&mut self, block: Block, values: Vec<Value>) -> Vec<Value> {
        self.b.ins().jump(block, &block_arguments(values.iter().copied()));
        for value in values {
            let value_type = self.b.func.dfg.value_type(value);
            self.b.append_block_param(block, value_type);
        }
        self.continue_in(block);
        self.b.block_params(block).to_vec()
    }

    fn check_status(&mut self, status: Value, throws: bool) {
        let holds_items = self.state.stacks.iter().any(|stack| !stack.items.is_empty());
        if throws && (holds_items || !self.in_registers) {
            self.throw_if(status, None);
        } else {
            self.fail_if(status, Cause::Callee);
        }
    }

    /// Calls the register form if the stacks have all that it could take. Otherwise only the stack form knows
    /// whether, and where, the path that it takes underflows.
    fn call_either_form(
        &mut self,
        word: WordId,
        spans: [Span; 2],
        lacks: Value,
    ) -> Result<Vec<Value>, Error> {
        let (checked, fast, done) = (self.cold_block(), self.b.create_block(), self.b.create_block());
        self.b.ins().brif(lacks, checked, &[], fast, &[]);
        let before = self.state.clone();

        // The items under the arguments are values again afterwards, and the word leaves their places alone.
        self.continue_in(checked);
        let passed = self.suspend(PASSED_CELLS);
        let passed = if self.unit.settings.lazy {
            let word = self.constant(word.as_u32().into());
            let code = self.find_code(Service::Word, word);
            self.call_address(code, &passed)
        } else {
            self.call_direct(Form::Stack(word), &passed)?
        };
        let failed = self.b.ins().icmp_imm_s(IntCC::SignedLessThan, passed[0], 0);
        self.fail_if(failed, Cause::Callee);
        self.stack(Cells).items = passed[1..].iter().map(|&value| Item { value, stored: false }).collect();
        let results = Kind::BOTH.map(|kind| {
            let span = spans[kind as usize];
            self.stack(kind).offset += span.net();
            self.pop_many(kind, span.leaves as usize)
        });
        self.b.ins().jump(done, &block_arguments(results.concat()));

        self.state = before;
        self.continue_in(fast);
        let results = self.call_registers(word, spans)?;
        Ok(self.merge(done, results))
    }

    fn find_code(&mut self, service: Service, key: Value) -> Value {
        let code = self.service(service, &[key]);
        let missing = self.b.ins().icmp_imm_u(IntCC::Equal, code, 0);
        self.fail_if(missing, Cause::Callee);
        code
    }

    /// The stack form behind an xt. If the table lacks it, that is the resolver: a call to the runtime here
    /// would cost the usual path its registers.
    fn token_code(&mut self, xt: Value) -> Result<Value, Error> {
        let (listed, ask, found) = (self.next_block(), self.cold_block(), self.next_block());
        let index = self.b.ins().iadd_imm_s(xt, -FIRST_XT);
        let index = abi::pointer_sized(&mut self.b, index);
        let table = self.load_fields(POINTER, offset_of!(Context, tokens), 2);
        let inside = self.b.ins().icmp(IntCC::UnsignedLessThan, index, table[1]);
        self.b.ins().brif(inside, listed, &[], ask, &[]);
        self.continue_in(listed);
        let bytes = self.b.ins().imul_imm_u(index, i64::from(POINTER.bytes()));
        let address = self.b.ins().iadd(table[0], bytes);
        let code = self.b.ins().load(POINTER, MemFlagsData::trusted(), address, 0);
        self.b.ins().brif(code, found, &[code.into()], ask, &[]);
        self.continue_in(ask);
        self.store_fields(offset_of!(Context, value), &[xt]);
        let resolver = self.unit.function(Form::Resolver)?;
        let resolver = self.unit.module.declare_func_in_func(resolver, self.b.func);
        let code = self.b.ins().func_addr(POINTER, resolver);
        Ok(self.merge(found, vec![code])[0])
    }

    /// The work of [`Form::Resolver`].
    pub(super) fn resolve(&mut self) {
        let (xt, passed) = (self.load_field(offset_of!(Context, value)), self.suspend(PASSED_CELLS));
        let code = self.find_code(Service::Token, xt);
        let passed = self.call_address(code, &passed);
        self.resume_after(&passed);
    }

    pub(super) fn execute(&mut self) -> Result<(), Error> {
        self.need(Cells, 1);
        let [xt] = self.pop(Cells);
        let passed = self.suspend(PASSED_CELLS);
        let code = self.token_code(xt)?;
        let passed = self.call_address(code, &passed);
        self.resume_after(&passed);
        Ok(())
    }

    pub(super) fn catch(&mut self) -> Result<(), Error> {
        self.need(Cells, 1);
        let [xt] = self.pop(Cells);
        // After a fault the cells are as memory has them, so it must have them all.
        self.release(Cells, 0);
        let passed = self.suspend(PASSED_CELLS);
        let float_depth = self.load_field(Floats.depth_field());
        let (thrown, done) = (self.cold_block(), self.b.create_block());
        let code = self.token_code(xt)?;
        let mut returned = self.call_address(code, &passed);
        let failed = self.b.ins().icmp_imm_s(IntCC::SignedLessThan, returned[0], 0);
        returned.push(self.constant(0));
        self.b.ins().brif(failed, thrown, &[], done, &block_arguments(returned));

        self.continue_in(thrown);
        let code = self.service(Service::Catch, &[]);
        let uncatchable = self.b.ins().icmp_imm_u(IntCC::Equal, code, 0);
        self.fail_if(uncatchable, Cause::Callee);
        self.store_fields(Floats.depth_field(), &[float_depth]);
        self.stack(Cells).items.clear();
        self.hold(Cells, PASSED_CELLS);
        let merged = self.merge(done, [vec![passed[0]], self.values(), vec![code]].concat());
        self.resume(&merged[..=PASSED_CELLS]);
        self.push(Cells, merged[PASSED_CELLS + 1]);
        Ok(())
    }

    pub(super) fn throw(&mut self) {
        let [code] = self.pop(Cells);
        self.throw_if(code, Some(code));
    }

    /// `>body`.
    pub(super) fn data_field(&mut self) {
        let [xt] = self.pop(Cells);
        self.try_service(Service::Body, &[xt]);
        let address = self.load_field(offset_of!(Context, value));
        self.push(Cells, address);
    }

    /// Tells the runtime where the free ends of the stacks are. For a register form its caller has done so.
    fn publish_depths(&mut self) {
        if !self.in_registers {
            for kind in self.followed() {
                let depth = self.depth_under(kind, 0);
                self.store_fields(kind.depth_field(), &[depth]);
            }
        }
    }

    /// `emit` and `type`, which programs call often enough to deserve registers.
    pub(super) fn write(&mut self, service: Service, cells: usize) {
        let arguments = self.pop_many(Cells, cells);
        self.publish_depths();
        self.try_service(service, &arguments);
    }

    pub(super) fn call_host(&mut self, inst: Inst, service: Service, number: u32, effect: Effect) {
        let spans: [Span; 2] = effect.fixed().expect("the host's effects are declared").into();
        for (kind, span) in Kind::BOTH.into_iter().zip(spans) {
            let arguments = self.pop_many(kind, span.takes as usize);
            self.store_fields(kind.buffer_field(), &arguments);
        }
        self.publish_depths();
        let number = self.constant(number.into());
        let status = self.service(service, &[number]);
        self.check_status(status, plan::throws(inst));
        for (kind, span) in Kind::BOTH.into_iter().zip(spans) {
            let results = self.load_fields(kind.item_type(), kind.buffer_field(), span.leaves as usize);
            self.push_all(kind, results);
        }
    }

    pub(super) fn call_compiler(&mut self, number: u32) {
        let (number, depth) = (self.constant(number.into()), self.suspend(0)[0]);
        let depth = self.service(Service::Compiler, &[number, depth]);
        self.resume_after(&[depth]);
    }
}
