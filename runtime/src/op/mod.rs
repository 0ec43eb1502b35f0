//! The ops of the machine, and what is known about each.

mod facts;
mod form;
mod fused;
mod opcode;
mod packed;
mod routine;
mod table;

pub use facts::{Control, Facts, Purity};
pub use form::Form;
pub use opcode::Opcode;
pub use packed::MAX_PARTS;
pub use routine::Routine;
pub use table::Op;
#[cfg(tail_calls)]
pub(crate) use {fused::each_fused_op, table::each_op};

/// A number that follows an op in a thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// Any cell.
    Cell,
    /// The bits of a float.
    Float,
    /// A slot in the frame of the word.
    Slot,
    /// The slot of a loop's index. The slot before it holds the limit.
    Counter,
    /// A number of cells, at most 255.
    Depth,
    /// The bytes from this operand to an instruction of the same word.
    Branch,
    /// The bytes from this operand to the header of a word.
    Word,
    /// The number of a host call.
    Service,
    /// An index into the imports.
    Import,
    /// The number of a word of the compiler.
    Compiler,
}

impl Operand {
    /// Whether a short encoding is extended with its sign.
    #[inline(always)]
    pub const fn is_signed(self) -> bool {
        matches!(self, Operand::Cell | Operand::Branch | Operand::Word)
    }
}

/// How many items something takes from a stack, and how many it leaves in their place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Arity {
    /// Items taken.
    pub takes: u8,
    /// Items left.
    pub leaves: u8,
}

impl Arity {
    /// Stands for the effect of a module's word that has no fixed one.
    pub const VARIES: Arity = Arity { takes: u8::MAX, leaves: u8::MAX };
}

/// What an op and a host call have in common.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    /// The name in source text and listings.
    pub name: &'static str,
    /// The effect on the data stack.
    pub cells: Arity,
    /// The effect on the float stack.
    pub floats: Arity,
    /// The stack comment.
    pub comment: &'static str,
    /// One line of meaning.
    pub meaning: &'static str,
}

/// Builds a [`Signature`] from a row of the op table or of the host call table.
macro_rules! signature {
    ($name:literal $meaning:literal ($($in:ident)* -- $($out:ident)*) $(F($($fin:ident)* -- $($fout:ident)*))?) => {
        $crate::op::Signature {
            name: $name,
            cells: $crate::op::Arity {
                takes: <[&str]>::len(&[$(stringify!($in)),*]) as u8,
                leaves: <[&str]>::len(&[$(stringify!($out)),*]) as u8,
            },
            floats: $crate::op::Arity {
                takes: <[&str]>::len(&[$($(stringify!($fin)),*)?]) as u8,
                leaves: <[&str]>::len(&[$($(stringify!($fout)),*)?]) as u8,
            },
            comment: concat!(
                "(", $(" ", stringify!($in),)* " --", $(" ", stringify!($out),)* " )"
                $(, " ( F:", $(" ", stringify!($fin),)* " --", $(" ", stringify!($fout),)* " )")?
            ),
            meaning: $meaning.trim_ascii(),
        }
    };
}
pub(crate) use signature;

/// Declares the ops: number, name in Rust, operands, name in Forth, stack effect, facts.
macro_rules! ops {
    (
        threads {
            $(#[doc = $about:literal] $n:literal $inner:ident [$($operand:ident)*] $label:literal $c:tt $(F $f:tt)?
                $(: $($word:ident)+)?;)*
        }
        $(#[doc = $meaning:literal] $number:literal $op:ident $name:literal $cells:tt $(F $floats:tt)?
            $(: $($fact:ident $(($argument:expr))?)+)?;)*
    ) => {
        /// An operation of the machine. Once released, an op keeps its number and meaning.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum Op {
            $(#[doc = $about] $inner = $n,)*
            $(#[doc = $meaning] $op = $number,)*
        }

        impl Op {
            /// Every op.
            pub const ALL: &[Op] = &[$(Op::$inner,)* $(Op::$op),*];

            /// The ops that are Forth words: `Inst::Op` in the IR holds one of these.
            pub const WORDS: &[Op] = &[$(Op::$op),*];

            /// Name, stack effect and meaning.
            pub const fn signature(self) -> &'static $crate::op::Signature {
                match self {
                    $(Op::$inner => &const { $crate::op::signature!($label $about $c $(F $f)?) },)*
                    $(Op::$op => &const { $crate::op::signature!($name $meaning $cells $(F $floats)?) },)*
                }
            }

            /// What a compiler may assume of it.
            pub const fn facts(self) -> &'static $crate::op::Facts {
                use $crate::op::Facts;
                use Op::*;
                match self {
                    $($inner => &const { Facts::none($inner) $($(.$word())+)? },)*
                    $($op => &const { Facts::none($op) $($(.$fact($($argument)?))+)? },)*
                }
            }

            /// One of its facts. Firmware needs this one, and must not get the table of all with it.
            #[inline(always)]
            pub(super) const fn control(self) -> $crate::op::Control {
                match self {
                    $(Op::$inner => const { Op::$inner.facts().control },)*
                    $(Op::$op => const { Op::$op.facts().control },)*
                }
            }

            /// What follows the op in a thread.
            pub const fn operands(self) -> &'static [$crate::op::Operand] {
                match self {
                    $(Op::$inner => &[$($crate::op::Operand::$operand),*],)*
                    _ => &[],
                }
            }
        }

        /// Hands the numbers of the ops to another macro: those of threads, and then the rest.
        #[cfg(tail_calls)]
        macro_rules! each_op {
            ($then:ident) => { $then!($($n)*; $($number)*) };
        }
        #[cfg(tail_calls)]
        pub(crate) use each_op;
    };
}
use ops;

impl Op {
    /// Whether the next instruction can follow this one.
    pub const fn falls_through(self) -> bool {
        !matches!(self.control(), Control::Leaves)
    }

    /// Whether the op always goes to another instruction than the next, if only to return later.
    pub const fn transfers(self) -> bool {
        matches!(self.control(), Control::Calls | Control::Leaves)
    }

    /// Whether a run may pause after the op. It resumes at the next instruction, so in a fused op this
    /// can only be the last part.
    pub const fn ends_instruction(self) -> bool {
        !matches!(self.control(), Control::Continues)
    }

    /// Whether the op needs the float stack.
    pub const fn uses_floats(self) -> bool {
        matches!(self, Op::FLit | Op::FGet | Op::FSet) || self as u8 >= Op::FDup as u8
    }
}
