//! Ops that move an operand or a slot to or from a stack.

#![allow(clippy::undocumented_unsafe_blocks, reason = "each block keeps the rule that `meanings!` states")]

use super::stack::pick;
use super::{Flow, State};
use crate::op::Operand;
use crate::stop::Fault;

meanings! {
    Lit => |r| unsafe {
        let x = r.literal();
        r.give([x])
    },
    Get => |r| unsafe {
        let x = *r.slot();
        r.give([x])
    },
    Set => |r| unsafe {
        [*r.slot()] = r.take()?;
        Ok(Flow::Next)
    },
    Peek => |r| unsafe {
        let above = r.operand(Operand::Depth);
        let x = r.with_cells(|cells| pick(cells, above))?;
        r.give([x])
    },
    Need => |r| unsafe {
        let count = r.operand(Operand::Depth) as usize;
        if r.with_cells(|cells| cells.len()) < count { Err(Fault::Underflow) } else { Ok(Flow::Next) }
    },
    #[cfg(feature = "floats")]
    FLit => |r| unsafe {
        let bits = r.operand(Operand::Float);
        r.give_floats([f64::from_bits(bits as u64)])
    },
    #[cfg(feature = "floats")]
    FGet => |r| unsafe {
        let bits = *r.slot();
        r.give_floats([f64::from_bits(bits as u64)])
    },
    #[cfg(feature = "floats")]
    FSet => |r| unsafe {
        let [a] = r.take_floats()?;
        *r.slot() = a.to_bits() as crate::cell::Cell;
        Ok(Flow::Next)
    },
}
