//! The input source, as a program reads and changes it.

use std::io::SeekFrom;

use ttc_runtime::internal::cell::{CELL, Cell, flag};
use ttc_runtime::internal::host::STDIN;
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::machine::fixed::DP;
use ttc_runtime::internal::op::Op;

use super::{blocks, counted, declare, pop_string, push_string};
use crate::ir::Inst;
use crate::limits;
use crate::loader::error::{Error, Outcome};
use crate::loader::input::{IN_BLOCK, Input, Stream, Text};
use crate::loader::interpreter::Interpreter;
use crate::loader::sources::{decoded, unreadable};
use crate::loader::space::{DataSpace, variable};

declare! {
    /// The text up to a delimiter, or to the end of the line.
    Ordinary "parse" "( xchar \"text\" -- addr u )" => |machine, input, space| push_text(input.parse_extended(machine.stack.pop()?), machine, input, space)?;
    /// The next word of the line, which is empty at its end.
    Ordinary "parse-name" "( \"name\" -- addr u )" => |machine, input, space| push_text(input.parse_name(), machine, input, space)?;
    /// The same as `parse-name`.
    Ordinary "name" "( \"name\" -- addr u )" => |machine, input, space| push_text(input.parse_name(), machine, input, space)?;
    /// Skips delimiters, and copies the text up to the next one to `here` as a counted string.
    Ordinary "word" "( char \"text\" -- addr )" => |machine, input, space| {
        let text = word(input, machine.stack.pop()? as u8);
        let here = variable(&machine.memory, DP);
        space.write(&mut machine.memory, here, &[&counted(&text)?[..], b" "].concat())?;
        machine.stack.push(here)?
    };
    /// The current line.
    Ordinary "source" "( -- addr u )" => |machine, input, space| push_text(input.line(), machine, input, space)?;
    /// -1 in `evaluate`, in a file its file id, and 0 at the prompt and once the source has ended.
    Ordinary "source-id" "( -- id )" => |stack, input, host| stack.push(input.id(host))?;
    /// Moves to the next line of the file, if there is one, or to the next block. At its end, nothing is left to parse.
    Ordinary "refill" "( -- flag )" => |it| {
        let found = match it.parts.input.block() {
            0 => it.parts.input.refill(&mut it.parts.world.host, true),
            block => blocks::enter(it, block + 1).map(|()| true)?,
        };
        it.machine.stack.push(flag(found))?
    };
    /// Where the input is, for `restore-input`.
    Ordinary "save-input" "( -- x1 x2 x3 x4 4 )" => |stack, input| stack.give(input.save()).and_then(|()| stack.push(4))?;
    /// Goes back to where `save-input` was in the same source. The flag is true if it cannot.
    Ordinary "restore-input" "( i*x n -- flag )" => |it| restore_input(it)?;
    /// The name of the file that is being loaded.
    Ordinary "sourcefilename" "( -- addr u )" => |machine, input, space| {
        let source = input.sources.all().get(input.place().file as usize);
        push_string(machine, space, source.map_or("", |source| &source.name).as_bytes())?
    };
    /// The number of the line that is being loaded.
    Ordinary "sourceline#" "( -- u )" => |stack, input| stack.push(input.place().line.into())?;

    /// Interprets a string.
    Ordinary "evaluate" "( i*x addr u -- j*x )" => |it| with_string(it, |it| it.interpret().and_then(|()| it.flush()))?;
    /// Runs an execution token with a string as the input.
    Ordinary "execute-parsing" "( i*x addr u xt -- j*x )" => |it| {
        let xt = it.machine.stack.pop()?;
        with_string(it, |it| it.perform(&[Inst::Lit(xt), Inst::Op(Op::Execute)]))?
    };
    /// Loads a file.
    Ordinary "include" "( i*x \"file\" -- j*x )" => |it| file_name(&mut it.parts.input).and_then(|name| include(it, &name, false))?;
    /// Loads a file, unless that has been done.
    Ordinary "require" "( i*x \"file\" -- i*x )" => |it| file_name(&mut it.parts.input).and_then(|name| include(it, &name, true))?;
    /// The same as `require`.
    Ordinary "needs" "( i*x \"file\" -- i*x )" => |it| file_name(&mut it.parts.input).and_then(|name| include(it, &name, true))?;
    /// Loads the file with this name.
    Ordinary "included" "( i*x addr u -- j*x )" => |it| pop_string(it.machine, &mut it.parts.input).and_then(|name| include(it, &name, false))?;
    /// Loads the file with this name, unless that has been done.
    Ordinary "required" "( i*x addr u -- i*x )" => |it| pop_string(it.machine, &mut it.parts.input).and_then(|name| include(it, &name, true))?;
    /// Loads the rest of an open file, and closes it.
    Ordinary "include-file" "( i*x fid -- j*x )" => |it| match it.machine.stack.pop()? {
        STDIN if it.parts.world.is_building() => {
            Err(Error::throw(-21, "standard input cannot be used while a program is being built"))?
        }
        fid => include_file(it, fid)?,
    };
}

/// Pushes the address and length of a piece of the current line.
fn push_text(text: Text, machine: &mut Machine, input: &mut Input, space: &mut DataSpace) -> Outcome {
    let (line, depth, offset) = (input.line(), input.depth(), input.offset(&text) as Cell);
    let address = match input.line_state().map(|state| &mut state.copy) {
        Some(copy @ None) => *copy.insert(space.line_buffer(&mut machine.memory, depth, &line)?),
        copy => copy.and_then(|copy| *copy).unwrap_or(0),
    };
    Ok(machine.stack.give([address + offset, text.len() as Cell])?)
}

fn restore_input(it: &mut Interpreter) -> Outcome {
    let count = usize::try_from(it.machine.stack.pop()?).unwrap_or(usize::MAX);
    let saved = <[Cell; 4]>::try_from(&*it.machine.stack.top(count)?);
    it.machine.stack.set_depth(it.machine.stack.depth() - count);
    it.machine.burn(1)?;
    if let (Ok([block @ (1..), _, _, IN_BLOCK]), 1..) = (saved, it.parts.input.block()) {
        blocks::enter(it, block)?;
    }
    let restored = saved.is_ok_and(|saved| it.parts.input.restore(&mut it.parts.world.host, saved));
    Ok(it.machine.stack.push(flag(!restored))?)
}

fn word(input: &mut Input, delimiter: u8) -> Text {
    if delimiter == b' ' {
        return input.parse_name();
    }
    let rest = input.unparsed();
    let start = rest.iter().take_while(|&&byte| byte == delimiter).count();
    let len = rest[start..].iter().take_while(|&&byte| byte != delimiter).count();
    input.take(rest, start..start + len)
}

fn with_string(it: &mut Interpreter, action: impl FnOnce(&mut Interpreter) -> Outcome) -> Outcome {
    let address = it.machine.stack.top(2)?[0];
    let text = pop_string(it.machine, &mut it.parts.input)?;
    it.with_stream(Stream::string(text.into(), Some(address)), None, |it| action(it))
}

/// A name in double quotes may have spaces in it.
fn file_name(input: &mut Input) -> Outcome<Text> {
    if !input.unparsed().trim_ascii_start().starts_with(b"\"") {
        return input.expect_name();
    }
    input.parse(b'"');
    Ok(input.parse(b'"').0)
}

fn include(it: &mut Interpreter, name: &[u8], once: bool) -> Outcome {
    let (from, has_files) = (it.parts.input.files().next_back(), it.parts.world.host.grants.files);
    // `fpath` points to a length, which the text follows.
    let memory = &it.machine.memory;
    let fpath = match it.parts.space.library_variable("fpath").map_or(0, |address| variable(memory, address))
    {
        0 => Default::default(),
        at => String::from_utf8_lossy(memory.bytes(at.wrapping_add(CELL), memory.cell(at)?)?),
    };
    let source =
        it.parts.input.sources.find(&String::from_utf8_lossy(name), from, &fpath, once, has_files)?;
    source.map_or(Ok(()), |source| it.load(source, 1, None, None))
}

/// Loads the rest of a file that the host has open, and closes it.
pub(in crate::loader) fn include_file(it: &mut Interpreter, fid: Cell) -> Outcome {
    let (name, host) = (if fid == STDIN { "<stdin>" } else { "<open file>" }, &mut it.parts.world.host);
    let start = host.seek(fid, SeekFrom::Current(0)).ok().filter(|_| fid != STDIN);
    let bytes =
        host.read_to_end(fid, limits::SOURCE_BYTES as u64 + 1).map_err(|error| unreadable(name, &error))?;
    let outcome = decoded(name, &bytes).and_then(|source| {
        // The file itself is the `source-id`, where its positions are those of the text.
        let start = start.filter(|_| source.text.as_bytes() == bytes);
        let start = start.and_then(|start| it.parts.world.host.seek(fid, SeekFrom::Start(start)).ok());
        it.load(source, 1, None, start.map(|start| (fid, start)))
    });
    // The source may have closed it, and reading has shown any fault that it has.
    let _ = it.parts.world.close(fid);
    outcome
}
