//! Estimates the bytes that threaded code takes, and whether inlining a word saves any.

use cranelift_entity::SecondaryMap;
use ttc_lang::ir::{Body, Inst, WordId, Xt};
use ttc_lang::program::Program;
use ttc_runtime::internal::cell::Cell;

/// The longest word that is inlined. It bounds the copying along a chain of words that are each used once.
const MAX_INLINED: usize = 300;

/// What things take in an encoding, in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Prices {
    /// An op, and also the shortest operand.
    pub unit: usize,
    /// A call.
    pub call: usize,
    /// A word, apart from its code and the `Exit` that ends it.
    pub word: usize,
}

impl Prices {
    /// The size of an instruction, leaving fusion aside.
    pub(super) fn of(self, inst: Inst) -> usize {
        // A program has few long literals, and an encoding may well share them.
        let literal = |n: Cell| if i8::try_from(n).is_ok() { 1 } else { 2 };
        match inst {
            Inst::Label(_) => 0,
            Inst::Call(_) => self.call,
            Inst::Op(_) | Inst::Exit | Inst::Pick(..=3) => self.unit,
            Inst::Lit(n) => self.unit + self.unit.max(literal(n)),
            Inst::Token(xt) => self.of(Inst::Lit(xt.cell())),
            Inst::FLit(_) => self.unit + size_of::<f64>(),
            Inst::Loop(..) | Inst::PlusLoop(..) => 3 * self.unit,
            _ => 2 * self.unit,
        }
    }
}

/// How often each word is used.
pub(super) struct CallCounts {
    prices: Prices,
    calls: SecondaryMap<WordId, usize>,
    /// Words that must stay even if nothing calls them.
    rooted: SecondaryMap<WordId, bool>,
}

impl CallCounts {
    /// Counts the calls in the live words. The words of these execution tokens must stay.
    pub fn new(program: &Program, live: &[WordId], xts: &[Xt], prices: Prices) -> CallCounts {
        let mut call_counts = CallCounts { prices, calls: SecondaryMap::new(), rooted: SecondaryMap::new() };
        for &word in live {
            for step in &program.words[word].body.steps {
                if let Inst::Call(callee) = step.inst {
                    call_counts.calls[callee] += 1;
                    call_counts.rooted[callee] |= callee == word;
                }
            }
        }
        let tokens = xts.iter().filter_map(|&xt| Some(program.words.token(xt)?.word));
        for word in tokens.chain(program.exports.iter().map(|export| export.1)).chain([program.entry]) {
            call_counts.rooted[word] = true;
        }
        call_counts
    }

    /// Whether the program is smaller with this code in place of every call to the word.
    pub fn favours_inlining(&self, word: WordId, body: &Body) -> bool {
        let Prices { unit, call, word: header } = self.prices;
        let size: usize = body.steps.iter().map(|step| self.prices.of(step.inst)).sum();
        // The last `Exit` goes, and the others become jumps.
        let exits = body.steps.iter().filter(|step| step.inst == Inst::Exit).count();
        let copy = size + exits * unit - 2 * unit * usize::from(exits > 0);
        let definition = if self.rooted[word] { 0 } else { header + size };
        body.steps.len() <= MAX_INLINED && self.calls[word] * copy <= self.calls[word] * call + definition
    }
}
