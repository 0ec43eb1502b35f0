//! What a threading must say of its bytes, so that they can be written, read and verified.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::item::{Header, Item};
use super::reader::Reader;
use super::table::Table;
use crate::cell::{CELL_BYTES, HOST_ADDRESS_BYTES};
use crate::op::{Form, Operand};

/// The size of each item and operand in a thread of addresses. It holds an address of the host, or a cell.
pub const ENTRY_BYTES: usize = HOST_ADDRESS_BYTES;

const _: () = assert!(CELL_BYTES <= ENTRY_BYTES);

/// When a thread can name a definition as an [`Item::Use`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// Never.
    Never,
    /// Always: each has a code field.
    Always,
    /// When it has an entry in the opcode table.
    ByTable,
}

/// The bytes of a threading, as an image holds them. The verifier trusts what this reads to be what
/// the threading's next will find.
pub trait Encoding: Sync {
    /// The size of an operand, unless its form is [`Form::Defined`].
    fn operand_bytes(&self, _operand: Operand, _form: Form) -> usize {
        ENTRY_BYTES
    }

    /// Reads the start of a definition.
    fn header(&self, code: &mut Reader) -> Option<Header>;

    /// Reads the start of an instruction.
    fn item(&self, code: &mut Reader, table: Table) -> Option<Item>;

    /// Whether an op can have this form, which is not [`Form::Defined`].
    fn has(&self, form: Form) -> bool {
        form == Form::Natural
    }

    /// When a thread can name a definition.
    fn naming(&self) -> Naming;

    /// Whether the code runs where it lies. Otherwise a copy of it is bound to addresses of the host.
    fn runs_in_place(&self) -> bool {
        self.naming() == Naming::ByTable
    }

    /// Whether every call of a word goes through a vector, which can be changed.
    fn has_vectors(&self) -> bool {
        false
    }

    /// Writes the start of a definition.
    #[cfg(feature = "alloc")]
    fn put_header(&self, header: Header, code: &mut Vec<u8>);

    /// Writes the start of an instruction, given its opcode in the opcode table if it has one.
    #[cfg(feature = "alloc")]
    fn put_item(&self, item: Item, token: Option<u8>, code: &mut Vec<u8>);
}
