//! The float stack.

use super::stack::pick;
use super::{Flow, State, Step};
use crate::cell::{Cell, flag};
use crate::math;
use crate::op::Op;

#[inline(always)]
fn compare(r: &mut impl State, holds: impl FnOnce(f64, f64) -> bool) -> Step {
    let [a, b] = r.take_floats()?;
    r.give([flag(holds(a, b))])
}

#[inline(always)]
fn unary(r: &mut impl State, op: Op) -> Step {
    r.map_floats(|[a]| [math::unary(op).map_or(a, |function| (function.call)(a))])
}

#[inline(always)]
fn binary(r: &mut impl State, op: Op) -> Step {
    r.map_floats(|[a, b]| [math::binary(op).map_or(a, |function| (function.call)(a, b))])
}

word_meanings! {
    FDup => |r| r.map_floats(|[a]| [a, a]),
    FDrop => |r| r.map_floats(|[_]| []),
    FSwap => |r| r.map_floats(|[a, b]| [b, a]),
    FOver => |r| r.map_floats(|[a, b]| [a, b, a]),
    FRot => |r| r.map_floats(|[a, b, c]| [b, c, a]),
    FPick => |r| {
        let [above] = r.take()?;
        let a = pick(r.all_floats(), above)?;
        r.give_floats([a])
    },
    FDepth => |r| {
        let depth = r.all_floats().len();
        r.give([depth as Cell])
    },
    FFetch => |r| {
        let [address] = r.take()?;
        let a = f64::from_le_bytes(*r.memory(address)?);
        r.give_floats([a])
    },
    FStore => |r| {
        let ([address], [a]) = (r.take()?, r.take_floats()?);
        *r.memory(address)? = a.to_le_bytes();
        Ok(Flow::Next)
    },
    SfFetch => |r| {
        let [address] = r.take()?;
        let a = f32::from_le_bytes(*r.memory(address)?);
        r.give_floats([a.into()])
    },
    SfStore => |r| {
        let ([address], [a]) = (r.take()?, r.take_floats()?);
        *r.memory(address)? = (a as f32).to_le_bytes();
        Ok(Flow::Next)
    },
    ToFloat => |r| {
        let [n] = r.take()?;
        r.give_floats([n as f64])
    },
    FromFloat => |r| {
        let [a] = r.take_floats()?;
        r.give([a as Cell])
    },
    FAdd => |r| r.map_floats(|[a, b]| [a + b]),
    FSub => |r| r.map_floats(|[a, b]| [a - b]),
    FMul => |r| r.map_floats(|[a, b]| [a * b]),
    FDiv => |r| r.map_floats(|[a, b]| [a / b]),
    FNegate => |r| r.map_floats(|[a]| [-a]),
    FAbs => |r| r.map_floats(|[a]| [a.abs()]),
    FEq => |r| compare(r, |a, b| a == b),
    FNe => |r| compare(r, |a, b| a != b),
    FLt => |r| compare(r, |a, b| a < b),
    FGt => |r| compare(r, |a, b| a > b),
    FLe => |r| compare(r, |a, b| a <= b),
    FGe => |r| compare(r, |a, b| a >= b),
    FSqrt => |r| unary(r, Op::FSqrt),
    FFloor => |r| unary(r, Op::FFloor),
    FRound => |r| unary(r, Op::FRound),
    FTrunc => |r| unary(r, Op::FTrunc),
    FSin => |r| unary(r, Op::FSin),
    FCos => |r| unary(r, Op::FCos),
    FTan => |r| unary(r, Op::FTan),
    FAsin => |r| unary(r, Op::FAsin),
    FAcos => |r| unary(r, Op::FAcos),
    FAtan => |r| unary(r, Op::FAtan),
    FSinh => |r| unary(r, Op::FSinh),
    FCosh => |r| unary(r, Op::FCosh),
    FTanh => |r| unary(r, Op::FTanh),
    FAsinh => |r| unary(r, Op::FAsinh),
    FAcosh => |r| unary(r, Op::FAcosh),
    FAtanh => |r| unary(r, Op::FAtanh),
    FExp => |r| unary(r, Op::FExp),
    FExpM1 => |r| unary(r, Op::FExpM1),
    FLn => |r| unary(r, Op::FLn),
    FLnP1 => |r| unary(r, Op::FLnP1),
    FLog => |r| unary(r, Op::FLog),
    FPow => |r| binary(r, Op::FPow),
    FAtan2 => |r| binary(r, Op::FAtan2),
}
