//! What each base op does, for any threading and either dispatch, and for the IR's evaluator.

/// Declares the meanings of some ops, and a function `meaning` that finds them.
///
/// A body that reads the thread or moves in it is `unsafe { … }`. It must read just the operands that the op table
/// gives its op, in order, and must go elsewhere only as its last step.
macro_rules! meanings {
    ($($(#[$condition:meta])* $op:ident => |$r:ident| $body:expr,)*) => {
        pub(super) const fn meaning<T: super::Next>(op: $crate::op::Op) -> Option<super::Meaning<T>> {
            match op {
                $($(#[$condition])* $crate::op::Op::$op => {
                    #[cfg_attr(tail_calls, inline(always))]
                    #[allow(non_snake_case)]
                    unsafe fn $op<T: super::Next>($r: &mut super::Regs<T>) -> super::Step {
                        $body
                    }
                    Some($op::<T>)
                })*
                _ => None,
            }
        }
    };
}

/// The same for ops that need only a [`State`], with a function `perform` that runs one on a plain machine.
macro_rules! word_meanings {
    ($($op:ident => |$r:ident| $body:expr,)*) => {
        meanings! { $($op => |$r| $body,)* }

        #[cfg(feature = "std")]
        #[inline]
        pub(super) fn perform(op: $crate::op::Op, state: &mut super::plain::Plain) -> Option<super::Step> {
            match op {
                $($crate::op::Op::$op => {
                    let meaning = |$r: &mut super::plain::Plain| $body;
                    Some(meaning(state))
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
mod operands;
#[cfg(feature = "std")]
mod plain;
mod stack;

#[cfg(feature = "std")]
pub use plain::perform;

use super::next::Next;
use super::regs::Regs;
use super::state::{Flow, State, Step};
use crate::op::Op;

/// What a base op does.
///
/// # Safety
/// The op is the next part of the instruction that has begun, and the parts before it have gone on to it.
pub(super) type Meaning<T> = unsafe fn(&mut Regs<T>) -> Step;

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
    from!(operands);
    from!(stack);
    from!(control);
    from!(integer);
    from!(memory);
    #[cfg(feature = "floats")]
    from!(float);
    |_| unreachable!("the verifier refuses an op that this runtime lacks")
}
