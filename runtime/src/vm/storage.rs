//! Makes the machine for an image: as large as the image asks, within what the host allows.

use super::LoadError;
use crate::cell::{CELL_BYTES, Cell};
use crate::image::Image;
use crate::image::format::{Requirements, Section};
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

/// What a VM is made of.
pub(super) struct Parts {
    /// The machine as loading left it.
    pub machine: Machine,
    pub frames: Region<Cell>,
    /// What those two lie in, unless that is the embedder's storage. It is one block, as each costs system calls.
    #[cfg(feature = "alloc")]
    pub block: Region<Cell>,
}

/// The cells that hold `len` items.
fn cells_for<T>(len: u64) -> u64 {
    (len * size_of::<T>() as u64).div_ceil(CELL_BYTES as u64)
}

/// The items of a stack's region.
fn with_margins(capacity: u32) -> u64 {
    u64::from(capacity) + 2 * STACK_MARGIN as u64
}

/// Takes a region from the front of some cells.
///
/// # Safety
/// The region must be dropped before the borrow of the cells ends.
unsafe fn region<T: Plain>(cells: &mut &mut [Cell], len: u64) -> Result<Region<T>, LoadError> {
    const { assert!(align_of::<T>() <= align_of::<Cell>()) };
    let cells = cells.split_off_mut(..cells_for::<T>(len) as usize).ok_or(LoadError::NoRoom)?;
    // SAFETY: the cells are large and aligned enough, and any bits are a `Plain`.
    Ok(unsafe { Region::lent(core::slice::from_raw_parts_mut(cells.as_mut_ptr().cast(), len as usize)) })
}

fn stack<T: Item>(region: Region<T>, items: impl Iterator<Item = T>) -> Result<Stack<T>, LoadError> {
    let mut stack = Stack::new(region).ok_or(LoadError::NoRoom)?;
    for item in items {
        stack.push(item).map_err(|_| LoadError::Stack)?;
    }
    Ok(stack)
}

/// # Safety
/// The machine and the frames must be dropped before the block, and before the borrow of the storage ends.
pub(super) unsafe fn parts(
    image: &Image,
    caps: Caps,
    storage: Option<&mut [Cell]>,
) -> Result<Parts, LoadError> {
    let (sizes, len) = sizes(image, caps, storage.as_ref().map(|cells| cells.len() as u64))?;
    #[cfg(feature = "alloc")]
    let mut block = Region::zeroed(if storage.is_some() { 0 } else { len }).ok_or(LoadError::NoRoom)?;
    let cells = &mut match storage {
        Some(cells) => {
            let cells = cells.get_mut(..len).ok_or(LoadError::NoRoom)?;
            cells.fill(0);
            cells
        }
        #[cfg(feature = "alloc")]
        None => &mut *block,
        #[cfg(not(feature = "alloc"))]
        None => return Err(LoadError::NoRoom),
    };
    // Frames grow down from where the data stack grows up, so a short run touches one page for both.
    // SAFETY: for each of these, the caller's promise is passed on.
    let (frames, items) =
        unsafe { (region(cells, sizes.returns.into())?, region(cells, with_margins(sizes.stack))?) };
    let stack = stack(items, image.numbers(Section::Stack).iter().copied().map(Cell::from_le_bytes))?;
    #[cfg(feature = "floats")]
    let floats = {
        // SAFETY: as above.
        let items = unsafe { region(cells, with_margins(sizes.floats))? };
        self::stack(items, image.numbers(Section::Floats).iter().copied().map(f64::from_le_bytes))?
    };
    // SAFETY: as above.
    let mut memory =
        Memory::new(unsafe { region(cells, sizes.dictionary + sizes.heap)? }, sizes.dictionary as usize);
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
        returns: sizes.returns,
        fuel: None,
        #[cfg(feature = "std")]
        interrupt: None,
        unwinding: Default::default(),
    };
    Ok(Parts {
        machine,
        frames,
        #[cfg(feature = "alloc")]
        block,
    })
}

/// The sizes of the machine, given the cells of the embedder's storage if there is any, and the cells that it takes.
fn sizes(image: &Image, caps: Caps, storage: Option<u64>) -> Result<(Sizes, usize), LoadError> {
    let needs = image.requirements();
    let (stack, returns) = match storage {
        Some(cells) => u32::try_from(cells / 8).map_or((u32::MAX, u32::MAX), |cells| (cells, cells)),
        None => (DEFAULT_STACK, DEFAULT_STACK / 8),
    };
    #[cfg(feature = "floats")]
    let floats = needs.sizes.floats.min(caps.floats.unwrap_or(stack / 2));
    #[cfg(not(feature = "floats"))]
    let floats = 0;
    let stack = needs.sizes.stack.min(caps.stack.unwrap_or(stack));
    let returns = needs.sizes.returns.min(caps.returns.unwrap_or(returns));
    let float_cells = if cfg!(feature = "floats") { cells_for::<f64>(with_margins(floats)) } else { 0 };
    let stacks = u64::from(returns) + with_margins(stack) + float_cells;

    let allowed = match storage {
        Some(cells) => {
            let rest = cells.checked_sub(stacks).ok_or(LoadError::NoRoom)?;
            caps.memory.unwrap_or(u64::MAX).min(rest * CELL_BYTES as u64)
        }
        None => caps.memory.unwrap_or(DEFAULT_MEMORY),
    };
    let sizes = Sizes { stack, floats, returns, ..share(needs, caps, allowed)? };
    let len = usize::try_from(stacks + cells_for::<u8>(sizes.dictionary + sizes.heap));
    Ok((sizes, len.map_err(|_| LoadError::NoRoom)?))
}

/// Keeps what is in use, and divides the rest of what is allowed between dictionary and heap.
fn share(needs: &Requirements, caps: Caps, allowed: u64) -> Result<Sizes, LoadError> {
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
