//! As much about cells as it takes to tell which branches go together: constants, which cells are the same, and
//! which have been tested.

use rustc_hash::FxHashMap;
use ttc_compiler::passes::evaluate;
use ttc_lang::ir::Inst;
use ttc_runtime::internal::cell::{Cell, flag};
use ttc_runtime::internal::op::Op;

/// A path remembers only its latest tests.
const MOST_FACTS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Known(Cell),
    /// An index into [`Terms`].
    Symbol(u32),
}

/// Where a symbol comes from. Equal terms have one symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Term {
    Unknown,
    Fetch(Value),
    IsZero(Value),
    Binary(Op, Value, Value),
    /// What paths that meet at a step, at these depths, have in one cell or slot.
    Meeting(usize, [i32; 2], isize),
}

#[derive(Default)]
pub struct Terms {
    /// Each with whether it depends on memory.
    terms: Vec<(Term, bool)>,
    symbols: FxHashMap<Term, Value>,
}

/// The symbols that a path has found to be true or false.
#[derive(Clone, Default)]
pub struct Facts(Vec<(Value, bool)>);

impl Terms {
    pub fn symbol(&mut self, term: Term) -> Value {
        if let Some(&known) = self.symbols.get(&term) {
            return known;
        }
        let volatile = match term {
            Term::Fetch(_) => true,
            Term::IsZero(value) => self.is_volatile(value),
            Term::Binary(_, a, b) => self.is_volatile(a) || self.is_volatile(b),
            Term::Unknown | Term::Meeting(..) => false,
        };
        let symbol = Value::Symbol(self.terms.len() as u32);
        self.terms.push((term, volatile));
        if term != Term::Unknown {
            self.symbols.insert(term, symbol);
        }
        symbol
    }

    fn entry(&self, value: Value) -> (Term, bool) {
        match value {
            Value::Symbol(index) => self.terms[index as usize],
            Value::Known(_) => (Term::Unknown, false),
        }
    }

    fn is_volatile(&self, value: Value) -> bool {
        self.entry(value).1
    }

    /// The value under any number of `0=`, and whether their number is odd.
    fn tested(&self, value: Value) -> (Value, bool) {
        let mut tested = (value, false);
        while let Term::IsZero(inner) = self.entry(tested.0).0 {
            tested = (inner, !tested.1);
        }
        tested
    }

    fn is_flag(&self, value: Value) -> bool {
        use Op::{Eq, Ge, Gt, Le, Lt, UGt, ULt};
        matches!(self.entry(value).0, Term::IsZero(_) | Term::Binary(Eq | Lt | Gt | Le | Ge | ULt | UGt, ..))
    }

    pub fn is_zero(&mut self, value: Value, facts: &Facts) -> Value {
        match facts.truth(value, self) {
            Some(truth) => Value::Known(flag(!truth)),
            None => self.symbol(Term::IsZero(value)),
        }
    }

    pub fn binary(&mut self, op: Op, a: Value, b: Value, facts: &Facts) -> Value {
        use Value::Known;
        match (op, facts.simplest(a, self), facts.simplest(b, self)) {
            (_, Known(a), Known(b)) if let Some(Inst::Lit(cell)) = evaluate::binary(op, a, b) => Known(cell),
            (Op::And, Known(0), _) | (Op::And, _, Known(0)) => Known(0),
            (Op::Or, Known(-1), _) | (Op::Or, _, Known(-1)) => Known(-1),
            (Op::Eq, value, Known(0)) | (Op::Eq, Known(0), value) => self.is_zero(value, facts),
            (Op::Xor, value, Known(-1)) if self.is_flag(value) => self.is_zero(value, facts),
            (Op::Ne, a, b) => {
                let equal = self.binary(Op::Eq, a, b, facts);
                self.is_zero(equal, facts)
            }
            (op, a, b) => self.symbol(Term::Binary(op, a, b)),
        }
    }
}

impl Facts {
    /// Whether a value is other than zero, if that is known.
    pub fn truth(&self, value: Value, terms: &Terms) -> Option<bool> {
        let (value, inverted) = terms.tested(value);
        let truth = match value {
            Value::Known(cell) => cell != 0,
            Value::Symbol(_) => self.0.iter().find(|&&(own, _)| own == value)?.1,
        };
        Some(truth != inverted)
    }

    /// Zero if the value is known to be that.
    pub fn simplest(&self, value: Value, terms: &Terms) -> Value {
        if self.truth(value, terms) == Some(false) { Value::Known(0) } else { value }
    }

    /// Notes the outcome of a test, and tells whether the test can have it.
    pub fn assume(&mut self, value: Value, truth: bool, terms: &Terms) -> bool {
        if let Some(known) = self.truth(value, terms) {
            return known == truth;
        }
        if self.0.len() == MOST_FACTS {
            self.0.remove(0);
        }
        let (value, inverted) = terms.tested(value);
        self.0.push((value, truth != inverted));
        true
    }

    /// Forgets what has been read from memory.
    pub fn forget_memory(&mut self, terms: &Terms) {
        self.0.retain(|&(value, _)| !terms.is_volatile(value));
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn forget(&mut self, value: Value) {
        self.0.retain(|&(own, _)| own != value);
    }

    /// Keeps what another path knows too.
    pub fn meet(&mut self, other: &Facts) {
        self.0.retain(|fact| other.0.contains(fact));
    }
}
