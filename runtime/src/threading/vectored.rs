//! Vectored threading (Hong's double pointers). A thread is a row of cells that point to vectors. A vector points to
//! a code field, which holds the address of a handler. Changing one vector replaces a word for all its callers.
//!
//! A definition is its vector, which is zero in the file, and then what it is in indirect threading. Hong lets
//! vectors lie anywhere; here a `call` operand or an execution token goes through the vector too. The vectors of the
//! ops are in the runtime, and cannot be changed.

use alloc::vec::Vec;

use super::indirect::Indirect;
use super::{Binder, Encoding, Header, Item, Naming, Next, Table, overwrite};
use crate::cell::{CELL_BYTES, Cell};
use crate::image::Reader;
use crate::interpreter::{self, Context, Handler};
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
        code.unsigned(CELL_BYTES).filter(|&vector| vector == 0).and_then(|_| Indirect.header(code))
    }

    fn item(&self, code: &mut Reader, table: Table) -> Option<Item> {
        Indirect.item(code, table)
    }

    fn naming(&self) -> Naming {
        Naming::Always
    }

    fn put_header(&self, header: Header, code: &mut Vec<u8>) {
        code.extend([0; CELL_BYTES]);
        Indirect.put_header(header, code);
    }

    fn put_item(&self, item: Item, token: Option<u8>, code: &mut Vec<u8>) {
        Indirect.put_item(item, token, code);
    }

    fn binder(&self) -> Option<&dyn Binder> {
        Some(self)
    }

    unsafe fn run(&self, cx: &mut Context) {
        // SAFETY: the caller's promise is passed on.
        unsafe { interpreter::run::<Self>(cx) }
    }
}

impl Binder for Vectored {
    fn bind_header(&self, header: Header, place: &mut [u8]) {
        overwrite(&mut place[CELL_BYTES..], interpreter::handler::<Self>(header.opcode()));
        self.redirect(place.as_ptr(), place);
    }

    fn bind_item(&self, item: Item, base: *const u8, place: &mut [u8]) {
        let vector: *const &Handler = match item {
            Item::Op(opcode) => &VECTORS[usize::from(opcode.number())],
            Item::Use(offset) => base.wrapping_add(offset as usize).cast(),
        };
        overwrite(place, vector);
    }

    fn has_vectors(&self) -> bool {
        true
    }

    fn redirect(&self, to: *const u8, place: &mut [u8]) {
        overwrite(place, to.wrapping_add(CELL_BYTES).expose_provenance());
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

    #[inline(always)]
    unsafe fn next(ip: &mut *const u8, _: &Context) -> Handler {
        // SAFETY: binding put the address of a vector in every item, and a handler in every code field.
        unsafe {
            let vector = ip.cast::<*const u8>().read_unaligned();
            *ip = ip.add(CELL_BYTES);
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
        unsafe { Cell::from_le_bytes(*follow(Self::defined_word(ip, cx)).add(CELL_BYTES).cast()) }
    }
}
