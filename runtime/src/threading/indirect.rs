//! Indirect threading (Dewar). A thread is a row of entries that point to code fields, and a code field
//! holds the address of a handler.
//!
//! A definition starts with its code field and one parameter: the size of a word's frame, the cell of a
//! constant, or the address of a value. The code fields of the ops are in the runtime. In the file, an entry of a thread
//! holds the offset of a definition, which is even, or twice the number of an op plus one.

use alloc::vec::Vec;

use super::{natural_op, overwrite};
use crate::cell::Cell;
use crate::code::{ENTRY_BYTES, Encoding, Header, Item, Naming, Reader, Table};
use crate::interpreter::{self, Context, Handler, Next};
use crate::op::{Form, Opcode};

pub(super) struct Indirect;

impl Encoding for Indirect {
    fn header(&self, code: &mut Reader) -> Option<Header> {
        let opcode = Opcode::from_bits(code.unsigned(ENTRY_BYTES)?.try_into().ok()?)?;
        let parameter = code.signed(ENTRY_BYTES)?;
        match opcode {
            Opcode::WORD => Some(Header::Word { slots: parameter.try_into().ok()? }),
            Opcode::CONSTANT => Some(Header::Constant(parameter)),
            _ => Some(Header::Value(opcode.routine()?, parameter)),
        }
    }

    fn item(&self, code: &mut Reader, _: Table) -> Option<Item> {
        let entry = code.unsigned(ENTRY_BYTES)?;
        if entry & 1 == 1 {
            natural_op(entry >> 1).map(Item::Op)
        } else {
            entry.try_into().ok().map(Item::Use)
        }
    }

    fn naming(&self) -> Naming {
        Naming::Always
    }

    fn put_header(&self, header: Header, code: &mut Vec<u8>) {
        let parameter: i64 = match header {
            Header::Word { slots } => slots.into(),
            Header::Constant(cell) | Header::Value(_, cell) => cell as _,
        };
        code.extend(u64::from(header.opcode().bits()).to_le_bytes());
        code.extend(parameter.to_le_bytes());
    }

    fn put_item(&self, item: Item, _: Option<u8>, code: &mut Vec<u8>) {
        let entry = match item {
            Item::Op(opcode) => u64::from(opcode.bits()) << 1 | 1,
            Item::Use(offset) => offset.into(),
        };
        code.extend(entry.to_le_bytes());
    }
}

impl Next for Indirect {
    const ENCODING: Self = Indirect;
    const FORMS: &[Form] = &[Form::Natural, Form::Defined];

    fn bind_header(header: Header, place: &mut [u8]) {
        overwrite(place, interpreter::handler::<Self>(header.opcode()));
    }

    fn bind_item(item: Item, base: *const u8, place: &mut [u8]) {
        let code_field: *const Handler = match item {
            Item::Op(opcode) => interpreter::code_field::<Self>(opcode),
            Item::Use(offset) => base.wrapping_add(offset as usize).cast(),
        };
        overwrite(place, code_field);
    }

    #[inline(always)]
    unsafe fn next(ip: &mut *const u8, _: &Context) -> Handler {
        // SAFETY: binding put the address of a code field in every item, and a handler in every code field.
        unsafe {
            let code_field = ip.cast::<*const Handler>().read_unaligned();
            *ip = ip.add(ENTRY_BYTES);
            code_field.read_unaligned()
        }
    }

    #[inline(always)]
    unsafe fn enter(header: *const u8) -> (usize, *const u8) {
        // SAFETY: a header is two entries, and a word's thread follows it.
        unsafe { (u32::from_le_bytes(*header.add(ENTRY_BYTES).cast()) as usize, header.add(2 * ENTRY_BYTES)) }
    }

    #[inline(always)]
    unsafe fn defined_word(ip: *const u8, _: &Context) -> *const u8 {
        // SAFETY: the item is the entry before `ip`.
        unsafe { ip.sub(ENTRY_BYTES).cast::<*const u8>().read_unaligned() }
    }

    #[inline(always)]
    unsafe fn defined_cell(ip: *const u8, cx: &Context) -> Cell {
        // SAFETY: the item points to the code field of a constant or a value, whose parameter is the next entry.
        unsafe { Cell::from_le_bytes(*Self::defined_word(ip, cx).add(ENTRY_BYTES).cast()) }
    }
}
