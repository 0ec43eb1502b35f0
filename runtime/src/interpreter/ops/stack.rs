//! Ops that only move cells: shuffles, and those that reach deep into the stack.

use super::State;
use crate::cell::{CELL, Cell, UCell};
use crate::machine::Item;
use crate::stop::Fault;

/// The index of the item that has `above` items above it.
#[inline(always)]
pub(super) fn index_under<T: Item>(items: &[T], above: Cell) -> Result<usize, Fault> {
    if above as UCell >= items.len() as UCell {
        core::hint::cold_path();
        return Err(T::UNDERFLOW);
    }
    Ok(items.len() - 1 - above as usize)
}

#[inline(always)]
pub(super) fn pick<T: Item>(items: &[T], above: Cell) -> Result<T, Fault> {
    items.get(index_under(items, above)?).copied().ok_or(T::UNDERFLOW)
}

#[inline(never)]
fn roll(cells: &mut [Cell], above: Cell) -> Result<(), Fault> {
    for index in index_under(cells, above)? + 1..cells.len() {
        cells.swap(index - 1, index);
    }
    Ok(())
}

word_meanings! {
    Dup => |r| r.map(|[a]| [a, a]),
    Drop => |r| r.map(|[_]| []),
    Swap => |r| r.map(|[a, b]| [b, a]),
    Over => |r| r.map(|[a, b]| [a, b, a]),
    Third => |r| r.map(|[a, b, c]| [a, b, c, a]),
    Fourth => |r| r.map(|[a, b, c, d]| [a, b, c, d, a]),
    Rot => |r| r.map(|[a, b, c]| [b, c, a]),
    MinusRot => |r| r.map(|[a, b, c]| [c, a, b]),
    Nip => |r| r.map(|[_, b]| [b]),
    Tuck => |r| r.map(|[a, b]| [b, a, b]),
    TwoDup => |r| r.map(|[a, b]| [a, b, a, b]),
    TwoDrop => |r| r.map(|[_, _]| []),
    TwoSwap => |r| r.map(|[a, b, c, d]| [c, d, a, b]),
    TwoOver => |r| r.map(|[a, b, c, d]| [a, b, c, d, a, b]),
    Pick => |r| {
        let [above] = r.take()?;
        let x = r.with_cells(|cells| pick(cells, above))?;
        r.give([x])
    },
    Roll => |r| {
        let [above] = r.take()?;
        r.with_cells(|cells| roll(cells, above))?;
        r.worked(above * CELL)
    },
    Depth => |r| {
        let depth = r.with_cells(|cells| cells.len());
        r.give([depth as Cell])
    },
}
