//! Verified code, made ready to run in this process.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::Code;
use crate::cell::{Cell, FIRST_XT};
#[cfg(tail_calls)]
use crate::threading::BoundTable;
use crate::threading::Encoding;

/// What binding adds to some code. Without an allocator, and for code that runs in place, that may be nothing.
pub(crate) struct Bound {
    /// The code with addresses in it, if its threading needs them.
    #[cfg(feature = "alloc")]
    copy: Vec<u8>,
    #[cfg(tail_calls)]
    table: BoundTable,
}

/// What handlers see of the code.
#[derive(Clone, Copy)]
pub(crate) struct Runnable<'a> {
    pub encoding: &'static dyn Encoding,
    pub bytes: &'a [u8],
    #[cfg(tail_calls)]
    pub bound_table: &'a BoundTable,
    #[cfg(not(tail_calls))]
    pub table: crate::threading::Table<'a>,
    /// For each execution token, the offset of its word plus one, or zero.
    xts: &'a [[u8; 4]],
}

impl Runnable<'_> {
    /// The offset of the word that a cell stands for.
    #[inline(always)]
    pub fn word(&self, xt: Cell) -> Option<u32> {
        let index = usize::try_from(xt.wrapping_sub(FIRST_XT) as u64).ok()?;
        u32::from_le_bytes(*self.xts.get(index)?).checked_sub(1)
    }

    /// The same code, for which the task's owner looks up every execution token.
    #[cfg(feature = "modules")]
    pub fn without_tokens(self) -> Self {
        Runnable { xts: &[], ..self }
    }
}

impl Bound {
    #[cfg(not(feature = "alloc"))]
    pub const fn new() -> Bound {
        Bound {}
    }

    #[cfg(feature = "alloc")]
    pub fn new() -> Bound {
        Bound {
            copy: Vec::new(),
            #[cfg(tail_calls)]
            table: BoundTable::new(),
        }
    }

    /// Binds what has been added to verified code and its table since the last call.
    #[cfg(feature = "alloc")]
    pub fn catch_up(&mut self, code: Code) {
        #[cfg(tail_calls)]
        self.table.catch_up(code);
        let Some(binder) = code.encoding.binder() else { return };
        if code.bytes.len() > self.copy.capacity() {
            // The copy holds its own address, so when it moves it is all bound again.
            self.copy = Vec::with_capacity(code.bytes.len().max(2 * self.copy.capacity()));
        }
        let from = self.copy.len();
        self.copy.extend_from_slice(&code.bytes[from..]);
        let base = core::ptr::with_exposed_provenance(self.copy.as_ptr().expose_provenance());
        let walked = code.walk(from, &mut |offset, piece| {
            match piece {
                super::Piece::Header(header) => binder.bind_header(header, &mut self.copy[offset..]),
                super::Piece::Item(item, _) => binder.bind_item(item, base, &mut self.copy[offset..]),
                super::Piece::Operand(..) => {}
            }
            Ok(())
        });
        assert!(walked.is_ok(), "only verified code is bound");
    }

    /// Points the vector of one word at another, given their offsets.
    #[cfg(all(feature = "vectored", feature = "modules"))]
    pub fn redirect(&mut self, encoding: &dyn Encoding, word: usize, to: usize) {
        if let Some(binder) = encoding.binder() {
            binder.redirect(self.copy.as_ptr().wrapping_add(to), &mut self.copy[word..]);
        }
    }

    /// Joins this to the code that it was bound to, and a verified table of execution tokens.
    #[inline]
    pub fn runnable<'a>(&'a self, code: Code<'a>, xts: &'a [[u8; 4]]) -> Runnable<'a> {
        let bytes = code.bytes;
        #[cfg(feature = "alloc")]
        let bytes = if self.copy.is_empty() { bytes } else { &self.copy };
        Runnable {
            encoding: code.encoding,
            bytes,
            #[cfg(tail_calls)]
            bound_table: &self.table,
            #[cfg(not(tail_calls))]
            table: code.table,
            xts,
        }
    }
}
