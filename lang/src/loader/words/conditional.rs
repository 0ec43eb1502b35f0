//! Comments, and text that is loaded only on a condition.

use ttc_runtime::internal::cell::flag;

use super::{blocks, declare};
use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::Inst;
use crate::loader::dictionary::folded;
use crate::loader::error::{Error, Outcome};
use crate::loader::interpreter::{Interpreter, Parts};

declare! {
    /// A comment, up to `)`. In a file it may span lines.
    ImmediateText "(" "( \"text)\" -- )" => |it| comment(it.parts);
    /// A comment, to the end of the line.
    ImmediateText "\\" "( \"text\" -- )" => |input| input.skip_line();
    /// The same as `\`.
    ImmediateText "\\g" "( \"text\" -- )" => |input| input.skip_line();
    /// The same as `\`, for the first line of a script.
    ImmediateText "#!" "( \"text\" -- )" => |input| input.parse(b'\n');
    /// Skips to the matching `[else]` or `[then]` if the flag is false.
    ImmediateText "[if]" "( flag -- )" => |it| condition(it).and_then(|holds| skip_unless(it, holds))?;
    /// `[defined] name [if]`.
    ImmediateText "[ifdef]" "( \"name\" -- )" => |it| is_defined(it).and_then(|defined| skip_unless(it, defined))?;
    /// `[undefined] name [if]`.
    ImmediateText "[ifundef]" "( \"name\" -- )" => |it| is_defined(it).and_then(|defined| skip_unless(it, !defined))?;
    /// Skips to the matching `[then]`.
    ImmediateText "[else]" "( -- )" => |it| skip(it)?;
    /// Ends what `[if]` began.
    ImmediateText "[then]" "( -- )" => | | {};
    /// The same as `[then]`.
    ImmediateText "[endif]" "( -- )" => | | {};
    /// True if the next name can be found.
    ImmediateText "[defined]" "( \"name\" -- flag )" => |it| is_defined(it).and_then(|is| it.pend(&[Inst::Lit(flag(is))]))?;
    /// True unless the next name can be found.
    ImmediateText "[undefined]" "( \"name\" -- flag )" => |it| is_defined(it).and_then(|is| it.pend(&[Inst::Lit(flag(!is))]))?;
}

pub(super) fn comment(parts: &mut Parts) {
    let start = parts.input.place();
    while !parts.input.parse(b')').1 {
        if !parts.input.refill(&mut parts.world.host, true) {
            if parts.input.is_file() {
                let diagnostic =
                    Diagnostic::new("this comment has no `)`, so it runs to the end of the file");
                parts.remark(Severity::Warning, diagnostic.at(start, ""));
            }
            break;
        }
    }
}

fn is_defined(it: &mut Interpreter) -> Outcome<bool> {
    let name = it.parts.input.expect_name()?;
    Ok(it.parts.definitions.local(&name).is_some() || it.look_for(&name)?.is_some())
}

/// A literal flag is taken straight from the phrase, so that `0 [if] ... [then]` is as good as a comment.
fn condition(it: &mut Interpreter) -> Outcome<bool> {
    if let Some(cell) = it.parts.phrase.pop_literal() {
        return Ok(cell != 0);
    }
    it.flush()?;
    Ok(it.machine.stack.pop()? != 0)
}

fn skip_unless(it: &mut Interpreter, holds: bool) -> Outcome {
    if holds { Ok(()) } else { skip(it) }
}

fn skip(it: &mut Interpreter) -> Outcome {
    let (start, mut depth) = (it.parts.input.place(), 1);
    while depth > 0 {
        let Some(word) = it.parts.input.next_word(&mut it.parts.world.host, true) else {
            // Blocks have no end, so the first blank one stands for it.
            if let block @ 1.. = it.parts.input.block() {
                blocks::enter(it, block + 1)?;
                if !it.parts.input.line().trim_ascii().is_empty() {
                    continue;
                }
            }
            return Err(Error::misuse(
                -58,
                Diagnostic::new("has no `[then]`").at(start, "the source ends first"),
            ));
        };
        match &*folded(&word) {
            b"[if]" | b"[ifdef]" | b"[ifundef]" => depth += 1,
            b"[else]" if depth == 1 => depth = 0,
            b"[then]" | b"[endif]" => depth -= 1,
            _ => {}
        }
    }
    Ok(())
}
