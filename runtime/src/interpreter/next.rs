//! What the handlers need of a threading.

use super::context::{Context, Handler};
use crate::cell::Cell;
use crate::code::Encoding;
#[cfg(feature = "alloc")]
use crate::code::{Header, Item};
use crate::op::{Form, Opcode};

/// The inner interpreter of a threading, and how its code is bound.
///
/// Binding replaces numbers by addresses in a copy of the code. `place` runs from the header or item to the end of
/// the copy. Each unsafe method needs verified and bound code, and a pointer to the place in it that the method names.
pub(crate) trait Next: Encoding + Sized + 'static {
    /// The encoding.
    const ENCODING: Self;
    /// The forms that [`Encoding::item`] can give, itself or by way of a definition.
    #[cfg_attr(not(any(tail_calls, feature = "direct-relative")), allow(dead_code))]
    const FORMS: &[Form];

    /// Binds the start of a definition.
    #[cfg(feature = "alloc")]
    fn bind_header(_header: Header, _place: &mut [u8]) {}

    /// Binds the start of an instruction, in a copy that starts at `base`.
    #[cfg(feature = "alloc")]
    fn bind_item(_item: Item, _base: *const u8, _place: &mut [u8]) {}

    /// Makes every call of a word go to the word with the header at another address, if the threading has vectors.
    #[cfg(feature = "vectored")]
    fn redirect(_to: *const u8, _place: &mut [u8]) {}

    /// Steps over the item at `ip`, and gives its handler.
    unsafe fn next(ip: &mut *const u8, cx: &Context) -> Handler;

    /// The size of the frame of the word with this header, and the start of its thread.
    unsafe fn enter(header: *const u8) -> (usize, *const u8);

    /// The header of the word that the item before `ip` names.
    unsafe fn defined_word(_ip: *const u8, _cx: &Context) -> *const u8 {
        unreachable!("the threading names no definitions")
    }

    /// The cell of the constant, or the address of the value, that the item before `ip` names.
    unsafe fn defined_cell(_ip: *const u8, _cx: &Context) -> Cell {
        unreachable!("the threading names no definitions")
    }
}

/// Steps over the two-byte opcode after an escape.
///
/// # Safety
/// `ip` is just after an escape in verified code.
#[inline(always)]
pub(crate) unsafe fn escaped(ip: &mut *const u8) -> Opcode {
    // SAFETY: the verifier has read these two bytes as an opcode.
    unsafe {
        *ip = ip.add(2);
        Opcode::read(ip.sub(2))
    }
}

/// A code field that holds the two-byte opcode of an op.
#[cfg(any(feature = "token-indirect", feature = "token-pointer"))]
pub(crate) fn opcode_field(opcode: Opcode) -> *const u8 {
    static FIELDS: [[u8; 2]; Opcode::INDICES] = {
        let (mut fields, opcodes, mut index) = ([[0; 2]; _], Opcode::BY_INDEX, 0);
        while index < fields.len() {
            fields[index] = opcodes[index].bits().to_le_bytes();
            index += 1;
        }
        fields
    };
    FIELDS[opcode.index()].as_ptr()
}
