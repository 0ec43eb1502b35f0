//! The numbers that every host agrees on. Also compiled as C.

use crate::cell::Cell;

/// The most that a stream reads ahead, and the most that it holds back.
pub const BUFFER_BYTES: usize = 32768;
/// The most files and directories that a program may have open.
pub const MAX_FILES: usize = 1000;
/// What a read of a byte or of a line gives at the end of the file.
pub const END: usize = isize::MAX as usize;
/// The origin of a seek from the current position. 0 is the start of the file, and 2 its end.
pub const CURRENT: Cell = 1;
