//! Token threading. A thread is a row of one-byte opcodes, which index the image's own table of ops, words and
//! constants. It holds no address, so it runs where it lies.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::cell::{Cell, FLOAT_BYTES};
use crate::code::{ESCAPE, Encoding, Header, Item, Naming, Reader, Table, inline_op};
#[cfg(not(tail_calls))]
use crate::interpreter;
use crate::interpreter::{Context, Handler, Next};
use crate::op::{Form, Operand};

// A header's first byte is the size of a word's frame, or one of these.
const LARGE_FRAME: u8 = 0xFC;
const CONSTANT_16: u8 = 0xFD;
const CONSTANT_32: u8 = 0xFE;
const CONSTANT_64: u8 = 0xFF;

pub(super) struct Token;

impl Encoding for Token {
    #[cfg_attr(tail_calls, inline(always))]
    fn operand_bytes(&self, operand: Operand, form: Form) -> usize {
        match (form, operand) {
            (Form::Implied(_), _) => 0,
            (Form::Byte | Form::Address, _) => 1,
            (Form::Half, _) => 2,
            (Form::Long, _) => 8,
            (_, Operand::Float) => FLOAT_BYTES,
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
            byte => table.item(byte),
        }
    }

    fn has(&self, _: Form) -> bool {
        true
    }

    fn naming(&self) -> Naming {
        Naming::ByTable
    }

    #[cfg(feature = "alloc")]
    fn put_header(&self, header: Header, code: &mut Vec<u8>) {
        let (first, value, len) = match header {
            Header::Word { slots } if slots < LARGE_FRAME.into() => (slots as u8, 0, 0),
            Header::Word { slots } => (LARGE_FRAME, slots as Cell, 4),
            Header::Constant(value) if i16::try_from(value).is_ok() => (CONSTANT_16, value, 2),
            Header::Constant(value) if i32::try_from(value).is_ok() => (CONSTANT_32, value, 4),
            Header::Constant(value) => (CONSTANT_64, value, 8),
            Header::Value(..) => unreachable!("in token code a value has no code fields"),
        };
        code.push(first);
        code.extend(&Cell::to_le_bytes(value)[..len]);
    }

    #[cfg(feature = "alloc")]
    fn put_item(&self, item: Item, byte: Option<u8>, code: &mut Vec<u8>) {
        match (byte, item) {
            (Some(byte), _) => code.push(byte),
            (None, Item::Op(opcode)) => code.extend([ESCAPE].into_iter().chain(opcode.bits().to_le_bytes())),
            (None, Item::Use(_)) => unreachable!("only an entry of the table can name a definition"),
        }
    }
}

/// The op that an opcode stands for, and the offset of its word or the value of its constant.
///
/// # Safety
/// The opcode is in verified code of this encoding.
#[cfg(not(tail_calls))]
#[inline(always)]
unsafe fn look_up(encoding: &'static dyn Encoding, byte: u8, cx: &Context) -> (crate::op::Opcode, Cell) {
    let code = crate::code::Code { encoding, bytes: cx.code.bytes, table: cx.code.table };
    // SAFETY: the verifier has looked it up.
    unsafe { code.look_up(byte).unwrap_unchecked() }
}

/// The offset or value of the definition that the opcode before `ip` names.
///
/// # Safety
/// `ip` is just after such an opcode in verified code.
#[inline(always)]
pub(super) unsafe fn defined(_encoding: &'static dyn Encoding, ip: *const u8, cx: &Context) -> Cell {
    // SAFETY: the opcode is in the code, and the verifier has looked it up.
    unsafe {
        let byte = *ip.sub(1);
        #[cfg(tail_calls)]
        return cx.code.table.values[usize::from(byte)];
        #[cfg(not(tail_calls))]
        return look_up(_encoding, byte, cx).1;
    }
}

impl Next for Token {
    const ENCODING: Self = Token;
    const FORMS: &[Form] = Form::ALL;

    #[inline(always)]
    unsafe fn next(ip: &mut *const u8, cx: &Context) -> Handler {
        // SAFETY: an item is at least a byte long, and the verifier has looked up its opcode.
        unsafe {
            let byte = **ip;
            *ip = ip.add(1);
            #[cfg(tail_calls)]
            return cx.code.table.handlers[usize::from(byte)];
            #[cfg(not(tail_calls))]
            return match byte {
                ESCAPE => interpreter::handler::<Self>(interpreter::escaped(ip)),
                _ => look_up(&Token, byte, cx).0,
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
        // SAFETY: the opcode names a word, whose offset is in the code.
        unsafe { cx.code.bytes.as_ptr().add(defined(&Token, ip, cx) as usize) }
    }

    #[inline(always)]
    unsafe fn defined_cell(ip: *const u8, cx: &Context) -> Cell {
        // SAFETY: the opcode names a constant.
        unsafe { defined(&Token, ip, cx) }
    }
}
