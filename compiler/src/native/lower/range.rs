//! The least and greatest number that a value can be. It saves bounds checks and the slow cases of division.

use cranelift_codegen::ir::{InstBuilder, InstructionData, Value};
use ttc_runtime::internal::cell::{Cell, Double, UCell};
use ttc_runtime::internal::op::Op;

use super::Lowering;
use super::stack::Kind::Cells;
use crate::native::abi::CELL;

/// The signed numbers from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: Cell,
    pub high: Cell,
}

impl Default for Range {
    fn default() -> Range {
        Range { low: Cell::MIN, high: Cell::MAX }
    }
}

impl Range {
    pub fn up_to(high: Cell) -> Range {
        Range { low: 0, high }
    }

    pub fn only(cell: Cell) -> Range {
        Range { low: cell, high: cell }
    }

    /// The least range that holds both.
    pub fn hull(self, other: Range) -> Range {
        Range { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The numbers that are in both, if there are any.
    pub fn overlap(self, other: Range) -> Option<Range> {
        Some(Range { low: self.low.max(other.low), high: self.high.min(other.high) })
            .filter(|both| both.low <= both.high)
    }

    pub fn constant(self) -> Option<Cell> {
        (self.low == self.high).then_some(self.low)
    }

    /// The range of a function that is monotonic in each argument, or all cells if it can wrap.
    fn corners(self, other: Range, function: impl Fn(Double, Double) -> Double) -> Range {
        let (a, b) = (self, other);
        let corners = [(a.low, b.low), (a.low, b.high), (a.high, b.low), (a.high, b.high)];
        let mut results = corners.map(|(a, b)| function(a.into(), b.into()));
        results.sort_unstable();
        match (Cell::try_from(results[0]), Cell::try_from(results[3])) {
            (Ok(low), Ok(high)) => Range { low, high },
            _ => Range::default(),
        }
    }

    /// The result of a signed comparison, if it is the same for all numbers in the ranges.
    pub fn decide(op: Op, a: Range, b: Range) -> Option<bool> {
        let less = |a: Range, b: Range| (a.high < b.low || a.low >= b.high).then_some(a.high < b.low);
        match op {
            Op::Lt => less(a, b),
            Op::Gt => less(b, a),
            Op::Ge => less(a, b).map(|less| !less),
            Op::Le => less(b, a).map(|less| !less),
            Op::Eq | Op::Ne => (a.high < b.low || b.high < a.low).then_some(op == Op::Ne),
            _ => None,
        }
    }

    /// The range of the result of an op on two cells.
    pub fn of(op: Op, a: Range, b: Range) -> Range {
        let shift = b.low >= 0 && b.high < Cell::BITS.into();
        match op {
            Op::Add => a.corners(b, |a, b| a + b),
            Op::Sub => a.corners(b, |a, b| a - b),
            Op::Mul => a.corners(b, |a, b| a * b),
            Op::Min => a.corners(b, Double::min),
            Op::Max => a.corners(b, Double::max),
            Op::Shl if shift => a.corners(b, |a, b| a << b),
            Op::Sar if shift => a.corners(b, |a, b| a >> b),
            Op::Shr if shift && a.low >= 0 => a.corners(b, |a, b| a >> b),
            Op::Shr if shift && b.low > 0 => Range::up_to((UCell::MAX >> b.low) as Cell),
            Op::Div if b.low > 0 => a.corners(b, Double::div_euclid),
            Op::Mod if b.low > 0 => Range::up_to(b.high - 1),
            Op::And => {
                let masks = [a, b].into_iter().filter(|range| range.low >= 0);
                masks.map(|range| range.high).min().map_or(Range::default(), Range::up_to)
            }
            Op::Or | Op::Xor if a.low >= 0 && b.low >= 0 => {
                Range::up_to(Cell::MAX >> ((a.high | b.high).leading_zeros() - 1))
            }
            _ => Range::default(),
        }
    }
}

/// How a value is made. Two values that are made alike are equal, so checking one checks the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Computation {
    Constant(Cell),
    Binary(Op, Value, Value),
}

impl Lowering<'_, '_> {
    pub(super) fn range(&self, value: Value) -> Range {
        let always = self.ranges[self.b.func.dfg.resolve_aliases(value)];
        self.state.narrowed.get(self.original(value)).and_then(|here| always.overlap(here)).unwrap_or(always)
    }

    /// The first value that was made as this one was. It stands for the number, and need not be in reach.
    pub(super) fn original(&self, value: Value) -> Value {
        let value = self.b.func.dfg.resolve_aliases(value);
        self.originals[value].expand().unwrap_or(value)
    }

    pub(super) fn note_computation(&mut self, value: Value, computation: Computation) {
        self.originals[value] = (*self.computed.entry(computation).or_insert(value)).into();
    }

    /// Pushes a new value that lies in a range.
    pub(super) fn push_within(&mut self, value: Value, range: Range) {
        self.ranges[value] = range;
        self.push(Cells, value);
    }

    pub(super) fn constant(&mut self, cell: Cell) -> Value {
        let value = self.b.ins().iconst(CELL, cell);
        self.ranges[value] = Range::only(cell);
        self.note_computation(value, Computation::Constant(cell));
        value
    }

    pub(super) fn push_constant(&mut self, cell: Cell) {
        let value = self.constant(cell);
        self.push(Cells, value);
    }

    /// The instruction that made a value.
    pub(super) fn origin(&self, value: Value) -> Option<InstructionData> {
        let dfg = &self.b.func.dfg;
        dfg.value_def(dfg.resolve_aliases(value)).inst().map(|inst| dfg.insts[inst])
    }
}
