//! Verified code, made ready to run in this process.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(tail_calls)]
use super::context::BoundTable;
use super::context::{BoundCode, Context};
use super::next::Next;
#[cfg(feature = "alloc")]
use crate::code::Piece;
use crate::code::{Code, Encoding};

/// A threading that is chosen at run time. Each [`Next`] is one.
pub trait Dispatch: Encoding {
    /// Binds what has been added to verified code and its table since the last call.
    #[cfg(feature = "alloc")]
    fn bind(&self, code: Code, bound: &mut Bound);

    /// Points the vector of one bound word at another, given their offsets.
    #[cfg(feature = "vectored")]
    fn redirect(&self, word: usize, to: usize, bound: &mut Bound);

    /// Runs handlers until one leaves.
    ///
    /// # Safety
    /// The context holds verified code that this has bound, and a task that has run no other.
    unsafe fn run(&self, cx: &mut Context);
}

/// What binding adds to some code. Without an allocator, and for code that runs in place, that may be nothing.
pub struct Bound {
    /// The code with addresses in it, if its threading needs them.
    #[cfg(feature = "alloc")]
    copy: Vec<u8>,
    #[cfg(tail_calls)]
    table: BoundTable,
    /// The address of the code, and the number of the table's entries that have been bound to it.
    #[cfg(tail_calls)]
    table_is_for: (usize, usize),
}

/// All that a task needs to run some code.
#[derive(Clone, Copy)]
pub(crate) struct Runnable<'a> {
    pub dispatch: &'static dyn Dispatch,
    pub code: BoundCode<'a>,
}

impl Runnable<'_> {
    /// The same code, for which the task's owner looks up every execution token.
    #[cfg(feature = "modules")]
    pub fn without_xts(self) -> Self {
        Runnable { code: BoundCode { xts: &[], ..self.code }, ..self }
    }
}

impl<T: Next> Dispatch for T {
    #[cfg(feature = "alloc")]
    fn bind(&self, code: Code, bound: &mut Bound) {
        if self.runs_in_place() {
            #[cfg(tail_calls)]
            bound.bind_table::<T>(code);
        } else {
            bound.bind_copy::<T>(code);
        }
    }

    #[cfg(feature = "vectored")]
    fn redirect(&self, word: usize, to: usize, bound: &mut Bound) {
        T::redirect(bound.copy.as_ptr().wrapping_add(to), &mut bound.copy[word..]);
    }

    unsafe fn run(&self, cx: &mut Context) {
        // SAFETY: the caller's promise is passed on.
        unsafe { super::run::<T>(cx) }
    }
}

impl Bound {
    pub(crate) const fn new() -> Bound {
        Bound {
            #[cfg(feature = "alloc")]
            copy: Vec::new(),
            #[cfg(tail_calls)]
            table: BoundTable::EMPTY,
            #[cfg(tail_calls)]
            table_is_for: (0, 0),
        }
    }

    #[cfg(feature = "alloc")]
    fn bind_copy<T: Next>(&mut self, code: Code) {
        if code.bytes.len() > self.copy.capacity() {
            // The copy holds its own address, so when it moves it is all bound again.
            self.copy = Vec::with_capacity(code.bytes.len().max(2 * self.copy.capacity()));
        }
        let from = self.copy.len();
        self.copy.extend_from_slice(&code.bytes[from..]);
        let base = core::ptr::with_exposed_provenance(self.copy.as_ptr().expose_provenance());
        let walked = code.walk(from, &mut |offset, piece| {
            match piece {
                Piece::Header(header) => T::bind_header(header, &mut self.copy[offset..]),
                Piece::Item(item, _) => T::bind_item(item, base, &mut self.copy[offset..]),
                Piece::Operand(..) => {}
            }
            Ok(())
        });
        assert!(walked.is_ok(), "only verified code is bound");
    }

    /// Binds the entries that are new, or all of them if the code has moved.
    #[cfg(tail_calls)]
    fn bind_table<T: Next>(&mut self, code: Code) {
        let base = code.bytes.as_ptr().expose_provenance();
        let (old_base, count) = core::mem::replace(&mut self.table_is_for, (base, code.table.count()));
        self.table.handlers[usize::from(crate::code::ESCAPE)] = super::escape::<T>();
        for byte in code.table.opcodes().skip(if old_base == base { count } else { 0 }) {
            let Some((opcode, value)) = code.look_up(byte) else { continue };
            self.table.handlers[usize::from(byte)] = super::handler::<T>(opcode);
            self.table.values[usize::from(byte)] = value;
            #[cfg(feature = "token-indirect")]
            (self.table.fields[usize::from(byte)] = match code.table.item(byte) {
                Some(crate::code::Item::Use(offset)) => base + offset as usize,
                _ => super::opcode_field(opcode).expose_provenance(),
            });
        }
    }

    /// Joins this to the code that it was bound to, and a verified table of execution tokens.
    #[inline]
    pub(crate) fn runnable<'a>(
        &'a self,
        dispatch: &'static dyn Dispatch,
        code: Code<'a>,
        xts: &'a [[u8; 4]],
    ) -> Runnable<'a> {
        #[cfg(feature = "alloc")]
        let code = if self.copy.is_empty() { code } else { Code { bytes: &self.copy, ..code } };
        #[cfg(tail_calls)]
        let table = &self.table;
        #[cfg(not(tail_calls))]
        let table = code.table;
        Runnable { dispatch, code: BoundCode { bytes: code.bytes, table, xts } }
    }
}
