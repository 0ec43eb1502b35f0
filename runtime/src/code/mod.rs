//! Threaded code as bytes: how it is laid out, read and verified. Nothing here runs it.

mod decode;
mod encoding;
mod flaw;
mod item;
mod reader;
mod table;
mod verify;

pub use decode::{Code, Piece};
pub use encoding::{ENTRY_BYTES, Encoding, Naming};
pub use flaw::{Defect, Flaw};
pub use item::{Header, Item};
pub use reader::Reader;
pub(crate) use table::{ESCAPE, inline_op};
pub use table::{MAX_ENTRIES, Table};
pub use verify::{MAX_CODE_BYTES, MAX_RUN, MAX_SLOTS};
pub(crate) use verify::{Mark, Marks};
