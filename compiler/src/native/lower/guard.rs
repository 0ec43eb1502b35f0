//! The guard that chooses between the two copies of a loop that [`strides`](crate::native::strides) has made.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use ttc_lang::ir::Label;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::FIRST_ADDRESS;
use ttc_runtime::internal::op::Op;

use super::Lowering;
use super::range::Range;
use super::stack::Kind::Cells;
use crate::native::strides::{MAX_DISTANCE, StridedAccess, Sum, Term, VersionedLoop};

impl Lowering<'_, '_> {
    /// Does an op on two values, and keeps track of the range.
    fn apply(&mut self, a: Value, op: Op, b: Value) -> Value {
        self.push_all(Cells, [a, b]);
        assert!(self.integer_op(op) || self.division_op(op));
        self.pop::<1>(Cells)[0]
    }

    fn apply_constant(&mut self, a: Value, op: Op, b: Cell) -> Value {
        let b = self.constant(b);
        self.apply(a, op, b)
    }

    fn evaluate(&mut self, sum: &Sum) -> Value {
        let mut total = None;
        for (&term, &factor) in &sum.terms {
            let value = match term {
                Term::Slot(slot) => self.read_slot(Cells, slot),
                Term::Item(above) => {
                    self.pick(Cells, above);
                    self.pop::<1>(Cells)[0]
                }
            };
            let value = if factor == 1 { value } else { self.apply_constant(value, Op::Mul, factor) };
            total = Some(total.map_or(value, |total| self.apply(total, Op::Add, value)));
        }
        match total {
            Some(total) if sum.constant == 0 => total,
            Some(total) => self.apply_constant(total, Op::Add, sum.constant),
            None => self.constant(sum.constant),
        }
    }

    /// Goes to the block, which is made when it is first needed, unless a value is in a range.
    fn require(&mut self, value: Value, wanted: Range, otherwise: &mut Option<Block>) {
        let known = self.range(value);
        if known.overlap(wanted) == Some(known) {
            return;
        }
        let outside = if wanted.low > wanted.high {
            self.constant(1)
        } else if known.low >= wanted.low {
            self.b.ins().icmp_imm_s(IntCC::SignedGreaterThan, value, wanted.high)
        } else {
            let over = self.b.ins().iadd_imm_s(value, -wanted.low);
            self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, over, wanted.high - wanted.low)
        };
        let (checked, next) = (*otherwise.get_or_insert_with(|| self.cold_block()), self.next_block());
        self.b.ins().brif(outside, checked, &[], next, &[]);
        self.continue_in(next);
        self.narrow(value, wanted);
    }

    /// The values of an access's address at which all of its bytes are valid.
    fn valid_for(&self, access: &StridedAccess) -> Range {
        let end = FIRST_ADDRESS + self.unit.settings.memory as Cell;
        Range { low: FIRST_ADDRESS - access.bytes.start, high: end - access.bytes.end }
    }

    /// Whether the ranges show by themselves that an access stays in memory.
    fn needs_no_guard(
        &mut self,
        versioned: &VersionedLoop,
        access: &StridedAccess,
        indices: Option<Range>,
    ) -> bool {
        let others = access.first.terms.iter().filter(|&(&term, _)| term != Term::Slot(versioned.index));
        let others = Sum { constant: 0, terms: others.map(|(&term, &factor)| (term, factor)).collect() };
        let factor = access.first.terms.get(&Term::Slot(versioned.index)).copied().unwrap_or(0);
        let only_index =
            versioned.step.as_constant().is_some_and(|step| step.wrapping_mul(factor) == access.stride);
        let Some(indices) = indices.filter(|_| only_index) else { return false };
        let others = self.evaluate(&others);
        let all = Range::of(Op::Add, self.range(others), Range::of(Op::Mul, indices, Range::only(factor)));
        all.overlap(self.valid_for(access)) == Some(all)
    }

    /// Lowers the guard. The code goes on with the fast copy.
    pub(super) fn guard(&mut self, versioned: &VersionedLoop, checked: Label) {
        self.pop::<1>(Cells);
        let terms = versioned
            .accesses
            .iter()
            .map(|access| &access.first)
            .chain([&versioned.step])
            .flat_map(|sum| sum.terms.keys());
        let reach =
            terms.filter_map(|&term| if let Term::Item(above) = term { Some(above + 1) } else { None }).max();
        let reach = reach.unwrap_or(0);
        // Only code after a `throw` can reach under what a register form has.
        if self.in_registers && self.stack(Cells).items.len() < reach {
            return self.forget_edges(versioned.checked.clone());
        }
        self.hold(Cells, reach);

        let (before, indices) = (self.state.clone(), self.index_range(versioned.index));
        let mut accesses = Vec::from_iter(&versioned.accesses);
        accesses.retain(|access| !self.needs_no_guard(versioned, access, indices));
        let mut otherwise = None;
        if !accesses.is_empty() {
            self.check_ends(versioned, &accesses, &mut otherwise);
        }
        let Some(otherwise) = otherwise else { return self.forget_edges(versioned.checked.clone()) };
        let (next, after) = (self.b.create_block(), std::mem::replace(&mut self.state, before));
        self.b.ins().jump(next, &[]);
        self.continue_in(otherwise);
        self.jump(checked);
        self.continue_in(next);
        (self.state, self.reachable) = (after, true);
    }

    fn check_ends(
        &mut self,
        versioned: &VersionedLoop,
        accesses: &[&StridedAccess],
        otherwise: &mut Option<Block>,
    ) {
        let [start, limit] =
            [versioned.index, versioned.index.limit()].map(|slot| self.read_slot(Cells, slot));
        let (step, distance) = (self.evaluate(&versioned.step), self.apply(limit, Op::Sub, start));
        self.require(distance, Range { low: 1, high: MAX_DISTANCE }, otherwise);
        self.require(step, Range { low: 1, high: MAX_DISTANCE }, otherwise);
        let mut strides = self.apply_constant(distance, Op::Sub, 1);
        if let Some(step @ 2..) = versioned.step.as_constant() {
            strides = self.apply_constant(strides, Op::Div, step);
        }
        for access in accesses {
            let (first, valid) = (self.evaluate(&access.first), self.valid_for(access));
            let travel = self.apply_constant(strides, Op::Mul, access.stride);
            match self.range(travel).constant() {
                Some(travel) => {
                    let valid = Range { low: valid.low - travel.min(0), high: valid.high - travel.max(0) };
                    self.require(first, valid, otherwise);
                }
                None => {
                    self.require(first, valid, otherwise);
                    let last = self.apply(first, Op::Add, travel);
                    self.require(last, valid, otherwise);
                }
            }
            self.guarded.extend(&access.steps);
        }
        // The limit and a step past it are then too far from the greatest number to wrap.
        if self.range(start).high < Cell::MAX / 2 {
            self.guarded.insert(versioned.close);
        }
    }
}
