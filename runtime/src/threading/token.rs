//! Token threading. A thread is a row of bytes that index the image's own table of ops, words and
//! constants. It holds no address, so it runs where it lies.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::{Encoding, Header, Item, Naming, Next};
use crate::cell::Cell;
use crate::image::Reader;
use crate::interpreter::{self, Context, Handler};
use crate::op::{Form, Opcode, Operand};

/// The most entries that a token table has.
pub const MAX_TOKENS: usize = ESCAPE as usize;

/// The token that is followed by two bytes of opcode, for an op that is not in the table.
const ESCAPE: u8 = 255;

// A header's first byte is the size of a word's frame, or one of these.
const LARGE_FRAME: u8 = 0xFC;
const CONSTANT_16: u8 = 0xFD;
const CONSTANT_32: u8 = 0xFE;
const CONSTANT_64: u8 = 0xFF;

/// A token table. An entry holds an opcode with the entry's top bit set, or the offset of a definition.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    /// The entries.
    pub bytes: &'a [u8],
    /// The size of each.
    pub entry_bytes: usize,
}

impl Table<'_> {
    /// The size of an entry in an image with this much code.
    pub const fn entry_bytes(code_len: usize) -> usize {
        if code_len <= 0x8000 { 2 } else { 4 }
    }

    /// The number of entries.
    pub fn count(self) -> usize {
        self.bytes.len().checked_div(self.entry_bytes).unwrap_or(0)
    }

    /// What a token stands for.
    #[inline]
    pub fn item(self, token: u8) -> Option<Item> {
        let entry = Reader::at(self.bytes, usize::from(token) * self.entry_bytes).signed(self.entry_bytes)?;
        if entry >= 0 {
            return Some(Item::Use(entry as u32));
        }
        Opcode::from_bits(entry as u16 & 0x7FFF).and_then(inline_op)
    }

    /// Writes an entry.
    #[cfg(feature = "alloc")]
    pub fn put(item: Item, entry_bytes: usize, table: &mut Vec<u8>) {
        let entry = match item {
            Item::Op(opcode) => u32::from(opcode.bits()) | 1 << (8 * entry_bytes - 1),
            Item::Use(offset) => offset,
        };
        table.extend(&entry.to_le_bytes()[..entry_bytes]);
    }
}

/// An op, unless it needs a definition to give its operand.
fn inline_op(opcode: Opcode) -> Option<Item> {
    (opcode.form() != Form::Defined).then_some(Item::Op(opcode))
}

pub(super) struct Token;

impl Encoding for Token {
    #[cfg_attr(tail_calls, inline(always))]
    fn operand_bytes(&self, operand: Operand, form: Form) -> usize {
        match (form, operand) {
            (Form::Byte, _) => 1,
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
            ESCAPE => Opcode::from_bits(code.unsigned(2)? as u16).and_then(inline_op),
            token => table.item(token),
        }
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

/// The opcode for an entry of the table, and the offset or value of its definition.
#[inline]
fn look_up(table: Table, code: &[u8], token: u8) -> Option<(Opcode, Cell)> {
    Some(match table.item(token)? {
        Item::Op(opcode) => (opcode, 0),
        Item::Use(offset) => match Token.header(&mut Reader::at(code, offset as usize))? {
            Header::Word { .. } => (Opcode::WORD, offset.into()),
            Header::Constant(value) => (Opcode::CONSTANT, value),
        },
    })
}

/// Steps over the opcode after an escape, and gives its handler.
///
/// # Safety
/// `ip` is just after an escape in verified code.
#[inline(always)]
unsafe fn escaped(ip: &mut *const u8) -> Handler {
    // SAFETY: the verifier has read these two bytes as an opcode.
    unsafe {
        let opcode = Opcode::from_bits(u16::from_le_bytes(*ip.cast())).unwrap_unchecked();
        *ip = ip.add(2);
        interpreter::handler::<Token>(opcode)
    }
}

/// A token table, looked up in advance.
#[cfg(tail_calls)]
pub(crate) struct BoundTable {
    handlers: [Handler; 256],
    values: [Cell; 256],
}

#[cfg(tail_calls)]
impl BoundTable {
    /// A table in which every token is the escape.
    pub(crate) fn new() -> BoundTable {
        struct Escape;
        impl interpreter::Detour for Escape {
            #[inline(always)]
            unsafe fn next(ip: &mut *const u8) -> Handler {
                // SAFETY: of the tokens that verified code holds, only the escape stays unbound.
                unsafe { escaped(ip) }
            }
        }
        BoundTable { handlers: [interpreter::detour::<Escape>(); 256], values: [0; 256] }
    }

    /// Binds the entries from `first` on.
    pub(crate) fn bind(&mut self, table: Table, code: &[u8], first: usize) {
        for token in first..table.count().min(MAX_TOKENS) {
            if let Some((opcode, value)) = look_up(table, code, token as u8) {
                (self.handlers[token], self.values[token]) = (interpreter::handler::<Token>(opcode), value);
            }
        }
    }
}

/// The offset or value of the definition that the token before `ip` names.
///
/// # Safety
/// `ip` is just after such a token in verified code.
#[inline(always)]
unsafe fn defined(ip: *const u8, cx: &Context) -> Cell {
    // SAFETY: the token is in the code, and the verifier has looked it up.
    unsafe {
        let token = *ip.sub(1);
        #[cfg(tail_calls)]
        return cx.code.bound_table.values[usize::from(token)];
        #[cfg(not(tail_calls))]
        return look_up(cx.code.table, cx.code.bytes, token).unwrap_unchecked().1;
    }
}

impl Next for Token {
    const ENCODING: Self = Token;
    const FORMS: &[Form] = &[Form::Natural, Form::Byte, Form::Half, Form::Long, Form::Defined];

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
                ESCAPE => escaped(ip),
                _ => look_up(cx.code.table, cx.code.bytes, token).unwrap_unchecked().0,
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
