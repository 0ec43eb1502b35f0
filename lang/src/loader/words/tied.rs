//! Values whose fetch and store routines can be swapped while the program runs, after Dewar.
//!
//! A use runs a token from the value's data, so no back end needs to know of them, and a plain value stays plain.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::tied;
use ttc_runtime::internal::op::Op;

use super::declare;
use crate::diagnostic::Diagnostic;
use crate::ir::{Body, Inst, Token};
use crate::loader::dictionary::{Entry, Role};
use crate::loader::memory::DP;
use crate::loader::state::{Interpreter, Outcome};

declare! {
    /// Defines a value whose fetch and store routines can be swapped, by the program or by its host.
    Ordinary "tied-value" "( x \"name\" -- )" => |it| it.define_tied();
    /// Makes each read of a tied value run the token, which leaves one cell.
    ImmediateText "is-fetch" "( xt \"name\" -- )" => |it| it.routine(tied::FETCH, Op::Store);
    /// Makes each `to` of a tied value run the token, which takes one cell.
    ImmediateText "is-store" "( xt \"name\" -- )" => |it| it.routine(tied::STORE, Op::Store);
    /// The token that reads a tied value now.
    ImmediateText "fetch-of" "( \"name\" -- xt )" => |it| it.routine(tied::FETCH, Op::Fetch);
    /// The token that sets a tied value now.
    ImmediateText "store-of" "( \"name\" -- xt )" => |it| it.routine(tied::STORE, Op::Fetch);
    /// Gives a tied value its own routines back, which read and set its cell.
    ImmediateText "untie" "( \"name\" -- )" => |it| {
        let data = it.expect_tied()?;
        let [own, current] = [tied::OWN, tied::FETCH].map(|field| Inst::Lit(data + field));
        it.emit(&[own, Inst::Op(Op::TwoFetch), current, Inst::Op(Op::TwoStore)])
    };
}

/// Code that runs the token at an address.
fn perform(address: Cell) -> [Inst; 3] {
    [Inst::Lit(address), Inst::Op(Op::Fetch), Inst::Op(Op::Execute)]
}

impl Interpreter<'_> {
    fn define_tied(&mut self) -> Outcome {
        let initial = self.pop()?;
        let ((name, start), here) = (self.new_name()?, self.variable(DP));
        let data = self.data_field(tied::BYTES)?;
        let mut own = |prefix: &str, op| {
            let name = format!("{prefix} {}", String::from_utf8_lossy(&name));
            let word = self.add_word(name, Body::of([Inst::Lit(data), Inst::Op(op)]))?;
            let xt = self.words.new_token();
            self.analysis.token_taken(word);
            self.words.bind(xt, Token { word, data });
            self.evaluator.trail.token(xt);
            Outcome::Ok(xt.cell())
        };
        let (fetch, store) = (own("fetch-of", Op::Fetch)?, own("store-of", Op::Store)?);
        self.write(data, [initial, fetch, store, fetch, store].map(Cell::to_le_bytes).as_flattened())?;
        self.define(
            Entry { data, ..Entry::new(&name, &perform(data + tied::FETCH), Role::Tied) },
            start,
            here,
        )
    }

    /// Parses the name of a tied value, and gives its data field.
    fn expect_tied(&mut self) -> Outcome<Cell> {
        let id = self.expect_word()?;
        if let Entry { role: Role::Tied, data, .. } = self.dictionary.entries[id] {
            return Ok(data);
        }
        let title = format!("`{}` needs a tied value, and {} is not one", self.builtin, self.quoted_name(id));
        Err(self.fail(-32, Diagnostic::new(title).help("define it with `tied-value` in place of `value`")))
    }

    fn routine(&mut self, field: Cell, access: Op) -> Outcome {
        let data = self.expect_tied()?;
        self.emit(&[Inst::Lit(data + field), Inst::Op(access)])
    }

    /// `to` and `+to`.
    pub(super) fn assign_tied(&mut self, data: Cell, adding: bool) -> Outcome {
        let (fetch, store) = (perform(data + tied::FETCH), perform(data + tied::STORE));
        if adding {
            self.emit(&[&fetch[..], &[Inst::Op(Op::Add)], &store].concat())
        } else {
            self.emit(&store)
        }
    }
}
