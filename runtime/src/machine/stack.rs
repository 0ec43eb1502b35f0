//! The data stack and the float stack, as the host and the evaluator see them.

use super::{Plain, Region};
use crate::cell::Cell;
use crate::stop::Fault;

/// Spare items below the bottom of a stack and above its top. Running code may read and write them, so
/// that it can cache the top of an empty stack, or load arguments before it knows that they are there.
pub const STACK_MARGIN: usize = 8;

/// What a stack can hold.
pub trait Item: Plain {
    /// The fault of a full stack.
    const OVERFLOW: Fault;
    /// The fault of an empty stack.
    const UNDERFLOW: Fault;
}

impl Item for Cell {
    const OVERFLOW: Fault = Fault::Overflow;
    const UNDERFLOW: Fault = Fault::Underflow;
}

impl Item for f64 {
    const OVERFLOW: Fault = Fault::FloatOverflow;
    const UNDERFLOW: Fault = Fault::FloatUnderflow;
}

/// A stack that grows upwards. Its depth never exceeds its capacity.
pub struct Stack<T: Item> {
    storage: Region<T>,
    depth: usize,
}

impl<T: Item> Stack<T> {
    /// An empty stack, or `None` if the storage cannot hold the two margins.
    pub fn new(storage: Region<T>) -> Option<Self> {
        (storage.len() >= 2 * STACK_MARGIN).then_some(Stack { storage, depth: 0 })
    }

    /// Where the deepest item lies, for running code.
    #[inline(always)]
    pub fn bottom(&self) -> *mut T {
        self.storage.start().wrapping_add(STACK_MARGIN)
    }

    /// The most items that fit.
    #[inline(always)]
    pub fn capacity(&self) -> usize {
        self.storage.len() - 2 * STACK_MARGIN
    }

    /// The number of items.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Moves the top. Items that this uncovers keep the values that they last had.
    #[inline(always)]
    pub fn set_depth(&mut self, depth: usize) {
        self.depth = depth.min(self.capacity());
    }

    /// The items, deepest first.
    #[inline]
    pub fn items(&self) -> &[T] {
        &self.storage[STACK_MARGIN..STACK_MARGIN + self.depth]
    }

    /// The top `count` items, deepest first.
    #[inline]
    pub fn top(&mut self, count: usize) -> Result<&mut [T], Fault> {
        let start = self.depth.checked_sub(count).ok_or(T::UNDERFLOW)?;
        self.storage.get_mut(STACK_MARGIN + start..STACK_MARGIN + self.depth).ok_or(T::UNDERFLOW)
    }

    /// The item that has `above` items above it.
    #[inline]
    pub fn peek(&self, above: usize) -> Result<T, Fault> {
        self.items().iter().rev().nth(above).copied().ok_or(T::UNDERFLOW)
    }

    /// Pushes one item.
    #[inline]
    pub fn push(&mut self, item: T) -> Result<(), Fault> {
        self.give([item])
    }

    /// Pops one item.
    #[inline]
    pub fn pop(&mut self) -> Result<T, Fault> {
        self.take().map(|[item]| item)
    }

    /// Pushes all of the items, deepest first, or none.
    #[inline]
    pub fn give<const N: usize>(&mut self, items: [T; N]) -> Result<(), Fault> {
        if self.capacity() - self.depth < N {
            return Err(T::OVERFLOW);
        }
        self.depth += N;
        self.top(N)?.copy_from_slice(&items);
        Ok(())
    }

    /// Pops `N` items, deepest first, or none.
    #[inline]
    pub fn take<const N: usize>(&mut self) -> Result<[T; N], Fault> {
        let items = <[T; N]>::try_from(&*self.top(N)?).map_err(|_| T::UNDERFLOW)?;
        self.depth -= N;
        Ok(items)
    }
}
