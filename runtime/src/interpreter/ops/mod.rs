//! What each base op does, for any threading and either dispatch.

/// Declares the meanings of some ops, and a function `meaning` that finds them.
macro_rules! meanings {
    ($($op:ident => |$r:ident| $body:expr,)*) => {
        pub(super) const fn meaning<T: $crate::threading::Next>(op: $crate::op::Op) -> Option<super::Meaning<T>> {
            match op {
                $($crate::op::Op::$op => {
                    #[cfg_attr(tail_calls, inline(always))]
                    #[allow(non_snake_case)]
                    fn $op<T: $crate::threading::Next>($r: &mut super::Regs<T>) -> super::Step {
                        $body
                    }
                    Some($op::<T>)
                })*
                _ => None,
            }
        }
    };
}

mod control;
#[cfg(feature = "floats")]
mod float;
mod integer;
mod memory;
mod stack;

use super::regs::{Flow, Regs, Step};
use crate::op::Op;
use crate::threading::Next;

/// What a base op does.
pub(super) type Meaning<T> = fn(&mut Regs<T>) -> Step;

/// The meaning of an op that [`crate::op::Opcode::is_supported`].
#[inline]
pub(super) const fn meaning<T: Next>(op: Op) -> Meaning<T> {
    macro_rules! from {
        ($module:ident) => {
            if let Some(meaning) = $module::meaning(op) {
                return meaning;
            }
        };
    }
    from!(stack);
    from!(control);
    from!(integer);
    from!(memory);
    #[cfg(feature = "floats")]
    from!(float);
    |_| unreachable!("the verifier refuses an op that this runtime lacks")
}
