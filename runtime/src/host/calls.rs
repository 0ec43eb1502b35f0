//! Every host call, declared once. Each is thin enough to map onto the C library.

use super::Access;
use crate::op::{Signature, signature};

macro_rules! host_calls {
    ($(#[doc = $meaning:literal] $number:literal $access:ident $call:ident $name:literal $cells:tt $(F $floats:tt)?;)*) => {
        /// A service of the host. Once released, a call keeps its number and meaning.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum HostCall {
            $(#[doc = $meaning] $call = $number,)*
        }

        impl HostCall {
            /// Every call.
            pub const ALL: &[HostCall] = &[$(HostCall::$call),*];

            /// The call with this number.
            pub const fn from_number(number: u8) -> Option<HostCall> {
                match number {
                    $($number => Some(HostCall::$call),)*
                    _ => None,
                }
            }

            /// What the host must have granted.
            pub const fn access(self) -> Access {
                match self {
                    $(HostCall::$call => Access::$access,)*
                }
            }

            /// Name, stack effect and meaning.
            pub const fn signature(self) -> &'static Signature {
                match self {
                    $(HostCall::$call => &const { signature!($name $meaning $cells $(F $floats)?) },)*
                }
            }
        }
    };
}

host_calls! {
    /// Writes one byte to standard output.
    0 Output Emit "emit" (char --);
    /// Writes a string to standard output.
    1 Output Type "type" (addr u --);
    /// Ends the program with an exit status.
    2 None Bye "(bye)" (status --);
    /// Abandons the program; at a prompt, returns to it.
    3 None Quit "quit" (--);
    /// Gives the text to show if the next throw has this code and is not caught.
    4 None Explain "(explain)" (addr u code --);
    /// The addresses at which the dictionary and the heap end. The heap starts where the dictionary ends.
    5 None Limits "(limits)" (-- dictionary heap);
    /// Reads a line of at most u bytes, without its line end; the flag is false at the end of the file.
    16 Files ReadLine "read-line" (addr u fid -- length flag ior);
}
