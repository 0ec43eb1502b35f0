//! Entering and leaving a function, and calling words, tokens and the host.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, MemFlagsData, Value};
use ttc_lang::ir::effect::{Effect, Span};
use ttc_lang::ir::{Inst, WordId};
use ttc_runtime::internal::FIRST_XT;

use super::Lowering;
use super::stack::Kind::{self, Cells, Floats};
use crate::native::abi::{self, CELL, Cause, Context, Service};
use crate::native::generator::Form;
use crate::native::{Error, plan};

impl Lowering<'_, '_> {
    pub(super) fn enter(&mut self, entry: Block, summary: &plan::Summary) {
        let parameters = self.b.block_params(entry).to_vec();
        match summary.registers {
            Some(spans) => self.push_both(&parameters, spans[0].takes),
            None => self.resume(parameters[0]),
        }
        if summary.unchecked_calls == 0 {
            self.check_native_stack();
        }
        self.burn_fuel();
        self.load_frame();
    }

    pub(super) fn exit(&mut self) {
        self.store_frame();
        let results = if self.in_registers {
            let items = self.state.stacks.iter().flat_map(|stack| &stack.items).map(|item| item.value);
            items.chain([self.b.ins().iconst(CELL, 0)]).collect()
        } else {
            vec![self.suspend()]
        };
        self.b.ins().return_(&results);
        self.reachable = false;
    }

    /// Pushes this many cells, and then floats.
    fn push_both(&mut self, values: &[Value], cells: u32) {
        let (cells, floats) = values.split_at(cells as usize);
        self.push_all(Cells, cells.iter().copied());
        self.push_all(Floats, floats.iter().copied());
    }

    /// Puts the stacks in memory for a stack form, and gives the depth to pass to it.
    fn suspend(&mut self) -> Value {
        self.followed().for_each(|kind| self.release(kind, 0));
        if self.survey.uses_floats {
            let depth = self.depth_under(Floats, 0);
            self.store_fields(Floats.depth_field(), &[depth]);
        }
        self.depth_under(Cells, 0)
    }

    /// Takes over the stacks from a stack form.
    fn resume(&mut self, depth: Value) {
        self.reset(Cells, depth);
        if self.survey.uses_floats {
            let depth = self.load_field(Floats.depth_field());
            self.reset(Floats, depth);
        }
    }

    fn fail_if_negative(&mut self, depth: Value) {
        let failed = self.b.ins().icmp_imm_s(IntCC::SignedLessThan, depth, 0);
        self.fail_if(failed, Cause::Callee);
    }

    fn call_direct(&mut self, form: Form, arguments: &[Value]) -> Result<Vec<Value>, Error> {
        let id = self.unit.function(form)?;
        let function = self.unit.module.declare_func_in_func(id, self.b.func);
        let call = self.b.ins().call(function, arguments);
        Ok(self.b.inst_results(call).to_vec())
    }

    fn call_address(&mut self, code: Value, depth: Value) -> Value {
        let signature = self.b.import_signature(abi::stack_signature());
        let call = self.b.ins().call_indirect(signature, code, &[depth]);
        self.b.inst_results(call)[0]
    }

    /// Calls a stack form.
    pub(super) fn call_form(&mut self, form: Form) -> Result<(), Error> {
        let depth = self.suspend();
        let depth = self.call_direct(form, &[depth])?[0];
        self.fail_if_negative(depth);
        self.resume(depth);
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
        let mut results = self.call_direct(Form::Registers(word), &arguments)?;
        let status = results.pop().expect("a register form has a status");
        self.check_status(status, throws);
        Ok(results)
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
        let (careful, quick, done) = (self.cold_block(), self.b.create_block(), self.b.create_block());
        self.b.ins().brif(lacks, careful, &[], quick, &[]);
        let before = self.state.clone();

        self.continue_in(careful);
        let depth = self.suspend();
        let depth = if self.unit.settings.lazy {
            let word = self.constant(word.as_u32().into());
            let code = self.find_code(Service::Word, word);
            self.call_address(code, depth)
        } else {
            self.call_direct(Form::Stack(word), &[depth])?[0]
        };
        self.fail_if_negative(depth);
        let mut results: Vec<BlockArg> = Vec::new();
        for (kind, span) in Kind::BOTH.into_iter().zip(spans) {
            self.stack(kind).offset += span.net();
            for above in (0..span.leaves as usize).rev() {
                results.push(self.load_item(kind, above).into());
                self.b.append_block_param(done, kind.item_type());
            }
        }
        self.b.ins().jump(done, &results);

        self.state = before;
        self.continue_in(quick);
        let results: Vec<BlockArg> = self.call_registers(word, spans)?.into_iter().map(Into::into).collect();
        self.b.ins().jump(done, &results);
        self.continue_in(done);
        Ok(self.b.block_params(done).to_vec())
    }

    fn find_code(&mut self, service: Service, key: Value) -> Value {
        let code = self.service(service, &[key]);
        let missing = self.b.ins().icmp_imm_u(IntCC::Equal, code, 0);
        self.fail_if(missing, Cause::Callee);
        code
    }

    /// Finds the stack form behind a token, or goes to `invalid`.
    fn token_code(&mut self, xt: Value, invalid: Block) -> Value {
        let (listed, ask, found) = (self.b.create_block(), self.cold_block(), self.b.create_block());
        let index = self.b.ins().iadd_imm_s(xt, -FIRST_XT);
        let table = self.load_fields(CELL, offset_of!(Context, tokens), 2);
        let inside = self.b.ins().icmp(IntCC::UnsignedLessThan, index, table[1]);
        self.b.ins().brif(inside, listed, &[], ask, &[]);
        self.continue_in(listed);
        let bytes = self.b.ins().imul_imm_u(index, size_of::<usize>() as i64);
        let address = self.b.ins().iadd(table[0], bytes);
        let code = self.b.ins().load(CELL, MemFlagsData::trusted(), address, 0);
        self.b.ins().brif(code, found, &[code.into()], ask, &[]);
        self.continue_in(ask);
        let code = self.service(Service::Token, &[xt]);
        self.b.ins().brif(code, found, &[code.into()], invalid, &[]);
        let code = self.b.append_block_param(found, CELL);
        self.continue_in(found);
        code
    }

    pub(super) fn execute(&mut self) {
        self.need(Cells, 1);
        let [xt] = self.pop(Cells);
        let depth = self.suspend();
        let invalid = self.failure(Cause::Callee);
        let code = self.token_code(xt, invalid);
        let depth = self.call_address(code, depth);
        self.fail_if_negative(depth);
        self.resume(depth);
    }

    pub(super) fn catch(&mut self) {
        self.need(Cells, 1);
        let [xt] = self.pop(Cells);
        let depth = self.suspend();
        let float_depth = self.load_field(Floats.depth_field());
        let (thrown, done) = (self.cold_block(), self.b.create_block());
        let code = self.token_code(xt, thrown);
        let returned = self.call_address(code, depth);
        let failed = self.b.ins().icmp_imm_s(IntCC::SignedLessThan, returned, 0);
        let zero = self.constant(0);
        self.b.ins().brif(failed, thrown, &[], done, &[returned.into(), zero.into()]);

        self.continue_in(thrown);
        let code = self.service(Service::Catch, &[]);
        let uncatchable = self.b.ins().icmp_imm_u(IntCC::Equal, code, 0);
        self.fail_if(uncatchable, Cause::Callee);
        self.store_fields(Floats.depth_field(), &[float_depth]);
        self.b.ins().jump(done, &[depth.into(), code.into()]);

        let [depth, code] = [CELL; 2].map(|cell| self.b.append_block_param(done, cell));
        self.continue_in(done);
        self.resume(depth);
        self.push(Cells, code);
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
        let (number, depth) = (self.constant(number.into()), self.suspend());
        let depth = self.service(Service::Compiler, &[number, depth]);
        self.fail_if_negative(depth);
        self.resume(depth);
    }
}
