//! Indirect threading (Dewar). A thread is a row of cells that point to code fields, and a code field
//! holds the address of a handler.
//!
//! A definition starts with its code field and one parameter: the size of a word's frame, the cell of a
//! constant, or the address of a value. The code fields of the ops are in the runtime. In the file, a cell of a thread
//! holds the offset of a definition, which is even, or twice the number of an op plus one.

use alloc::vec::Vec;

use super::{Binder, Encoding, Header, Item, Naming, Next, Table, natural_op, overwrite};
use crate::cell::{CELL_BYTES, Cell};
use crate::image::Reader;
use crate::interpreter::{self, Context, Handler};
use crate::op::{Form, Opcode};

pub(super) struct Indirect;

impl Encoding for Indirect {
    fn header(&self, code: &mut Reader) -> Option<Header> {
        let opcode = Opcode::from_bits(code.unsigned(CELL_BYTES)?.try_into().ok()?)?;
        let parameter = code.signed(CELL_BYTES)?;
        match opcode {
            Opcode::WORD => Some(Header::Word { slots: parameter.try_into().ok()? }),
            Opcode::CONSTANT => Some(Header::Constant(parameter)),
            _ => Some(Header::Value(opcode.routine()?, parameter)),
        }
    }

    fn item(&self, code: &mut Reader, _: Table) -> Option<Item> {
        let cell = code.unsigned(CELL_BYTES)?;
        if cell & 1 == 1 { natural_op(cell >> 1) } else { cell.try_into().ok().map(Item::Use) }
    }

    fn naming(&self) -> Naming {
        Naming::Always
    }

    fn put_header(&self, header: Header, code: &mut Vec<u8>) {
        let parameter = match header {
            Header::Word { slots } => slots.into(),
            Header::Constant(cell) | Header::Value(_, cell) => cell,
        };
        code.extend(u64::from(header.opcode().bits()).to_le_bytes());
        code.extend(parameter.to_le_bytes());
    }

    fn put_item(&self, item: Item, _: Option<u8>, code: &mut Vec<u8>) {
        let cell = match item {
            Item::Op(opcode) => u64::from(opcode.bits()) << 1 | 1,
            Item::Use(offset) => offset.into(),
        };
        code.extend(cell.to_le_bytes());
    }

    fn binder(&self) -> Option<&dyn Binder> {
        Some(self)
    }

    unsafe fn run(&self, cx: &mut Context) {
        // SAFETY: the caller's promise is passed on.
        unsafe { interpreter::run::<Self>(cx) }
    }
}

impl Binder for Indirect {
    fn bind_header(&self, header: Header, place: &mut [u8]) {
        overwrite(place, interpreter::handler::<Self>(header.opcode()));
    }

    fn bind_item(&self, item: Item, base: *const u8, place: &mut [u8]) {
        let code_field: *const Handler = match item {
            Item::Op(opcode) => interpreter::code_field::<Self>(opcode),
            Item::Use(offset) => base.wrapping_add(offset as usize).cast(),
        };
        overwrite(place, code_field);
    }
}

impl Next for Indirect {
    const ENCODING: Self = Indirect;
    const FORMS: &[Form] = &[Form::Natural, Form::Defined];

    #[inline(always)]
    unsafe fn next(ip: &mut *const u8, _: &Context) -> Handler {
        // SAFETY: binding put the address of a code field in every item, and a handler in every code field.
        unsafe {
            let code_field = ip.cast::<*const Handler>().read_unaligned();
            *ip = ip.add(CELL_BYTES);
            code_field.read_unaligned()
        }
    }

    #[inline(always)]
    unsafe fn enter(header: *const u8) -> (usize, *const u8) {
        // SAFETY: a header is two cells, and a word's thread follows it.
        unsafe { (u32::from_le_bytes(*header.add(CELL_BYTES).cast()) as usize, header.add(2 * CELL_BYTES)) }
    }

    #[inline(always)]
    unsafe fn defined_word(ip: *const u8, _: &Context) -> *const u8 {
        // SAFETY: the item is the cell before `ip`.
        unsafe { ip.sub(CELL_BYTES).cast::<*const u8>().read_unaligned() }
    }

    #[inline(always)]
    unsafe fn defined_cell(ip: *const u8, cx: &Context) -> Cell {
        // SAFETY: the item points to the code field of a constant or a value, whose parameter is the next cell.
        unsafe { Cell::from_le_bytes(*Self::defined_word(ip, cx).add(CELL_BYTES).cast()) }
    }
}
