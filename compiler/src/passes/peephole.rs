//! Rewrites short sequences of neighbouring instructions into shorter or more regular ones.

use ttc_lang::ir::Inst::{FLit, Get, Lit, Set, Token};
use ttc_lang::ir::{Body, Inst, Step};
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::math;
use ttc_runtime::internal::op::Op::*;

use super::shape::{NOTHING, Shape, inverted};
use super::shuffle::{self, Permutation};
use super::{Goal, Level, evaluate};

/// The longest sequence that a rule looks at.
const WINDOW: usize = 6;

/// Says to replace the last `len` instructions.
struct Rewrite {
    len: usize,
    code: [Inst; 4],
    /// The index, among those replaced, of the instruction whose site the new ones get. It matters when
    /// that one can fault.
    site: usize,
}

fn replace(len: usize, insts: &[Inst]) -> Option<Rewrite> {
    let code = std::array::from_fn(|index| insts.get(index).copied().unwrap_or(NOTHING));
    Some(Rewrite { len, code, site: len - 1 })
}

/// Applies the rules to a word whose checks have been hoisted. True if the word became shorter.
pub fn rewrite(body: &mut Body, goal: Goal) -> bool {
    let before = body.steps.len();
    let mut steps: Vec<Step> = Vec::with_capacity(before);
    // What a rule puts in is looked at again. Every rule shortens the code or moves a literal later.
    let mut pending = Vec::new();
    for &step in &body.steps {
        let mut next = Some(step);
        while let Some(step) = next.take().or_else(|| pending.pop()) {
            steps.push(step);
            if !matches!(
                step.inst,
                Inst::Op(_) | Inst::Pick(_) | Set(_) | Inst::JumpIfZero(_) | Inst::JumpIfNonZero(_)
            ) {
                continue;
            }
            let mut window = [NOTHING; WINDOW];
            window.iter_mut().rev().zip(steps.iter().rev()).for_each(|(inst, step)| *inst = step.inst);
            if let Some(Rewrite { len, code, site }) = rule(window, goal) {
                let start = steps.len() - len;
                let site = steps[start + site].site;
                steps.truncate(start);
                let code = code.into_iter().rev().filter(|&inst| inst != NOTHING);
                pending.extend(code.map(|inst| Step { inst, site }));
            }
        }
    }
    body.steps = steps;
    body.steps.len() < before
}

fn rule(window: [Inst; WINDOW], goal: Goal) -> Option<Rewrite> {
    match window {
        [.., Inst::JumpIfZero(_) | Inst::JumpIfNonZero(_)] => condition(window),
        [.., Inst::Op(Dup), set @ Set(_), Inst::Op(Drop)] => replace(3, &[set]),
        [.., last] if shuffle::picture(last).is_some() => unused(window).or_else(|| shuffles(window)),
        [.., Inst::Op(_)] => memory(window)
            .or_else(|| literal_operand(window, goal))
            .or_else(|| arithmetic(window))
            .or_else(|| floats(window)),
        [.., Get(from), Set(to)] if from == to => replace(2, &[]),
        [.., Inst::Op(Swap), first @ Set(_), second @ Set(_)] if first != second => {
            replace(3, &[second, first])
        }
        _ => None,
    }
}

fn condition(window: [Inst; WINDOW]) -> Option<Rewrite> {
    match window {
        [.., Inst::Op(ZeroEq), jump] => replace(2, &[inverted(jump)?]),
        [.., Lit(0), Inst::Op(Ne | UGt), jump] => replace(3, &[jump]),
        [.., Inst::Op(Sub | Xor), jump] => replace(2, &[Inst::Op(Ne), jump]),
        [.., Inst::Op(op), Lit(-1), Inst::Op(Ne), jump] if op.facts().gives_flag => {
            replace(3, &[inverted(jump)?])
        }
        _ => None,
    }
}

/// Code whose result is dropped.
fn unused(window: [Inst; WINDOW]) -> Option<Rewrite> {
    let [.., producer, Inst::Op(consumer @ (Drop | TwoDrop))] = window else { return None };
    let shape = Shape::of(producer);
    let dropped = if consumer == Drop { 1 } else { 2 };
    let computes = matches!(producer, Inst::Op(_)) && shuffle::picture(producer).is_none();
    let drops = match producer {
        Lit(_) | Token(_) | Get(_) | Inst::Pick(..=254) => dropped - 1,
        _ if computes && shape.is_pure_on_cells() && shape.leaves <= dropped => {
            dropped - shape.leaves + shape.takes
        }
        Inst::Op(DivMod) if consumer == Drop => {
            // `mod` has the faults of `/mod`.
            return Some(Rewrite { site: 0, ..replace(2, &[Inst::Op(Mod)])? });
        }
        _ => return None,
    };
    let mut code = [Inst::Op(TwoDrop); 2];
    code[drops / 2 % 2] = if drops % 2 == 1 { Inst::Op(Drop) } else { Inst::Op(TwoDrop) };
    replace(2, code.get(..drops.div_ceil(2))?)
}

fn shuffles(window: [Inst; WINDOW]) -> Option<Rewrite> {
    if let [.., Inst::Op(DivMod), Inst::Op(Nip)] = window {
        return Some(Rewrite { site: 0, ..replace(2, &[Inst::Op(Div)])? });
    }
    let run = window.iter().rev().take_while(|&&inst| shuffle::picture(inst).is_some()).count();
    (2..=run).find_map(|len| {
        let code = Permutation::of(window[WINDOW - len..].iter().copied())?.shortest()?;
        replace(len, code).filter(|_| code.len() < len)
    })
}

/// A variable that is read, added to and written back. Only the read can fault.
fn memory(window: [Inst; WINDOW]) -> Option<Rewrite> {
    let (fetch, add, store, plus_store) =
        (Inst::Op(Fetch), Inst::Op(Add), Inst::Op(Store), Inst::Op(PlusStore));
    let [.., operation, address @ (Lit(_) | Get(_)), last] = window else { return None };
    if operation != add || last != store {
        return None;
    }
    match window[..3] {
        [first, second, n @ (Lit(_) | Get(_))] if [first, second] == [address, fetch] => {
            Some(Rewrite { site: 1, ..replace(6, &[n, address, plus_store])? })
        }
        [_, first, second] if [first, second] == [address, fetch] => {
            Some(Rewrite { site: 1, ..replace(5, &[address, plus_store])? })
        }
        _ => None,
    }
}

fn literal_operand(window: [Inst; WINDOW], goal: Goal) -> Option<Rewrite> {
    let [.., earlier, before, Lit(n), Inst::Op(op)] = window else { return None };
    let facts = op.facts();
    if facts.identity.is_some_and(|identity| n == identity.into()) {
        return replace(2, &[]);
    }
    if let (Lit(m), Inst::Op(first)) = (earlier, before) {
        let shifts = matches!(op, Shl | Shr | Sar) && (0..Cell::BITS.into()).contains(&(m | n));
        if first == op && facts.associative {
            return replace(4, &[evaluate::binary(op, m, n)?, before]);
        } else if first == op && shifts && m + n < Cell::BITS.into() {
            return replace(4, &[Lit(m + n), before]);
        } else if first == Add && matches!(op, Eq | Ne) {
            return replace(4, &[Lit(n.wrapping_sub(m)), Inst::Op(op)]);
        } else if first == Add && matches!(op, Shl | Mul) && goal.level == Level::Speed {
            // The sum can then join the address that is usually added next.
            return replace(4, &[Lit(n), Inst::Op(op), evaluate::binary(op, m, n)?, before]);
        }
    }
    let after_flag = matches!(before, Inst::Op(op) if op.facts().gives_flag);
    match (n, op) {
        (0, Eq | ULe) | (1, ULt) => replace(2, &[Inst::Op(ZeroEq)]),
        (0, Ne | Lt) if after_flag => replace(2, &[]),
        (-1, Xor) if after_flag => replace(2, &[Inst::Op(ZeroEq)]),
        _ if facts.absorbing.is_some_and(|absorbing| n == absorbing.into()) => {
            replace(2, &[Inst::Op(Drop), Lit(n)])
        }
        (-1, Mul) => replace(2, &[Inst::Op(Negate)]),
        (_, Sub) => replace(2, &[Lit(n.wrapping_neg()), Inst::Op(Add)]),
        (_, Mul) => replace(2, &[Lit(exponent(n)?), Inst::Op(Shl)]),
        // Division is floored, so these hold for negative numbers too.
        (_, Div) => replace(2, &[Lit(exponent(n)?), Inst::Op(Sar)]),
        (_, Mod) => exponent(n).and_then(|_| replace(2, &[Lit(n - 1), Inst::Op(And)])),
        _ => None,
    }
}

fn arithmetic(window: [Inst; WINDOW]) -> Option<Rewrite> {
    match window {
        [.., Lit(0), Inst::Op(Swap), Inst::Op(Sub)] => replace(3, &[Inst::Op(Negate)]),
        [.., Inst::Op(Swap), Inst::Op(op)] => replace(2, &[Inst::Op(op.facts().mirror?)]),
        [.., operand @ (Lit(_) | Get(_)), Inst::Op(Over), Inst::Op(op)] => {
            replace(3, &[Inst::Op(Dup), operand, Inst::Op(op.facts().mirror?)])
        }
        [.., Inst::Op(ZeroEq), Inst::Op(ZeroEq)] => replace(2, &[Lit(0), Inst::Op(Ne)]),
        [.., Inst::Op(op), Inst::Op(ZeroEq)] => {
            let op = if matches!(op, Sub | Xor) { Eq } else { op.facts().opposite? };
            replace(2, &[Inst::Op(op)]).map(|rewrite| Rewrite { site: 0, ..rewrite })
        }
        [.., Inst::Op(Negate), Inst::Op(Add)] => replace(2, &[Inst::Op(Sub)]),
        [.., Inst::Op(Negate), Inst::Op(Sub)] => replace(2, &[Inst::Op(Add)]),
        [.., Inst::Op(Negate), Inst::Op(Negate)] => replace(2, &[]),
        [.., Lit(n), Inst::Op(Add), slot @ Get(_), Inst::Op(op @ (Add | Sub))] => {
            replace(4, &[slot, Inst::Op(op), Lit(n), Inst::Op(Add)])
        }
        _ => None,
    }
}

/// Float ops check their own depth, so only those with literal operands can go.
fn floats(window: [Inst; WINDOW]) -> Option<Rewrite> {
    match window {
        [.., FLit(_) | Inst::FGet(_), Inst::Op(FDrop)] => replace(2, &[]),
        [.., a @ (Lit(_) | FLit(_)), Inst::Op(op @ (ToFloat | FNegate))] => {
            replace(2, &[evaluate::single(op, &[a])?])
        }
        // The target's maths library may differ from ours in the last digit, and its processor in the sign of a NaN.
        [.., a @ FLit(_), b @ FLit(_), Inst::Op(op)] if math::binary(op).is_none() => {
            let is_number = |result: &Inst| matches!(*result, FLit(bits) if !f64::from_bits(bits).is_nan());
            replace(3, &[evaluate::single(op, &[a, b]).filter(is_number)?])
        }
        [.., FLit(bits), Inst::Op(FDiv)] => replace(2, &[FLit(exact_reciprocal(bits)?), Inst::Op(FMul)]),
        _ => None,
    }
}

/// The bits of the reciprocal of a float, if multiplying by it is exactly the same as dividing.
fn exact_reciprocal(bits: u64) -> Option<u64> {
    let (divisor, is_power_of_two) = (f64::from_bits(bits), bits << 12 == 0);
    (is_power_of_two && divisor.is_normal() && divisor.recip().is_normal()).then(|| divisor.recip().to_bits())
}

/// The exponent of a positive power of two.
fn exponent(n: Cell) -> Option<Cell> {
    (n > 0 && n & (n - 1) == 0).then(|| n.trailing_zeros().into())
}
