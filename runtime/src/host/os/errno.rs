//! Failures of input and output, as the system numbers them.

use std::io;

use crate::cell::Cell;
use crate::stop::Stop;

/// The number of an error, or 0 for none.
pub type Errno = i32;

pub type Io<T> = Result<T, Errno>;

// The numbers of Linux, for errors that the system did not report itself.
pub const EINTR: Errno = 4;
pub const EIO: Errno = 5;
pub const EBADF: Errno = 9;
pub const ENOMEM: Errno = 12;
pub const EACCES: Errno = 13;
pub const EINVAL: Errno = 22;
pub const EMFILE: Errno = 24;
pub const ESPIPE: Errno = 29;
pub const ENAMETOOLONG: Errno = 36;

/// Nobody reads standard output or standard error any more. This ends the program, and never becomes an ior.
pub const CLOSED_OUTPUT: Errno = 4095;

pub fn errno_of<T>(result: Io<T>) -> Errno {
    result.err().unwrap_or(0)
}

pub fn outcome(errno: Errno) -> Io<()> {
    if errno == 0 { Ok(()) } else { Err(errno) }
}

pub fn number(error: impl core::borrow::Borrow<io::Error>) -> Errno {
    let error = error.borrow();
    error.raw_os_error().unwrap_or(if error.kind() == io::ErrorKind::InvalidInput { EINVAL } else { EIO })
}

pub fn error(errno: Errno) -> io::Error {
    if errno == CLOSED_OUTPUT {
        io::ErrorKind::BrokenPipe.into()
    } else {
        io::Error::from_raw_os_error(errno)
    }
}

pub fn ior(errno: Errno) -> Cell {
    -512 - Cell::from(errno)
}

/// What a failure does to a call that gives no ior.
#[cold]
pub fn stop(errno: Errno) -> Stop {
    if errno == CLOSED_OUTPUT { Stop::Exit(0) } else { Stop::Throw(ior(errno)) }
}
