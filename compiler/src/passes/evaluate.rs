//! Runs an op on constants while compiling. It uses the op's own meaning, so folding cannot differ from running.

use std::cell::RefCell;

use ttc_lang::ir::Inst;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::interpreter::perform;
use ttc_runtime::internal::machine::{Machine, Sizes};
use ttc_runtime::internal::op::Op;

/// The most items that a folded op takes, and the most that it leaves.
pub const MAX_OPERANDS: usize = 4;

thread_local! {
    /// It has two small stacks, and no memory.
    static MACHINE: RefCell<Option<Machine>> = {
        let items = MAX_OPERANDS as u32;
        RefCell::new(Machine::new(&Sizes { dictionary: 0, heap: 0, stack: items, floats: items, returns: 0 }))
    };
}

/// The literals that an op leaves for these, unless it faults or is not a function of them alone.
pub fn evaluate(op: Op, arguments: &[Inst]) -> Option<impl Iterator<Item = Inst> + use<>> {
    let signature = op.signature();
    if !op.facts().foldable || arguments.len() != usize::from(signature.cells.takes + signature.floats.takes)
    {
        return None;
    }
    MACHINE.with_borrow_mut(|machine| {
        let machine = machine.as_mut()?;
        machine.stack.set_depth(0);
        machine.floats.set_depth(0);
        for &argument in arguments {
            match argument {
                Inst::Lit(cell) => machine.stack.push(cell).ok()?,
                Inst::FLit(bits) => machine.floats.push(f64::from_bits(bits)).ok()?,
                _ => return None,
            }
        }
        perform(op, machine).ok()?;
        let cells = machine.stack.items().iter().map(|&cell| Inst::Lit(cell));
        let mut literals =
            cells.chain(machine.floats.items().iter().map(|float| Inst::FLit(float.to_bits())));
        let results: [Option<Inst>; MAX_OPERANDS] = std::array::from_fn(|_| literals.next());
        literals.next().is_none().then(|| results.into_iter().flatten())
    })
}

/// The literal that an op leaves for these, if it leaves just one.
pub fn single(op: Op, arguments: &[Inst]) -> Option<Inst> {
    let mut results = evaluate(op, arguments)?;
    results.next().filter(|_| results.next().is_none())
}

/// The same for an op on two cells.
pub fn binary(op: Op, a: Cell, b: Cell) -> Option<Inst> {
    single(op, &[Inst::Lit(a), Inst::Lit(b)])
}
