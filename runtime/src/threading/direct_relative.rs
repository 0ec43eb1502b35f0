//! Direct threading with self-relative entries (Ritter and Walker). A thread is a row of 32-bit entries: the
//! distance from the entry to a handler, then its operands. It is half the size of a direct thread.
//!
//! The paper suggests this for code that need not be bound. Ours still is, because the file holds op numbers and
//! not machine code. And since a thread may lie further from the handlers than 32 bits reach, an entry holds the
//! distance modulo 2³², and next takes the upper half of the sum from the runtime's own address.

use alloc::vec::Vec;

use super::overwrite;
use crate::cell::FLOAT_BYTES;
use crate::code::{Encoding, Header, Item, Naming, Reader, Table};
use crate::interpreter::{self, Context, Handler, Next};
use crate::op::{Form, Opcode, Operand};

const ENTRY: usize = size_of::<u32>();

pub(super) struct DirectRelative;

impl Encoding for DirectRelative {
    #[inline(always)]
    fn operand_bytes(&self, operand: Operand, form: Form) -> usize {
        match (form, operand) {
            (_, Operand::Float) => FLOAT_BYTES,
            (Form::Long, _) => 2 * ENTRY,
            _ => ENTRY,
        }
    }

    fn header(&self, code: &mut Reader) -> Option<Header> {
        Some(Header::Word { slots: code.unsigned(ENTRY)? as u32 })
    }

    fn item(&self, code: &mut Reader, _: Table) -> Option<Item> {
        let opcode = Opcode::from_bits(code.unsigned(ENTRY)?.try_into().ok()?)?;
        self.has(opcode.form()).then_some(Item::Op(opcode))
    }

    fn has(&self, form: Form) -> bool {
        Self::FORMS.contains(&form)
    }

    fn naming(&self) -> Naming {
        Naming::Never
    }

    fn put_header(&self, header: Header, code: &mut Vec<u8>) {
        let Header::Word { slots } = header else { unreachable!("nothing can name a constant") };
        code.extend(slots.to_le_bytes());
    }

    fn put_item(&self, item: Item, _: Option<u8>, code: &mut Vec<u8>) {
        let Item::Op(opcode) = item else { unreachable!("nothing can name a definition") };
        code.extend(u32::from(opcode.bits()).to_le_bytes());
    }
}

impl Next for DirectRelative {
    const ENCODING: Self = DirectRelative;
    const FORMS: &[Form] = &[Form::Natural, Form::Long];

    fn bind_item(item: Item, _: *const u8, place: &mut [u8]) {
        if let Item::Op(opcode) = item {
            let handler = interpreter::address::<Self>(opcode).addr();
            assert!(
                i32::try_from(handler.wrapping_sub(interpreter::anchor::<Self>().addr()) as isize).is_ok()
            );
            overwrite(place, handler.wrapping_sub(place.as_ptr().addr()) as u32);
        }
    }

    #[inline(always)]
    unsafe fn next(ip: &mut *const u8, _: &Context) -> Handler {
        let anchor = interpreter::anchor::<Self>();
        // SAFETY: binding put the distance to a handler in every item, and each handler is near the anchor.
        unsafe {
            let low = (ip.addr() as u32).wrapping_add(u32::from_ne_bytes(*ip.cast()));
            *ip = ip.add(ENTRY);
            interpreter::at_address(
                anchor.wrapping_offset(low.wrapping_sub(anchor.addr() as u32) as i32 as isize),
            )
        }
    }

    #[inline(always)]
    unsafe fn enter(header: *const u8) -> (usize, *const u8) {
        // SAFETY: a header is one entry, and a thread follows it.
        unsafe { (u32::from_le_bytes(*header.cast()) as usize, header.add(ENTRY)) }
    }
}
