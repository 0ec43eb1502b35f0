//! Words that read or change how another word behaves, and definitions that do so when they end.

use ttc_runtime::internal::cell::{CELL, Cell};
use ttc_runtime::internal::op::Op;

use super::defining::{access_deferred, define_data};
use super::names::pop_name_token;
use super::{declare, part};
use crate::ir::Inst;
use crate::loader::definition::Sequel;
use crate::loader::dictionary::{EntryId, Meaning, Role};
use crate::loader::error::{Error, Outcome};
use crate::loader::interpreter::{Header, Interpreter};

declare! {
    /// Makes the latest word run an execution token on the address of its data, as after `does>`.
    Ordinary "set-does>" "( xt -- )" => |it| {
        let id = it.pop_xt()?;
        it.runnable(id).and_then(|_| it.word_of(id)).and_then(|action| it.set_action(action))?
    };
    /// Defines a word that behaves like another that `create` made, with its own data. `reveal` makes it visible.
    Ordinary "create-from" "( nt \"name\" -- )" => |it| {
        let (model, header) = (pop_name_token(it)?, it.header()?);
        copy(it, model, &header)?
    };
    /// The same without a name.
    Ordinary "noname-from" "( xt -- )" => |it| {
        let (model, header) = (it.pop_xt()?, it.nameless_header()?);
        copy(it, model, &header)?
    };
    /// The name token of the latest definition, even if it has no name.
    Ordinary "latestnt" "( -- nt )" => |it| match it.parts.dictionary.expect_latest()? {
        id if it.parts.dictionary[id].name.is_empty() => it.push_xt(id)?,
        id => it.push_name(Some(id))?,
    };
    /// Makes a word the latest, which is the one that `immediate`, `does>` and the like change.
    Ordinary "make-latest" "( nt -- )" => |it| {
        let id = pop_name_token(it)?;
        let entry = &it.parts.dictionary[id];
        if entry.extent.is_none() {
            return Err(Error::misuse(-32, format!("cannot change {}, which is built in", entry.quoted())));
        }
        it.parts.dictionary.latest = Some(id)
    };
    /// True if a word runs while compiling.
    Ordinary "immediate?" "( nt -- flag )" => |it| ask(it, |meaning| meaning.immediate)?;
    /// True if it is an error to interpret a word.
    Ordinary "compile-only?" "( nt -- flag )" => |it| ask(it, |meaning| meaning.compile_only)?;
    /// True while a definition is open, even between `[` and `]`.
    Ordinary "in-colon-def?" "( -- flag )" => |stack, definitions| stack.push(-Cell::from(!definitions.all().is_empty()))?;

    /// Starts a definition without a name, which a deferred word runs from its `;` on.
    Ordinary ":is" "( \"name\" -- )" => |it| it.expect_word().and_then(|id| begin(it, ":is", Sequel::Is(id)))?;
    /// Starts a better way to compile the latest word. It is discarded, as by `set-optimizer`.
    Ordinary "opt:" "( -- )" => |it| begin(it, "opt:", Sequel::Discard(it.parts.dictionary.expect_latest()?))?;
    /// Defines a word that runs the next colon definition of the same name.
    Ordinary "forward" "( \"name\" -- )" => |it| define_data(it, &[0; CELL as usize], CELL, &[Op::Fetch, Op::Execute], Role::Forward)?;
    /// Prints the names of the `forward` words that have no definition yet.
    Ordinary ".unresolved" "( -- )" => |it| {
        it.parts.input.charge(it.parts.dictionary.len());
        let open = it.parts.dictionary.own().filter(|(_, entry)| entry.meaning.role == Role::Forward);
        let lines: Vec<_> = open.map(|(_, entry)| [&*entry.name, b" is unresolved\n"].concat()).collect();
        it.print(&lines.concat())?
    };
}

fn copy(it: &mut Interpreter, model: EntryId, header: &Header) -> Outcome {
    let (old, owner) = (it.parts.dictionary[model].meaning.clone(), it.owner());
    let data = it.parts.space.data_field(&mut it.machine.memory, owner, 0)?;
    let code = match *old.code {
        _ if old.role == Role::Constant && old.code.len() == 1 && matches!(old.code[0], Inst::Lit(_)) => {
            vec![Inst::Lit(data), Inst::Op(Op::Fetch)]
        }
        [Inst::Lit(own), ref rest @ ..] if own == old.data && old.role != Role::Tied => {
            [&[Inst::Lit(data)], rest].concat()
        }
        _ => {
            let model = it.parts.dictionary[model].quoted();
            return Err(Error::misuse(-31, format!("needs a word with data, and {model} is not one")));
        }
    };
    let role = if old.role == Role::Constant { Role::Plain } else { old.role };
    it.introduce(header, Meaning { code: code.into(), role, data, ..old }).map(drop)
}

fn ask(it: &mut Interpreter, question: fn(&Meaning) -> bool) -> Outcome {
    let id = pop_name_token(it)?;
    Ok(it.machine.stack.push(-Cell::from(question(&it.parts.dictionary[id].meaning)))?)
}

fn begin(it: &mut Interpreter, label: &str, sequel: Sequel) -> Outcome {
    it.nameless_header().and_then(|header| it.begin_definition(&header, label))?;
    part!(it, definition).sequel = Some(sequel);
    Ok(())
}

/// `;`, and what waits for it.
pub(super) fn end_definition(it: &mut Interpreter) -> Outcome {
    let (id, sequel) = it.definition().map(|definition| (definition.target.entry, definition.sequel))?;
    let dictionary = &it.parts.dictionary;
    let hidden = dictionary.wordlists.get(dictionary.wordlists.selection.current, &dictionary[id].name);
    let forward = hidden.filter(|&hidden| dictionary[hidden].meaning.role == Role::Forward);
    it.end_definition()?;
    if let Some(forward) = forward {
        it.parts.dictionary[forward].meaning.role = Role::Defer;
    }
    match forward.map(Sequel::Is).or(sequel) {
        Some(Sequel::Is(deferred)) => {
            // `;` was told to compile, and this is to run.
            it.parts.definitions.cursor.forced = false;
            it.xt_of(id).and_then(|xt| it.pend(&[Inst::Token(xt)]))?;
            access_deferred(it, deferred, Op::Store).map_err(|error| error.by(":is"))?;
            it.flush()?;
        }
        Some(Sequel::Discard(latest)) => it.parts.dictionary.latest = Some(latest),
        None => {}
    }
    Ok(())
}
