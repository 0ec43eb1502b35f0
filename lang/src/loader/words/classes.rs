//! Words for which a program says what `to` and its relatives do.

use ttc_runtime::internal::cell::{CELL, Cell};

use super::declare;
use crate::diagnostic::{Diagnostic, quoted};
use crate::ir::Inst;
use crate::loader::dictionary::{EntryId, Meaning, Role};
use crate::loader::error::{Error, Outcome};
use crate::loader::interpreter::Interpreter;

declare! {
    /// Gives the latest word a class from `to-class:`, which says what `to` and its relatives do to it.
    Ordinary "set-to" "( xt -- )" => |it| {
        let class = it.pop_xt().map(|id| it.parts.dictionary[id].meaning.data)?;
        if class == 0 {
            return Err(Error::misuse(-32, "needs the execution token of a word that `to-class:` made"));
        }
        it.parts.dictionary.latest_meaning()?.class = class
    };
    /// The address at which a value is kept.
    ImmediateText "addr" "( \"name\" -- addr )" => |it| address_of(it)?;
}

/// The columns of a table that `to-table:` makes.
#[derive(Clone, Copy)]
pub(super) enum Operation {
    To,
    Add,
    ActionOf,
    Is,
    Address,
}

/// Compiles or runs an operation on a word that has a class. A class is an execution token, which turns that of the
/// word into an address, and the address of a table.
pub(super) fn operate(it: &mut Interpreter, id: EntryId, operation: Operation) -> Outcome {
    let (class, memory) = (it.parts.dictionary[id].meaning.class, &it.machine.memory);
    let cell =
        |address: Cell, nth: Cell| memory.read(address.wrapping_add(nth * CELL)).map(Cell::from_le_bytes);
    let xts = [cell(class, 0)?, cell(cell(class, 1)?, operation as Cell)?];
    let mut code = vec![Inst::Token(it.xt_of(id)?)];
    for xt in xts {
        it.machine.stack.push(xt)?;
        let step = it.pop_xt()?;
        if it.parts.dictionary.system(b"n/a") == Some(step) {
            return Err(Error::misuse(-21, format!("does not work on {}", it.parts.dictionary[id].quoted())));
        }
        code.extend(it.runnable(step)?.iter());
    }
    it.emit(&code)
}

fn address_of(it: &mut Interpreter) -> Outcome {
    let name = it.parts.input.expect_name()?;
    if it.parts.definitions.is_to_compile() && it.parts.definitions.local(&name).is_some() {
        let diagnostic = Diagnostic::new(format!("cannot use the local {}", quoted(&name)));
        return Err(Error::misuse(
            -32,
            diagnostic.help("declare it with `w^`, and its name gives its address"),
        ));
    }
    let id = it.expect(&name)?;
    match it.parts.dictionary[id].meaning {
        Meaning { class: 1.., .. } => operate(it, id, Operation::Address),
        Meaning { role: Role::Value(_) | Role::Defer, data, .. } => it.emit(&[Inst::Lit(data)]),
        _ => Err(Error::misuse(-32, format!("needs a value, and {} is not one", quoted(&name)))),
    }
}
