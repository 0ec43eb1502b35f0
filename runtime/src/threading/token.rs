//! Token threading. A thread is a row of bytes that index the image's own table of ops, words and
//! constants. It holds no address, so it runs where it lies.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::table::{ESCAPE, inline_op};
use super::{Encoding, Header, Item, Naming, Next, Table};
use crate::cell::Cell;
use crate::image::Reader;
use crate::interpreter::{self, Context, Handler};
use crate::op::{Form, Opcode, Operand};

// A header's first byte is the size of a word's frame, or one of these.
const LARGE_FRAME: u8 = 0xFC;
const CONSTANT_16: u8 = 0xFD;
const CONSTANT_32: u8 = 0xFE;
const CONSTANT_64: u8 = 0xFF;

pub(crate) struct Token;

impl Encoding for Token {
    #[cfg_attr(tail_calls, inline(always))]
    fn operand_bytes(&self, operand: Operand, form: Form) -> usize {
        match (form, operand) {
            (Form::Implied(_), _) => 0,
            (Form::Byte | Form::Address, _) => 1,
            (Form::Half, _) => 2,
            (Form::Long, _) | (_, Operand::Float) => 8,
            (_, Operand::Cell | Operand::Word | Operand::Compiler) => 4,
            (_, Operand::Branch) => 2,
            (_, Operand::Slot | Operand::Counter | Operand::Depth | Operand::Service | Operand::Import) => 1,
        }
    }

    fn header(&self, code: &mut Reader) -> Option<Header> {
        Some(match code.byte()? {
            LARGE_FRAME => Header::Word { slots: code.unsigned(4)? as u32 },
            kind @ (CONSTANT_16 | CONSTANT_32 | CONSTANT_64) => {
                Header::Constant(code.signed(2 << (kind - CONSTANT_16))?)
            }
            slots => Header::Word { slots: slots.into() },
        })
    }

    fn item(&self, code: &mut Reader, table: Table) -> Option<Item> {
        match code.byte()? {
            ESCAPE => inline_op(code.unsigned(2)? as u16),
            token => table.item(token),
        }
    }

    fn has(&self, _: Form) -> bool {
        true
    }

    fn naming(&self) -> Naming {
        Naming::ByToken
    }

    #[cfg(feature = "alloc")]
    fn put_header(&self, header: Header, code: &mut Vec<u8>) {
        let (first, value, len) = match header {
            Header::Word { slots } if slots < LARGE_FRAME.into() => (slots as u8, 0, 0),
            Header::Word { slots } => (LARGE_FRAME, slots.into(), 4),
            Header::Constant(value) if i16::try_from(value).is_ok() => (CONSTANT_16, value, 2),
            Header::Constant(value) if i32::try_from(value).is_ok() => (CONSTANT_32, value, 4),
            Header::Constant(value) => (CONSTANT_64, value, 8),
            Header::Value(..) => unreachable!("in token code a value has no code fields"),
        };
        code.push(first);
        code.extend(&Cell::to_le_bytes(value)[..len]);
    }

    #[cfg(feature = "alloc")]
    fn put_item(&self, item: Item, token: Option<u8>, code: &mut Vec<u8>) {
        match (token, item) {
            (Some(token), _) => code.push(token),
            (None, Item::Op(opcode)) => code.extend([ESCAPE].into_iter().chain(opcode.bits().to_le_bytes())),
            (None, Item::Use(_)) => unreachable!("only a token can name a definition"),
        }
    }

    unsafe fn run(&self, cx: &mut Context) {
        // SAFETY: the caller's promise is passed on.
        unsafe { interpreter::run::<Self>(cx) }
    }
}

/// Steps over the opcode after an escape.
///
/// # Safety
/// `ip` is just after an escape in verified code.
#[inline(always)]
pub(super) unsafe fn escaped(ip: &mut *const u8) -> Opcode {
    // SAFETY: the verifier has read these two bytes as an opcode.
    unsafe {
        *ip = ip.add(2);
        Opcode::read(ip.sub(2))
    }
}

#[cfg(tail_calls)]
impl interpreter::Detour for Token {
    #[inline(always)]
    unsafe fn detour(ip: &mut *const u8) -> Handler {
        // SAFETY: of the tokens that verified code holds, only the escape stays unbound.
        interpreter::handler::<Token>(unsafe { escaped(ip) })
    }
}

/// The offset or value of the definition that the token before `ip` names.
///
/// # Safety
/// `ip` is just after such a token in verified code.
#[inline(always)]
pub(super) unsafe fn defined(ip: *const u8, cx: &Context) -> Cell {
    // SAFETY: the token is in the code, and the verifier has looked it up.
    unsafe {
        let token = *ip.sub(1);
        #[cfg(tail_calls)]
        return cx.code.bound_table.values[usize::from(token)];
        #[cfg(not(tail_calls))]
        return cx.code.table.look_up(token, cx.code.encoding, cx.code.bytes).unwrap_unchecked().1;
    }
}

impl Next for Token {
    const ENCODING: Self = Token;
    const FORMS: &[Form] = Form::ALL;

    #[inline(always)]
    unsafe fn next(ip: &mut *const u8, cx: &Context) -> Handler {
        // SAFETY: an item is at least a byte long, and the verifier has looked up its token.
        unsafe {
            let token = **ip;
            *ip = ip.add(1);
            #[cfg(tail_calls)]
            return cx.code.bound_table.handlers[usize::from(token)];
            #[cfg(not(tail_calls))]
            return match token {
                ESCAPE => interpreter::handler::<Self>(escaped(ip)),
                _ => cx.code.table.look_up(token, cx.code.encoding, cx.code.bytes).unwrap_unchecked().0,
            };
        }
    }

    #[inline(always)]
    unsafe fn enter(header: *const u8) -> (usize, *const u8) {
        // SAFETY: this reads a word's header as `Encoding::header` does.
        unsafe {
            if *header == LARGE_FRAME {
                core::hint::cold_path();
                return (u32::from_le_bytes(*header.add(1).cast()) as usize, header.add(5));
            }
            (usize::from(*header), header.add(1))
        }
    }

    #[inline(always)]
    unsafe fn defined_word(ip: *const u8, cx: &Context) -> *const u8 {
        // SAFETY: the token names a word, whose offset is in the code.
        unsafe { cx.code.bytes.as_ptr().add(defined(ip, cx) as usize) }
    }

    #[inline(always)]
    unsafe fn defined_cell(ip: *const u8, cx: &Context) -> Cell {
        // SAFETY: the token names a constant.
        unsafe { defined(ip, cx) }
    }
}
