//! Words with data, the words that change them, and forgetting.

use ttc_runtime::internal::cell::{CELL, Cell, FLOAT_BYTES, join};
use ttc_runtime::internal::machine::fixed::DP;
use ttc_runtime::internal::op::Op;

use super::classes::{Operation, operate};
use super::{declare, tied};
use crate::diagnostic::{Diagnostic, quoted};
use crate::ir::Inst;
use crate::loader::code::inner;
use crate::loader::definition::{Form, Local};
use crate::loader::dictionary::{EntryId, Forgotten, Meaning, Role};
use crate::loader::error::{Error, Outcome};
use crate::loader::interpreter::{Header, Interpreter};
use crate::loader::space::{Owner, Variable, set_variable};
use crate::syntax::comment::Content;

declare! {
    /// Defines a word that gives the address of the data space that follows.
    Ordinary "create" "( \"name\" -- )" => |it| define_data(it, &[], 0, &[], Role::Plain)?;
    /// Defines a word that gives the address of u bytes.
    Ordinary "buffer:" "( u \"name\" -- )" => |it| {
        let len = it.machine.stack.pop()?;
        define_data(it, &[], len, &[], Role::Plain)?
    };
    /// Defines a word that gives the address of a cell, which starts at zero.
    Ordinary "variable" "( \"name\" -- )" => |it| define_data(it, &[0; CELL as usize], CELL, &[], Role::Plain)?;
    /// The same for two cells.
    Ordinary "2variable" "( \"name\" -- )" => |it| define_data(it, &[0; 2 * CELL as usize], 2 * CELL, &[], Role::Plain)?;
    /// The same for a float.
    Ordinary "fvariable" "( \"name\" -- )" => |it| define_data(it, &0f64.to_le_bytes(), FLOAT, &[], Role::Plain)?;
    /// Defines a word that gives x.
    Ordinary "constant" "( x \"name\" -- )" => |it| define_constant(it, Content::Cell)?;
    /// Defines a word that gives a pair.
    Ordinary "2constant" "( a b \"name\" -- )" => |it| define_constant(it, Content::Double)?;
    /// Defines a word that gives a float.
    Ordinary "fconstant" "( \"name\" -- ) ( F: r -- )" => |it| define_constant(it, Content::Float)?;
    /// Defines a word that gives x, until `to` changes it.
    Ordinary "value" "( x \"name\" -- )" => |it| define_value(it, Content::Cell)?;
    /// The same for a pair.
    Ordinary "2value" "( a b \"name\" -- )" => |it| define_value(it, Content::Double)?;
    /// The same for a float.
    Ordinary "fvalue" "( \"name\" -- ) ( F: r -- )" => |it| define_value(it, Content::Float)?;
    /// Defines a word that runs the execution token that `is` gives it.
    Ordinary "defer" "( \"name\" -- )" => |it| define_data(it, &[0; CELL as usize], CELL, &[Op::Fetch, Op::Execute], Role::Defer)?;
    /// Sets a value or a local.
    ImmediateText "to" "( x \"name\" -- )" => |it| assign(it, false)?;
    /// Adds to a value or a local.
    ImmediateText "+to" "( n \"name\" -- )" => |it| assign(it, true)?;
    /// Sets what a deferred word runs.
    ImmediateText "is" "( xt \"name\" -- )" => |it| deferred(it, Op::Store)?;
    /// The execution token that a deferred word runs.
    ImmediateText "action-of" "( \"name\" -- xt )" => |it| deferred(it, Op::Fetch)?;
    /// Gives a word a second name.
    Ordinary "synonym" "( \"new\" \"old\" -- )" => |it| {
        let (header, id) = (it.header()?, it.expect_word()?);
        second_name(it, &header, id, true)?
    };
    /// Gives the word of an execution token a name.
    Ordinary "alias" "( xt \"name\" -- )" => |it| {
        let (id, header) = (it.pop_xt()?, it.header()?);
        second_name(it, &header, id, false)?
    };
    /// Gives the next definition this name, in place of one from the input.
    Ordinary "nextname" "( addr u -- )" => |machine, input, definitions| definitions.next_name = Some(super::pop_string(machine, input)?);
    /// Gives the next definition no name.
    Ordinary "noname" "( -- )" => |definitions| definitions.next_name = Some(Vec::new());
    /// Defines a word that forgets itself and all that is defined after it.
    Ordinary "marker" "( \"name\" -- )" => |it| {
        let (header, latest) = (it.header()?, it.parts.dictionary.latest);
        let id = it.introduce(&header, Meaning::default())?;
        it.parts.dictionary[id].meaning = Meaning::of(&[Inst::Lit(id.name_token()), Inst::Compiler(inner::MARKER)]);
        it.parts.dictionary.mark(latest, it.parts.input.sources.included());
        it.reveal(id)
    };
    /// Forgets a word and all that was defined after it.
    Ordinary "forget" "( \"name\" -- )" => |it| it.expect_word().and_then(|id| it.parts.dictionary.forget(id)).map(|gone| give_back(it, gone))?;
}

const FLOAT: Cell = FLOAT_BYTES as Cell;

/// The ops that fetch, store and add.
fn ops(content: Content) -> [Op; 3] {
    match content {
        Content::Cell => [Op::Fetch, Op::Store, Op::Add],
        Content::Double => [Op::TwoFetch, Op::TwoStore, Op::DAdd],
        Content::Float => [Op::FFetch, Op::FStore, Op::FAdd],
    }
}

/// Defines a word that pushes the address of its data, and then performs some ops.
pub(super) fn define_data(
    it: &mut Interpreter,
    initial: &[u8],
    len: Cell,
    then: &[Op],
    role: Role,
) -> Outcome {
    let (header, owner) = (it.header()?, it.owner());
    let (space, memory) = (&mut it.parts.space, &mut it.machine.memory);
    let address = space.data_field(memory, owner, len)?;
    space.write(memory, address, initial)?;
    if owner == Owner::Library {
        let (name, initial) =
            (String::from_utf8_lossy(&header.name).into(), memory.bytes(address, len)?.to_vec());
        space.add_variable(Variable { name, address, initial });
    }
    let code: Vec<_> = [Inst::Lit(address)].into_iter().chain(then.iter().copied().map(Inst::Op)).collect();
    it.define(&header, Meaning::new(&code, role, address)).map(drop)
}

fn define_constant(it: &mut Interpreter, content: Content) -> Outcome {
    let (code, len) = match content {
        Content::Cell => (vec![Inst::Lit(it.machine.stack.pop()?)], CELL),
        Content::Double => (it.machine.stack.take::<2>()?.map(Inst::Lit).into(), 2 * CELL),
        Content::Float => (vec![Inst::FLit(it.machine.floats.pop()?.to_bits())], FLOAT),
    };
    let header = it.header()?;
    let data = match it.owner() {
        Owner::Library => 0,
        Owner::Program => it.parts.space.data_field(&mut it.machine.memory, Owner::Program, len)?,
    };
    it.define(&header, Meaning::new(&code, Role::Constant, data)).map(drop)
}

fn define_value(it: &mut Interpreter, content: Content) -> Outcome {
    let initial = match content {
        Content::Cell => it.machine.stack.pop()?.to_le_bytes().to_vec(),
        Content::Double => it.machine.stack.take().map(|[a, b]| join(b, a))?.to_le_bytes().to_vec(),
        Content::Float => it.machine.floats.pop()?.to_le_bytes().to_vec(),
    };
    define_data(it, &initial, initial.len() as Cell, &ops(content)[..1], Role::Value(content))
}

fn second_name(it: &mut Interpreter, header: &Header, id: EntryId, stays_immediate: bool) -> Outcome {
    let entry = it.parts.dictionary[id].clone();
    if entry.meaning.role == Role::Unfinished {
        return Err(Error::throw(-29, format!("{} is not finished", entry.quoted())));
    }
    let own = it
        .define(header, Meaning { immediate: entry.meaning.immediate && stays_immediate, ..entry.meaning })?;
    it.parts.dictionary[own].original = entry.original.or(Some(id));
    Ok(())
}

/// The local that `to` or `is` names, if it names one.
fn local(it: &Interpreter, name: &[u8]) -> Outcome<Option<Local>> {
    match it.parts.definitions.local(name).filter(|_| it.parts.definitions.is_to_compile()) {
        Some(local) if local.is_addressed() => {
            let diagnostic =
                Diagnostic::new(format!("cannot use the local {}, which gives an address", quoted(name)));
            Err(Error::misuse(-32, diagnostic.help("use `@` and `!` on it")))
        }
        local => Ok(local),
    }
}

fn assign(it: &mut Interpreter, adding: bool) -> Outcome {
    let name = it.parts.input.expect_name()?;
    if let Some(local) = local(it, &name)? {
        let definition = it.definition()?;
        if adding && local.kind.form == Form::Xt {
            return Err(Error::misuse(
                -32,
                format!("cannot add to {}, which holds an execution token", quoted(&name)),
            ));
        } else if adding {
            definition.get(local)?;
            definition.compile(&[Inst::Op(ops(local.kind.content)[2])])?;
        }
        return definition.set(local);
    }
    let id = it.expect(&name)?;
    it.make_deferred(id)?;
    let Meaning { role, data, code, class, .. } = it.parts.dictionary[id].meaning.clone();
    if class != 0 {
        return operate(it, id, if adding { Operation::Add } else { Operation::To });
    }
    let content = match (role, &*code) {
        (Role::Value(content), _) => content,
        (Role::Tied, _) => return it.emit(&tied::assignment(data, adding)),
        // What `does>` has made may be a value of the program's own kind.
        (Role::Defer, _) | (_, [Inst::Lit(_), Inst::Call(_)]) => Content::Cell,
        _ => {
            let diagnostic =
                Diagnostic::new(format!("needs a value or a local, and {} is neither", quoted(&name)));
            let help = "a variable is set with `!`; a word that `to` can set is defined with `value`";
            return Err(Error::misuse(-32, diagnostic.help(help)));
        }
    };
    let ([fetch, store, add], address) = (ops(content).map(Inst::Op), Inst::Lit(data));
    it.emit(&[address, fetch, add, address, store][if adding { 0 } else { 3 }..])
}

fn deferred(it: &mut Interpreter, access: Op) -> Outcome {
    let name = it.parts.input.expect_name()?;
    if let Some(local) = local(it, &name)? {
        return if access == Op::Store { it.definition()?.set(local) } else { it.definition()?.get(local) };
    }
    it.expect(&name).and_then(|id| access_deferred(it, id, access))
}

pub(super) fn access_deferred(it: &mut Interpreter, id: EntryId, access: Op) -> Outcome {
    it.make_deferred(id)?;
    let entry = &it.parts.dictionary[id];
    match entry.meaning {
        Meaning { class: 1.., .. } => {
            operate(it, id, if access == Op::Store { Operation::Is } else { Operation::ActionOf })
        }
        Meaning { data: 0, .. } | Meaning { role: Role::Constant | Role::Tied, .. } => {
            Err(Error::misuse(-32, format!("needs a deferred word, and {} is not one", entry.quoted())))
        }
        Meaning { data, .. } => it.emit(&[Inst::Lit(data), Inst::Op(access)]),
    }
}

pub(super) fn give_back(it: &mut Interpreter, Forgotten { here, included, size }: Forgotten) {
    set_variable(&mut it.machine.memory, DP, here);
    included.into_iter().for_each(|count| it.parts.input.sources.forget_included(count));
    it.parts.runner.collector.discard(size);
}
