//! The ways in which an op can be given its operands.

use crate::cell::Cell;
use crate::machine::FIRST_ADDRESS;

/// Where the operands of an instruction are, and how long.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// In the thread, each of the size that the threading gives its kind.
    Natural,
    /// In the thread, one byte each.
    Byte,
    /// In the thread, two bytes each.
    Half,
    /// In the thread, eight bytes each.
    Long,
    /// The thread names a definition, and that gives the operand: a word to `call`, or a cell to `lit`.
    Defined,
    /// One byte, for a `lit` of one of the first 256 addresses.
    Address,
    /// Nowhere: the operand of `lit`, `get` or `set` is this number, from -1 to 8.
    Implied(i8),
}

impl Form {
    /// Every form, by its number.
    pub const ALL: &[Form; 16] = &{
        let (mut all, mut number) = ([Form::Natural; _], 0);
        while number < all.len() {
            all[number] = Form::numbered(number as u16);
            number += 1;
        }
        all
    };

    pub(super) const fn numbered(number: u16) -> Form {
        match number {
            0 => Form::Natural,
            1 => Form::Byte,
            2 => Form::Half,
            3 => Form::Long,
            4 => Form::Defined,
            5 => Form::Address,
            _ => Form::Implied(number as i8 - 7),
        }
    }

    /// Its number in an opcode.
    pub const fn number(self) -> u16 {
        match self {
            Form::Natural => 0,
            Form::Byte => 1,
            Form::Half => 2,
            Form::Long => 3,
            Form::Defined => 4,
            Form::Address => 5,
            Form::Implied(operand) => (operand + 7) as u16,
        }
    }

    /// What is added to the bytes of an operand to give its value.
    #[inline(always)]
    pub const fn bias(self) -> Cell {
        match self {
            Form::Address => FIRST_ADDRESS + 128,
            Form::Implied(operand) => operand as Cell,
            _ => 0,
        }
    }
}
