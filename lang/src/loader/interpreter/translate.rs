//! Interprets, compiles or postpones what a recognizer has found.

use ttc_runtime::internal::cell::{CELL, Cell};
use ttc_runtime::internal::op::Op;

use super::Interpreter;
use super::recognize::Translation;
use crate::diagnostic::{Diagnostic, quoted};
use crate::ir::Inst;
use crate::loader::code::inner;
use crate::loader::definition::{Form, Local};
use crate::loader::dictionary::EntryId;
use crate::loader::error::{Error, Outcome};
use crate::loader::input::Stream;
use crate::syntax::comment::Content;
use crate::syntax::escapes::unescape;

/// In the order of the actions of a program's own translation token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Interpret,
    Compile,
    Postpone,
}

/// The words that `->`, `+>`, `@>`, `=>` and `'>` stand for.
const ACCESS_WORDS: [&str; 5] = ["to", "+to", "action-of", "is", "addr"];

pub fn translate(it: &mut Interpreter, translation: Translation, mode: Mode) -> Outcome {
    match (translation, mode) {
        (Translation::Word(id), _) => word(it, id, mode),
        (Translation::Local(local), Mode::Postpone) => postpone_local(it, local),
        (Translation::Local(local), Mode::Compile) => it.definition()?.mention(local),
        (Translation::Local(_), Mode::Interpret) => {
            Err(Error::throw(-14, "a local works only while compiling"))
        }
        (Translation::Literal(code), Mode::Interpret) => it.pend(&code),
        (Translation::Literal(code), Mode::Compile) => it.compile(&code),
        (Translation::Literal(code), Mode::Postpone) => code.into_iter().try_for_each(|literal| {
            it.compile(&[literal])?;
            system(it, if matches!(literal, Inst::FLit(_)) { "fliteral" } else { "literal" }, mode)
        }),
        (Translation::String(text), _) => string(it, &text, mode),
        (Translation::Quoted(start), _) => scan(it, &start).and_then(|text| string(it, &text, mode)),
        (Translation::Environment(name), _) => {
            string(it, &name, mode).and_then(|()| system(it, "getenv", mode))
        }
        (Translation::Access(access, name), Mode::Postpone) => {
            let xt = it.expect(&name).and_then(|id| it.xt_of(id))?;
            it.compile(&[Inst::Lit(access as Cell), Inst::Token(xt)])?;
            ["translate-to", "compiling"].iter().try_for_each(|name| system(it, name, Mode::Compile))
        }
        (Translation::Access(access, name), _) => {
            it.with_stream(Stream::string(name.into(), None), None, |it| {
                system(it, ACCESS_WORDS[access], mode)
            })
        }
        (Translation::Custom(token), _) => it.perform(&[
            Inst::Lit(token.wrapping_add(mode as Cell * CELL)),
            Inst::Op(Op::Fetch),
            Inst::Op(Op::Execute),
        ]),
    }
}

fn word(it: &mut Interpreter, id: EntryId, mode: Mode) -> Outcome {
    let meaning = &it.parts.dictionary[id].meaning;
    match mode {
        Mode::Interpret => it.interpret_entry(id),
        Mode::Compile => it.compile_entry(id),
        Mode::Postpone if meaning.immediate && !matches!(*meaning.code, [Inst::Compiler(_)]) => {
            it.compile_use(id)
        }
        Mode::Postpone => it.compile(&[Inst::Lit(id.name_token()), Inst::Compiler(inner::POSTPONED)]),
    }
}

fn system(it: &mut Interpreter, name: &str, mode: Mode) -> Outcome {
    it.expect_system(name).and_then(|id| word(it, id, mode))
}

/// What gets compiled is what the local holds at that time.
fn postpone_local(it: &mut Interpreter, local: Local) -> Outcome {
    it.definition()?.get(local)?;
    match (local.kind.form, local.kind.content) {
        (Form::Xt, _) => system(it, "compile,", Mode::Compile),
        (Form::Value, Content::Double) => system(it, "2literal", Mode::Postpone),
        (Form::Value, Content::Float) => system(it, "fliteral", Mode::Postpone),
        _ => system(it, "literal", Mode::Postpone),
    }
}

fn string(it: &mut Interpreter, text: &[u8], mode: Mode) -> Outcome {
    let (owner, memory, len) = (it.owner(), &mut it.machine.memory, Inst::Lit(text.len() as Cell));
    if mode == Mode::Interpret {
        return it
            .parts
            .space
            .pool_string(memory, text)
            .and_then(|address| it.pend(&[Inst::Lit(address), len]));
    }
    it.parts
        .space
        .compiled_string(memory, owner, text)
        .and_then(|address| it.compile(&[Inst::Lit(address), len]))?;
    if mode == Mode::Postpone { system(it, "sliteral", mode) } else { Ok(()) }
}

/// The string in quotes that starts with a word. It may go on over several lines, each of which loses its blanks up
/// to the column of the opening quote.
fn scan(it: &mut Interpreter, first: &[u8]) -> Outcome<Vec<u8>> {
    let (input, inside) = (&mut it.parts.input, first.get(1..).unwrap_or_default());
    if let Ok((text, used)) = unescape(inside)
        && used + 1 == inside.len()
    {
        return Ok(text);
    }
    let unclosed = Diagnostic::new(format!("the string {} has no closing quote", quoted(first)));
    let unclosed = Error::throw(
        -18,
        if input.is_file() { unclosed.at(input.place(), "it starts here") } else { unclosed },
    );
    let Some(column) = input.start_of_last(first) else { return Err(unclosed) };
    let mut text = Vec::new();
    input.position = column as Cell + 1;
    loop {
        let rest = input.unparsed();
        let (part, used) = unescape(&rest).map_err(|flaw| Error::throw(-24, flaw.to_string()))?;
        text.extend(part);
        let is_closed = used < rest.len();
        input.take(rest, 0..used);
        if is_closed {
            return Ok(text);
        }
        if !input.refill(&mut it.parts.world.host, true) {
            return Err(unclosed);
        }
        text.push(b'\n');
        input.position = input.line().iter().take(column).take_while(|&&byte| byte == b' ').count() as Cell;
    }
}
