//! What loading may have left in the machine, so that a snapshot need not search all of it.

use std::cell::{Cell as Shared, RefCell};

use cranelift_entity::EntitySet;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::{Machine, Memory};
use ttc_runtime::internal::op::Op;

use crate::ir::Xt;

/// How far stores have reached, and which execution tokens have been on the stack.
#[derive(Default)]
pub struct Footprint {
    dictionary: Shared<Cell>,
    heap: Shared<Cell>,
    tokens: RefCell<EntitySet<Xt>>,
    stores_lost: Shared<bool>,
    tokens_lost: Shared<bool>,
}

impl Footprint {
    /// Notes what an op is about to store.
    #[inline]
    pub(super) fn before(&self, op: Op, machine: &Machine) {
        let cell = |above| machine.stack.peek(above).unwrap_or(0);
        let (address, len) = match (op, op.facts().access) {
            _ if !op.facts().writes => return,
            (_, Some(bytes)) => (cell(0), bytes.into()),
            (Op::Move, _) => (cell(1), cell(0)),
            (Op::Fill, _) => (cell(2), cell(1)),
            _ => return self.lose_stores(),
        };
        self.store(address, len, &machine.memory);
    }

    /// Notes a store.
    pub fn store(&self, address: Cell, len: Cell, memory: &Memory) {
        let (end, heap) = (address.saturating_add(len), memory.dictionary_end());
        if address < heap {
            self.dictionary.set(self.dictionary.get().max(end.min(heap)));
        }
        self.heap.set(self.heap.get().max(end.min(memory.end())));
    }

    /// Notes that a program has seen an execution token.
    pub fn token(&self, xt: Xt) {
        self.tokens.borrow_mut().insert(xt);
    }

    /// Notes that the host may have stored anywhere.
    pub fn lose_stores(&self) {
        self.stores_lost.set(true);
    }

    /// Notes that code has run out of the evaluator's sight.
    pub fn lose(&self) {
        self.lose_stores();
        self.tokens_lost.set(true);
    }

    /// The addresses in the dictionary and in the heap from which nothing was stored, if they are known.
    pub fn stores_end(&self) -> Option<(Cell, Cell)> {
        (!self.stores_lost.get()).then(|| (self.dictionary.get(), self.heap.get()))
    }

    /// Whether a program may have seen an execution token.
    pub fn may_have_seen(&self, xt: Xt) -> bool {
        self.tokens_lost.get() || self.tokens.borrow().contains(xt)
    }
}
