//! Colon definitions, and the words that add to one.

use super::{declare, part};
use crate::diagnostic::{Diagnostic, quoted};
use crate::ir::Inst;
use crate::loader::definition::Structure;
use crate::loader::dictionary::EntryId;
use crate::loader::error::{Error, Outcome};
use crate::loader::interpreter::Interpreter;
use crate::loader::interpreter::recognize::recognize;
use crate::loader::interpreter::translate::{Mode, translate};
use crate::syntax::shape::Item;

declare! {
    /// Starts the definition of a word.
    Ordinary ":" "( \"name\" -- )" => |it| it.header().and_then(|header| it.begin_definition(&header, ":noname"))?;
    /// Starts a definition without a name.
    Ordinary ":noname" "( -- xt )" => |it| begin_nameless(it, ":noname").and_then(|id| it.push_xt(id))?;
    /// Ends a definition.
    CompileOnly ";" "( -- )" => |it| super::behaviour::end_definition(it)?;
    /// Starts interpreting.
    Immediate "[" "( -- )" => |definitions| definitions.state = 0;
    /// Starts compiling.
    Ordinary "]" "( -- )" => |definitions| definitions.state = -1;
    /// Makes the latest word run even while compiling.
    Ordinary "immediate" "( -- )" => |dictionary| dictionary.latest_meaning()?.immediate = true;
    /// Makes it an error to interpret the latest word.
    Ordinary "compile-only" "( -- )" => |dictionary| dictionary.latest_meaning()?.compile_only = true;
    /// The same as `compile-only`.
    Ordinary "restrict" "( -- )" => |dictionary| dictionary.latest_meaning()?.compile_only = true;
    /// Calls the word that is being defined.
    CompileOnly "recurse" "( -- )" => |definition| definition.append_item(Item::Recurse)?;
    /// Lets the word that is being defined be called by its name.
    Immediate "recursive" "( -- )" => |it| it.definition().map(|definition| definition.target.entry).map(|id| it.reveal(id))?;
    /// Compiles the cell on the stack.
    CompileOnly "literal" "( -- x )" => |stack, definition| definition.compile(&[Inst::Lit(stack.pop()?)])?;
    /// Compiles the two cells on the stack.
    CompileOnly "2literal" "( -- a b )" => |stack, definition| definition.compile(&stack.take::<2>()?.map(Inst::Lit))?;
    /// Compiles the float on the float stack.
    CompileOnly "fliteral" "( F: -- r )" => |floats, definition| definition.compile(&[Inst::FLit(floats.pop()?.to_bits())])?;
    /// The execution token of the next word.
    Text "'" "( \"name\" -- xt )" => |it| tick(it).and_then(|xt| it.pend(&[xt]))?;
    /// Compiles the execution token of the next word.
    CompileOnly "[']" "( \"name\" -- xt )" => |it| tick(it).and_then(|xt| it.compile(&[xt]))?;
    /// Compiles a call to an execution token's word.
    Ordinary "compile," "( xt -- )" => |it| it.pop_xt().and_then(|id| it.compile_use(id))?;
    /// Compiles a call to the next word, even if it is immediate.
    CompileOnly "[compile]" "( \"name\" -- )" => |it| it.expect_word().and_then(|id| it.compile_use(id))?;
    /// Compiles what compiling the next word would do.
    CompileOnly "postpone" "( \"name\" -- )" => |it| {
        let name = it.parts.input.expect_name()?;
        recognize(it, &name).and_then(|found| translate(it, found, Mode::Postpone))?
    };
    /// Postpones every word and number up to `[[`.
    CompileOnly "]]" "( -- )" => |it| postpone_many(it)?;
    /// Ends what `]]` began.
    CompileOnly "[[" "( -- )" => | | Err(Error::misuse(-22, "has no `]]` before it"))?;
}

fn begin_nameless(it: &mut Interpreter, label: &str) -> Outcome<EntryId> {
    it.nameless_header().and_then(|header| it.begin_definition(&header, label))
}

pub(super) fn open_quotation(it: &mut Interpreter) -> Outcome {
    if it.parts.definitions.is_to_compile() {
        return part!(it, flow).open_quotation();
    }
    it.flush().and_then(|()| begin_nameless(it, "[: ;]"))?;
    part!(it, flow).open(Structure::LoneQuotation).map(drop)
}

pub(super) fn close_quotation(it: &mut Interpreter) -> Outcome {
    if !it.definition()?.is_in(Structure::LoneQuotation) {
        return part!(it, flow).close_quotation();
    }
    part!(it, flow).discard(Structure::LoneQuotation)?;
    let id = it.definition()?.target.entry;
    it.end_definition().and_then(|()| it.push_xt(id))
}

pub(super) fn does(it: &mut Interpreter) -> Outcome {
    if it.parts.definitions.is_to_compile() {
        return part!(it, flow).does();
    }
    let owner = it.parts.dictionary.expect_latest()?;
    begin_nameless(it, &format!("{} does>", String::from_utf8_lossy(&it.parts.dictionary[owner].name)))?;
    it.definition().map(|definition| definition.target.action_of = Some(owner))
}

fn tick(it: &mut Interpreter) -> Outcome<Inst> {
    let name = it.parts.input.expect_name()?;
    if it.parts.definitions.is_to_compile() && it.parts.definitions.local(&name).is_some() {
        return Err(Error::misuse(-32, format!("needs a word, and {} is a local", quoted(&name))));
    }
    it.expect(&name).and_then(|id| it.xt_of(id)).map(Inst::Token)
}

fn postpone_many(it: &mut Interpreter) -> Outcome {
    let start = it.parts.input.place();
    while let Some(name) = it.parts.input.next_word(&mut it.parts.world.host, true) {
        if *name == *b"[[" {
            return Ok(());
        }
        let mode = if matches!(&*name, b"(" | b"\\") { Mode::Compile } else { Mode::Postpone };
        recognize(it, &name).and_then(|found| translate(it, found, mode))?;
    }
    Err(Error::misuse(-22, Diagnostic::new("has no `[[` after it").at(start, "")))
}
