//! Characters and strings in source text.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::op::Op;

use super::declare;
use crate::ir::Inst;
use crate::loader::state::{Interpreter, Outcome};
use crate::syntax::lexer::first_character;

declare! {
    /// The code of the first character of the next word.
    Text "char" "( \"name\" -- char )" => |it| it.character().and_then(|code| it.pend(&[code]));
    /// Compiles the code of the first character of the next word.
    CompileOnly "[char]" "( \"name\" -- char )" => |it| it.character().and_then(|code| it.compile(&[code]));
    /// The text up to `"`. It lasts as long as the program.
    ImmediateText "s\"" "( \"text\" -- addr u )" => |it| {
        let text = it.parse(b'"').0;
        it.string(&text)
    };
    /// The same, with backslash escapes.
    ImmediateText "s\\\"" "( \"text\" -- addr u )" => |it| it.escaped().and_then(|text| it.string(&text));
    /// The text up to `"`, as a counted string.
    ImmediateText "c\"" "( \"text\" -- addr )" => |it| {
        let text = it.parse(b'"').0;
        let address = it.counted(&text).and_then(|counted| it.store_string(&counted))?;
        it.emit(&[Inst::Lit(address)])
    };
    /// Prints the text up to `"`.
    ImmediateText ".\"" "( \"text\" -- )" => |it| {
        let text = it.parse(b'"').0;
        it.printing(&text)
    };
    /// The same, with backslash escapes.
    ImmediateText ".\\\"" "( \"text\" -- )" => |it| it.escaped().and_then(|text| it.printing(&text));
    /// Prints the text up to `)`, even while compiling.
    ImmediateText ".(" "( \"text)\" -- )" => |it| {
        let text = it.parse(b')').0;
        it.print_now(&text)
    };
    /// Unless the flag is false, throws -2 with the text up to `"` as its message.
    CompileOnly "abort\"" "( flag \"text\" -- )" => |it| {
        let (text, passed) = (it.parse(b'"').0, it.definition()?.new_label());
        it.compile(&[Inst::JumpIfZero(passed)])?;
        it.compile_string(&text)?;
        it.compile(&[Inst::Lit(-2), Inst::Host(HostCall::Explain), Inst::Lit(-2), Inst::Op(Op::Throw), Inst::Label(passed)])
    };
    /// Compiles a copy of the string on the stack.
    CompileOnly "sliteral" "( -- addr u )" => |it| it.pop_string().and_then(|text| it.compile_string(&text));
}

impl Interpreter<'_> {
    fn character(&mut self) -> Outcome<Inst> {
        Ok(Inst::Lit(first_character(&self.expect_name()?).map_or(0, |(code, _)| code)))
    }

    fn store_string(&mut self, text: &[u8]) -> Outcome<Cell> {
        if self.is_to_compile() { self.compiled_string(text) } else { self.pool_string(text) }
    }

    fn string(&mut self, text: &[u8]) -> Outcome {
        let address = self.store_string(text)?;
        self.emit(&[Inst::Lit(address), Inst::Lit(text.len() as Cell)])
    }

    fn compile_string(&mut self, text: &[u8]) -> Outcome {
        let address = self.compiled_string(text)?;
        self.compile(&[Inst::Lit(address), Inst::Lit(text.len() as Cell)])
    }

    fn printing(&mut self, text: &[u8]) -> Outcome {
        if !self.is_to_compile() {
            return self.print_now(text);
        }
        self.compile_string(text).and_then(|()| self.compile(&[Inst::Host(HostCall::Type)]))
    }

    fn print_now(&mut self, text: &[u8]) -> Outcome {
        let address = self.shared_string(text)?;
        self.pend(&[Inst::Lit(address), Inst::Lit(text.len() as Cell), Inst::Host(HostCall::Type)])
    }

    fn escaped(&mut self) -> Outcome<Vec<u8>> {
        let rest = self.unparsed();
        let (text, used) = unescape(&rest);
        self.take(rest, 0..used);
        Ok(text)
    }
}

/// The string up to the first quote that is not escaped, and the length of its source.
fn unescape(source: &[u8]) -> (Vec<u8>, usize) {
    let (mut text, mut rest) = (Vec::new(), source);
    loop {
        let used = match *rest {
            [] | [b'"', ..] => return (text, source.len() - rest.len()),
            [b'\\', b'm', ..] => {
                text.extend(b"\r\n");
                2
            }
            [b'\\', escape, ..] => {
                let (byte, used) = match escape {
                    b'x' => digits(rest, 2, 16, 2),
                    b'0'..=b'7' => digits(rest, 1, 8, 3),
                    _ => (named(escape), 2),
                };
                text.push(byte);
                used
            }
            [byte, ..] => {
                text.push(byte);
                1
            }
        };
        rest = &rest[used..];
    }
}

/// The byte that at most `most` digits from `start` spell, and where they end.
fn digits(text: &[u8], start: usize, radix: u32, most: usize) -> (u8, usize) {
    let digits = text[start..].iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, start), |(value, end), digit| ((u32::from(value) * radix + digit) as u8, end + 1))
}

fn named(escape: u8) -> u8 {
    match escape {
        b'a' => 7,
        b'b' => 8,
        b'e' => 27,
        b'f' => 12,
        b'l' | b'n' => b'\n',
        b'q' => b'"',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 11,
        b'z' => 0,
        other => other,
    }
}
