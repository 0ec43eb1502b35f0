//! Token-pointer threading (Hong). A thread is a row of entries that point to code fields, and a code field holds an
//! opcode, which the runtime's table takes to a handler.
//!
//! The file is laid out as for indirect threading, but binding leaves the code fields as they are. The code
//! fields of the ops are in the runtime.

use alloc::vec::Vec;

use super::indirect::Indirect;
use super::overwrite;
use crate::cell::Cell;
use crate::code::{ENTRY_BYTES, Encoding, Header, Item, Naming, Reader, Table};
use crate::interpreter::{self, Context, Handler, Next};
use crate::op::{Form, Opcode};

pub(super) struct TokenPointer;

impl Encoding for TokenPointer {
    fn header(&self, code: &mut Reader) -> Option<Header> {
        Indirect.header(code)
    }

    fn item(&self, code: &mut Reader, table: Table) -> Option<Item> {
        Indirect.item(code, table)
    }

    fn naming(&self) -> Naming {
        Naming::Always
    }

    fn put_header(&self, header: Header, code: &mut Vec<u8>) {
        Indirect.put_header(header, code);
    }

    fn put_item(&self, item: Item, byte: Option<u8>, code: &mut Vec<u8>) {
        Indirect.put_item(item, byte, code);
    }
}

impl Next for TokenPointer {
    const ENCODING: Self = TokenPointer;
    const FORMS: &[Form] = Indirect::FORMS;

    fn bind_item(item: Item, base: *const u8, place: &mut [u8]) {
        let code_field = match item {
            Item::Op(opcode) => interpreter::opcode_field(opcode),
            Item::Use(offset) => base.wrapping_add(offset as usize),
        };
        overwrite(place, code_field);
    }

    #[inline(always)]
    unsafe fn next(ip: &mut *const u8, _: &Context) -> Handler {
        // SAFETY: binding put the address of a code field in every item, and every code field holds an opcode.
        unsafe {
            let code_field = ip.cast::<*const u8>().read_unaligned();
            *ip = ip.add(ENTRY_BYTES);
            interpreter::handler::<Self>(Opcode::read(code_field))
        }
    }

    #[inline(always)]
    unsafe fn enter(header: *const u8) -> (usize, *const u8) {
        // SAFETY: headers are those of indirect threading.
        unsafe { Indirect::enter(header) }
    }

    #[inline(always)]
    unsafe fn defined_word(ip: *const u8, cx: &Context) -> *const u8 {
        // SAFETY: as in indirect threading, the item points to the header.
        unsafe { Indirect::defined_word(ip, cx) }
    }

    #[inline(always)]
    unsafe fn defined_cell(ip: *const u8, cx: &Context) -> Cell {
        // SAFETY: as for `defined_word`.
        unsafe { Indirect::defined_cell(ip, cx) }
    }
}
