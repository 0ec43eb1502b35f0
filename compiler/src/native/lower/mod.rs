//! Translates the IR of one word into one Cranelift function.
//!
//! Cranelift's traps are signals, so every access and division is checked first, and none can be reached.

mod analysis;
mod arith;
mod calls;
mod division;
mod floats;
mod flow;
mod guard;
mod loops;
mod memory;
mod narrow;
mod range;
mod recursion;
mod runtime;
mod slots;
mod stack;

use cranelift_codegen::ir::{Block, GlobalValue, InstBuilder, MemFlagsData, Value};
use cranelift_entity::SecondaryMap;
use cranelift_entity::packed_option::PackedOption;
use cranelift_frontend::{FunctionBuilder, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use ttc_lang::ir::effect::Effect;
use ttc_lang::ir::{Body, Inst, Slot, WordId};
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::op::Op;

use self::analysis::Analysis;
use self::flow::Joins;
use self::loops::Invariants;
use self::range::{Computation, Range};
use self::recursion::Restart;
use self::slots::Spilled;
use self::stack::Kind::{self, Cells, Floats};
use self::stack::State;
use super::Error;
use super::abi::{CELL, PASSED_CELLS, Service};
use super::plan::Summary;
use super::strides::{self, VersionedLoop};
use super::unit::{Form, Unit};
use crate::passes::Level;

/// A function under construction.
struct Lowering<'a, 'unit> {
    b: FunctionBuilder<'a>,
    unit: &'a mut Unit<'unit>,
    body: &'a Body,
    analysis: Analysis,
    versioned_loops: &'a [VersionedLoop],
    /// The steps for which a guard has done the checking: accesses, and closes whose index rises and cannot wrap.
    guarded: FxHashSet<usize>,
    /// Whether this is a register form.
    in_registers: bool,
    /// The word, if this is a register form that calls itself.
    recursive: Option<WordId>,
    restart: Option<Restart>,
    /// Whether ops are calls to their primitives.
    threaded: bool,
    /// Whether calls and loops burn fuel.
    metered: bool,
    /// The address of the flag that calls and loops look at.
    interrupt: Option<usize>,
    /// What is known at the point that has been reached.
    state: State,
    /// False after a jump or a return.
    reachable: bool,
    joins: Joins,
    /// The index of the current step, and the loops that have been entered lately.
    position: usize,
    loops: Vec<Invariants>,
    /// What the depths in the state are counted from.
    depths: [Variable; 2],
    slots: FxHashMap<(Slot, Kind), Variable>,
    spilled: Spilled,
    /// Where a piece of a huge word keeps the slots.
    frame: Option<Value>,
    ranges: SecondaryMap<Value, Range>,
    /// For a value that was computed before, the first such value; and the first value of each computation.
    originals: SecondaryMap<Value, PackedOption<Value>>,
    computed: FxHashMap<Computation, Value>,
    /// The place of the current step, and that of the body's first site.
    place: u32,
    first_place: u32,
    /// The block that reports a failure and returns, and the blocks that go to it with a constant.
    unwinder: Option<Block>,
    failures: FxHashMap<Cell, Block>,
    /// One name for the context, so that loads of its constant fields can be shared.
    constants: Option<GlobalValue>,
    memory_flags: MemFlagsData,
}

/// Fills a function, whose signature has been set, with the code of a word.
pub fn function(
    mut b: FunctionBuilder,
    unit: &mut Unit,
    form: Form,
    summary: &Summary,
    first_place: u32,
) -> Result<(), Error> {
    let versions = unit.settings.level == Level::Speed && !matches!(form, Form::Piece(..));
    let versioned = versions.then(|| strides::version_loops(&summary.body)).flatten();
    let (body, versioned_loops) = versioned
        .as_ref()
        .map_or((&*summary.body, &[][..]), |(body, versioned_loops)| (body, versioned_loops));
    let analysis = Analysis::new(body, versioned_loops, unit);
    let entry = b.create_block();
    b.append_block_params_for_function_params(entry);
    b.switch_to_block(entry);
    b.seal_block(entry);
    let of_word = matches!(form, Form::Registers(_) | Form::Stack(_) | Form::Piece(..));
    let mut lowering = Lowering {
        in_registers: summary.registers.is_some(),
        recursive: match form {
            Form::Registers(word) if body.steps.iter().any(|step| step.inst == Inst::Call(word)) => {
                Some(word)
            }
            _ => None,
        },
        restart: None,
        threaded: of_word && unit.settings.level == Level::None,
        metered: of_word && unit.settings.metered,
        interrupt: unit.settings.interrupt.filter(|_| of_word),
        state: State::default(),
        reachable: true,
        joins: Joins::default(),
        position: 0,
        loops: Vec::new(),
        depths: [b.declare_var(CELL), b.declare_var(CELL)],
        slots: FxHashMap::default(),
        spilled: Spilled::choose(body),
        frame: matches!(form, Form::Piece(..)).then(|| b.block_params(entry)[1 + PASSED_CELLS]),
        ranges: SecondaryMap::new(),
        originals: SecondaryMap::new(),
        computed: FxHashMap::default(),
        place: 0,
        first_place,
        unwinder: None,
        failures: FxHashMap::default(),
        constants: None,
        memory_flags: memory::flags(b.func),
        analysis,
        versioned_loops,
        guarded: FxHashSet::default(),
        body,
        unit,
        b,
    };
    lowering.enter(entry, summary);
    if form == Form::Resolver {
        lowering.resolve();
    }
    lowering.walk()?;
    lowering.finish_failures();
    lowering.b.seal_all_blocks();
    lowering.b.finalize(lowering.unit.module.target_config());
    Ok(())
}

impl Lowering<'_, '_> {
    fn step(&mut self, index: usize) -> Result<(), Error> {
        let (step, effect) = (self.body.steps[index], self.analysis.effects[index]);
        self.position = index;
        self.place = step.site.expand().map_or(0, |site| self.first_place + site.as_u32());
        match step.inst {
            Inst::Call(word) => {
                self.try_restart(index);
                self.call(word)?;
            }
            Inst::JumpIfNonZero(checked)
                if let Some(versioned) =
                    self.versioned_loops.iter().find(|versioned| versioned.guard == index) =>
            {
                self.guard(versioned, checked);
            }
            Inst::Op(op) if self.threaded => self.call_form(Form::Primitive(op))?,
            inst => {
                for (kind, span) in [(Cells, effect.cells), (Floats, effect.floats)] {
                    self.need(kind, span.map_or(0, |span| span.takes));
                }
                self.inst(inst, effect)?;
            }
        }
        if !effect.returns {
            self.dead_end();
        } else if self.reachable {
            self.trim();
        }
        Ok(())
    }

    /// Lowers an instruction whose fixed needs have been checked.
    fn inst(&mut self, inst: Inst, effect: Effect) -> Result<(), Error> {
        match inst {
            Inst::Op(op) => self.op(op, effect)?,
            Inst::Lit(cell) => self.push_constant(cell),
            Inst::Token(xt) => self.push_constant(xt.cell()),
            Inst::FLit(bits) => {
                let float = self.b.ins().f64const(f64::from_bits(bits));
                self.push(Floats, float);
            }
            Inst::Call(word) => self.call(word)?,
            Inst::Host(HostCall::Emit) => self.write(Service::Emit, 1),
            Inst::Host(HostCall::Type) => self.write(Service::Type, 2),
            Inst::Host(call) => self.call_host(inst, Service::Host, call as u32, effect),
            Inst::Import(index) => self.call_host(inst, Service::Import, index, effect),
            Inst::Compiler(number) => self.call_compiler(number),
            Inst::Get(slot) => self.get(Cells, slot),
            Inst::FGet(slot) => self.get(Floats, slot),
            Inst::Set(slot) => self.set(Cells, slot),
            Inst::FSet(slot) => self.set(Floats, slot),
            Inst::Pick(index) => self.pick(Cells, index.into()),
            Inst::Need(_) => {}
            Inst::Label(label) => self.fall_into(label),
            Inst::Jump(label) => self.jump(label),
            Inst::JumpIfZero(label) => self.jump_if(false, label),
            Inst::JumpIfNonZero(label) => self.jump_if(true, label),
            Inst::Loop(slot, label) => self.count(slot, label),
            Inst::PlusLoop(slot, label) => self.count_by(slot, label),
            Inst::Exit => self.exit(),
        }
        Ok(())
    }

    fn op(&mut self, op: Op, effect: Effect) -> Result<(), Error> {
        match op {
            Op::Execute => self.execute()?,
            Op::Catch => self.catch()?,
            Op::Throw => self.throw(),
            Op::Body => self.data_field(),
            _ => {
                let done = self.stack_op(op, effect)
                    || self.integer_op(op)
                    || self.division_op(op)
                    || self.memory_op(op)
                    || self.float_op(op)?;
                assert!(done, "{op:?} is not an op of the IR");
            }
        }
        Ok(())
    }

    /// Goes on in a block whose predecessors have all been made.
    fn continue_in(&mut self, block: Block) {
        self.b.seal_block(block);
        self.b.switch_to_block(block);
    }

    fn is_cold(&self) -> bool {
        self.b.current_block().is_some_and(|block| self.b.func.layout.is_cold(block))
    }

    fn cold_block(&mut self) -> Block {
        let block = self.b.create_block();
        self.b.set_cold_block(block);
        block
    }

    /// A block that is as cold as the current one.
    fn next_block(&mut self) -> Block {
        if self.is_cold() { self.cold_block() } else { self.b.create_block() }
    }

    /// Computes values in one of two ways, of which the second is rare. Neither may change the stacks.
    fn either<const N: usize>(
        &mut self,
        condition: Value,
        usual: impl FnOnce(&mut Self) -> [Value; N],
        rare: impl FnOnce(&mut Self) -> [Value; N],
    ) -> [Value; N] {
        let (yes, no, done) = (self.b.create_block(), self.cold_block(), self.b.create_block());
        self.b.ins().brif(condition, yes, &[], no, &[]);
        self.continue_in(yes);
        let values = usual(self);
        self.b.ins().jump(done, &values.map(Into::into));
        self.continue_in(no);
        let values = rare(self);
        self.b.ins().jump(done, &values.map(Into::into));
        let results = values.map(|value| {
            let value_type = self.b.func.dfg.value_type(value);
            self.b.append_block_param(done, value_type)
        });
        self.continue_in(done);
        results
    }
}
