//! Follows one iteration of a counted loop, with sums in place of numbers.

use std::collections::BTreeMap;

use ttc_lang::ir::{Inst, Label, Slot, Step};
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::STACK_MARGIN;
use ttc_runtime::internal::op::{Op, Purity};

use super::sum::{Sum, Term};
use crate::passes::picture;

/// The cells at one point of an iteration. `None` is one that is no sum.
#[derive(Clone)]
struct Cells {
    /// Deepest first. An iteration starts with [`STACK_MARGIN`] of them.
    items: Vec<Option<Sum>>,
    /// The slots that the iteration has set.
    slots: BTreeMap<Slot, Option<Sum>>,
}

/// What an iteration does.
pub struct Iteration {
    /// What it adds to the index.
    pub step: Sum,
    /// The addresses that are sums, each with the number of its step and the bytes that it reaches.
    pub accesses: Vec<(usize, Sum, usize)>,
    end: Cells,
}

fn compute(op: Op, arguments: &[Option<Sum>]) -> Option<Sum> {
    let times = |factor: Cell, sum: &Sum| Some(Sum::default().plus(factor, sum));
    match (op, arguments) {
        (Op::Add, [Some(a), Some(b)]) => Some(a.clone().plus(1, b)),
        (Op::Sub, [Some(a), Some(b)]) => Some(a.clone().plus(-1, b)),
        (Op::Mul, [Some(a), Some(b)]) => times(b.as_constant()?, a),
        (Op::Shl, [Some(a), Some(b)]) => times((1 as Cell).wrapping_shl(b.as_constant()? as u32), a),
        (Op::Negate, [Some(a)]) => times(-1, a),
        _ => None,
    }
}

impl Cells {
    fn slot(&self, slot: Slot) -> Option<Sum> {
        self.slots.get(&slot).cloned().unwrap_or_else(|| Some(Sum::of(Term::Slot(slot))))
    }

    fn take(&mut self, count: usize) -> Option<Vec<Option<Sum>>> {
        Some(self.items.split_off(self.items.len().checked_sub(count)?))
    }

    /// Keeps what another path agrees on. It fails if their depths differ.
    fn meet(mut self, other: Option<Cells>) -> Option<Cells> {
        let Some(other) = other else { return Some(self) };
        for (item, theirs) in self.items.iter_mut().zip(&other.items) {
            item.take_if(|own| Some(&*own) != theirs.as_ref());
        }
        for slot in Vec::from_iter(self.slots.keys().chain(other.slots.keys()).copied()) {
            self.slots.insert(slot, self.slot(slot).filter(|own| Some(own) == other.slot(slot).as_ref()));
        }
        (self.items.len() == other.items.len()).then_some(self)
    }

    /// Steps over an instruction. It fails for one whose effect is unknown, or beside which a check costs nothing.
    fn pass(&mut self, inst: Inst) -> Option<()> {
        if let Some((takes, leaves)) = picture(inst) {
            let taken = self.take(takes)?;
            self.items.extend(leaves.iter().map(|&index| taken[usize::from(index)].clone()));
            return Some(());
        }
        match inst {
            Inst::Lit(cell) => self.items.push(Some(Sum::constant(cell))),
            Inst::Token(_) => self.items.push(None),
            Inst::Get(slot) => self.items.push(self.slot(slot)),
            Inst::Set(slot) => _ = self.slots.insert(slot, self.items.pop()?),
            Inst::FSet(slot) => _ = self.slots.insert(slot, None),
            Inst::Pick(above) => self.items.push(self.items.iter().rev().nth(above.into())?.clone()),
            Inst::JumpIfZero(_) | Inst::JumpIfNonZero(_) => _ = self.items.pop()?,
            Inst::FLit(_) | Inst::FGet(_) | Inst::Need(_) | Inst::Label(_) | Inst::Jump(_) | Inst::Exit => {}
            Inst::Op(op) if op == Op::Pick || op.facts().purity == Purity::Opaque => return None,
            Inst::Op(op) => {
                let cells = op.signature().cells;
                let result = compute(op, &self.take(cells.takes.into())?);
                self.items.extend(std::iter::repeat_n(result, cells.leaves.into()));
            }
            _ => return None,
        }
        Some(())
    }
}

impl Iteration {
    /// Follows the steps between a loop's label and the step that closes it. They must jump only forwards.
    pub fn of(steps: &[Step], close: Inst) -> Option<Iteration> {
        let items = (0..STACK_MARGIN).rev().map(|above| Some(Sum::of(Term::Item(above)))).collect();
        let mut here = Some(Cells { items, slots: BTreeMap::new() });
        let (mut ahead, mut accesses) = (BTreeMap::<Label, Cells>::new(), Vec::new());
        for (number, step) in steps.iter().enumerate() {
            if let Inst::Label(label) = step.inst
                && let Some(arriving) = ahead.remove(&label)
            {
                here = Some(arriving.meet(here)?);
            }
            let Some(cells) = &mut here else { continue };
            if let (Inst::Op(op), Some(Some(address))) = (step.inst, cells.items.last()) {
                accesses.extend(op.facts().access.map(|bytes| (number, address.clone(), bytes.into())));
            }
            cells.pass(step.inst)?;
            if let Some(label) = step.inst.target() {
                let arriving = cells.clone().meet(ahead.remove(&label))?;
                ahead.insert(label, arriving);
            }
            here.take_if(|_| !step.inst.falls_through());
        }
        let mut end = here?;
        let step = if let Inst::PlusLoop(..) = close { end.items.pop()?? } else { Sum::constant(1) };
        (end.items.len() == STACK_MARGIN).then_some(Iteration { step, accesses, end })
    }

    /// The constant that the iteration adds to a term before it closes, if that is all that it does to it.
    pub fn change(&self, term: Term) -> Option<Cell> {
        let after = match term {
            Term::Item(above) => self.end.items[STACK_MARGIN - 1 - above].clone(),
            Term::Slot(slot) => self.end.slot(slot),
        };
        after?.plus(-1, &Sum::of(term)).as_constant()
    }
}
