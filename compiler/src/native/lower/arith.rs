//! Integer ops that cannot fail.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::{InstBuilder, InstructionData, Opcode, Value, types};
use ttc_runtime::internal::cell::flag;
use ttc_runtime::internal::op::Op;

use super::Lowering;
use super::range::{Computation, Range};
use super::stack::Kind::Cells;
use crate::native::abi::CELL;

fn comparison(op: Op) -> Option<IntCC> {
    Some(match op {
        Op::Eq => IntCC::Equal,
        Op::Ne => IntCC::NotEqual,
        Op::Lt => IntCC::SignedLessThan,
        Op::Gt => IntCC::SignedGreaterThan,
        Op::Le => IntCC::SignedLessThanOrEqual,
        Op::Ge => IntCC::SignedGreaterThanOrEqual,
        Op::ULt => IntCC::UnsignedLessThan,
        Op::UGt => IntCC::UnsignedGreaterThan,
        Op::ULe => IntCC::UnsignedLessThanOrEqual,
        Op::UGe => IntCC::UnsignedGreaterThanOrEqual,
        _ => return None,
    })
}

/// Cranelift's shifts, like Forth's here, take their count modulo the width.
fn binary(op: Op) -> Option<Opcode> {
    Some(match op {
        Op::Add => Opcode::Iadd,
        Op::Sub => Opcode::Isub,
        Op::Mul => Opcode::Imul,
        Op::Min => Opcode::Smin,
        Op::Max => Opcode::Smax,
        Op::And => Opcode::Band,
        Op::Or => Opcode::Bor,
        Op::Xor => Opcode::Bxor,
        Op::Shl => Opcode::Ishl,
        Op::Shr => Opcode::Ushr,
        Op::Sar => Opcode::Sshr,
        _ => return None,
    })
}

impl Lowering<'_, '_> {
    /// Pushes the Forth flag of a comparison.
    pub(super) fn push_flag(&mut self, condition: Value) {
        let flag = self.b.ins().bmask(CELL, condition);
        self.push_within(flag, Range { low: -1, high: 0 });
    }

    /// The comparison that a flag was made from.
    fn comparison_of(&self, flag: Value) -> Option<Value> {
        match self.origin(flag)? {
            InstructionData::Unary { opcode: Opcode::Bmask, arg } => Some(arg),
            _ => None,
        }
    }

    /// The cheapest value that is zero just when this cell is.
    pub(super) fn condition(&self, cell: Value) -> Value {
        self.comparison_of(cell).unwrap_or(cell)
    }

    pub(super) fn binary(&mut self, opcode: Opcode, a: Value, b: Value) -> Value {
        let result_type = self.b.func.dfg.value_type(a);
        let (inst, dfg) = self.b.ins().Binary(opcode, result_type, a, b);
        dfg.first_result(inst)
    }

    pub(super) fn integer_op(&mut self, op: Op) -> bool {
        if let Some(opcode) = binary(op) {
            let [a, b] = self.pop(Cells);
            if let (Op::And | Op::Or | Op::Xor, Some(a), Some(b)) =
                (op, self.comparison_of(a), self.comparison_of(b))
            {
                let condition = self.binary(opcode, a, b);
                self.push_flag(condition);
            } else {
                let result = self.binary(opcode, a, b);
                self.note_computation(result, Computation::Binary(op, self.original(a), self.original(b)));
                self.push_within(result, Range::of(op, self.range(a), self.range(b)));
            }
        } else if let Some(code) = comparison(op) {
            let [a, b] = self.pop(Cells);
            match Range::decide(op, self.range(a), self.range(b)) {
                Some(truth) => self.push_constant(flag(truth)),
                None => {
                    let condition = self.b.ins().icmp(code, a, b);
                    self.push_flag(condition);
                }
            }
        } else {
            match op {
                Op::ZeroEq => self.zero_equals(),
                Op::Negate | Op::Abs => self.sign_op(op),
                Op::UmMul | Op::MMul | Op::DAdd | Op::DSub => self.double_op(op),
                _ => return false,
            }
        }
        true
    }

    fn zero_equals(&mut self) {
        let [cell] = self.pop(Cells);
        let condition = self.condition(cell);
        let opposite = match self.origin(condition) {
            Some(InstructionData::IntCompare { cond, args: [a, b], .. }) => {
                self.b.ins().icmp(cond.complement(), a, b)
            }
            _ => self.b.ins().icmp_imm_u(IntCC::Equal, condition, 0),
        };
        self.push_flag(opposite);
    }

    fn sign_op(&mut self, op: Op) {
        let [cell] = self.pop(Cells);
        let range = self.range(cell);
        let negated = Range::of(Op::Sub, Range::up_to(0), range);
        let (result, range) = match op {
            Op::Negate => (self.b.ins().ineg(cell), negated),
            _ => (self.b.ins().iabs(cell), Range::of(Op::Max, range, negated)),
        };
        self.push_within(result, range);
    }

    fn double_op(&mut self, op: Op) {
        let [a, b] = match op {
            Op::UmMul => self.pop(Cells).map(|cell| self.b.ins().uextend(types::I128, cell)),
            Op::MMul => self.pop(Cells).map(|cell| self.b.ins().sextend(types::I128, cell)),
            _ => {
                let [a_low, a_high, b_low, b_high] = self.pop(Cells);
                [self.b.ins().iconcat(a_low, a_high), self.b.ins().iconcat(b_low, b_high)]
            }
        };
        let result = match op {
            Op::DAdd => self.b.ins().iadd(a, b),
            Op::DSub => self.b.ins().isub(a, b),
            _ => self.b.ins().imul(a, b),
        };
        let (low, high) = self.b.ins().isplit(result);
        self.push_all(Cells, [low, high]);
    }
}
