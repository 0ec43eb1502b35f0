//! A stack whose top item is in a register.
//!
//! Each unsafe method needs the [`Bounds`] of the stack that the [`Cached`] was loaded from, which nothing else has
//! used since, and a [`Known`] that only the same stack has changed since it was made within those bounds.

use core::hint::cold_path;

use crate::machine::{Item, STACK_MARGIN, Stack};
use crate::stop::Fault;

/// Where the top item of a stack can lie.
pub(super) struct Bounds<T> {
    /// When it is the only one.
    bottom: *mut T,
    /// When the stack is full.
    ceiling: *mut T,
}

impl<T: Item> Bounds<T> {
    pub fn of(stack: &Stack<T>) -> Self {
        Bounds {
            bottom: stack.bottom(),
            ceiling: stack.bottom().wrapping_add(stack.capacity()).wrapping_sub(1),
        }
    }
}

/// The top of a stack. That of an empty stack lies in the margin.
#[derive(Clone, Copy)]
pub(super) struct Cached<T> {
    /// Where the top item belongs.
    at: *mut T,
    top: T,
}

#[cfg(feature = "floats")]
pub(super) type Floats = Cached<f64>;
#[cfg(not(feature = "floats"))]
pub(super) type Floats = core::marker::PhantomData<f64>;

/// What is known of a stack since the instruction began. In a tail-called handler these are constants,
/// so that the parts of a fused op share their checks. In the loop it would cost more than it saves.
#[derive(Clone, Copy, Default)]
pub(super) struct Known {
    /// The stack has at least this many items.
    depth: usize,
    /// It has grown by this many since room was checked.
    growth: isize,
}

impl<T: Item> Cached<T> {
    #[inline(always)]
    pub fn load(stack: &Stack<T>) -> Self {
        let at = stack.bottom().wrapping_add(stack.depth()).wrapping_sub(1);
        // SAFETY: that is an item of the stack, or of its lower margin.
        Cached { at, top: unsafe { *at } }
    }

    /// Looks at or changes all of the items, deepest first.
    #[inline(always)]
    pub unsafe fn with_items<R>(&mut self, bounds: &Bounds<T>, op: impl FnOnce(&mut [T]) -> R) -> R {
        // SAFETY: the caller's promise is passed on, and the top has just been put where it is read from.
        unsafe {
            let result = op(self.spill(bounds));
            self.top = *self.at;
            result
        }
    }

    /// Puts the top where it belongs, and gives all of the items.
    #[inline(always)]
    pub unsafe fn spill<'s>(&'s mut self, bounds: &Bounds<T>) -> &'s mut [T] {
        let depth = (self.at.wrapping_add(1).addr() - bounds.bottom.addr()) / size_of::<T>();
        // SAFETY: `at` never leaves the margins, and the slice ends with it.
        unsafe {
            *self.at = self.top;
            core::slice::from_raw_parts_mut(bounds.bottom, depth)
        }
    }

    /// Pops `N` items, deepest first.
    #[cfg_attr(tail_calls, inline(always))]
    pub unsafe fn take<const N: usize>(
        &mut self,
        known: &mut Known,
        bounds: &Bounds<T>,
    ) -> Result<[T; N], Fault> {
        let is_proven = cfg!(tail_calls) && known.depth >= N;
        if !is_proven && self.at.wrapping_add(1).wrapping_sub(N) < bounds.bottom {
            cold_path();
            return Err(T::UNDERFLOW);
        }
        if cfg!(tail_calls) {
            *known = Known { depth: known.depth.saturating_sub(N), growth: known.growth - N as isize };
        }
        let (mut items, mut index) = ([self.top; N], N);
        while index > 0 {
            index -= 1;
            items[index] = self.top;
            self.at = self.at.wrapping_sub(1);
            // SAFETY: there was an item to pop, so below it is another, or the margin.
            self.top = unsafe { *self.at };
        }
        Ok(items)
    }

    /// Pushes `N` items, deepest first. They may spill into the margin until [`Cached::check_room`].
    #[cfg_attr(tail_calls, inline(always))]
    pub unsafe fn give<const N: usize>(&mut self, known: &mut Known, bounds: &Bounds<T>, items: [T; N]) {
        // No op grows a stack by a whole margin, so in a tail-called handler this test folds away.
        let fits = match cfg!(tail_calls) {
            true => known.growth + N as isize <= STACK_MARGIN as isize,
            false => self.at.wrapping_add(N) <= bounds.ceiling.wrapping_add(STACK_MARGIN),
        };
        assert!(fits);
        if cfg!(tail_calls) {
            *known = Known { depth: known.depth + N, growth: known.growth + N as isize };
        }
        let mut index = 0;
        while index < N {
            // SAFETY: all of the items fit within the margin.
            unsafe { *self.at = self.top };
            self.at = self.at.wrapping_add(1);
            self.top = items[index];
            index += 1;
        }
    }

    /// Fails if the top has gone into the upper margin.
    #[inline(always)]
    pub fn check_room(&self, known: &mut Known, bounds: &Bounds<T>) -> Result<(), Fault> {
        if (!cfg!(tail_calls) || known.growth > 0) && self.at > bounds.ceiling {
            cold_path();
            return Err(T::OVERFLOW);
        }
        if cfg!(tail_calls) {
            known.growth = 0;
        }
        Ok(())
    }
}
