//! Dispatch by a loop, which needs no help from the optimiser and little code.

use super::context::{Context, Handler};
use super::next::Next;
use super::ops::{Meaning, meaning};
use super::regs::Regs;
use super::state::{Flow, Step};
use crate::op::{MAX_PARTS, Op, Opcode};

pub(crate) fn handler<T: Next>(opcode: Opcode) -> Handler {
    opcode
}

/// A code field that holds the handler of an op.
#[cfg(any(feature = "direct", feature = "indirect", feature = "direct-relative"))]
pub(crate) const fn code_field<T: Next>(opcode: Opcode) -> &'static Handler {
    static FIELDS: [Handler; Opcode::INDICES] = Opcode::BY_INDEX;
    &FIELDS[opcode.index()]
}

/// The address of the handler of an op.
#[cfg(feature = "direct-relative")]
pub(crate) fn address<T: Next>(opcode: Opcode) -> *const u8 {
    core::ptr::with_exposed_provenance(core::ptr::from_ref(code_field::<T>(opcode)).expose_provenance())
}

/// An address near that of every handler.
#[cfg(feature = "direct-relative")]
pub(crate) fn anchor<T: Next>() -> *const u8 {
    address::<T>(Opcode::WORD)
}

/// # Safety
/// The address is one that [`address`] gave.
#[cfg(feature = "direct-relative")]
pub(crate) unsafe fn at_address(address: *const u8) -> Handler {
    // SAFETY: by the caller's promise.
    unsafe { *address.cast() }
}

/// # Safety
/// As for `Dispatch::run`.
pub(super) unsafe fn run<T: Next>(cx: &mut Context) {
    // SAFETY: the caller's promise is passed on, and each turn of the loop starts where an instruction has ended.
    unsafe {
        let mut r = Regs::<T>::load(cx);
        let (mut at, mut part) = (r.ip(), MAX_PARTS);
        let mut step = r.resume();
        loop {
            match step {
                Ok(Flow::Next) => {}
                Ok(Flow::Jumped) if r.burn() => {}
                Ok(Flow::Jumped | Flow::Leave) => return r.store(),
                Err(fault) => return r.fail(fault, at, part),
            }
            let opcode = r.fetch();
            at = r.ip();
            step = perform(&mut r, opcode, &mut part);
        }
    }
}

/// The base op with the highest number, of those that this runtime has.
const LAST: Op = {
    let mut index = Op::ALL.len() - 1;
    while !Opcode::of(Op::ALL[index]).is_supported() {
        index -= 1;
    }
    Op::ALL[index]
};

/// The meaning of each base op, by its number.
const fn meanings<T: Next>() -> [Meaning<T>; LAST as usize + 1] {
    let (mut meanings, mut ops) = ([meaning(Op::Exit); _], Op::ALL);
    while let [op, rest @ ..] = ops {
        if Opcode::of(*op).is_supported() {
            meanings[*op as usize] = meaning(*op);
        }
        ops = rest;
    }
    meanings
}

/// Runs the parts of an op, counting them.
///
/// # Safety
/// The op has just been fetched.
#[inline(always)]
unsafe fn perform<T: Next>(r: &mut Regs<T>, opcode: Opcode, part: &mut usize) -> Step {
    let meanings = &const { meanings::<T>() };
    // SAFETY: by the caller's promise.
    unsafe { r.begin(opcode.form()) };
    let mut flow = Flow::Next;
    for (index, &op) in opcode.parts().iter().enumerate() {
        *part = index;
        // SAFETY: the parts run in order, until one does not go on.
        flow = unsafe { meanings[op as usize](r)? };
        if flow != Flow::Next {
            break;
        }
    }
    r.check_room()?;
    Ok(flow)
}
