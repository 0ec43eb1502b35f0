//! Division. The usual case, a positive divisor and a dividend of one cell, is one unsigned division or less.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Fault;

use super::Lowering;
use super::range::Range;
use super::stack::Kind::Cells;
use crate::native::abi::{Context, Service};

impl Lowering<'_, '_> {
    pub(super) fn division_op(&mut self, op: Op) -> bool {
        match op {
            Op::Div | Op::Mod | Op::DivMod => self.divide_cell(op),
            Op::UmDivMod => self.divide_unsigned(),
            Op::FmDivMod | Op::SmDivRem => self.divide_signed(op == Op::FmDivMod),
            _ => return false,
        }
        true
    }

    /// All ones for a negative cell, and otherwise zero.
    pub(super) fn sign(&mut self, cell: Value) -> Value {
        match self.range(cell).low {
            0.. => self.constant(0),
            _ => self.b.ins().sshr_imm_u(cell, i64::from(Cell::BITS - 1)),
        }
    }

    /// The remainder that goes with a quotient, given the low cell of the dividend.
    fn with_remainder(&mut self, dividend: Value, divisor: Value, quotient: Value) -> [Value; 2] {
        let product = self.b.ins().imul(quotient, divisor);
        [self.b.ins().isub(dividend, product), quotient]
    }

    fn divide_cell(&mut self, op: Op) {
        let [dividend, divisor] = self.pop(Cells);
        let ranges = (self.range(dividend), self.range(divisor));
        let [remainder, quotient] =
            if ranges.1.low > 0 && (ranges.0.low >= 0 || ranges.1.constant().is_some()) {
                self.floor_by_positive(dividend, divisor, op)
            } else {
                // A negative dividend passes for a divisor of zero, so that one test finds all that is unusual.
                let (sign, zero) = (self.sign(dividend), self.constant(0));
                let tested = self.b.ins().band_not(divisor, sign);
                let usual = self.b.ins().icmp(IntCC::SignedGreaterThan, tested, zero);
                self.either(
                    usual,
                    |this| this.divide_natural(dividend, divisor, op),
                    |this| this.floor_by_any(dividend, divisor),
                )
            };
        if op != Op::Div {
            self.push_within(remainder, Range::of(Op::Mod, ranges.0, ranges.1));
        }
        if op != Op::Mod {
            self.push_within(quotient, Range::of(Op::Div, ranges.0, ranges.1));
        }
    }

    /// The remainder and the quotient, or for `mod` the remainder twice.
    fn divide_natural(&mut self, dividend: Value, divisor: Value, op: Op) -> [Value; 2] {
        if op == Op::Mod {
            return [self.b.ins().urem(dividend, divisor); 2];
        }
        let quotient = self.b.ins().udiv(dividend, divisor);
        self.with_remainder(dividend, divisor, quotient)
    }

    /// The same for a dividend of either sign. Inverting a negative dividend makes it
    /// positive, and inverting that quotient rounds it down.
    fn floor_by_positive(&mut self, dividend: Value, divisor: Value, op: Op) -> [Value; 2] {
        let constant = self.range(divisor).constant().filter(|&divisor| divisor > 0);
        if let Some(power) = constant.filter(|divisor| divisor.count_ones() == 1) {
            let remainder = self.b.ins().band_imm_s(dividend, power - 1);
            return [remainder, self.b.ins().sshr_imm_u(dividend, i64::from(power.ilog2()))];
        }
        // A checksum or a generator waits for each remainder, and its dividends are seldom negative.
        if let (Op::Mod, Some(constant), ..0) = (op, constant, self.range(dividend).low) {
            let natural = self.b.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, dividend, 0);
            let [quotient] = self.either(
                natural,
                |this| [this.divide_by_constant(dividend, constant)],
                |this| [this.floor_by_positive(dividend, divisor, Op::Div)[1]],
            );
            return self.with_remainder(dividend, divisor, quotient);
        }
        if constant.is_none() && self.range(dividend).low >= 0 {
            return self.divide_natural(dividend, divisor, op);
        }
        let sign = self.sign(dividend);
        let magnitude = self.b.ins().bxor(dividend, sign);
        let quotient = match constant {
            Some(divisor) => self.divide_by_constant(magnitude, divisor),
            None => self.b.ins().udiv(magnitude, divisor),
        };
        let quotient = self.b.ins().bxor(quotient, sign);
        self.with_remainder(dividend, divisor, quotient)
    }

    /// Divides a number that is not negative by a constant above 2 that is no power of two. With the sign bit
    /// free, the rounded-up reciprocal always fits in a cell (Granlund and Montgomery, 1994).
    fn divide_by_constant(&mut self, magnitude: Value, divisor: Cell) -> Value {
        let shift = divisor.ilog2();
        let reciprocal = (1u128 << (Cell::BITS + shift)).div_ceil(divisor as u128);
        let reciprocal = self.constant(reciprocal as Cell);
        let high = self.b.ins().umulhi(magnitude, reciprocal);
        self.b.ins().ushr_imm_u(high, i64::from(shift))
    }

    fn check_divisor(&mut self, divisor: Value) {
        let zero = self.b.ins().icmp_imm_u(IntCC::Equal, divisor, 0);
        self.fault_if(zero, Fault::ZeroDivisor);
    }

    fn floor_by_any(&mut self, dividend: Value, divisor: Value) -> [Value; 2] {
        self.check_divisor(divisor);
        let lowest = self.b.ins().icmp_imm_s(IntCC::Equal, dividend, Cell::MIN);
        let minus_one = self.b.ins().icmp_imm_s(IntCC::Equal, divisor, -1);
        let overflows = self.b.ins().band(lowest, minus_one);
        self.fault_if(overflows, Fault::OutOfRange);
        let truncated = self.b.ins().sdiv(dividend, divisor);
        let [remainder, _] = self.with_remainder(dividend, divisor, truncated);
        let signs = self.b.ins().bxor(remainder, divisor);
        let opposite = self.b.ins().icmp_imm_s(IntCC::SignedLessThan, signs, 0);
        let inexact = self.b.ins().icmp_imm_s(IntCC::NotEqual, remainder, 0);
        let rounded_up = self.b.ins().band(opposite, inexact);
        let lower = self.b.ins().iadd_imm_s(truncated, -1);
        let quotient = self.b.ins().select(rounded_up, lower, truncated);
        self.with_remainder(dividend, divisor, quotient)
    }

    fn divide_unsigned(&mut self) {
        let [low, high, divisor] = self.pop(Cells);
        self.check_divisor(divisor);
        let single = self.b.ins().icmp_imm_u(IntCC::Equal, high, 0);
        let [quotient] = self.either(
            single,
            |this| [this.b.ins().udiv(low, divisor)],
            |this| {
                let overflows = this.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, high, divisor);
                this.fault_if(overflows, Fault::OutOfRange);
                [this.service(Service::DivideUnsigned, &[low, high, divisor])]
            },
        );
        let results = self.with_remainder(low, divisor, quotient);
        self.push_all(Cells, results);
    }

    fn divide_signed(&mut self, floored: bool) {
        let [low, high, divisor] = self.pop(Cells);
        let sign = self.sign(low);
        let mut usual = self.b.ins().icmp(IntCC::Equal, high, sign);
        if self.range(divisor).low <= 0 {
            let positive = self.b.ins().icmp_imm_s(IntCC::SignedGreaterThan, divisor, 0);
            usual = self.b.ins().band(usual, positive);
        }
        let [quotient] = self.either(
            usual,
            |this| {
                [if floored {
                    this.floor_by_positive(low, divisor, Op::Div)[1]
                } else {
                    this.b.ins().sdiv(low, divisor)
                }]
            },
            |this| {
                let floored = this.constant(floored.into());
                this.try_service(Service::DivideSigned, &[low, high, divisor, floored]);
                [this.load_field(offset_of!(Context, value))]
            },
        );
        let results = self.with_remainder(low, divisor, quotient);
        self.push_all(Cells, results);
    }
}
