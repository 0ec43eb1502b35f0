//! Labels and branches. Where edges meet, the first to arrive sets how many items are values, and the others
//! load or store to match. So a loop whose depth varies still keeps the top of its stack in registers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, InstructionData, Value};
use cranelift_entity::SecondaryMap;
use cranelift_frontend::Variable;
use ttc_lang::ir::{Label, Slot};
use ttc_runtime::internal::machine::STACK_MARGIN;
use ttc_runtime::internal::op::Op;

use super::Lowering;
use super::loops::Invariants;
use super::memory::Checked;
use super::narrow::Narrowed;
use super::range::Range;
use super::stack::Kind::{self, Cells};
use super::stack::{Item, Stack, State};
use crate::native::Error;
use crate::native::abi::PASSED_CELLS;

/// How all edges to a label leave one stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Layout {
    items: usize,
    offset: i32,
}

#[derive(Clone, Debug)]
enum Entry {
    /// The label has one edge, and inherits all that was known on it.
    Only(State),
    /// Items come in variables.
    Shared([Layout; 2]),
}

#[derive(Clone, Debug)]
struct Join {
    block: Block,
    entry: Entry,
    /// The edges still to come.
    missing: u32,
    /// What has been checked on every edge so far.
    checked: Checked,
    narrowed: Narrowed,
    /// The ranges of the cells that the edges so far bring.
    brought: Option<Vec<Range>>,
    /// Set for a loop with one way in.
    invariants: Option<Invariants>,
}

/// The labels that have been jumped to.
#[derive(Default)]
pub struct Joins {
    labels: SecondaryMap<Label, Option<Join>>,
    /// Those whose code is still to be lowered, first in the text first.
    pending: BinaryHeap<Reverse<(usize, Label)>>,
    /// The variables that carry items, deepest first.
    carriers: [Vec<Variable>; 2],
}

impl Lowering<'_, '_> {
    /// Lowers every step that can be reached.
    pub(super) fn walk(&mut self) -> Result<(), Error> {
        let mut index = 0;
        loop {
            while self.reachable {
                self.step(index)?;
                index += 1;
            }
            let Some(Reverse((position, label))) = self.joins.pending.pop() else { return Ok(()) };
            self.arrive(label);
            index = position + 1;
        }
    }

    fn arrive(&mut self, label: Label) {
        let arrivals = self.analysis.labels[label];
        let Join { block, entry, missing, checked, narrowed, brought, invariants } =
            self.joins.labels[label].clone().expect("a pending label has an edge");
        self.b.switch_to_block(block);
        (self.reachable, self.position) = (true, arrivals.position);
        self.state = match entry {
            Entry::Only(state) => state,
            Entry::Shared(layouts) => {
                let stacks = Kind::BOTH.map(|kind| {
                    let Layout { items, offset } = layouts[kind as usize];
                    let carriers = &self.joins.carriers[kind as usize][..items];
                    let item = |&carrier: &Variable| Item { value: self.b.use_var(carrier), stored: false };
                    let (proven, fits) = (arrivals.proven[kind as usize], Some(offset - items as i32));
                    Stack { items: carriers.iter().map(item).collect(), offset, proven, fits }
                });
                let complete = missing == 0 || invariants.is_some();
                State {
                    stacks,
                    checked: if complete { checked } else { Checked::default() },
                    narrowed: if complete { narrowed } else { Narrowed::default() },
                    different: None,
                }
            }
        };
        for (index, range) in brought.into_iter().flatten().enumerate().filter(|_| missing == 0) {
            self.narrow(self.state.stacks[0].items[index].value, range);
        }
        if let Some(invariants) = invariants {
            self.assume(invariants);
        }
        if arrivals.loop_end.is_some() {
            self.burn_fuel();
        }
    }

    fn choose_layouts(&self, label: Label) -> [Layout; 2] {
        let mut items = [0, 1].map(|kind| self.state.stacks[kind].items.len());
        if !self.in_registers {
            if self.analysis.labels[label].loop_end.is_some() {
                let (mut reach, closed) = self.analysis.reach(self.body, label);
                reach[0] = reach[0].max(if closed { 0 } else { PASSED_CELLS as u32 });
                items = [0, 1].map(|kind| (reach[kind] as usize).max(if closed { items[kind] } else { 0 }));
            }
            items = items.map(|items| items.min(STACK_MARGIN));
        }
        [0, 1].map(|kind| Layout { items: items[kind], offset: self.state.stacks[kind].offset })
    }

    /// Notes one more edge to a label. It gives the block, and the layouts unless this is the only edge.
    fn join(&mut self, label: Label) -> (Block, Option<[Layout; 2]>) {
        if self.joins.labels[label].is_none() {
            let arrivals = self.analysis.labels[label];
            let entry = match arrivals.edges {
                1 => Entry::Only(self.state.clone()),
                _ => Entry::Shared(self.choose_layouts(label)),
            };
            let block = if arrivals.rare { self.cold_block() } else { self.b.create_block() };
            self.joins.labels[label] = Some(Join {
                block,
                entry,
                missing: arrivals.edges,
                checked: self.state.checked.clone(),
                narrowed: self.state.narrowed.clone(),
                brought: None,
                invariants: self.find_invariants(label),
            });
            self.joins.pending.push(Reverse((arrivals.position, label)));
        }
        match self.joins.labels[label].as_ref().expect("it has just been made") {
            Join { block, entry: Entry::Shared(layouts), .. } => (*block, Some(*layouts)),
            Join { block, .. } => (*block, None),
        }
    }

    /// Counts an edge whose branch has been made.
    fn joined(&mut self, label: Label) {
        let ranges: Vec<Range> =
            self.state.stacks[0].items.iter().map(|item| self.range(item.value)).collect();
        let join = self.joins.labels[label].as_mut().expect("an edge starts with `join`");
        join.brought = Some(match join.brought.take() {
            Some(others) => {
                ranges.into_iter().zip(others).map(|(range, others)| range.hull(others)).collect()
            }
            None => ranges,
        });
        join.narrowed.meet(&self.state.narrowed);
        join.missing -= 1;
        join.checked.meet(&self.state.checked);
        if join.missing == 0 {
            self.b.seal_block(join.block);
        }
    }

    /// Takes back the edges of steps that will not be lowered after all. Each of their labels has another still to come.
    pub(super) fn forget_edges(&mut self, steps: std::ops::Range<usize>) {
        for index in steps {
            if let Some(label) = self.body.steps[index].inst.target().filter(|_| self.analysis.reaches(index))
            {
                self.analysis.labels[label].edges -= 1;
                self.joins.labels[label].iter_mut().for_each(|join| join.missing -= 1);
            }
        }
    }

    fn conforms(&self, layouts: [Layout; 2]) -> bool {
        let layout = |stack: &Stack| Layout { items: stack.items.len(), offset: stack.offset };
        self.state.stacks.iter().map(layout).eq(layouts)
    }

    fn conform(&mut self, layouts: [Layout; 2]) {
        for (kind, Layout { items, offset }) in Kind::BOTH.into_iter().zip(layouts) {
            self.release(kind, items);
            self.hold(kind, items);
            let surplus = self.stack(kind).offset - offset;
            if surplus != 0 {
                let variable = self.depths[kind as usize];
                let depth = self.b.use_var(variable);
                let depth = self.b.ins().iadd_imm_s(depth, i64::from(surplus));
                self.b.def_var(variable, depth);
            }
            let carriers = &mut self.joins.carriers[kind as usize];
            carriers.resize_with(carriers.len().max(items), || self.b.declare_var(kind.item_type()));
            for (&carrier, item) in carriers.iter().zip(&self.state.stacks[kind as usize].items) {
                self.b.def_var(carrier, item.value);
            }
        }
    }

    pub(super) fn fall_into(&mut self, label: Label) {
        if self.analysis.labels[label].edges > 1 {
            self.jump(label);
        }
    }

    pub(super) fn jump(&mut self, label: Label) {
        let (block, layouts) = self.join(label);
        if let Some(layouts) = layouts {
            self.conform(layouts);
        }
        self.b.ins().jump(block, &[]);
        self.joined(label);
        self.reachable = false;
    }

    /// Goes to the label if the condition has this truth.
    fn branch(&mut self, condition: Value, truth: bool, label: Label) {
        let before = self.state.narrowed.clone();
        self.learn(condition, truth);
        let (block, layouts) = self.join(label);
        let direct = layouts.is_none_or(|layouts| self.conforms(layouts));
        if let Some(layouts) = layouts.filter(|_| direct) {
            self.conform(layouts);
        }
        let (taken, next) = (if direct { block } else { self.next_block() }, self.next_block());
        let (yes, no) = if truth { (taken, next) } else { (next, taken) };
        self.b.ins().brif(condition, yes, &[], no, &[]);
        if direct {
            self.joined(label);
        } else {
            let state = self.state.clone();
            self.continue_in(taken);
            self.jump(label);
            (self.state, self.reachable) = (state, true);
        }
        self.continue_in(next);
        self.state.narrowed = before;
        self.learn(condition, !truth);
    }

    pub(super) fn jump_if(&mut self, truth: bool, label: Label) {
        let [flag] = self.pop(Cells);
        let condition = self.condition(flag);
        self.branch(condition, truth, label);
        let skips_equals = if truth { IntCC::Equal } else { IntCC::NotEqual };
        self.state.different = match self.origin(condition) {
            Some(InstructionData::IntCompare { cond, args, .. }) if cond == skips_equals => {
                Some(args.map(|value| self.original(value)))
            }
            _ => None,
        };
    }

    /// `loop`.
    pub(super) fn count(&mut self, slot: Slot, label: Label) {
        let (index, limit) = (self.read_slot(Cells, slot), self.read_slot(Cells, slot.limit()));
        let next = self.b.ins().iadd_imm_s(index, 1);
        self.write_slot(Cells, slot, next);
        // Cranelift would turn `next != constant` into a test of the old index, which then needs its own register.
        let (indices, limits) = (self.range(index), self.range(limit));
        let under = indices.high < limits.low
            || self.stays_under_limit(slot)
            || self.guarded.contains(&self.position);
        let code = if under { IntCC::SignedLessThan } else { IntCC::NotEqual };
        let more = self.b.ins().icmp(code, next, limit);
        self.branch(more, true, label);
    }

    /// `+loop`.
    pub(super) fn count_by(&mut self, slot: Slot, label: Label) {
        let [step] = self.pop(Cells);
        let (index, limit) = (self.read_slot(Cells, slot), self.read_slot(Cells, slot.limit()));
        let next = self.b.ins().iadd(index, step);
        self.write_slot(Cells, slot, next);
        let range = self.range(step);
        let rises = range.low >= 0
            && Range::of(Op::Add, self.range(index), range) != Range::default()
            && (self.range(index).high < self.range(limit).low || self.stays_under_limit(slot));
        let more = if rises || self.guarded.contains(&self.position) {
            self.b.ins().icmp(IntCC::SignedLessThan, next, limit)
        } else {
            // The index has crossed the line if it is less than a step past it, in the direction of the step.
            let (past, sign) = (self.b.ins().isub(next, limit), self.sign(step));
            let (past, stride) = (self.b.ins().bxor(past, sign), self.b.ins().iabs(step));
            self.b.ins().icmp(
                IntCC::UnsignedGreaterThanOrEqual,
                past,
                if range.low >= 0 { step } else { stride },
            )
        };
        self.branch(more, true, label);
    }
}
