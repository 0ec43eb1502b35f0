//! What running a word might do that the text interpreter would notice. It decides how long a phrase may wait.

use std::ops::{BitOr, BitOrAssign};

use cranelift_entity::SecondaryMap;
use ttc_runtime::internal::host::{Access, HostCall};
use ttc_runtime::internal::op::{Control, Op};

use super::space::Owner;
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
    /// It runs an execution token, so it may do whatever a word that has one does.
    pub const XTS: Needs = Needs(8);
    /// It writes to memory, so it may change `base` once that address has got away.
    const STORES: Needs = Needs(16);
    /// It uses something outside the machine.
    pub const WORLD: Needs = Needs(32);
    /// It uses a file.
    pub const FILES: Needs = Needs(64);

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
    /// The needs of all the words that have execution tokens.
    xts: Needs,
    /// The first of them that needs the compiler.
    compiler_xt: Option<WordId>,
    base: Option<WordId>,
    base_escaped: bool,
}

impl Analysis {
    pub fn declare(&mut self, word: WordId, needs: Needs) {
        self.words[word] = needs;
    }

    pub fn declare_base(&mut self, word: WordId) {
        self.base = Some(word);
    }

    pub fn of(&self, word: WordId) -> Needs {
        self.words[word]
    }

    pub fn compiler_xt(&self) -> Option<WordId> {
        self.compiler_xt
    }

    pub fn xt_taken(&mut self, word: WordId) {
        self.xts |= self.words[word];
        self.compiler_xt = self.compiler_xt.or(self.xts.include(Needs::COMPILER).then_some(word));
        self.base_escaped |= self.base == Some(word);
    }

    /// The library is trusted not to let the address of `base` get away.
    pub fn of_body(&mut self, body: &Body, owner: Owner) -> Needs {
        let (mut scan, escaped) = (Scan::default(), self.base_escaped);
        body.steps.iter().for_each(|step| self.extend(&mut scan, step.inst));
        if owner == Owner::Library {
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
            Inst::Op(op) if op.facts().control == Control::Calls => Needs::XTS,
            Inst::Op(op) if op.facts().writes => Needs::STORES,
            Inst::Host(HostCall::Read | HostCall::ReadLine) => Needs::STORES | Needs::FILES | Needs::WORLD,
            Inst::Host(call) if call.access() == Access::Files => Needs::FILES | Needs::WORLD,
            Inst::Host(call) if call.access() != Access::None => Needs::WORLD,
            _ => Needs::NONE,
        };
    }

    /// A phrase that ends with `base` leaves that address to whatever comes next.
    pub fn conclude(&mut self, scan: Scan) {
        self.base_escaped |= scan.after_base;
    }

    /// All that code with these needs might do now.
    pub fn resolve(&self, mut needs: Needs) -> Needs {
        if needs.include(Needs::XTS) {
            needs |= self.xts;
        }
        if needs.include(Needs::STORES) && self.base_escaped {
            needs |= Needs::BASE;
        }
        needs
    }
}
