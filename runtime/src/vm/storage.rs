//! Makes the machine for an image: as large as the image asks, within what the host allows.

use super::LoadError;
use crate::cell::{CELL_BYTES, Cell};
use crate::image::Image;
use crate::image::format::{Needs, Section};
use crate::machine::{FIRST_ADDRESS, Item, Machine, Memory, Plain, Region, STACK_MARGIN, Sizes, Stack};

/// The most that the host allows. A cap that it has not set depends on where the storage comes from.
#[derive(Clone, Copy, Default)]
pub(super) struct Caps {
    /// Dictionary and heap together.
    pub memory: Option<u64>,
    pub dictionary: Option<u64>,
    pub heap: Option<u64>,
    pub stack: Option<u32>,
    #[cfg(feature = "floats")]
    pub floats: Option<u32>,
    pub returns: Option<u32>,
}

/// The cap on memory that comes from the allocator.
const DEFAULT_MEMORY: u64 = 128 << 20;

/// The cap on a data stack that comes from the allocator. The float stack gets half, and the return stack an eighth.
const DEFAULT_STACK: u32 = 1 << 19;

/// Where regions come from: the front of the embedder's storage, or else the allocator.
struct Source<'a>(Option<&'a mut [Cell]>);

impl Source<'_> {
    /// # Safety
    /// The region must be dropped before the borrow of the storage ends.
    unsafe fn region<T: Plain>(&mut self, len: usize) -> Option<Region<T>> {
        let Some(storage) = &mut self.0 else {
            #[cfg(feature = "alloc")]
            return Region::zeroed(len);
            #[cfg(not(feature = "alloc"))]
            return None;
        };
        const { assert!(align_of::<T>() <= align_of::<Cell>()) };
        let cells = storage.split_off_mut(..len.checked_mul(size_of::<T>())?.div_ceil(CELL_BYTES))?;
        cells.fill(0);
        // SAFETY: the cells are large and aligned enough, and any bits are a `Plain`.
        Some(unsafe { Region::lent(core::slice::from_raw_parts_mut(cells.as_mut_ptr().cast(), len)) })
    }

    /// # Safety
    /// As for `region`.
    unsafe fn stack<T: Item>(
        &mut self,
        capacity: u32,
        items: impl Iterator<Item = T>,
    ) -> Result<Stack<T>, LoadError> {
        // SAFETY: the caller's promise is passed on.
        let region = unsafe { self.region((capacity as usize).saturating_add(2 * STACK_MARGIN)) };
        let mut stack = region.and_then(Stack::new).ok_or(LoadError::NoRoom)?;
        for item in items {
            stack.push(item).map_err(|_| LoadError::Stack)?;
        }
        Ok(stack)
    }
}

/// The machine as loading left it, and the region for its frames.
///
/// # Safety
/// Both must be dropped before the borrow of the storage ends.
pub(super) unsafe fn machine(
    image: &Image,
    caps: Caps,
    storage: Option<&mut [Cell]>,
) -> Result<(Machine, Region<Cell>), LoadError> {
    let needs = image.needs();
    let (stack, returns) = match &storage {
        Some(storage) => {
            u32::try_from(storage.len() / 8).map_or((u32::MAX, u32::MAX), |cells| (cells, cells))
        }
        None => (DEFAULT_STACK, DEFAULT_STACK / 8),
    };
    #[cfg(feature = "floats")]
    let floats = needs.sizes.floats.min(caps.floats.unwrap_or(stack / 2));
    let stack = needs.sizes.stack.min(caps.stack.unwrap_or(stack));
    let returns = needs.sizes.returns.min(caps.returns.unwrap_or(returns));
    let cells = |section| image.cells(section).iter().copied();

    let mut source = Source(storage);
    // SAFETY: for each of these, the caller's promise is passed on.
    let (frames, stack) = unsafe {
        (
            source.region(returns as usize),
            source.stack(stack, cells(Section::Stack).map(Cell::from_le_bytes))?,
        )
    };
    #[cfg(feature = "floats")]
    // SAFETY: as above.
    let floats = unsafe { source.stack(floats, cells(Section::Floats).map(f64::from_le_bytes))? };

    let allowed = match &source.0 {
        Some(rest) => caps.memory.unwrap_or(u64::MAX).min((rest.len() * CELL_BYTES) as u64),
        None => caps.memory.unwrap_or(DEFAULT_MEMORY),
    };
    let Sizes { dictionary, heap, .. } = share(needs, caps, allowed)?;
    let size = usize::try_from(dictionary + heap).map_err(|_| LoadError::NoRoom)?;
    // SAFETY: as above.
    let bytes = unsafe { source.region(size) }.ok_or(LoadError::NoRoom)?;
    let mut memory = Memory::new(bytes, dictionary as usize);
    let mut address = FIRST_ADDRESS;
    for (zeros, bytes) in image.segments() {
        address += zeros as Cell;
        memory.write(address, bytes).map_err(|_| LoadError::NoRoom)?;
        address += bytes.len() as Cell;
    }

    let machine = Machine {
        memory,
        stack,
        #[cfg(feature = "floats")]
        floats,
        returns,
        fuel: None,
        #[cfg(feature = "std")]
        interrupt: None,
        unwinding: Default::default(),
    };
    Ok((machine, frames.ok_or(LoadError::NoRoom)?))
}

/// Keeps what is in use, and divides the rest of what is allowed between dictionary and heap.
fn share(needs: &Needs, caps: Caps, allowed: u64) -> Result<Sizes, LoadError> {
    let Sizes { dictionary, heap, .. } = needs.sizes;
    // Once loading has used the heap, the line between the two cannot move.
    let used = [needs.used.min(dictionary), needs.used.saturating_sub(dictionary)];
    let spare = |size: u64, cap: Option<u64>, needed: u64| {
        let allowed = size.min(cap.unwrap_or(size));
        allowed.checked_sub(needed).ok_or(LoadError::Memory { needed, allowed })
    };
    let wanted = [spare(dictionary, caps.dictionary, used[0])?, spare(heap, caps.heap, used[1])?];
    let room = spare(allowed, None, needs.used)?;
    let for_heap = wanted[1].min((room / 2).max(room.saturating_sub(wanted[0])));
    let mut sizes = Sizes {
        dictionary: used[0] + wanted[0].min(room - for_heap),
        heap: used[1] + for_heap,
        ..needs.sizes
    };
    if sizes.dictionary < dictionary {
        // The heap starts on a cell boundary if it can.
        sizes.dictionary = used[0].max(sizes.dictionary & !(CELL_BYTES as u64 - 1));
    }
    Ok(sizes)
}
