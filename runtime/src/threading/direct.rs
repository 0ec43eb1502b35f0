//! Direct threading (Bell). A thread is a row of entries: the address of a handler, then its operands.
//!
//! The file holds the op's number in place of the address. A word's header is one entry, the size of its frame.

use alloc::vec::Vec;

use super::{natural_op, overwrite};
use crate::code::{ENTRY_BYTES, Encoding, Header, Item, Naming, Reader, Table};
use crate::interpreter::{self, Context, Handler, Next};
use crate::op::Form;

pub(super) struct Direct;

impl Encoding for Direct {
    fn header(&self, code: &mut Reader) -> Option<Header> {
        Some(Header::Word { slots: code.unsigned(ENTRY_BYTES)?.try_into().ok()? })
    }

    fn item(&self, code: &mut Reader, _: Table) -> Option<Item> {
        natural_op(code.unsigned(ENTRY_BYTES)?).map(Item::Op)
    }

    fn naming(&self) -> Naming {
        Naming::Never
    }

    fn put_header(&self, header: Header, code: &mut Vec<u8>) {
        let Header::Word { slots } = header else { unreachable!("nothing can name a constant") };
        code.extend(u64::from(slots).to_le_bytes());
    }

    fn put_item(&self, item: Item, _: Option<u8>, code: &mut Vec<u8>) {
        let Item::Op(opcode) = item else { unreachable!("nothing can name a definition") };
        code.extend(u64::from(opcode.bits()).to_le_bytes());
    }
}

impl Next for Direct {
    const ENCODING: Self = Direct;
    const FORMS: &[Form] = &[Form::Natural];

    fn bind_item(item: Item, _: *const u8, place: &mut [u8]) {
        if let Item::Op(opcode) = item {
            overwrite(place, *interpreter::code_field::<Self>(opcode));
        }
    }

    #[inline(always)]
    unsafe fn next(ip: &mut *const u8, _: &Context) -> Handler {
        // SAFETY: binding put a handler in every item.
        unsafe {
            let handler = ip.cast::<Handler>().read_unaligned();
            *ip = ip.add(ENTRY_BYTES);
            handler
        }
    }

    #[inline(always)]
    unsafe fn enter(header: *const u8) -> (usize, *const u8) {
        // SAFETY: a header is one entry, and a thread follows it.
        unsafe { (u32::from_le_bytes(*header.cast()) as usize, header.add(ENTRY_BYTES)) }
    }
}
