//! What a thread names: a base op or a fused one, and the form of its operands.

use super::Op;
use super::fused::{COUNT, FUSED};

/// The most parts that a fused op has.
pub const MAX_PARTS: usize = 6;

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
    /// The thread names a definition, and that gives the operand: a word to `call`, or a constant to `lit`.
    Defined,
}

/// The number of an op in the low twelve bits, and its [`Form`] in the next three. Every value of this
/// type names an op that exists, in a form that the op can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Opcode(u16);

/// The base op with each number.
static BASE: [Option<Op>; Opcode::FIRST_FUSED as usize] = {
    let mut table = [None; _];
    let mut index = 0;
    while index < Op::ALL.len() {
        table[Op::ALL[index] as usize] = Some(Op::ALL[index]);
        index += 1;
    }
    table
};

impl Opcode {
    /// The number of the first fused op. The others follow without gaps.
    pub const FIRST_FUSED: u16 = 0x100;
    /// Every op's number is below this one.
    pub const END: u16 = Opcode::FIRST_FUSED + COUNT as u16;
    /// What runs a word that a thread names.
    pub const WORD: Opcode = Opcode::base(Op::Call, Form::Defined);
    /// What runs a constant that a thread names.
    pub const CONSTANT: Opcode = Opcode::base(Op::Lit, Form::Defined);

    const fn base(op: Op, form: Form) -> Opcode {
        Opcode(op as u16 | (form as u16) << 12)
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
        let number = bits & 0xFFF;
        let valid = if number >= Opcode::FIRST_FUSED {
            bits < Opcode::END
        } else if let Some(op) = BASE[number as usize] {
            match bits >> 12 {
                0 => true,
                1..=3 => !op.operands().is_empty(),
                _ => bits == Opcode::WORD.0 || bits == Opcode::CONSTANT.0,
            }
        } else {
            false
        };
        if valid { Some(Opcode(bits)) } else { None }
    }

    /// The same op in another form, if it has that form. Only base ops with operands have several.
    pub const fn with_form(self, form: Form) -> Option<Opcode> {
        Opcode::from_bits(self.number() | (form as u16) << 12)
    }

    /// Number and form together, as an image holds them.
    pub const fn bits(self) -> u16 {
        self.0
    }

    /// The number of the op.
    pub const fn number(self) -> u16 {
        self.0 & 0xFFF
    }

    /// Where its operands are.
    pub const fn form(self) -> Form {
        match self.0 >> 12 {
            0 => Form::Natural,
            1 => Form::Byte,
            2 => Form::Half,
            3 => Form::Long,
            _ => Form::Defined,
        }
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

    /// The base ops that it stands for: one, unless it is fused.
    #[inline]
    pub const fn parts(self) -> &'static [Op] {
        match self.number().checked_sub(Opcode::FIRST_FUSED) {
            Some(index) => FUSED.row(index as usize),
            None => BASE[self.number() as usize].as_slice(),
        }
    }
}

/// The parts of all fused ops in a row, and where each op's start. Firmware carries this, so it has no pointers.
pub(super) struct Packed<const STARTS: usize, const PARTS: usize> {
    starts: [u16; STARTS],
    parts: [Op; PARTS],
}

impl<const STARTS: usize, const PARTS: usize> Packed<STARTS, PARTS> {
    pub(super) const fn new(rows: &[(u16, &[Op])]) -> Self {
        let (mut packed, mut row) = (Packed { starts: [0; _], parts: [Op::Exit; _] }, 0);
        while row < rows.len() {
            let ((number, parts), start) = (rows[row], packed.starts[row] as usize);
            assert!(number == Opcode::FIRST_FUSED + row as u16 && parts.len() <= MAX_PARTS);
            let (mut index, mut cells, mut floats) = (0, 0, 0);
            while index < parts.len() {
                let (op, signature) = (parts[index], parts[index].signature());
                assert!(index + 1 == parts.len() || !op.ends_instruction());
                // Room is checked once for the whole op, so its parts must stay within the margin.
                cells += signature.cells.leaves as isize - signature.cells.takes as isize;
                floats += signature.floats.leaves as isize - signature.floats.takes as isize;
                let margin = crate::machine::STACK_MARGIN as isize;
                assert!(cells < margin && floats < margin);
                packed.parts[start + index] = op;
                index += 1;
            }
            row += 1;
            packed.starts[row] = (start + index) as u16;
        }
        packed
    }

    #[inline]
    const fn row(&self, index: usize) -> &[Op] {
        self.parts.split_at(self.starts[index + 1] as usize).0.split_at(self.starts[index] as usize).1
    }
}

/// Declares the fused ops: number and parts.
macro_rules! fused_ops {
    ($($number:literal $($part:ident)+;)*) => {
        pub(super) const COUNT: usize = [$($number),*].len();

        pub(super) static FUSED: super::opcode::Packed<{ COUNT + 1 }, { [$($(super::Op::$part),+),*].len() }> =
            super::opcode::Packed::new(&[$(($number, &[$(super::Op::$part),+])),*]);

        /// Hands the number of every fused op to another macro.
        #[cfg(tail_calls)]
        macro_rules! each_fused_op {
            ($then:ident) => { $then!($($number)*) };
        }
        #[cfg(tail_calls)]
        pub(crate) use each_fused_op;
    };
}
pub(super) use fused_ops;
