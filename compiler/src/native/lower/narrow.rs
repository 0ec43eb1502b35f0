//! What the branches and checks on the way to a point have shown about the ranges of values.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::{InstructionData, Opcode, Value};
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::op::Op;

use super::Lowering;
use super::range::Range;
use crate::native::abi::CELL;

/// How many values are remembered.
const MAX_NARROWED: usize = 16;
/// How far conditions that are joined by `and`, `or` and `0=` are taken apart.
const MAX_NESTING: u8 = 3;

/// Original values, each with a range that holds at one point and not everywhere.
#[derive(Clone, Debug, Default)]
pub struct Narrowed(Vec<(Value, Range)>);

impl Narrowed {
    pub fn get(&self, value: Value) -> Option<Range> {
        self.0.iter().find(|&&(known, _)| known == value).map(|&(_, range)| range)
    }

    /// Keeps what also holds on another path.
    pub fn meet(&mut self, other: &Narrowed) {
        self.0
            .retain_mut(|(value, range)| other.get(*value).map(|other| *range = range.hull(other)).is_some());
    }
}

/// What is left of `a` if it compares so with some number of `b`.
fn satisfying(code: IntCC, a: Range, b: Range) -> Range {
    let from = |low| Range { low, high: Cell::MAX };
    let to = |high| Range { low: Cell::MIN, high };
    match code {
        IntCC::Equal => b,
        IntCC::NotEqual if b.constant() == Some(a.low) => from(a.low.saturating_add(1)),
        IntCC::NotEqual if b.constant() == Some(a.high) => to(a.high.saturating_sub(1)),
        IntCC::SignedLessThan => to(b.high.saturating_sub(1)),
        IntCC::SignedLessThanOrEqual => to(b.high),
        IntCC::SignedGreaterThan => from(b.low.saturating_add(1)),
        IntCC::SignedGreaterThanOrEqual => from(b.low),
        IntCC::UnsignedLessThan if b.low >= 0 => Range::up_to(b.high - 1),
        IntCC::UnsignedLessThanOrEqual if b.low >= 0 => Range::up_to(b.high),
        _ => a,
    }
}

impl Lowering<'_, '_> {
    /// Notes that a value lies in a range from here on.
    pub(super) fn narrow(&mut self, value: Value, range: Range) {
        let (before, value) = (self.range(value), self.original(value));
        // If nothing is left, no run comes this way.
        let Some(after) = before.overlap(range).filter(|&after| after != before) else { return };
        let known = &mut self.state.narrowed.0;
        known.retain(|&(other, _)| other != value);
        if known.len() == MAX_NARROWED {
            known.remove(0);
        }
        known.push((value, after));
    }

    /// Notes that a sum of a value and a constant lies in a range, and so where that value does.
    pub(super) fn narrow_sum(&mut self, sum: Value, range: Range) {
        self.narrow(sum, range);
        let (base, displacement) = self.split_address(sum);
        self.narrow(base, Range::of(Op::Sub, self.range(sum), Range::only(displacement)));
    }

    /// Notes that a condition has this truth.
    pub(super) fn learn(&mut self, condition: Value, truth: bool) {
        self.learn_within(condition, truth, MAX_NESTING);
    }

    fn learn_within(&mut self, condition: Value, truth: bool, nesting: u8) {
        let is_cell = |value| self.b.func.dfg.value_type(value) == CELL;
        let so = |code: IntCC| if truth { code } else { code.complement() };
        match self.origin(condition) {
            _ if is_cell(condition) => {
                self.narrow_sum(
                    condition,
                    satisfying(so(IntCC::NotEqual), self.range(condition), Range::only(0)),
                );
            }
            Some(InstructionData::IntCompare { cond, args: [a, b], .. }) if is_cell(a) => {
                let constant = |value| self.range(value).constant().or_else(|| self.immediate(value));
                let [ranges_a, ranges_b] =
                    [a, b].map(|value| constant(value).map_or(self.range(value), Range::only));
                self.narrow_sum(a, satisfying(so(cond), ranges_a, ranges_b));
                self.narrow_sum(b, satisfying(so(cond).swap_args(), ranges_b, ranges_a));
            }
            Some(InstructionData::Binary { opcode, args })
                if nesting > 0 && opcode == if truth { Opcode::Band } else { Opcode::Bor } =>
            {
                args.into_iter().for_each(|part| self.learn_within(part, truth, nesting - 1));
            }
            _ => {}
        }
    }

    /// The number, if a value is one that the builder made for an immediate operand.
    fn immediate(&self, value: Value) -> Option<Cell> {
        match self.origin(value)? {
            InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => Some(imm.bits()),
            _ => None,
        }
    }
}
