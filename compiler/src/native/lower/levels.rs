//! Runs many levels of a recursive word in one frame, as loops. A processor predicts returns only a few dozen calls
//! deep, and each call saves registers and checks the stack.
//!
//! A call in tail position is a jump back to the start, if the word cannot fail and so no backtrace could miss the
//! level. If there is just one other call, it too is such a jump: it leaves what it still needs in a record in the frame,
//! and a return goes on from the latest record. A failure reports one line for each record.
//!
//! After a number of jumps the call is real all the same, so that runaway recursion still overflows the return stack.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, StackSlotData, StackSlotKind, Value};
use cranelift_frontend::Variable;
use ttc_lang::ir::effect::Span;
use ttc_lang::ir::{Inst, Label, Slot, WordId};
use ttc_runtime::internal::CELL_BYTES;

use super::stack::Kind::{self, Cells, Floats};
use super::stack::State;
use super::{Lowering, block_arguments};
use crate::native::Error;
use crate::native::abi::{CELL, Cause, Service, Unwind};
use crate::native::generator::Form;
use crate::passes::SelfCalls;

/// The bytes for records in a frame.
const ROOM: i64 = 4096;
/// A level may make a tail call a jump this many times, or the second many in a frame that has room for records.
const ROUNDS: [i64; 2] = [24, 256];
/// A word with more slots than this would have too large a record.
const MAX_SLOTS: u32 = 16;

/// The parts of a function that its levels share.
#[derive(Clone, Copy)]
pub struct Levels {
    word: WordId,
    spans: [Span; 2],
    /// It takes the arguments.
    start: Block,
    /// If tail calls are jumps, how many more this level may make.
    rounds: Option<Variable>,
    records: Option<Records>,
}

#[derive(Clone, Copy)]
struct Records {
    /// The step of the call.
    call: usize,
    /// It takes the results of a level.
    end: Block,
    /// The bytes of the records so far, and of one.
    filled: Variable,
    size: i64,
}

impl Lowering<'_, '_> {
    fn block_taking(&mut self, [cells, floats]: [u32; 2]) -> Block {
        let block = self.b.create_block();
        for kind in (0..cells).map(|_| Cells).chain((0..floats).map(|_| Floats)) {
            self.b.append_block_param(block, kind.item_type());
        }
        block
    }

    fn counter(&mut self, first: i64) -> Variable {
        let variable = self.b.declare_var(CELL);
        self.set_counter(variable, first);
        variable
    }

    fn set_counter(&mut self, variable: Variable, count: i64) {
        let count = self.b.ins().iconst(CELL, count);
        self.b.def_var(variable, count);
    }

    fn add_to(&mut self, variable: Variable, addend: i64) -> Value {
        let old = self.b.use_var(variable);
        let sum = self.b.ins().iadd_imm_s(old, addend);
        self.b.def_var(variable, sum);
        sum
    }

    /// Starts the part of a function that each level repeats, and gives the arguments as they are there.
    pub(super) fn start_levels(&mut self, spans: [Span; 2], arguments: Vec<Value>) -> Vec<Value> {
        let Some(word) = self.recursive else { return arguments };
        let (summary, calls) = (&self.unit.plan[word], SelfCalls::of(self.body, word));
        let jumps = !summary.faults && summary.returns && !calls.tail.is_empty();
        let recorded = calls.only_other(jumps).filter(|&call| {
            summary.returns && !summary.throws && self.body.slots <= MAX_SLOTS && self.survey.reaches(call)
        });
        if !jumps && recorded.is_none() {
            return arguments;
        }
        let start = self.block_taking(spans.map(|span| span.takes));
        let rounds = jumps.then(|| self.counter(ROUNDS[usize::from(recorded.is_some())]));
        let records = recorded.map(|call| {
            let end = self.block_taking(spans.map(|span| span.leaves));
            Records { call, end, filled: self.counter(0), size: 0 }
        });
        self.levels = Some(Levels { word, spans, start, rounds, records });
        self.b.ins().jump(start, &block_arguments(arguments));
        self.b.switch_to_block(start);
        self.b.block_params(start).to_vec()
    }

    /// Lowers a call, by a jump where that may be done.
    pub(super) fn call_or_jump(&mut self, callee: WordId) -> Result<(), Error> {
        match self.levels.filter(|levels| levels.word == callee) {
            Some(levels @ Levels { records: Some(records), .. }) if records.call == self.position => {
                return self.descend(levels, records);
            }
            Some(Levels { start, spans, rounds: Some(rounds), .. })
                if SelfCalls::is_tail(self.body, self.position) =>
            {
                let values = self.values();
                if values.len() == (spans[0].takes + spans[1].takes) as usize {
                    let (left, spent) = (self.add_to(rounds, -1), self.cold_block());
                    self.b.ins().brif(left, start, &block_arguments(values), spent, &[]);
                    self.continue_in(spent);
                }
            }
            _ => {}
        }
        self.call(callee)
    }

    /// Whether a jump from the current step skips a base case, on the way to the call that leaves a record.
    pub(super) fn leads_deeper(&self, label: Label) -> bool {
        let target = self.survey.labels[label].position;
        let ends = !self.body.steps[target.saturating_sub(1)].inst.falls_through();
        self.levels
            .and_then(|levels| levels.records)
            .is_some_and(|records| ends && (self.position..records.call).contains(&target))
    }

    /// The slots that the code after the current step may read. No jump goes back over that step.
    fn slots_read_later(&self) -> Vec<(Slot, Kind)> {
        let read = self.body.steps[self.position..].iter().flat_map(|step| match step.inst {
            Inst::Get(slot) => [Some((slot, Cells)), None],
            Inst::FGet(slot) => [Some((slot, Floats)), None],
            Inst::Loop(slot, _) | Inst::PlusLoop(slot, _) => {
                [Some((slot, Cells)), Some((slot.limit(), Cells))]
            }
            _ => [None, None],
        });
        let mut slots: Vec<_> = read.flatten().filter(|key| self.slots.contains_key(key)).collect();
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    fn descend(&mut self, levels: Levels, mut records: Records) -> Result<(), Error> {
        let Levels { word, spans, start, rounds, .. } = levels;
        let arguments =
            Kind::BOTH.map(|kind| self.pop_many(kind, spans[kind as usize].takes as usize)).concat();
        let (cells, items, slots) = (self.stack(Cells).items.len(), self.values(), self.slots_read_later());
        let mut kept = items.clone();
        kept.extend(slots.iter().map(|&(slot, kind)| self.read_slot(kind, slot)));
        kept.extend(rounds.map(|rounds| self.b.use_var(rounds)));
        records.size = (kept.len().max(1) * CELL_BYTES) as i64;
        self.levels = Some(Levels { records: Some(records), ..levels });

        let Records { end, filled, size, .. } = records;
        let room =
            self.b.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, ROOM as u32, 3));
        let record = |this: &mut Self| {
            let (first, offset) = (this.b.ins().stack_addr(CELL, room, 0), this.b.use_var(filled));
            this.b.ins().iadd(first, offset)
        };
        let fields = || (0..).step_by(CELL_BYTES).zip(&kept);
        let address = record(self);
        for (field, &value) in fields() {
            self.b.ins().store(MemFlagsData::trusted(), value, address, field);
        }
        rounds.into_iter().for_each(|rounds| self.set_counter(rounds, ROUNDS[1]));
        let (used, full) = (self.add_to(filled, size), self.cold_block());
        let fits = self.b.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, used, ROOM - size);
        self.b.ins().brif(fits, start, &block_arguments(arguments.iter().copied()), full, &[]);

        // The record stands for this call in a backtrace.
        self.continue_in(full);
        self.place = 0;
        let mut results = self.call_direct(Form::Registers(word), &arguments)?;
        self.fail_if(results.pop().expect("a register form has a status"), Cause::Callee);
        self.b.ins().jump(end, &block_arguments(results));

        self.b.switch_to_block(end);
        let (results, used) = (self.b.block_params(end).to_vec(), self.b.use_var(filled));
        let (resume, leave) = (self.b.create_block(), self.b.create_block());
        self.b.ins().brif(used, resume, &[], leave, &[]);
        self.continue_in(leave);
        self.succeed(results.clone());

        self.continue_in(resume);
        let address = record(self);
        self.add_to(filled, -size);
        let mut load = |(field, &value): (i32, &Value)| {
            let value_type = self.b.func.dfg.value_type(value);
            self.b.ins().load(value_type, MemFlagsData::trusted(), address, field - size as i32)
        };
        let loaded: Vec<Value> = fields().map(&mut load).collect();
        let offsets = self.state.stacks.each_ref().map(|stack| stack.offset - stack.items.len() as i32);
        self.state = State::default();
        Kind::BOTH.into_iter().for_each(|kind| self.stack(kind).offset = offsets[kind as usize]);
        self.push_both(&loaded[..items.len()], cells as u32);
        self.push_both(&results, spans[0].leaves);
        for (&(slot, kind), &value) in slots.iter().zip(&loaded[items.len()..]) {
            self.write_slot(kind, slot, value);
        }
        rounds.into_iter().zip(loaded.last()).for_each(|(rounds, &left)| self.b.def_var(rounds, left));
        Ok(())
    }

    /// Returns from a register form, or from one level of it.
    pub(super) fn end_level(&mut self, results: Vec<Value>) {
        match self.levels.and_then(|levels| levels.records) {
            Some(records) => _ = self.b.ins().jump(records.end, &block_arguments(results)),
            None => self.succeed(results),
        }
    }

    fn succeed(&mut self, mut results: Vec<Value>) {
        results.push(self.b.ins().iconst(CELL, 0));
        self.b.ins().return_(&results);
    }

    /// Reports the levels under one that has failed.
    pub(super) fn unwind_levels(&mut self) {
        let Some(Records { call, filled, size, .. }) = self.levels.and_then(|levels| levels.records) else {
            return;
        };
        let [test, report, done] = [(); 3].map(|()| self.cold_block());
        self.b.ins().jump(test, &[]);
        self.b.switch_to_block(test);
        let used = self.b.use_var(filled);
        self.b.ins().brif(used, report, &[], done, &[]);
        self.continue_in(report);
        let unwind =
            Unwind { cause: Cause::Callee, settle: false, items: [0; 2], place: self.place_of_step(call) };
        let packed = self.b.ins().iconst(CELL, unwind.pack());
        self.service(Service::Unwind, &[packed]);
        self.add_to(filled, -size);
        self.b.ins().jump(test, &[]);
        self.b.seal_block(test);
        self.continue_in(done);
    }
}
