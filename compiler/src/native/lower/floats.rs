//! Float arithmetic: an instruction where there is one, and otherwise the C maths library.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{InstBuilder, Opcode};
use cranelift_module::Linkage;
use ttc_runtime::internal::math;
use ttc_runtime::internal::op::Op;

use super::Lowering;
use super::stack::Kind::{Cells, Floats};
use crate::native::Error;
use crate::native::abi::{self, CELL, FLOAT};

impl Lowering<'_, '_> {
    pub(super) fn float_op(&mut self, op: Op) -> Result<bool, Error> {
        match op {
            Op::FAdd => self.float_binary(Opcode::Fadd),
            Op::FSub => self.float_binary(Opcode::Fsub),
            Op::FMul => self.float_binary(Opcode::Fmul),
            Op::FDiv => self.float_binary(Opcode::Fdiv),
            Op::FNegate => self.float_unary(Opcode::Fneg),
            Op::FAbs => self.float_unary(Opcode::Fabs),
            Op::FSqrt => self.float_unary(Opcode::Sqrt),
            Op::FFloor => self.float_unary(Opcode::Floor),
            Op::FRound => self.float_unary(Opcode::Nearest),
            Op::FTrunc => self.float_unary(Opcode::Trunc),
            Op::FEq => self.float_compare(FloatCC::Equal),
            Op::FNe => self.float_compare(FloatCC::NotEqual),
            Op::FLt => self.float_compare(FloatCC::LessThan),
            Op::FGt => self.float_compare(FloatCC::GreaterThan),
            Op::FLe => self.float_compare(FloatCC::LessThanOrEqual),
            Op::FGe => self.float_compare(FloatCC::GreaterThanOrEqual),
            Op::ToFloat => {
                let [cell] = self.pop(Cells);
                let float = self.b.ins().fcvt_from_sint(FLOAT, cell);
                self.push(Floats, float);
            }
            Op::FromFloat => {
                let [float] = self.pop(Floats);
                let cell = self.b.ins().fcvt_to_sint_sat(CELL, float);
                self.push(Cells, cell);
            }
            _ => match (math::unary(op), math::binary(op)) {
                (Some(function), _) => self.call_maths(function.symbol, 1)?,
                (_, Some(function)) => self.call_maths(function.symbol, 2)?,
                _ => return Ok(false),
            },
        }
        Ok(true)
    }

    fn float_unary(&mut self, opcode: Opcode) {
        let [a] = self.pop(Floats);
        let (inst, dfg) = self.b.ins().Unary(opcode, FLOAT, a);
        let result = dfg.first_result(inst);
        self.push(Floats, result);
    }

    fn float_binary(&mut self, opcode: Opcode) {
        let [a, b] = self.pop(Floats);
        let result = self.binary(opcode, a, b);
        self.push(Floats, result);
    }

    fn float_compare(&mut self, code: FloatCC) {
        let [a, b] = self.pop(Floats);
        let condition = self.b.ins().fcmp(code, a, b);
        self.push_flag(condition);
    }

    fn call_maths(&mut self, symbol: &str, arguments: usize) -> Result<(), Error> {
        let module = &mut *self.unit.module;
        let signature = abi::signature(module.isa().default_call_conv(), vec![FLOAT; arguments], [FLOAT]);
        let id = module.declare_function(symbol, Linkage::Import, &signature)?;
        let function = module.declare_func_in_func(id, self.b.func);
        let arguments = self.pop_many(Floats, arguments);
        let call = self.b.ins().call(function, &arguments);
        let result = self.b.inst_results(call)[0];
        self.push(Floats, result);
        Ok(())
    }
}
