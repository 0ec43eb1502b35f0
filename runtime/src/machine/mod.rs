//! The state that every back end shares: memory, the two stacks, fuel, and the record of a throw.
//!
//! Calls, locals and the return stack are not here. Each back end keeps them in its own way.

pub mod fixed;
mod memory;
#[cfg(feature = "alloc")]
mod pages;
mod region;
mod stack;
pub mod tied;
mod unwinding;

pub use memory::{FIRST_ADDRESS, Memory};
pub use region::{Plain, Region};
pub use stack::{Item, STACK_MARGIN, Stack};
pub use unwinding::{Explanation, Frame, MAX_FRAMES, Unwinding};

use crate::cell::Cell;
use crate::stop::{Fault, Stop};

/// One unit of fuel pays for this many bytes of `move`, `fill`, `compare`, input or output.
pub const BYTES_PER_FUEL: u64 = 64;

/// How large a machine is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    /// Bytes for variables, `allot` and strings.
    pub dictionary: u64,
    /// Bytes for `allocate`.
    pub heap: u64,
    /// Cells on the data stack.
    pub stack: u32,
    /// Numbers on the float stack.
    pub floats: u32,
    /// Cells for calls, locals, loop counters and `>r`.
    pub returns: u32,
}

impl Sizes {
    /// What the command gives a program. The data stack is much the larger, so that runaway recursion
    /// overflows the return stack first on every back end. The dictionary has a MiB more than 64, so that a
    /// program can `allot` 64 MiB beside its other data.
    pub const DEFAULT: Sizes =
        Sizes { dictionary: 65 << 20, heap: 1 << 30, stack: 8 << 20, floats: 4 << 20, returns: 1 << 20 };
}

/// A program's memory and stacks.
pub struct Machine {
    /// What the program can address.
    pub memory: Memory,
    /// The data stack.
    pub stack: Stack<Cell>,
    /// The float stack.
    #[cfg(feature = "floats")]
    pub floats: Stack<f64>,
    /// How many cells a back end may use for calls, locals, loop counters and `>r`.
    pub returns: u32,
    /// What is left of the run's allowance, if it has one. Loops and calls use it up.
    pub fuel: Option<u64>,
    /// A flag that ends the run when it is set, as if the fuel had run out. A prompt has one for Ctrl-C.
    #[cfg(feature = "std")]
    pub interrupt: Option<&'static core::sync::atomic::AtomicBool>,
    /// What is known about the throw that is under way.
    pub unwinding: Unwinding,
}

impl Machine {
    /// A machine with zeroed memory and empty stacks, or `None` if the allocator refuses.
    #[cfg(feature = "alloc")]
    pub fn new(sizes: &Sizes) -> Option<Machine> {
        fn stack<T: Item>(capacity: u32) -> Option<Stack<T>> {
            Stack::new(Region::zeroed((capacity as usize).checked_add(2 * STACK_MARGIN)?)?)
        }
        let bytes = usize::try_from(sizes.dictionary.checked_add(sizes.heap)?).ok()?;
        Some(Machine {
            memory: Memory::new(Region::zeroed(bytes)?, sizes.dictionary as usize),
            stack: stack(sizes.stack)?,
            #[cfg(feature = "floats")]
            floats: stack(sizes.floats)?,
            returns: sizes.returns,
            fuel: None,
            #[cfg(feature = "std")]
            interrupt: None,
            unwinding: Unwinding::default(),
        })
    }

    /// Uses up fuel, if the run has an allowance.
    #[inline]
    pub fn burn(&mut self, units: u64) -> Result<(), Stop> {
        #[cfg(feature = "std")]
        if self.is_interrupted() {
            return Err(Stop::OutOfFuel);
        }
        if let Some(fuel) = &mut self.fuel {
            let left = fuel.checked_sub(units);
            *fuel = left.unwrap_or(0);
            left.ok_or(Stop::OutOfFuel)?;
        }
        Ok(())
    }

    /// Whether [`Machine::interrupt`] is set.
    #[cfg(feature = "std")]
    #[inline]
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.is_some_and(|flag| flag.load(core::sync::atomic::Ordering::Relaxed))
    }

    /// Turns a fault into its throw. Only [`Fault::Token`] must come this way, to be told from a wrong address.
    #[cold]
    pub fn fault(&mut self, fault: Fault) -> Stop {
        if fault == Fault::Token {
            self.unwinding.explanation = Some(Explanation::Token);
        }
        fault.into()
    }
}
