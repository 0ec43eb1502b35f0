//! What each op does to the machine. This is the reference for every back end.

use ttc_runtime::internal::{
    BYTES_PER_FUEL, CELL_BYTES, Cell, Fault, Item, Machine, Op, Stack, Stop, UCell, UDouble, arith, flag,
    join, math, split,
};

/// Replaces the top items with a function of them.
#[inline(always)]
fn map<T: Item, const IN: usize, const OUT: usize>(
    stack: &mut Stack<T>,
    function: impl FnOnce([T; IN]) -> [T; OUT],
) -> Result<(), Fault> {
    let items = stack.take()?;
    stack.give(function(items))
}

/// The item that has `above` items above it.
pub fn peek<T: Item>(stack: &Stack<T>, above: Cell) -> Result<T, Fault> {
    let above = usize::try_from(above).map_err(|_| T::UNDERFLOW)?;
    stack.items().iter().rev().nth(above).copied().ok_or(T::UNDERFLOW)
}

/// Performs any op but those that use a token or throw.
pub fn perform(op: Op, machine: &mut Machine) -> Result<(), Stop> {
    let signature = op.signature();
    machine.stack.top(signature.cells.takes.into())?;
    machine.floats.top(signature.floats.takes.into())?;
    let bytes_touched = match op {
        Op::Move | Op::Compare => peek(&machine.stack, 0)?,
        Op::Fill => peek(&machine.stack, 1)?,
        Op::Roll => peek(&machine.stack, 0)?.wrapping_mul(CELL_BYTES as Cell),
        _ => return Ok(on_cells(op, machine)?),
    };
    on_cells(op, machine)?;
    machine.burn(bytes_touched as UCell / BYTES_PER_FUEL)
}

fn on_cells(op: Op, machine: &mut Machine) -> Result<(), Fault> {
    let stack = &mut machine.stack;
    match op {
        Op::Dup => map(stack, |[a]| [a, a]),
        Op::Drop => map(stack, |[_]| []),
        Op::Swap => map(stack, |[a, b]| [b, a]),
        Op::Over => map(stack, |[a, b]| [a, b, a]),
        Op::Rot => map(stack, |[a, b, c]| [b, c, a]),
        Op::MinusRot => map(stack, |[a, b, c]| [c, a, b]),
        Op::Nip => map(stack, |[_, b]| [b]),
        Op::Tuck => map(stack, |[a, b]| [b, a, b]),
        Op::TwoDup => map(stack, |[a, b]| [a, b, a, b]),
        Op::TwoDrop => map(stack, |[_, _]| []),
        Op::TwoSwap => map(stack, |[a, b, c, d]| [c, d, a, b]),
        Op::TwoOver => map(stack, |[a, b, c, d]| [a, b, c, d, a, b]),
        Op::Pick => {
            let above = stack.pop()?;
            stack.push(peek(stack, above)?)
        }
        Op::Roll => {
            let above = stack.pop()?;
            peek(stack, above)?;
            stack.top(above as usize + 1)?.rotate_left(1);
            Ok(())
        }
        Op::Depth => stack.push(stack.depth() as Cell),

        Op::Add => map(stack, |[a, b]| [a.wrapping_add(b)]),
        Op::Sub => map(stack, |[a, b]| [a.wrapping_sub(b)]),
        Op::Mul => map(stack, |[a, b]| [a.wrapping_mul(b)]),
        Op::Div | Op::Mod | Op::DivMod => {
            let [a, b] = stack.take()?;
            let (remainder, quotient) = arith::div_mod(a, b)?;
            match op {
                Op::Div => stack.push(quotient),
                Op::Mod => stack.push(remainder),
                _ => stack.give([remainder, quotient]),
            }
        }
        Op::Negate => map(stack, |[a]| [a.wrapping_neg()]),
        Op::Abs => map(stack, |[a]| [a.wrapping_abs()]),
        Op::Min => map(stack, |[a, b]| [a.min(b)]),
        Op::Max => map(stack, |[a, b]| [a.max(b)]),
        Op::And => map(stack, |[a, b]| [a & b]),
        Op::Or => map(stack, |[a, b]| [a | b]),
        Op::Xor => map(stack, |[a, b]| [a ^ b]),
        Op::Shl => map(stack, |[a, u]| [a.wrapping_shl(u as u32)]),
        Op::Shr => map(stack, |[a, u]| [(a as UCell).wrapping_shr(u as u32) as Cell]),
        Op::Sar => map(stack, |[a, u]| [a.wrapping_shr(u as u32)]),
        Op::Eq => map(stack, |[a, b]| [flag(a == b)]),
        Op::Ne => map(stack, |[a, b]| [flag(a != b)]),
        Op::Lt => map(stack, |[a, b]| [flag(a < b)]),
        Op::Gt => map(stack, |[a, b]| [flag(a > b)]),
        Op::Le => map(stack, |[a, b]| [flag(a <= b)]),
        Op::Ge => map(stack, |[a, b]| [flag(a >= b)]),
        Op::ULt => map(stack, |[a, b]| [flag((a as UCell) < b as UCell)]),
        Op::UGt => map(stack, |[a, b]| [flag(a as UCell > b as UCell)]),
        Op::ULe => map(stack, |[a, b]| [flag(a as UCell <= b as UCell)]),
        Op::UGe => map(stack, |[a, b]| [flag(a as UCell >= b as UCell)]),
        Op::ZeroEq => map(stack, |[a]| [flag(a == 0)]),
        Op::UmMul => map(stack, |[a, b]| split(join(a, 0).wrapping_mul(join(b, 0))).into()),
        Op::MMul => map(stack, |[a, b]| split(i128::from(a) * i128::from(b)).into()),
        Op::UmDivMod | Op::FmDivMod | Op::SmDivRem => {
            let [low, high, divisor] = stack.take()?;
            let results = match op {
                Op::UmDivMod => arith::um_div_mod(join(low, high) as UDouble, divisor as UCell),
                Op::FmDivMod => arith::fm_div_mod(join(low, high), divisor),
                _ => arith::sm_div_rem(join(low, high), divisor),
            };
            stack.give(results?.into())
        }
        Op::DAdd => map(stack, |[a, b, c, d]| split(join(a, b).wrapping_add(join(c, d))).into()),
        Op::DSub => map(stack, |[a, b, c, d]| split(join(a, b).wrapping_sub(join(c, d))).into()),
        _ => on_memory(op, machine),
    }
}

fn on_memory(op: Op, machine: &mut Machine) -> Result<(), Fault> {
    let Machine { stack, memory, .. } = machine;
    match op {
        Op::Fetch | Op::CFetch | Op::WFetch | Op::LFetch => {
            let address = stack.pop()?;
            stack.push(match op {
                Op::Fetch => memory.cell(address)?,
                Op::CFetch => u8::from_le_bytes(memory.read(address)?).into(),
                Op::WFetch => u16::from_le_bytes(memory.read(address)?).into(),
                _ => u32::from_le_bytes(memory.read(address)?).into(),
            })
        }
        Op::Store | Op::PlusStore | Op::CStore | Op::WStore | Op::LStore => {
            let [x, address] = stack.take()?;
            match op {
                Op::Store => memory.set_cell(address, x),
                Op::PlusStore => memory.set_cell(address, memory.cell(address)?.wrapping_add(x)),
                Op::CStore => memory.write(address, &[x as u8]),
                Op::WStore => memory.write(address, &(x as u16).to_le_bytes()),
                _ => memory.write(address, &(x as u32).to_le_bytes()),
            }
        }
        Op::TwoFetch => {
            let address = stack.pop()?;
            let (b, a) = split(i128::from_le_bytes(memory.read(address)?));
            stack.give([a, b])
        }
        Op::TwoStore => {
            let [a, b, address] = stack.take()?;
            memory.write(address, &join(b, a).to_le_bytes())
        }
        Op::Move => {
            let [from, to, len] = stack.take()?;
            memory.copy(from, to, len)
        }
        Op::Fill => {
            let [address, len, byte] = stack.take()?;
            memory.fill(address, len, byte as u8)
        }
        Op::Compare => {
            let [a, a_len, b, b_len] = stack.take()?;
            stack.push(memory.compare((a, a_len), (b, b_len))? as Cell)
        }
        _ => on_floats(op, machine),
    }
}

fn on_floats(op: Op, machine: &mut Machine) -> Result<(), Fault> {
    let Machine { stack, floats, memory, .. } = machine;
    let mut compare = |test: fn(&f64, &f64) -> bool| {
        let [a, b] = floats.take()?;
        stack.push(flag(test(&a, &b)))
    };
    match op {
        Op::FEq => compare(f64::eq),
        Op::FNe => compare(f64::ne),
        Op::FLt => compare(f64::lt),
        Op::FGt => compare(f64::gt),
        Op::FLe => compare(f64::le),
        Op::FGe => compare(f64::ge),
        Op::FDup => map(floats, |[a]| [a, a]),
        Op::FDrop => map(floats, |[_]| []),
        Op::FSwap => map(floats, |[a, b]| [b, a]),
        Op::FOver => map(floats, |[a, b]| [a, b, a]),
        Op::FRot => map(floats, |[a, b, c]| [b, c, a]),
        Op::FPick => floats.push(peek(floats, stack.pop()?)?),
        Op::FDepth => stack.push(floats.depth() as Cell),
        Op::FFetch => floats.push(f64::from_le_bytes(memory.read(stack.pop()?)?)),
        Op::FStore => memory.write(stack.pop()?, &floats.pop()?.to_le_bytes()),
        Op::SfFetch => floats.push(f32::from_le_bytes(memory.read(stack.pop()?)?).into()),
        Op::SfStore => memory.write(stack.pop()?, &(floats.pop()? as f32).to_le_bytes()),
        Op::ToFloat => floats.push(stack.pop()? as f64),
        Op::FromFloat => stack.push(floats.pop()? as Cell),
        Op::FAdd => map(floats, |[a, b]| [a + b]),
        Op::FSub => map(floats, |[a, b]| [a - b]),
        Op::FMul => map(floats, |[a, b]| [a * b]),
        Op::FDiv => map(floats, |[a, b]| [a / b]),
        Op::FNegate => map(floats, |[a]| [-a]),
        Op::FAbs => map(floats, |[a]| [a.abs()]),
        _ => match (math::unary(op), math::binary(op)) {
            (Some(function), _) => map(floats, |[a]| [(function.call)(a)]),
            (_, Some(function)) => map(floats, |[a, b]| [(function.call)(a, b)]),
            _ => unreachable!("`{}` is the evaluator's to perform", op.signature().name),
        },
    }
}
