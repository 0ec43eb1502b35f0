//! Every host call, declared once. Each is thin enough to map onto the C library.

use super::{Access, STDERR, STDIN, STDOUT};
use crate::cell::Cell;
use crate::machine::Machine;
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

/// The bits of an `(open)` mode that ask for more than reading.
const CHANGING_MODES: Cell = 2 | 4 | 8;

impl HostCall {
    /// What the call needs, given the arguments that are now on the stack.
    pub fn needs(self, machine: &Machine) -> Access {
        use HostCall::*;
        match (self, machine.stack.items().last()) {
            (Open, Some(mode)) if mode & CHANGING_MODES != 0 => Access::Changes,
            (Open | Status | OpenDirectory, _) => Access::Files,
            (_, Some(&STDIN)) if self.access() == Access::Files => Access::Input,
            (_, Some(&(STDOUT | STDERR))) if self.access() == Access::Files => Access::Output,
            _ => self.access(),
        }
    }

    /// Whether the last result is an ior, so that a failure gives that and does not throw.
    pub fn gives_ior(self) -> bool {
        self.signature().comment.ends_with(" ior )")
    }
}

host_calls! {
    /// Writes one byte to standard output.
    0 Output Emit "emit" (char --);
    /// Writes a string to standard output.
    1 Output Type "type" (addr u --);
    /// Ends the program with an exit status.
    2 None Bye "(bye)" (status --);
    /// Abandons the program; at a prompt, returns to it.
    3 None Quit "(quit)" (--);
    /// Gives the text to show if the next throw has this code and is not caught.
    4 None Explain "(explain)" (addr u code --);
    /// The addresses at which the dictionary and the heap end. The heap starts where the dictionary ends.
    5 None Limits "(limits)" (-- dictionary heap);
    /// Lets the embedder run something else before the program goes on.
    6 None Yield "pause" (--);
    /// The float nearest to decimal digits, with at most one point among them, times ten to the power n.
    7 None ParseFloat "(digits>float)" (addr u n --) F(-- r);
    /// Sends what `emit` and `type` write to another open file, or only asks if the file id is negative.
    8 Output Redirect "(redirect)" (fid -- previous);
    /// The size of the terminal behind a standard stream, or two zeros if there is none.
    9 Output Terminal "(terminal)" (fid -- rows columns);
    /// How many items the data stack, the float stack and the return stack can hold.
    10 None Capacities "(capacities)" (-- cells floats returns);

    /// Reads a line of at most u bytes, without its line end; the flag is false at the end of the file.
    16 Files ReadLine "read-line" (addr u fid -- length flag ior);
    /// Reads u bytes, or fewer at the end of the file.
    17 Files Read "read-file" (addr u fid -- length ior);
    /// Reads one byte, from a terminal without echo or waiting for a line; gives -1 at the end of the file.
    18 Files Key "(key)" (fid -- char);
    /// True if reading a byte would not wait.
    19 Files KeyReady "key?-file" (fid -- flag);
    /// True if a read has met the end of the file.
    20 Files AtEnd "file-eof?" (fid -- flag);
    /// Writes a string to a file.
    21 Files Write "write-file" (addr u fid -- ior);
    /// Hands what was written to the operating system.
    22 Files Flush "flush-file" (fid -- ior);
    /// Opens a file. The mode is 0 to read, 2 to read and write or 4 to write, plus 8 to create or empty it.
    23 Files Open "(open)" (addr u mode -- fid ior);
    /// Closes a file or a directory.
    24 Files Close "close-file" (fid -- ior);
    /// Moves to an offset from the start (0), the current position (1) or the end (2) of a file.
    25 Files Seek "(seek)" (offset origin fid -- position ior);
    /// Cuts or extends a file to u bytes.
    26 Files Truncate "(truncate)" (u fid -- ior);
    /// Gives `r/w`, `r/o` or `w/o` for a file that may be used so, 1 for one that only exists, or else an ior.
    27 Files Status "file-status" (addr u -- mode ior);
    /// Opens a directory for `read-dir`.
    28 Files OpenDirectory "open-dir" (addr u -- fid ior);
    /// Reads the next name in a directory, cut to u bytes; the flag is false after the last.
    29 Files ReadDirectory "read-dir" (addr u fid -- length flag ior);
    /// Removes a file.
    30 Changes Delete "delete-file" (addr u -- ior);
    /// Gives the first file the second name.
    31 Changes Rename "rename-file" (addr1 u1 addr2 u2 -- ior);
    /// Makes a directory with these permission bits.
    32 Changes MakeDirectory "=mkdir" (addr u mode -- ior);

    /// Microseconds since 1970 (0), or of processor time in the program (1) or in the system on its behalf (2).
    40 Clock Time "(clock)" (which -- microseconds);
    /// The local time and date.
    41 Clock Date "time&date" (-- second minute hour day month year);
    /// Waits for u milliseconds.
    42 Clock Sleep "ms" (u --);

    /// Copies at most u bytes of argument n, and gives its whole length, or -1 if there is no such argument.
    48 Arguments Argument "(argument)" (addr u n -- length);
    /// Copies at most u bytes of an environment variable, and gives its whole length, or -1 if it is not set.
    49 Arguments Variable "(getenv)" (addr u name size -- length);
    /// Runs a shell command, and gives its status as the C function `system` does.
    50 Commands System "(system)" (addr u -- status);
    /// Starts a shell command, and opens its output (`r/o`) or its input (`w/o`) as a file.
    51 Commands OpenPipe "open-pipe" (addr u method -- fid ior);
    /// Closes what `open-pipe` opened, waits for the command, and gives its status as `(system)` does.
    52 Commands ClosePipe "close-pipe" (fid -- status ior);
}
