//! The ops of the machine, and what is known about each.

mod table;

pub use table::Op;

/// How many items something takes from a stack, and how many it leaves in their place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Arity {
    /// Items taken.
    pub takes: u8,
    /// Items left.
    pub leaves: u8,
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

/// Declares the ops: number, name in Rust, name in Forth, stack effect.
macro_rules! ops {
    ($(#[doc = $meaning:literal] $number:literal $op:ident $name:literal $cells:tt $(F $floats:tt)?;)*) => {
        /// An operation of the machine. Once released, an op keeps its number and meaning.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum Op {
            $(#[doc = $meaning] $op = $number,)*
        }

        impl Op {
            /// The ops that are Forth words: `Inst::Op` in the IR holds one of these.
            pub const WORDS: &[Op] = &[$(Op::$op),*];

            /// Name, stack effect and meaning.
            pub const fn signature(self) -> &'static $crate::op::Signature {
                match self {
                    $(Op::$op => &const { $crate::op::signature!($name $meaning $cells $(F $floats)?) },)*
                }
            }
        }
    };
}
use ops;
