//! Looking names up, name tokens, word lists and the search order.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::Stack;
use ttc_runtime::internal::op::Op;

use super::{declare, pop_string, push_string};
use crate::ir::Inst;
use crate::loader::code::inner;
use crate::loader::dictionary::{Dictionary, Entry, EntryId, FORTH, Meaning, ROOT, Role, Wid, folded};
use crate::loader::error::{Error, Outcome};
use crate::loader::interpreter::{Interpreter, Parts};
use crate::syntax::lexer;
use crate::{library, limits};

declare! {
    /// Looks up a counted string. Gives its execution token with 1 if it is immediate and -1 if not, or the string with 0.
    Ordinary "find" "( addr -- addr 0 | xt 1 | xt -1 )" => |it| find(it, true)?;
    /// Looks up a name in one word list.
    Ordinary "search-wordlist" "( addr u wid -- 0 | xt 1 | xt -1 )" => |it| match search(it)? {
        Some(id) => it.push_xt(id).and_then(|()| push_immediacy(it, id))?,
        None => it.machine.stack.push(0)?,
    };
    /// The name token of a name in the search order, or 0.
    Ordinary "find-name" "( addr u -- nt | 0 )" => |it| {
        let found = pop_string(it.machine, &mut it.parts.input).and_then(|name| it.look_for(&name))?;
        push_found(it, found)?
    };
    /// The name token of a name in one word list, or 0.
    Ordinary "find-name-in" "( addr u wid -- nt | 0 )" => |it| search(it).and_then(|found| push_found(it, found))?;
    /// The name token of an execution token's word, or 0.
    Ordinary ">name" "( xt -- nt | 0 )" => |it| {
        let owner = it.parts.code.words().xt(it.machine.stack.pop()?).and_then(|xt| it.parts.dictionary.owner(xt));
        it.push_name(owner)?
    };
    /// The execution token of the word that has this data field.
    Ordinary "body>" "( addr -- xt )" => |it| owner_of_data(it).and_then(|id| it.push_xt(id))?;
    /// The name token of the latest definition, or 0 if that has no name.
    Ordinary "latest" "( -- nt | 0 )" => |it| it.push_name(it.parts.dictionary.latest)?;
    /// The execution token of the latest definition.
    Ordinary "latestxt" "( -- xt )" => |it| it.push_xt(it.parts.dictionary.expect_latest()?)?;
    /// The name that a name token stands for.
    Ordinary "name>string" "( nt -- addr u )" => |machine, dictionary, space| {
        let id = dictionary.expect_named_by(machine.stack.pop()?)?;
        push_string(machine, space, &dictionary[id].name)?
    };
    /// The execution token that interprets a name, or 0 if it can only be compiled.
    Ordinary "name>interpret" "( nt -- xt | 0 )" => |it| {
        let id = pop_name_token(it)?;
        if it.parts.dictionary[id].meaning.compile_only { it.machine.stack.push(0)? } else { it.push_xt(id)? }
    };
    /// A cell and an execution token that together compile a name.
    Ordinary "name>compile" "( nt -- x xt )" => |it| pop_name_token(it).and_then(|id| push_compilation(it, id))?;
    /// Runs an execution token on the name token of each word in a list, newest first, while it gives true.
    Ordinary "traverse-wordlist" "( i*x xt wid -- j*x )" => |it| traverse(it)?;
    /// Lists the names in the first word list of the search order.
    Ordinary "words" "( -- )" => |it| list_words(it)?;
    /// Shows the source of a word.
    Ordinary "see" "( \"name\" -- )" => |it| it.expect_word().and_then(|id| it.print(listing(it.parts, id).as_bytes()))?;

    /// Makes an empty word list.
    Ordinary "wordlist" "( -- wid )" => |stack, dictionary| stack.push(dictionary.wordlists.add(false)? as Cell)?;
    /// Makes an empty word list in which case matters.
    Ordinary "table" "( -- wid )" => |stack, dictionary| stack.push(dictionary.wordlists.add(true)? as Cell)?;
    /// The word list that new words go into.
    Ordinary "get-current" "( -- wid )" => |stack, dictionary| stack.push(dictionary.wordlists.selection.current as Cell)?;
    /// Sets the word list that new words go into.
    Ordinary "set-current" "( wid -- )" => |stack, dictionary| dictionary.wordlists.selection.current = dictionary.wordlists.wid(stack.pop()?)?;
    /// The search order. The list on top is searched first.
    Ordinary "get-order" "( -- widn .. wid1 n )" => |stack, dictionary| {
        let order = &dictionary.wordlists.selection.order;
        order.iter().chain([&order.len()]).try_for_each(|&cell| stack.push(cell as Cell))?
    };
    /// Sets the search order, or the least one if n is -1.
    Ordinary "set-order" "( widn .. wid1 n -- )" => |stack, dictionary| dictionary.wordlists.selection.order = pop_order(stack, dictionary)?;
}

pub(super) fn pop_name_token(it: &mut Interpreter) -> Outcome<EntryId> {
    it.parts.dictionary.expect_named_by(it.machine.stack.pop()?)
}

/// Pushes a name token. If it is about to be executed, the loader must know what that may do.
fn push_found(it: &mut Interpreter, found: Option<EntryId>) -> Outcome {
    let rest = it.parts.input.unparsed();
    let next = lexer::first_word(&rest).map(|part| folded(&rest[part]));
    if let (Some(id), Some(b"execute" | b"catch")) = (found, next.as_deref()) {
        it.xt_of(id)?;
    }
    it.push_name(found)
}

pub(super) fn find(it: &mut Interpreter, gives_xt: bool) -> Outcome {
    let address = it.machine.stack.pop()?;
    let [len] = it.machine.memory.read(address)?;
    let name = it.machine.memory.bytes(address + 1, len.into())?.to_vec();
    let Some(id) = it.look_for(&name)? else { return Ok(it.machine.stack.give([address, 0])?) };
    if gives_xt {
        it.push_xt(id)?
    } else {
        it.machine.stack.push(0)?
    }
    push_immediacy(it, id)
}

fn search(it: &mut Interpreter) -> Outcome<Option<EntryId>> {
    let wid = it.parts.dictionary.wordlists.wid(it.machine.stack.pop()?)?;
    pop_string(it.machine, &mut it.parts.input).and_then(|name| it.search(wid, &name))
}

fn push_immediacy(it: &mut Interpreter, id: EntryId) -> Outcome {
    Ok(it.machine.stack.push(if it.parts.dictionary[id].meaning.immediate { 1 } else { -1 })?)
}

fn owner_of_data(it: &mut Interpreter) -> Outcome<EntryId> {
    let (data, dictionary) = (it.machine.stack.pop()?, &it.parts.dictionary);
    it.parts.input.charge(dictionary.len());
    let found = dictionary.newest_first().find(|&id| data != 0 && dictionary[id].meaning.data == data);
    found.ok_or_else(|| Error::misuse(-9, format!("needs the data field of a word, and got {data}")))
}

/// Programs tell an immediate word by its pair being its own execution token and `execute`.
fn push_compilation(it: &mut Interpreter, id: EntryId) -> Outcome {
    let Meaning { immediate, compile_only, role, .. } = it.parts.dictionary[id].meaning;
    if !immediate || compile_only || !matches!(role, Role::Builtin(_)) {
        let action = it.expect_system(if immediate { "execute" } else { "compile," })?;
        return it.push_xt(id).and_then(|()| it.push_xt(action));
    }
    // One execution token cannot do what a word like `s"` does in each state. No source can spell this name.
    const KEY: &[u8] = b" postpone";
    let dictionary = &mut it.parts.dictionary;
    let action = match dictionary.system(KEY) {
        Some(action) => action,
        None => dictionary.add(Entry::new(b"", Meaning::of(&[Inst::Compiler(inner::POSTPONED)])))?,
    };
    dictionary.reveal_system(KEY, action);
    it.machine.stack.push(id.name_token())?;
    it.push_xt(action)
}

fn pop_order(stack: &mut Stack<Cell>, dictionary: &Dictionary) -> Outcome<Vec<Wid>> {
    let mut order = match stack.pop()? {
        -1 => vec![ROOT; 2],
        count if count < 0 => return Err(Error::throw(-50, "the search order has no word list to remove")),
        count if count as usize > limits::SEARCH_ORDER => {
            return Err(Error::throw(
                -49,
                format!("the search order holds at most {} word lists", limits::SEARCH_ORDER),
            ));
        }
        count => (0..count).map(|_| dictionary.wordlists.wid(stack.pop()?)).collect::<Outcome<_>>()?,
    };
    order.reverse();
    Ok(order)
}

/// The program's own entries in a word list, newest first, and the names of the system's.
fn contents(parts: &mut Parts, wid: Wid) -> (Vec<EntryId>, Vec<&'static str>) {
    parts.input.charge(parts.dictionary.len());
    let own = parts.dictionary.own_in(&[wid]).map(|(id, _)| id).collect();
    (own, if wid == FORTH { parts.builtins.system_names() } else { Vec::new() })
}

fn traverse(it: &mut Interpreter) -> Outcome {
    let (wid, xt) = (it.parts.dictionary.wordlists.wid(it.machine.stack.pop()?)?, it.machine.stack.pop()?);
    let (own, system) = contents(it.parts, wid);
    for word in own.into_iter().map(Ok).chain(system.into_iter().map(Err)) {
        let id = word.or_else(|name| it.expect_system(name))?;
        it.push_name(Some(id))?;
        it.perform(&[Inst::Lit(xt), Inst::Op(Op::Execute)])?;
        if it.machine.stack.pop()? == 0 {
            break;
        }
    }
    Ok(())
}

fn list_words(it: &mut Interpreter) -> Outcome {
    const WIDTH: usize = 80;
    let Some(&wid) = it.parts.dictionary.wordlists.selection.order.last() else { return Ok(()) };
    let (own, system) = contents(it.parts, wid);
    let system =
        system.iter().filter(|&&name| !(name.starts_with('(') && name.ends_with(')')) || name == "(local)");
    let (mut text, mut column) = (vec![b'\n'], 0);
    for name in own.iter().map(|&id| &*it.parts.dictionary[id].name).chain(system.map(|name| name.as_bytes()))
    {
        if column > 0 && column + name.len() >= WIDTH {
            text.push(b'\n');
            column = 0;
        }
        text.extend(name.iter().chain(b" "));
        column += name.len() + 1;
    }
    it.print(&text)
}

fn listing(parts: &Parts, id: EntryId) -> String {
    let Entry { name, extent, .. } = &parts.dictionary[id];
    let written = extent.and_then(|extent| {
        parts
            .input
            .sources
            .all()
            .get(extent.file as usize)?
            .text
            .get(extent.start as usize..extent.end as usize)
    });
    match written.or_else(|| Some(library::find(&folded(name))?.source)) {
        Some(text) => format!("\n{text}\n"),
        None => format!("\n\\ {} is built in\n", String::from_utf8_lossy(name)),
    }
}
