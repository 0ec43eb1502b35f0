//! Token-indirect token threading (Ritter and Walker's listings 3 and 8; Hong's token-token). A thread is a row of
//! one-byte opcodes. The image's table takes each to a code field, which holds an opcode of two bytes, and the
//! runtime's table takes that to a handler. No address is anywhere in a word, so it runs where it lies.
//!
//! The layout is that of token threading, with a code field before each header. In the paper one table serves both
//! look-ups. Here the second is the runtime's, as are the code fields of the ops, since an image has no machine code.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::token::{Token, defined};
use crate::cell::Cell;
use crate::code::{ESCAPE, Encoding, Header, Item, Naming, Reader, Table};
use crate::interpreter::{self, Context, Handler, Next};
use crate::op::{Form, Opcode, Operand};

const CODE_FIELD: usize = size_of::<u16>();

pub(super) struct TokenIndirect;

impl Encoding for TokenIndirect {
    #[inline(always)]
    fn operand_bytes(&self, operand: Operand, form: Form) -> usize {
        Token.operand_bytes(operand, form)
    }

    fn header(&self, code: &mut Reader) -> Option<Header> {
        let code_field = code.unsigned(CODE_FIELD)?;
        Token.header(code).filter(|header| code_field == header.opcode().bits().into())
    }

    fn item(&self, code: &mut Reader, table: Table) -> Option<Item> {
        Token.item(code, table)
    }

    fn has(&self, _: Form) -> bool {
        true
    }

    fn naming(&self) -> Naming {
        Naming::ByTable
    }

    #[cfg(feature = "alloc")]
    fn put_header(&self, header: Header, code: &mut Vec<u8>) {
        code.extend(header.opcode().bits().to_le_bytes());
        Token.put_header(header, code);
    }

    #[cfg(feature = "alloc")]
    fn put_item(&self, item: Item, byte: Option<u8>, code: &mut Vec<u8>) {
        Token.put_item(item, byte, code);
    }
}

/// The code field of an opcode that the verifier has looked up.
#[inline(always)]
fn code_field(byte: u8, cx: &Context) -> *const u8 {
    #[cfg(tail_calls)]
    return core::ptr::with_exposed_provenance(cx.code.table.fields[usize::from(byte)]);
    #[cfg(not(tail_calls))]
    return match cx.code.table.item(byte) {
        Some(Item::Use(offset)) => cx.code.bytes.as_ptr().wrapping_add(offset as usize),
        Some(Item::Op(opcode)) => interpreter::opcode_field(opcode),
        None => unreachable!("the opcode is in the table"),
    };
}

impl Next for TokenIndirect {
    const ENCODING: Self = TokenIndirect;
    const FORMS: &[Form] = Token::FORMS;

    #[inline(always)]
    unsafe fn next(ip: &mut *const u8, cx: &Context) -> Handler {
        // SAFETY: an item is at least a byte long, and every code field holds an opcode.
        unsafe {
            let byte = **ip;
            *ip = ip.add(1);
            if byte == ESCAPE {
                core::hint::cold_path();
                return interpreter::handler::<Self>(interpreter::escaped(ip));
            }
            interpreter::handler::<Self>(Opcode::read(code_field(byte, cx)))
        }
    }

    #[inline(always)]
    unsafe fn enter(header: *const u8) -> (usize, *const u8) {
        // SAFETY: a header of token threading follows the code field.
        unsafe { Token::enter(header.add(CODE_FIELD)) }
    }

    #[inline(always)]
    unsafe fn defined_word(ip: *const u8, cx: &Context) -> *const u8 {
        // SAFETY: the opcode is the byte before `ip`.
        code_field(unsafe { *ip.sub(1) }, cx)
    }

    #[inline(always)]
    unsafe fn defined_cell(ip: *const u8, cx: &Context) -> Cell {
        // SAFETY: the opcode names a constant.
        unsafe { defined(&TokenIndirect, ip, cx) }
    }
}
