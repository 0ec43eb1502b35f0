//! How the table of fused ops is declared and stored.

use super::Op;

/// The most parts that a fused op has.
pub const MAX_PARTS: usize = 6;

/// The number of the first.
pub(super) const FIRST_FUSED: u16 = 0x100;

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
            assert!(number == FIRST_FUSED + row as u16 && parts.len() <= MAX_PARTS);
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
    pub(super) const fn row(&self, index: usize) -> &[Op] {
        self.parts.split_at(self.starts[index + 1] as usize).0.split_at(self.starts[index] as usize).1
    }
}

/// Declares the fused ops: number and parts.
macro_rules! fused_ops {
    ($($number:literal $($part:ident)+;)*) => {
        pub(super) const COUNT: usize = [$($number),*].len();

        pub(super) static FUSED: super::packed::Packed<{ COUNT + 1 }, { [$($(super::Op::$part),+),*].len() }> =
            super::packed::Packed::new(&[$(($number, &[$(super::Op::$part),+])),*]);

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
