//! Vectored threading (Hong's double pointers). A thread is a row of entries that point to vectors. A vector points to
//! a code field, which holds the address of a handler. Changing one vector replaces a word for all its callers.
//!
//! A definition is its vector, which is zero in the file, and then what it is in indirect threading. Hong lets
//! vectors lie anywhere; here a `call` operand or an execution token goes through the vector too. The vectors of the
//! ops are in the runtime, and cannot be changed.

use alloc::vec::Vec;

use super::indirect::Indirect;
use super::overwrite;
use crate::cell::Cell;
use crate::code::{ENTRY_BYTES, Encoding, Header, Item, Naming, Reader, Table};
use crate::interpreter::{self, Context, Handler, Next};
use crate::op::{Form, Opcode};

pub(super) struct Vectored;

/// The vector of each op.
static VECTORS: [&Handler; Opcode::END as usize] = {
    let (mut vectors, mut number) = ([interpreter::code_field::<Vectored>(Opcode::WORD); _], 0);
    while number < Opcode::END {
        if let Some(opcode) = Opcode::from_bits(number) {
            vectors[number as usize] = interpreter::code_field::<Vectored>(opcode);
        }
        number += 1;
    }
    vectors
};

impl Encoding for Vectored {
    fn header(&self, code: &mut Reader) -> Option<Header> {
        code.unsigned(ENTRY_BYTES).filter(|&vector| vector == 0).and_then(|_| Indirect.header(code))
    }

    fn item(&self, code: &mut Reader, table: Table) -> Option<Item> {
        Indirect.item(code, table)
    }

    fn naming(&self) -> Naming {
        Naming::Always
    }

    fn has_vectors(&self) -> bool {
        true
    }

    fn put_header(&self, header: Header, code: &mut Vec<u8>) {
        code.extend([0; ENTRY_BYTES]);
        Indirect.put_header(header, code);
    }

    fn put_item(&self, item: Item, byte: Option<u8>, code: &mut Vec<u8>) {
        Indirect.put_item(item, byte, code);
    }
}

/// The code field that a vector points to.
///
/// # Safety
/// The vector has been bound.
#[inline(always)]
unsafe fn follow(vector: *const u8) -> *const u8 {
    // SAFETY: by the caller's promise.
    core::ptr::with_exposed_provenance(unsafe { vector.cast::<usize>().read_unaligned() })
}

impl Next for Vectored {
    const ENCODING: Self = Vectored;
    const FORMS: &[Form] = Indirect::FORMS;

    fn bind_header(header: Header, place: &mut [u8]) {
        overwrite(&mut place[ENTRY_BYTES..], interpreter::handler::<Self>(header.opcode()));
        Self::redirect(place.as_ptr(), place);
    }

    fn bind_item(item: Item, base: *const u8, place: &mut [u8]) {
        let vector: *const &Handler = match item {
            Item::Op(opcode) => &VECTORS[usize::from(opcode.number())],
            Item::Use(offset) => base.wrapping_add(offset as usize).cast(),
        };
        overwrite(place, vector);
    }

    fn redirect(to: *const u8, place: &mut [u8]) {
        overwrite(place, to.wrapping_add(ENTRY_BYTES).expose_provenance());
    }

    #[inline(always)]
    unsafe fn next(ip: &mut *const u8, _: &Context) -> Handler {
        // SAFETY: binding put the address of a vector in every item, and a handler in every code field.
        unsafe {
            let vector = ip.cast::<*const u8>().read_unaligned();
            *ip = ip.add(ENTRY_BYTES);
            follow(vector).cast::<Handler>().read_unaligned()
        }
    }

    #[inline(always)]
    unsafe fn enter(header: *const u8) -> (usize, *const u8) {
        // SAFETY: the vector of a word points to the code field of a word.
        unsafe { Indirect::enter(follow(header)) }
    }

    #[inline(always)]
    unsafe fn defined_word(ip: *const u8, cx: &Context) -> *const u8 {
        // SAFETY: as in indirect threading, the item points to the header.
        unsafe { Indirect::defined_word(ip, cx) }
    }

    #[inline(always)]
    unsafe fn defined_cell(ip: *const u8, cx: &Context) -> Cell {
        // SAFETY: the parameter of a constant or a value follows its code field.
        unsafe { Cell::from_le_bytes(*follow(Self::defined_word(ip, cx)).add(ENTRY_BYTES).cast()) }
    }
}
