//! The parts of a traditional Forth's insides that programs reach for.

use ttc_runtime::internal::cell::{CELL, Cell, flag};
use ttc_runtime::internal::host::STDIN;
use ttc_runtime::internal::machine::Machine;

use super::declare;
use crate::ir::Inst;
use crate::limits;
use crate::loader::error::{Error, Outcome};
use crate::loader::interpreter::Interpreter;
use crate::loader::sources::unreadable;
use crate::loader::space::{DataSpace, Owner};

declare! {
    /// Lets the latest definition be found by its name, even before its `;`.
    Ordinary "reveal" "( -- )" => |it| it.parts.dictionary.latest.into_iter().for_each(|id| it.reveal(id));
    /// Holds the word list that new words go into.
    Ordinary "current" "( -- addr )" => |machine, space, exposed| push_cell(&mut exposed.current, machine, space)?;
    /// Holds the first word list of the search order.
    Ordinary "context" "( -- addr )" => |machine, space, exposed, input, code| {
        // A store changes what the next name means.
        input.line_state().into_iter().for_each(|line| line.eager |= code.runs() == 0);
        push_cell(&mut exposed.context, machine, space)?
    };
    /// Holds the execution token of the latest definition. Storing another makes that word the latest.
    Ordinary "lastcfa" "( -- addr )" => |it| lastcfa(it)?;
    /// Holds a copy of the list of loaded files: `2@` gives an array of names, each for `2@`, and their number.
    Ordinary "included-files" "( -- addr )" => |machine, input, space| {
        let mut array = Vec::new();
        for name in input.sources.included_names() {
            array.extend([name.len() as Cell, space.shared_string(&mut machine.memory, name.as_bytes())?]);
        }
        input.charge(array.len() * CELL as usize);
        let head = [array.len() as Cell / 2, space.shared_string(&mut machine.memory, &bytes(&array))?];
        let address = space.shared_string(&mut machine.memory, &bytes(&head))?;
        machine.stack.push(address)?
    };
    /// Reads a line from standard input, which takes the place of the rest of the current line.
    Ordinary "query" "( -- )" => |it| query(it)?;
    /// Compiles true if `--as-gforth` is given.
    CompileOnly "(as-gforth)" "( -- flag )" => |world, definition| definition.compile(&[Inst::Lit(flag(world.as_gforth == Some(true)))])?;
}

fn bytes(cells: &[Cell]) -> Vec<u8> {
    cells.iter().flat_map(|cell| cell.to_le_bytes()).collect()
}

/// Pushes the address of a variable, which gets its cell the first time.
fn push_cell(address: &mut Option<Cell>, machine: &mut Machine, space: &mut DataSpace) -> Outcome {
    if address.is_none() {
        *address = Some(space.data_field(&mut machine.memory, Owner::Library, CELL)?);
    }
    Ok(address.iter().try_for_each(|&address| machine.stack.push(address))?)
}

fn lastcfa(it: &mut Interpreter) -> Outcome {
    let xt = it.parts.dictionary.latest.map(|id| it.xt_of(id)).transpose()?;
    xt.into_iter().for_each(|xt| it.parts.runner.footprint().token(xt));
    let (mut address, cell) = (it.parts.exposed.lastcfa.map(|own| own.0), xt.map_or(0, |xt| xt.cell()));
    push_cell(&mut address, it.machine, &mut it.parts.space)?;
    let address =
        it.parts.space.write(&mut it.machine.memory, it.machine.stack.peek(0)?, &cell.to_le_bytes())?;
    it.parts.exposed.lastcfa = Some((address, cell));
    Ok(())
}

fn query(it: &mut Interpreter) -> Outcome {
    if it.parts.world.is_building() {
        return Err(Error::throw(-21, "standard input cannot be used while a program is being built"));
    }
    it.parts.world.host.flush()?;
    let line = it.parts.world.host.read_line(STDIN, limits::SOURCE_BYTES);
    let line = line.map_err(|error| unreadable("<stdin>", &error))?;
    it.parts
        .input
        .replace_line(line.ok_or_else(|| Error::misuse(-39, "has met the end of the input"))?.into());
    Ok(())
}
