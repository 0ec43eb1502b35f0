//! What running a word might do that the text interpreter would notice. It decides how long a phrase may wait.

use std::ops::{BitOr, BitOrAssign};

use cranelift_entity::SecondaryMap;
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::op::Op;

use crate::ir::{Body, Inst, WordId};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Needs(u8);

impl Needs {
    pub const NONE: Needs = Needs(0);
    /// It reads or changes names, the search order, `state` or the input source.
    pub const COMPILER: Needs = Needs(1);
    /// It uses the address of `>in`.
    pub const POSITION: Needs = Needs(2);
    /// It changes `base`.
    pub const BASE: Needs = Needs(4);
    /// It runs a token, so it may do whatever a word with a token does.
    const TOKENS: Needs = Needs(8);
    /// It writes to memory, so it may change `base` once that address has got away.
    const STORES: Needs = Needs(16);

    pub fn include(self, other: Needs) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Needs {
    type Output = Needs;

    fn bitor(self, other: Needs) -> Needs {
        Needs(self.0 | other.0)
    }
}

impl BitOrAssign for Needs {
    fn bitor_assign(&mut self, other: Needs) {
        self.0 |= other.0;
    }
}

/// The needs of code so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Scan {
    pub needs: Needs,
    after_base: bool,
}

#[derive(Default)]
pub(super) struct Analysis {
    words: SecondaryMap<WordId, Needs>,
    /// The needs of all the words that have tokens.
    tokens: Needs,
    base: Option<WordId>,
    base_escaped: bool,
}

impl Analysis {
    pub fn declare(&mut self, word: WordId, needs: Needs, is_base: bool) {
        self.words[word] = needs;
        self.base = self.base.or(is_base.then_some(word));
    }

    pub fn token_taken(&mut self, word: WordId) {
        self.tokens |= self.words[word];
        self.base_escaped |= self.base == Some(word);
    }

    /// The library is trusted not to let the address of `base` get away.
    pub fn of_body(&mut self, body: &Body, trusted: bool) -> Needs {
        let (mut scan, escaped) = (Scan::default(), self.base_escaped);
        body.steps.iter().for_each(|step| self.extend(&mut scan, step.inst));
        if trusted {
            self.base_escaped = escaped;
        }
        scan.needs
    }

    pub fn extend(&mut self, scan: &mut Scan, inst: Inst) {
        if scan.after_base && inst != Inst::Op(Op::Fetch) {
            scan.needs |= Needs::BASE;
            self.base_escaped |= !matches!(inst, Inst::Op(Op::Store | Op::PlusStore));
        }
        scan.after_base = matches!(inst, Inst::Call(word) if self.base == Some(word));
        scan.needs |= match inst {
            Inst::Call(word) => self.words[word],
            Inst::Compiler(_) => Needs::COMPILER,
            Inst::Op(Op::Execute | Op::Catch) => Needs::TOKENS,
            Inst::Op(Op::Store | Op::PlusStore | Op::CStore | Op::WStore | Op::LStore | Op::TwoStore)
            | Inst::Op(Op::FStore | Op::SfStore | Op::Move | Op::Fill)
            | Inst::Host(HostCall::Read | HostCall::ReadLine) => Needs::STORES,
            _ => Needs::NONE,
        };
    }

    /// A phrase that ends with `base` leaves that address to whatever comes next.
    pub fn conclude(&mut self, scan: Scan) {
        self.base_escaped |= scan.after_base;
    }

    /// All that code with these needs might do now.
    pub fn resolve(&self, mut needs: Needs) -> Needs {
        if needs.include(Needs::TOKENS) {
            needs |= self.tokens;
        }
        if needs.include(Needs::STORES) && self.base_escaped {
            needs |= Needs::BASE;
        }
        needs
    }
}
