//! The threadings. Each is one file, with an [`Encoding`] that lays out a thread and a `Next` that finds the next op.

#[cfg(feature = "direct")]
mod direct;
#[cfg(feature = "direct-relative")]
mod direct_relative;
#[cfg(feature = "indirect")]
mod indirect;
mod token;
#[cfg(feature = "token-indirect")]
mod token_indirect;
#[cfg(feature = "token-pointer")]
mod token_pointer;
#[cfg(feature = "vectored")]
mod vectored;

use crate::code::Encoding;
use crate::interpreter::Dispatch;

macro_rules! threadings {
    ($($(#[doc = $doc:literal])* $number:literal $variant:ident $name:literal $(if $feature:literal)? => $encoding:path;)*) => {
        /// How the code of an image is laid out and run.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Threading {
            $($(#[doc = $doc])* $variant = $number,)*
        }

        impl Threading {
            /// Every threading, whether or not its feature is on.
            pub const ALL: &[Threading] = &[$(Threading::$variant),*];

            /// Its name on the command line, which is also that of its feature.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Threading::$variant => $name,)*
                }
            }

            /// Its encoding, if its feature is on.
            #[doc(hidden)]
            pub fn encoding(self) -> Option<&'static dyn Encoding> {
                Some(self.dispatch()?)
            }

            /// What binds and runs its code, if its feature is on.
            #[doc(hidden)]
            pub fn dispatch(self) -> Option<&'static dyn Dispatch> {
                match self {
                    $($(#[cfg(feature = $feature)])? Threading::$variant => Some(&$encoding),)*
                    #[allow(unreachable_patterns)]
                    _ => None,
                }
            }
        }
    };
}

threadings! {
    /// A thread holds the addresses of handlers. The fastest.
    1 Direct "direct" if "direct" => direct::Direct;
    /// A thread holds the addresses of code fields.
    2 Indirect "indirect" if "indirect" => indirect::Indirect;
    /// A thread holds one-byte opcodes. The smallest, and it runs in place.
    3 Token "token" => token::Token;
    /// A thread holds 32-bit distances to handlers.
    4 DirectRelative "direct-relative" if "direct-relative" => direct_relative::DirectRelative;
    /// A thread holds one-byte opcodes for code fields, which hold opcodes too. It runs in place.
    5 TokenIndirect "token-indirect" if "token-indirect" => token_indirect::TokenIndirect;
    /// A thread holds the addresses of code fields, which hold opcodes.
    6 TokenPointer "token-pointer" if "token-pointer" => token_pointer::TokenPointer;
    /// A thread holds the addresses of vectors, so that an exported word can be replaced.
    7 Vectored "vectored" if "vectored" => vectored::Vectored;
}

/// Overwrites the start of an entry with a handler or an address.
#[cfg(any(feature = "direct", feature = "indirect", feature = "direct-relative"))]
fn overwrite<T: Copy>(place: &mut [u8], value: T) {
    let place = &mut place[..size_of::<T>()];
    // SAFETY: the slice is as long as the value.
    unsafe { place.as_mut_ptr().cast::<T>().write_unaligned(value) }
}

/// The op that a whole entry names in its natural form.
#[cfg(any(feature = "direct", feature = "indirect"))]
fn natural_op(entry: u64) -> Option<crate::op::Opcode> {
    let opcode = crate::op::Opcode::from_bits(u16::try_from(entry).ok()?)?;
    (opcode.form() == crate::op::Form::Natural).then_some(opcode)
}
