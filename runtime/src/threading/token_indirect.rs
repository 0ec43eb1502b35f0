//! Token-indirect token threading (Ritter and Walker's listings 3 and 8; Hong's token-token). A thread is a row of
//! one-byte tokens. The image's table takes a token to a code field, which holds a token of two bytes, and the
//! runtime's table takes that to a handler. No address is anywhere in a word, so it runs where it lies.
//!
//! The layout is that of token threading, with a code field before each header. In the paper one table serves both
//! look-ups. Here the second is the runtime's, as are the code fields of the ops, since an image has no machine code.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::table::ESCAPE;
use super::token::{Token, defined, escaped};
use super::{Encoding, Header, Item, Naming, Next, Table};
use crate::cell::Cell;
use crate::image::Reader;
use crate::interpreter::{self, Context, Handler};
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
        Naming::ByToken
    }

    #[cfg(feature = "alloc")]
    fn put_header(&self, header: Header, code: &mut Vec<u8>) {
        code.extend(header.opcode().bits().to_le_bytes());
        Token.put_header(header, code);
    }

    #[cfg(feature = "alloc")]
    fn put_item(&self, item: Item, token: Option<u8>, code: &mut Vec<u8>) {
        Token.put_item(item, token, code);
    }

    unsafe fn run(&self, cx: &mut Context) {
        // SAFETY: the caller's promise is passed on.
        unsafe { interpreter::run::<Self>(cx) }
    }
}

/// The code field of a token that the verifier has looked up.
#[inline(always)]
fn code_field(token: u8, cx: &Context) -> *const u8 {
    #[cfg(tail_calls)]
    return core::ptr::with_exposed_provenance(cx.code.bound_table.fields[usize::from(token)]);
    #[cfg(not(tail_calls))]
    return match cx.code.table.item(token) {
        Some(Item::Use(offset)) => cx.code.bytes.as_ptr().wrapping_add(offset as usize),
        Some(Item::Op(opcode)) => super::token_field(opcode),
        None => unreachable!("the token is in the table"),
    };
}

impl Next for TokenIndirect {
    const ENCODING: Self = TokenIndirect;
    const FORMS: &[Form] = Token::FORMS;

    #[inline(always)]
    unsafe fn next(ip: &mut *const u8, cx: &Context) -> Handler {
        // SAFETY: an item is at least a byte long, and every code field holds an opcode.
        unsafe {
            let token = **ip;
            *ip = ip.add(1);
            if token == ESCAPE {
                core::hint::cold_path();
                return interpreter::handler::<Self>(escaped(ip));
            }
            interpreter::handler::<Self>(Opcode::read(code_field(token, cx)))
        }
    }

    #[inline(always)]
    unsafe fn enter(header: *const u8) -> (usize, *const u8) {
        // SAFETY: a token header follows the code field.
        unsafe { Token::enter(header.add(CODE_FIELD)) }
    }

    #[inline(always)]
    unsafe fn defined_word(ip: *const u8, cx: &Context) -> *const u8 {
        // SAFETY: the token is the byte before `ip`.
        code_field(unsafe { *ip.sub(1) }, cx)
    }

    #[inline(always)]
    unsafe fn defined_cell(ip: *const u8, cx: &Context) -> Cell {
        // SAFETY: the token names a constant.
        unsafe { defined(ip, cx) }
    }
}
