//! Characters and strings in source text.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::op::Op;

use super::{counted, declare, pop_string};
use crate::ir::Inst;
use crate::loader::error::{Error, Outcome};
use crate::loader::input::Input;
use crate::loader::interpreter::Interpreter;
use crate::syntax::escapes::unescape;
use crate::syntax::lexer::first_character;

declare! {
    /// The code of the first character of the next word.
    Text "char" "( \"name\" -- char )" => |it| character(&mut it.parts.input).and_then(|code| it.pend(&[code]))?;
    /// Compiles the code of the first character of the next word.
    CompileOnly "[char]" "( \"name\" -- char )" => |input, definition| definition.compile(&[character(input)?])?;
    /// The text up to `"`. It lasts as long as the program.
    ImmediateText "s\"" "( \"text\" -- addr u )" => |it| plain(&mut it.parts.input).and_then(|text| store(it, &text)).and_then(|code| it.emit(&code))?;
    /// The same, with backslash escapes.
    ImmediateText "s\\\"" "( \"text\" -- addr u )" => |it| escaped(&mut it.parts.input).and_then(|text| store(it, &text)).and_then(|code| it.emit(&code))?;
    /// The text up to `"`, as a counted string.
    ImmediateText "c\"" "( \"text\" -- addr )" => |it| {
        let [address, _] = counted(&it.parts.input.parse(b'"').0).and_then(|text| store(it, &text))?;
        it.emit(&[address])?
    };
    /// Prints the text up to `"`.
    ImmediateText ".\"" "( \"text\" -- )" => |it| plain(&mut it.parts.input).and_then(|text| print(it, &text))?;
    /// The same, with backslash escapes.
    ImmediateText ".\\\"" "( \"text\" -- )" => |it| escaped(&mut it.parts.input).and_then(|text| print(it, &text))?;
    /// Prints the text up to `)`, even while compiling.
    ImmediateText ".(" "( \"text)\" -- )" => |it| {
        let text = it.parts.input.parse(b')').0;
        print_now(it, &text)?
    };
    /// Unless the flag is false, throws -2 with the text up to `"` as its message.
    ImmediateText "abort\"" "( flag \"text\" -- )" => |it| plain(&mut it.parts.input).and_then(|text| abort(it, &text))?;
    /// Compiles a copy of the string on the stack.
    CompileOnly "sliteral" "( -- addr u )" => |it| {
        let text = pop_string(it.machine, &mut it.parts.input)?;
        store_compiled(it, &text).and_then(|code| it.compile(&code))?
    };
}

fn character(input: &mut Input) -> Outcome<Inst> {
    Ok(Inst::Lit(first_character(&input.expect_name()?).map_or(0, |(code, _)| code)))
}

fn plain(input: &mut Input) -> Outcome<Vec<u8>> {
    Ok(input.parse(b'"').0.to_vec())
}

fn escaped(input: &mut Input) -> Outcome<Vec<u8>> {
    let rest = input.unparsed();
    let (text, used) = unescape(&rest).map_err(|flaw| Error::throw(-24, flaw.to_string()))?;
    input.take(rest, 0..used);
    Ok(text)
}

fn string(address: Cell, text: &[u8]) -> [Inst; 2] {
    [address, text.len() as Cell].map(Inst::Lit)
}

/// Stores a string where suits the state, and gives the code that pushes it.
fn store(it: &mut Interpreter, text: &[u8]) -> Outcome<[Inst; 2]> {
    if it.parts.definitions.is_to_compile() {
        return store_compiled(it, text);
    }
    Ok(string(it.parts.space.pool_string(&mut it.machine.memory, text)?, text))
}

fn store_compiled(it: &mut Interpreter, text: &[u8]) -> Outcome<[Inst; 2]> {
    let owner = it.owner();
    Ok(string(it.parts.space.compiled_string(&mut it.machine.memory, owner, text)?, text))
}

fn abort(it: &mut Interpreter, text: &[u8]) -> Outcome {
    if !it.parts.definitions.is_to_compile() {
        let abort = it.expect_system("(abort\")").and_then(|id| it.word_of(id))?;
        return store(it, text).and_then(|[address, len]| it.pend(&[address, len, Inst::Call(abort)]));
    }
    let (passed, [address, len]) = (it.definition()?.new_label(), store_compiled(it, text)?);
    it.compile(&[Inst::JumpIfZero(passed), address, len, Inst::Lit(-2), Inst::Host(HostCall::Explain)])?;
    it.compile(&[Inst::Lit(-2), Inst::Op(Op::Throw), Inst::Label(passed)])
}

fn print(it: &mut Interpreter, text: &[u8]) -> Outcome {
    if !it.parts.definitions.is_to_compile() {
        return print_now(it, text);
    }
    store_compiled(it, text)
        .and_then(|[address, len]| it.compile(&[address, len, Inst::Host(HostCall::Type)]))
}

fn print_now(it: &mut Interpreter, text: &[u8]) -> Outcome {
    let [address, len] = string(it.parts.space.shared_string(&mut it.machine.memory, text)?, text);
    it.pend(&[address, len, it.parts.code.replaced(Inst::Host(HostCall::Type))])
}
