//! A block as the input source. The buffers and the file are the library's.

use std::sync::Arc;

use ttc_runtime::internal::cell::Cell;

use super::declare;
use crate::ir::Inst;
use crate::loader::error::Outcome;
use crate::loader::input::{BLOCK_BYTES, Stream};
use crate::loader::interpreter::Interpreter;

declare! {
    /// Interprets a block.
    Ordinary "(interpret-block)" "( i*x u -- j*x )" => |it| {
        let number = it.machine.stack.pop()?;
        let stream = Stream::block(number, text(it, number)?);
        it.with_stream(stream, None, |it| it.interpret().and_then(|()| it.flush()))?
    };
    /// The number of the block that is being interpreted, or 0.
    Ordinary "(source-block)" "( -- u )" => |stack, input| stack.push(input.block())?;
}

fn text(it: &mut Interpreter, number: Cell) -> Outcome<Arc<[u8]>> {
    let block = it.expect_system("block").and_then(|id| it.runnable(id))?;
    it.perform(&[&[Inst::Lit(number)], &*block].concat())?;
    it.parts.input.charge(BLOCK_BYTES);
    Ok(it.machine.memory.bytes(it.machine.stack.pop()?, BLOCK_BYTES as Cell)?.into())
}

/// Goes on from the start of another block.
pub(super) fn enter(it: &mut Interpreter, number: Cell) -> Outcome {
    text(it, number).map(|text| it.parts.input.enter_block(number, text))
}
