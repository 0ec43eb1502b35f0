//! `find nip`, the portable way to ask whether a word exists.
//!
//! Once a program holds the token of a word that needs the compiler, every `execute` may need it too, and so runs
//! while loading. Many programs start by asking for such a word, and throw its token away: they never get it.

use ttc_runtime::internal::op::Op;

use super::dictionary::{EntryId, Role};
use super::state::{Interpreter, Outcome};
use super::words::{self, inner};
use crate::ir::Inst;
use crate::syntax::lexer;

/// The ways to discard the cell under the top one.
const DISCARDS: [&[Op]; 2] = [&[Op::Nip], &[Op::Swap, Op::Drop]];

impl Interpreter<'_> {
    /// Whether the word just read is `find`, and the words after it discard the token.
    pub fn is_probe(&mut self, id: EntryId) -> Outcome<bool> {
        let Role::Builtin(number) = self.dictionary.entries[id].role else { return Ok(false) };
        if words::numbered(number).name == "find" && !self.dictionary.entries[id].immediate {
            for ops in DISCARDS {
                if self.line_goes_on_with(ops)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Compiles or runs a `find` that gives no token.
    pub fn probe(&mut self) -> Outcome {
        if self.is_compiling() {
            return self.compile(&[Inst::Compiler(inner::PROBE)]);
        }
        self.flush().and_then(|()| self.run_builtin(inner::PROBE, false))
    }

    fn line_goes_on_with(&mut self, ops: &[Op]) -> Outcome<bool> {
        let mut rest = &*self.unparsed();
        for &op in ops {
            let Some(part) = lexer::first_word(rest) else { return Ok(false) };
            let name = &rest[part.clone()];
            if !name.eq_ignore_ascii_case(op.signature().name.as_bytes()) || self.local(name).is_some() {
                return Ok(false);
            }
            let found = self.find(name)?.map(|id| &self.dictionary.entries[id]);
            if !found.is_some_and(|entry| !entry.immediate && *entry.code == [Inst::Op(op)]) {
                return Ok(false);
            }
            rest = &rest[part.end..];
        }
        Ok(true)
    }
}
