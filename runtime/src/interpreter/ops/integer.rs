//! Arithmetic, logic and comparisons on cells and doubles.

use crate::arith::{div_mod, fm_div_mod, sm_div_rem, um_div_mod};
use crate::cell::{Cell, Double, UCell, UDouble, flag, join, split};

meanings! {
    Add => |r| r.map(|[a, b]| [a.wrapping_add(b)]),
    Sub => |r| r.map(|[a, b]| [a.wrapping_sub(b)]),
    Mul => |r| r.map(|[a, b]| [a.wrapping_mul(b)]),
    Div => |r| {
        let [a, b] = r.take()?;
        r.give([div_mod(a, b)?.1])
    },
    Mod => |r| {
        let [a, b] = r.take()?;
        r.give([div_mod(a, b)?.0])
    },
    DivMod => |r| {
        let [a, b] = r.take()?;
        r.give(div_mod(a, b)?.into())
    },
    Negate => |r| r.map(|[a]| [a.wrapping_neg()]),
    Abs => |r| r.map(|[a]| [a.wrapping_abs()]),
    Min => |r| r.map(|[a, b]| [a.min(b)]),
    Max => |r| r.map(|[a, b]| [a.max(b)]),
    And => |r| r.map(|[a, b]| [a & b]),
    Or => |r| r.map(|[a, b]| [a | b]),
    Xor => |r| r.map(|[a, b]| [a ^ b]),
    Shl => |r| r.map(|[a, u]| [a.wrapping_shl(u as u32)]),
    Shr => |r| r.map(|[a, u]| [(a as UCell).wrapping_shr(u as u32) as Cell]),
    Sar => |r| r.map(|[a, u]| [a.wrapping_shr(u as u32)]),
    Eq => |r| r.map(|[a, b]| [flag(a == b)]),
    Ne => |r| r.map(|[a, b]| [flag(a != b)]),
    Lt => |r| r.map(|[a, b]| [flag(a < b)]),
    Gt => |r| r.map(|[a, b]| [flag(a > b)]),
    Le => |r| r.map(|[a, b]| [flag(a <= b)]),
    Ge => |r| r.map(|[a, b]| [flag(a >= b)]),
    ULt => |r| r.map(|[a, b]| [flag((a as UCell) < b as UCell)]),
    UGt => |r| r.map(|[a, b]| [flag(a as UCell > b as UCell)]),
    ULe => |r| r.map(|[a, b]| [flag(a as UCell <= b as UCell)]),
    UGe => |r| r.map(|[a, b]| [flag(a as UCell >= b as UCell)]),
    ZeroEq => |r| r.map(|[a]| [flag(a == 0)]),
    UmMul => |r| r.map(|[a, b]| split((UDouble::from(a as UCell) * UDouble::from(b as UCell)) as Double).into()),
    MMul => |r| r.map(|[a, b]| split(Double::from(a) * Double::from(b)).into()),
    UmDivMod => |r| {
        let [low, high, divisor] = r.take()?;
        r.give(um_div_mod(join(low, high) as UDouble, divisor as UCell)?.into())
    },
    FmDivMod => |r| {
        let [low, high, divisor] = r.take()?;
        r.give(fm_div_mod(join(low, high), divisor)?.into())
    },
    SmDivRem => |r| {
        let [low, high, divisor] = r.take()?;
        r.give(sm_div_rem(join(low, high), divisor)?.into())
    },
    DAdd => |r| r.map(|[a, b, c, d]| split(join(a, b).wrapping_add(join(c, d))).into()),
    DSub => |r| r.map(|[a, b, c, d]| split(join(a, b).wrapping_sub(join(c, d))).into()),
}
