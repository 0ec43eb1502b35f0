//! What a compiler may assume of an op. Each word after the colon in a row of the table is a method here.

use super::Op;

/// How much an op can do besides changing the items that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purity {
    /// Given its items, it cannot fail, and nothing outside the word's frame shows that it ran.
    Pure,
    /// It may use memory or fault. After a fault, the cells on the stack are unspecified.
    Faulting,
    /// It may show the whole stack to other code, but changes only its own items.
    Exposing,
    /// It may do anything to the stacks.
    Opaque,
}

/// Where a run goes after an op.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// To the next instruction, or to the target of a conditional branch.
    Continues,
    /// The same, but it may pause first.
    Pauses,
    /// To a word, which returns to the next instruction.
    Calls,
    /// Never to the next instruction.
    Leaves,
}

/// The most cells that a shuffle leaves.
const MAX_PICTURE: usize = 6;

/// The facts about one op. An op whose row gives none is taken to be capable of anything.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    op: Op,
    /// What else it can do.
    pub purity: Purity,
    /// Where a run goes after it.
    pub control: Control,
    /// Whether its results, or its fault, depend on nothing but the items that it takes.
    pub foldable: bool,
    /// Whether it gives the depth of a stack.
    pub reads_depth: bool,
    /// Whether it takes an execution token.
    pub takes_xt: bool,
    /// How many bytes it reads or writes at the address on top of the stack, if that number is fixed.
    pub access: Option<u8>,
    /// Whether it writes to memory.
    pub writes: bool,
    /// Whether it leaves only 0 or -1.
    pub gives_flag: bool,
    /// Whether `a b op c op` equals `a b c op op`.
    pub associative: bool,
    /// The op that gives the same result with the two arguments exchanged.
    pub mirror: Option<Op>,
    /// The comparison that is true just when this one is false.
    pub opposite: Option<Op>,
    /// The `n` for which `x n op` is `x`.
    pub identity: Option<i8>,
    /// The `n` for which `x n op` is `n`.
    pub absorbing: Option<i8>,
    picture: Option<([u8; MAX_PICTURE], u8)>,
}

impl Facts {
    /// For a shuffle, which of the cells that it takes it leaves, counted from the deepest.
    #[inline]
    pub fn picture(&self) -> Option<&[u8]> {
        self.picture.as_ref().map(|(cells, len)| &cells[..usize::from(*len)])
    }

    pub(super) const fn none(op: Op) -> Facts {
        Facts {
            op,
            purity: Purity::Opaque,
            control: Control::Continues,
            foldable: false,
            reads_depth: false,
            takes_xt: false,
            access: None,
            writes: false,
            gives_flag: false,
            associative: false,
            mirror: None,
            opposite: None,
            identity: None,
            absorbing: None,
            picture: None,
        }
    }

    /// A pure op that only rearranges cells. Its stack comment says how, and must take `a b c d`, or the first of those.
    pub(super) const fn shuffle(self) -> Facts {
        let (mut picture, mut left, mut taken) = ([0; MAX_PICTURE], 0, 0);
        let (mut comment, takes) = (self.op.signature().comment.as_bytes(), self.op.signature().cells.takes);
        while let [byte, rest @ ..] = comment {
            if byte.is_ascii_lowercase() && taken < takes {
                assert!(*byte == b'a' + taken);
                taken += 1;
            } else if byte.is_ascii_lowercase() {
                assert!(*byte < b'a' + takes);
                picture[left] = *byte - b'a';
                left += 1;
            }
            comment = rest;
        }
        Facts { picture: Some((picture, left as u8)), ..self.pure() }
    }
}

/// Declares the words of a row: each sets some fields, and keeps the others.
macro_rules! row_words {
    ($facts:ident: $($word:ident $(($argument:ident: $type:ty))? => { $($field:ident: $value:expr),* })*) => {
        impl Facts {
            $(pub(super) const fn $word(self $(, $argument: $type)?) -> Facts {
                let $facts = self;
                Facts { $($field: $value,)* ..$facts }
            })*
        }
    };
}

row_words! { facts:
    pure => { purity: Purity::Pure, foldable: true }
    // Like `pure`, but it faults for some arguments.
    partial => { purity: Purity::Faulting, foldable: true }
    faulting => { purity: Purity::Faulting }
    exposing => { purity: Purity::Exposing }
    reads_depth => { reads_depth: true, foldable: false }
    takes_xt => { takes_xt: true }

    loads(bytes: usize) => { purity: Purity::Faulting, access: Some(bytes as u8) }
    stores(bytes: usize) => { purity: Purity::Faulting, access: Some(bytes as u8), writes: true }
    writes => { purity: Purity::Faulting, writes: true }

    pauses => { control: Control::Pauses }
    calls => { control: Control::Calls }
    leaves => { control: Control::Leaves }

    flag => { gives_flag: true }
    associative => { associative: true }
    commutative => { mirror: Some(facts.op) }
    mirror(op: Op) => { mirror: Some(op) }
    opposite(op: Op) => { opposite: Some(op), gives_flag: true }
    identity(n: i8) => { identity: Some(n) }
    absorbing(n: i8) => { absorbing: Some(n) }
}
