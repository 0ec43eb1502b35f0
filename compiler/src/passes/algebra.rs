//! What the arithmetic ops compute, and the laws that relate them.

use ttc_runtime::internal::arith;
use ttc_runtime::internal::cell::{Cell, Double, UCell, UDouble, flag, join, split};
use ttc_runtime::internal::op::Op;

/// The cells that an op leaves for these arguments, unless it faults or is not a function of them alone.
pub fn evaluate(op: Op, arguments: &[Cell]) -> Option<(Cell, Option<Cell>)> {
    let (low, high) = match (op, arguments) {
        (Op::DivMod, &[a, b]) => arith::div_mod(a, b).ok()?,
        (Op::UmMul, &[a, b]) => split((UDouble::from(a as UCell) * UDouble::from(b as UCell)) as Double),
        (Op::MMul, &[a, b]) => split(Double::from(a) * Double::from(b)),
        (Op::UmDivMod, &[low, high, u]) => arith::um_div_mod(join(low, high) as UDouble, u as UCell).ok()?,
        (Op::FmDivMod, &[low, high, n]) => arith::fm_div_mod(join(low, high), n).ok()?,
        (Op::SmDivRem, &[low, high, n]) => arith::sm_div_rem(join(low, high), n).ok()?,
        (Op::DAdd, &[a, b, c, d]) => split(join(a, b).wrapping_add(join(c, d))),
        (Op::DSub, &[a, b, c, d]) => split(join(a, b).wrapping_sub(join(c, d))),
        (Op::Negate, &[a]) => return Some((a.wrapping_neg(), None)),
        (Op::Abs, &[a]) => return Some((a.wrapping_abs(), None)),
        (Op::ZeroEq, &[a]) => return Some((flag(a == 0), None)),
        (_, &[a, b]) => return Some((binary(op, a, b)?, None)),
        _ => return None,
    };
    Some((low, Some(high)))
}

/// The result of an op that takes two cells and leaves one.
pub fn binary(op: Op, a: Cell, b: Cell) -> Option<Cell> {
    let (ua, ub) = (a as UCell, b as UCell);
    Some(match op {
        Op::Add => a.wrapping_add(b),
        Op::Sub => a.wrapping_sub(b),
        Op::Mul => a.wrapping_mul(b),
        Op::Div => arith::div_mod(a, b).ok()?.1,
        Op::Mod => arith::div_mod(a, b).ok()?.0,
        Op::Min => a.min(b),
        Op::Max => a.max(b),
        Op::And => a & b,
        Op::Or => a | b,
        Op::Xor => a ^ b,
        Op::Shl => a.wrapping_shl(b as u32),
        Op::Shr => ua.wrapping_shr(b as u32) as Cell,
        Op::Sar => a.wrapping_shr(b as u32),
        Op::Eq => flag(a == b),
        Op::Ne => flag(a != b),
        Op::Lt => flag(a < b),
        Op::Gt => flag(a > b),
        Op::Le => flag(a <= b),
        Op::Ge => flag(a >= b),
        Op::ULt => flag(ua < ub),
        Op::UGt => flag(ua > ub),
        Op::ULe => flag(ua <= ub),
        Op::UGe => flag(ua >= ub),
        _ => return None,
    })
}

/// The bits of the result of a float op on two literals. A NaN is left for the target to make, because
/// processors differ in its sign.
pub fn float_binary(op: Op, a: u64, b: u64) -> Option<u64> {
    let (a, b) = (f64::from_bits(a), f64::from_bits(b));
    let result = match op {
        Op::FAdd => a + b,
        Op::FSub => a - b,
        Op::FMul => a * b,
        Op::FDiv => a / b,
        _ => return None,
    };
    (!result.is_nan()).then(|| result.to_bits())
}

/// The bits of the reciprocal of a float, if multiplying by it is exactly the same as dividing.
pub fn exact_reciprocal(bits: u64) -> Option<u64> {
    let (divisor, is_power_of_two) = (f64::from_bits(bits), bits << 12 == 0);
    (is_power_of_two && divisor.is_normal() && divisor.recip().is_normal()).then(|| divisor.recip().to_bits())
}

/// The op that gives the same result with its two arguments exchanged.
pub fn mirrored(op: Op) -> Option<Op> {
    use Op::*;
    Some(match op {
        Add | Mul | Min | Max | And | Or | Xor | Eq | Ne | UmMul | MMul => op,
        Lt => Gt,
        Gt => Lt,
        Le => Ge,
        Ge => Le,
        ULt => UGt,
        UGt => ULt,
        ULe => UGe,
        UGe => ULe,
        _ => return None,
    })
}

/// The comparison that is true just when this one is false.
pub fn negated(op: Op) -> Option<Op> {
    use Op::*;
    const OPPOSITES: [(Op, Op); 6] = [(Eq, Ne), (Lt, Ge), (Gt, Le), (ULt, UGe), (UGt, ULe), (FEq, FNe)];
    OPPOSITES.iter().find_map(|&(a, b)| if op == a { Some(b) } else { (op == b).then_some(a) })
}

/// Whether an op leaves only 0 or -1.
pub fn gives_flag(op: Op) -> bool {
    negated(op).is_some() || matches!(op, Op::ZeroEq | Op::FLt | Op::FGt | Op::FLe | Op::FGe)
}

/// Whether `a op b op c` may be grouped either way.
pub fn is_associative(op: Op) -> bool {
    matches!(op, Op::Add | Op::Mul | Op::And | Op::Or | Op::Xor | Op::Min | Op::Max)
}

/// Whether `x n op` is always `x`.
pub fn is_identity(op: Op, n: Cell) -> bool {
    match op {
        Op::Add | Op::Sub | Op::Or | Op::Xor | Op::Shl | Op::Shr | Op::Sar => n == 0,
        Op::Mul | Op::Div => n == 1,
        Op::And => n == -1,
        _ => false,
    }
}

/// The exponent of a positive power of two.
pub fn exponent(n: Cell) -> Option<Cell> {
    (n > 0 && n & (n - 1) == 0).then(|| n.trailing_zeros().into())
}
