//! What a thread names: a base op or a fused one, and the form of its operands.

use super::fused::{COUNT, FUSED};
use super::packed::FIRST_FUSED;
use super::{Form, Op, Routine};

/// The bits of an opcode that hold the number of its op.
const NUMBER_BITS: u16 = 11;

/// Only the ops below this number have operands, and so other forms than the natural one.
const WITH_FORMS: u16 = 0x14;

/// The number of the first [`Routine`]. They exist only in [`Form::Defined`].
const FIRST_ROUTINE: u16 = WITH_FORMS;

/// Only the numbers below this one come in other forms than the natural one.
const FORM_STRIDE: u16 = FIRST_ROUTINE + Routine::ALL.len() as u16;

/// The numbers of the base ops are below this one.
const BASE_END: u16 = 0xA0;

/// The number of an op in the low eleven bits, and its [`Form`] in the next four. Every value of this
/// type names an op that exists, in a form that the op can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Opcode(u16);

/// The base op with each number.
static BASE: [Option<Op>; BASE_END as usize] = {
    let mut table = [None; _];
    let mut index = 0;
    while index < Op::ALL.len() {
        assert!(Op::ALL[index].operands().is_empty() || (Op::ALL[index] as u16) < WITH_FORMS);
        table[Op::ALL[index] as usize] = Some(Op::ALL[index]);
        index += 1;
    }
    table
};

impl Opcode {
    /// The number of the first fused op. The others follow without gaps.
    pub const FIRST_FUSED: u16 = FIRST_FUSED;
    /// Every op's number is below this one.
    pub const END: u16 = Opcode::FIRST_FUSED + COUNT as u16;
    /// What runs a word that a thread names.
    pub const WORD: Opcode = Opcode::base(Op::Call, Form::Defined);
    /// What runs a constant that a thread names.
    pub const CONSTANT: Opcode = Opcode::base(Op::Lit, Form::Defined);

    const fn base(op: Op, form: Form) -> Opcode {
        Opcode(op as u16 | form.number() << NUMBER_BITS)
    }

    /// What runs a routine of a value that a thread names.
    pub const fn of_routine(routine: Routine) -> Opcode {
        Opcode((FIRST_ROUTINE + routine as u16) | Form::Defined.number() << NUMBER_BITS)
    }

    /// The routine of a value that it runs, if it is one. Only indirect threading and its kin have them.
    #[inline]
    pub const fn routine(self) -> Option<Routine> {
        match self.0.wrapping_sub(Opcode::of_routine(Routine::Fetch).0) as usize {
            nth if cfg!(feature = "indirect") && nth < Routine::ALL.len() => Some(Routine::ALL[nth]),
            _ => None,
        }
    }

    /// A base op in its natural form.
    pub const fn of(op: Op) -> Opcode {
        Opcode::base(op, Form::Natural)
    }

    /// Every fused op.
    pub fn fused() -> impl Iterator<Item = Opcode> {
        (Opcode::FIRST_FUSED..Opcode::END).map(Opcode)
    }

    /// The opcode with these bits, if there is one.
    pub const fn from_bits(bits: u16) -> Option<Opcode> {
        let (opcode, form) = (Opcode(bits), bits >> NUMBER_BITS);
        let valid = if opcode.number() >= BASE_END {
            bits >= Opcode::FIRST_FUSED && bits < Opcode::END
        } else if let Some(op) = BASE[opcode.number() as usize] {
            match form {
                0 => true,
                1..=3 => !op.operands().is_empty(),
                4 => matches!(op, Op::Lit | Op::Call),
                5 => matches!(op, Op::Lit),
                6..=15 => matches!(op, Op::Lit | Op::Get | Op::Set),
                _ => false,
            }
        } else {
            opcode.routine().is_some()
        };
        if valid { Some(opcode) } else { None }
    }

    /// The opcode that a short entry of an opcode table names. After the base ops come forms 1 to 3 of the
    /// ops that have them, and then each of the forms from 5 on for `lit`, `get` and `set`.
    pub const fn from_byte(byte: u8) -> Option<Opcode> {
        let (number, form) = match (byte as u16).checked_sub(BASE_END) {
            None => (byte as u16, 0),
            Some(nth) if nth < 3 * WITH_FORMS => (nth % WITH_FORMS, 1 + nth / WITH_FORMS),
            Some(nth) => (Op::Lit as u16 + nth % 3, 5 + nth / 3 - WITH_FORMS),
        };
        Opcode::from_bits(number | form << NUMBER_BITS)
    }

    /// Its short entry in an opcode table, if it can have one.
    pub fn byte(self) -> Option<u8> {
        (0..=u8::MAX).find(|&byte| Opcode::from_byte(byte) == Some(self))
    }

    /// The opcode in two bytes of code.
    ///
    /// # Safety
    /// They can be read, and are the [`Opcode::bits`] of an opcode.
    #[inline(always)]
    pub(crate) unsafe fn read(place: *const u8) -> Opcode {
        // SAFETY: by the caller's promise.
        Opcode(u16::from_le_bytes(unsafe { *place.cast() }))
    }

    /// Every [`Opcode::index`] is below this.
    pub const INDICES: usize = (Opcode::END + 15 * FORM_STRIDE) as usize;

    /// A small number that no other opcode has.
    #[inline(always)]
    pub const fn index(self) -> usize {
        let form = self.0 >> NUMBER_BITS;
        (self.number() + if form == 0 { 0 } else { Opcode::END + (form - 1) * FORM_STRIDE }) as usize
    }

    /// Each opcode at its index.
    pub const BY_INDEX: [Opcode; Opcode::INDICES] = {
        let (mut all, mut index) = ([Opcode::WORD; _], 0);
        while index < Opcode::INDICES as u16 {
            let bits = match index.checked_sub(Opcode::END) {
                Some(nth) => (nth % FORM_STRIDE) | (1 + nth / FORM_STRIDE) << NUMBER_BITS,
                None => index,
            };
            if let Some(opcode) = Opcode::from_bits(bits) {
                all[opcode.index()] = opcode;
            }
            index += 1;
        }
        all
    };

    /// The same op in another form, if it has that form. Only base ops with operands have several.
    pub const fn with_form(self, form: Form) -> Option<Opcode> {
        Opcode::from_bits(self.number() | form.number() << NUMBER_BITS)
    }

    /// Number and form together, as an image holds them.
    pub const fn bits(self) -> u16 {
        self.0
    }

    /// The number of the op.
    pub const fn number(self) -> u16 {
        self.0 & ((1 << NUMBER_BITS) - 1)
    }

    /// Where its operands are.
    pub const fn form(self) -> Form {
        Form::numbered(self.0 >> NUMBER_BITS)
    }

    /// Whether this runtime has the features that the op needs.
    pub const fn is_supported(self) -> bool {
        let mut parts = self.parts();
        while let [op, rest @ ..] = parts {
            if op.uses_floats() && !cfg!(feature = "floats") {
                return false;
            }
            parts = rest;
        }
        true
    }

    /// The base ops that it stands for: one, unless it is fused or a value's routine.
    #[inline]
    pub const fn parts(self) -> &'static [Op] {
        if let Some(routine) = self.routine() {
            return routine.parts();
        }
        match self.number().checked_sub(Opcode::FIRST_FUSED) {
            Some(index) => FUSED.row(index as usize),
            None => BASE[self.number() as usize].as_slice(),
        }
    }
}
