//! Values whose fetch and store routines can be swapped while the program runs, after Dewar.
//!
//! A use runs an execution token from the value's data, so no back end needs to know of them, and a plain value stays plain.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::tied;
use ttc_runtime::internal::op::Op;

use super::declare;
use crate::diagnostic::Diagnostic;
use crate::ir::{Inst, Token};
use crate::loader::dictionary::{Entry, Meaning, Role};
use crate::loader::error::{Error, Outcome};
use crate::loader::interpreter::{Interpreter, Parts};

declare! {
    /// Defines a value whose fetch and store routines can be swapped, by the program or by its host.
    Ordinary "tied-value" "( x \"name\" -- )" => |it| define(it)?;
    /// Makes each read of a tied value run the execution token, which leaves one cell.
    ImmediateText "is-fetch" "( xt \"name\" -- )" => |it| routine(it, tied::FETCH, Op::Store)?;
    /// Makes each `to` of a tied value run the execution token, which takes one cell.
    ImmediateText "is-store" "( xt \"name\" -- )" => |it| routine(it, tied::STORE, Op::Store)?;
    /// The execution token that reads a tied value now.
    ImmediateText "fetch-of" "( \"name\" -- xt )" => |it| routine(it, tied::FETCH, Op::Fetch)?;
    /// The execution token that sets a tied value now.
    ImmediateText "store-of" "( \"name\" -- xt )" => |it| routine(it, tied::STORE, Op::Fetch)?;
    /// Gives a tied value its own routines back, which read and set its cell.
    ImmediateText "untie" "( \"name\" -- )" => |it| {
        let data = expect_tied(it)?;
        let [own, current] = [tied::OWN, tied::FETCH].map(|field| Inst::Lit(data + field));
        it.emit(&[own, Inst::Op(Op::TwoFetch), current, Inst::Op(Op::TwoStore)])?
    };
}

/// Code that runs the execution token at an address.
fn perform(address: Cell) -> [Inst; 3] {
    [Inst::Lit(address), Inst::Op(Op::Fetch), Inst::Op(Op::Execute)]
}

fn define(it: &mut Interpreter) -> Outcome {
    let (initial, header, owner) = (it.machine.stack.pop()?, it.header()?, it.owner());
    let Parts { space, code, runner, dictionary, .. } = it.parts;
    let data = space.data_field(&mut it.machine.memory, owner, tied::BYTES)?;
    let mut own = |prefix: &str, op| {
        let name = format!("{prefix} {}", String::from_utf8_lossy(&header.name));
        let (word, xt) = (code.add_simple(name, &[Inst::Lit(data), Inst::Op(op)], owner)?, code.new_xt());
        code.bind(xt, Token { word, data });
        runner.footprint().token(xt);
        // Only memory refers to the routine, so an entry without a name keeps it.
        dictionary
            .introduce(Entry::new(b"", Meaning::of(&[Inst::Call(word)])), data)
            .map(|id| dictionary.give_xt(id, xt))?;
        Outcome::Ok(xt.cell())
    };
    let (fetch, store) = (own("fetch-of", Op::Fetch)?, own("store-of", Op::Store)?);
    space.write(
        &mut it.machine.memory,
        data,
        [initial, fetch, store, fetch, store].map(Cell::to_le_bytes).as_flattened(),
    )?;
    it.define(&header, Meaning::new(&perform(data + tied::FETCH), Role::Tied, data)).map(drop)
}

/// Parses the name of a tied value, and gives its data field.
fn expect_tied(it: &mut Interpreter) -> Outcome<Cell> {
    let entry = it.expect_word().map(|id| &it.parts.dictionary[id])?;
    if entry.meaning.role == Role::Tied {
        return Ok(entry.meaning.data);
    }
    let diagnostic = Diagnostic::new(format!("needs a tied value, and {} is not one", entry.quoted()));
    Err(Error::misuse(-32, diagnostic.help("define it with `tied-value` in place of `value`")))
}

fn routine(it: &mut Interpreter, field: Cell, access: Op) -> Outcome {
    expect_tied(it).and_then(|data| it.emit(&[Inst::Lit(data + field), Inst::Op(access)]))
}

/// The code of `to` and `+to`.
pub(super) fn assignment(data: Cell, adding: bool) -> Vec<Inst> {
    let (fetch, store) = (perform(data + tied::FETCH), perform(data + tied::STORE));
    if adding { [&fetch[..], &[Inst::Op(Op::Add)], &store].concat() } else { store.into() }
}
