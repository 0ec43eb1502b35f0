//! The built-in recognizers as words, and what performs a translation.

use super::{declare, pop_string};
use crate::loader::error::{Error, Outcome};
use crate::loader::interpreter::Interpreter;
use crate::loader::interpreter::recognize::{self, Recognized, Translation};
use crate::loader::interpreter::translate::{Mode, translate};

declare! {
    /// Recognizes a visible local, or a word in the search order.
    Ordinary "rec-name" "( addr u -- i*x translation )" => |it| apply(it, recognize::local_or_word)?;
    /// Recognizes `vocabulary:word`.
    Ordinary "rec-scope" "( addr u -- i*x translation )" => |it| {
        apply(it, |it, text| Ok(recognize::scoped(it, text)?.map(Translation::Word)))?
    };
    /// Recognizes a cell or a double.
    Ordinary "rec-number" "( addr u -- i*x translation )" => |it| apply(it, recognize::integer)?;
    /// Recognizes a float.
    Ordinary "rec-float" "( addr u -- i*x translation )" => |it| apply(it, recognize::float)?;
    /// Recognizes the start of `"a string"`, with the escapes of `s\"`.
    Ordinary "rec-string" "( addr u -- i*x translation )" => |it| apply(it, recognize::string)?;
    /// Recognizes `->name`, `+>name`, `@>name` and `=>name`, which are `to`, `+to`, `action-of` and `is`.
    Ordinary "rec-to" "( addr u -- i*x translation )" => |it| apply(it, recognize::access)?;
    /// Recognizes a name after one backquote as its execution token, and after two as its name token.
    Ordinary "rec-tick" "( addr u -- i*x translation )" => |it| apply(it, recognize::tick)?;
    /// Recognizes `<name>` and `<name+offset>` as an address in the word's data field.
    Ordinary "rec-body" "( addr u -- i*x translation )" => |it| apply(it, recognize::body)?;
    /// Recognizes `${NAME}` as the text that an environment variable has when the code runs.
    Ordinary "rec-env" "( addr u -- i*x translation )" => |it| apply(it, recognize::environment)?;
    /// Recognizes `name?text` by giving the text to the recognizer `rec-name`.
    Ordinary "rec-meta" "( addr u -- i*x translation )" => |it| apply(it, recognize::chosen)?;
    /// Interprets a translation.
    Ordinary "interpreting" "( i*x translation -- j*x )" => |it| perform(it, Mode::Interpret)?;
    /// Compiles a translation.
    Ordinary "compiling" "( i*x translation -- j*x )" => |it| perform(it, Mode::Compile)?;
    /// Postpones a translation.
    Ordinary "postponing" "( i*x translation -- j*x )" => |it| perform(it, Mode::Postpone)?;
}

fn apply(it: &mut Interpreter, recognizer: fn(&mut Interpreter, &[u8]) -> Recognized) -> Outcome {
    let string = [it.machine.stack.peek(1)?, it.machine.stack.peek(0)?];
    let found = pop_string(it.machine, &mut it.parts.input).and_then(|text| recognizer(it, &text))?;
    recognize::push(it, found, string)
}

fn perform(it: &mut Interpreter, mode: Mode) -> Outcome {
    let translation =
        recognize::pop(it)?.ok_or_else(|| Error::misuse(-13, "has nothing that was recognized"))?;
    translate(it, translation, mode)
}
