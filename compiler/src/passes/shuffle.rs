//! Stack shuffles as permutations, and the shortest code for a permutation.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use ttc_lang::ir::Inst;
use ttc_runtime::internal::op::Op;

/// How deep a [`Permutation`] sees, and how many cells it may add.
const WINDOW: usize = 8;

/// The cells that a shuffle takes, and which of them it leaves, both counted from the deepest.
pub fn picture(inst: Inst) -> Option<(usize, &'static [u8])> {
    let op = match inst {
        Inst::Op(op) => op,
        Inst::Pick(2) => Op::Third,
        Inst::Pick(3) => Op::Fourth,
        _ => return None,
    };
    op.facts().picture().map(|leaves| (op.signature().cells.takes.into(), leaves))
}

/// The instruction that copies the cell under `above` others.
pub fn pick(above: u8) -> Inst {
    match above {
        0 => Inst::Op(Op::Dup),
        1 => Inst::Op(Op::Over),
        _ => Inst::Pick(above),
    }
}

/// The code, of at most one instruction, that puts the top cell under `count` others.
pub fn bury(count: usize) -> Option<&'static [Inst]> {
    [&[][..], &[Inst::Op(Op::Swap)], &[Inst::Op(Op::MinusRot)]].get(count).copied()
}

/// The code, of at most one instruction, that brings up the cell under `count` others.
pub fn dig(count: usize) -> Option<&'static [Inst]> {
    [&[][..], &[Inst::Op(Op::Swap)], &[Inst::Op(Op::Rot)]].get(count).copied()
}

/// What a sequence of shuffles does to the top of the stack.
#[derive(Clone, Copy)]
pub struct Permutation {
    /// A hexadecimal digit for each cell, the top one last. It gives the cell's first place, from 1.
    cells: u64,
    /// How many cells the sequence needs.
    reach: usize,
}

impl Permutation {
    /// That of the empty sequence.
    pub const IDENTITY: Permutation = Permutation { cells: 0x8765_4321, reach: 0 };

    /// Adds a shuffle to the sequence, unless the result would not fit the window.
    pub fn then(self, takes: usize, leaves: &[u8]) -> Option<Permutation> {
        let height = (u64::BITS - self.cells.leading_zeros()).div_ceil(4) as usize;
        let kept = height.checked_sub(takes).filter(|kept| kept + leaves.len() <= 2 * WINDOW)?;
        let taken = |index: u8| self.cells >> (4 * (takes - 1 - usize::from(index))) & 0xF;
        let cells = leaves.iter().fold(self.cells >> (4 * takes), |cells, &index| cells << 4 | taken(index));
        Some(Permutation { cells, reach: self.reach.max(WINDOW.saturating_sub(kept)) })
    }

    /// That of a sequence of instructions, if all are shuffles.
    pub fn of(insts: impl IntoIterator<Item = Inst>) -> Option<Permutation> {
        insts.into_iter().try_fold(Permutation::IDENTITY, |permutation, inst| {
            let (takes, leaves) = picture(inst)?;
            permutation.then(takes, leaves)
        })
    }

    /// Code of at most two instructions that does the same, and needs no more cells.
    pub fn shortest(self) -> Option<&'static [Inst]> {
        let code = SHORTEST.get(&self.cells)?;
        (code.reach <= self.reach).then_some(&code.insts[..code.len])
    }
}

struct Code {
    insts: [Inst; 2],
    len: usize,
    reach: usize,
}

/// Of two equal sequences the one made of earlier shuffles wins, so the cheap ones come first.
static SHORTEST: LazyLock<FxHashMap<u64, Code>> = LazyLock::new(|| {
    use Op::*;
    let ops = [Drop, Dup, Over, Nip, Swap, TwoDrop, TwoDup, Tuck, Rot, MinusRot, TwoOver, TwoSwap];
    let shuffles = || ops.into_iter().map(Inst::Op).chain([Inst::Pick(2), Inst::Pick(3)]);
    let singles = shuffles().map(|inst| ([inst; 2], 1));
    let pairs = shuffles().flat_map(|first| shuffles().map(move |second| ([first, second], 2)));
    let mut table = FxHashMap::with_capacity_and_hasher(200, Default::default());
    for (insts, len) in [([Inst::Exit; 2], 0)].into_iter().chain(singles).chain(pairs) {
        if let Some(Permutation { cells, reach }) = Permutation::of(insts.into_iter().take(len)) {
            table.entry(cells).or_insert(Code { insts, len, reach });
        }
    }
    table
});
