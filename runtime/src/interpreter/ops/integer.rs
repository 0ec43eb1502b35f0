//! Arithmetic, logic and comparisons on cells and doubles.

use super::{State, Step};
use crate::arith::{div_mod, fm_div_mod, sm_div_rem, um_div_mod};
use crate::cell::{Cell, Double, UCell, UDouble, flag, join, split};

// These take plain functions so that, when they are not inlined, one copy serves every op.

#[cfg_attr(tail_calls, inline(always))]
#[cfg_attr(not(tail_calls), inline(never))]
fn binary(r: &mut impl State, op: fn(Cell, Cell) -> Cell) -> Step {
    let [a, b] = r.take()?;
    r.give([op(a, b)])
}

#[cfg_attr(tail_calls, inline(always))]
#[cfg_attr(not(tail_calls), inline(never))]
fn compare(r: &mut impl State, holds: fn(Cell, Cell) -> bool) -> Step {
    let [a, b] = r.take()?;
    r.give([flag(holds(a, b))])
}

word_meanings! {
    Add => |r| binary(r, Cell::wrapping_add),
    Sub => |r| binary(r, Cell::wrapping_sub),
    Mul => |r| binary(r, Cell::wrapping_mul),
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
    Min => |r| binary(r, Cell::min),
    Max => |r| binary(r, Cell::max),
    And => |r| binary(r, |a, b| a & b),
    Or => |r| binary(r, |a, b| a | b),
    Xor => |r| binary(r, |a, b| a ^ b),
    Shl => |r| binary(r, |a, u| a.wrapping_shl(u as u32)),
    Shr => |r| binary(r, |a, u| (a as UCell).wrapping_shr(u as u32) as Cell),
    Sar => |r| binary(r, |a, u| a.wrapping_shr(u as u32)),
    Eq => |r| compare(r, |a, b| a == b),
    Ne => |r| compare(r, |a, b| a != b),
    Lt => |r| compare(r, |a, b| a < b),
    Gt => |r| compare(r, |a, b| a > b),
    Le => |r| compare(r, |a, b| a <= b),
    Ge => |r| compare(r, |a, b| a >= b),
    ULt => |r| compare(r, |a, b| (a as UCell) < b as UCell),
    UGt => |r| compare(r, |a, b| a as UCell > b as UCell),
    ULe => |r| compare(r, |a, b| a as UCell <= b as UCell),
    UGe => |r| compare(r, |a, b| a as UCell >= b as UCell),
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
