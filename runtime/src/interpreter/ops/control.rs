//! Branches, calls, throws, and requests to the host.

#![allow(clippy::undocumented_unsafe_blocks, reason = "each block keeps the rule that `meanings!` states")]

use super::{Flow, State};
use crate::arith::crosses_limit;
use crate::host::HostCall;
use crate::interpreter::context::Exit;
use crate::interpreter::event::Event;
use crate::op::Operand;

meanings! {
    Exit => |r| unsafe { r.exit() },
    Call => |r| unsafe { r.call() },
    Jump => |r| unsafe { r.jump_if(true) },
    JumpIfZero => |r| unsafe {
        let [flag] = r.take()?;
        r.jump_if(flag == 0)
    },
    JumpIfNonZero => |r| unsafe {
        let [flag] = r.take()?;
        r.jump_if(flag != 0)
    },
    Loop => |r| unsafe {
        let [limit, index] = r.counter();
        *index = index.wrapping_add(1);
        let again = index != limit;
        r.jump_if(again)
    },
    PlusLoop => |r| unsafe {
        let [step] = r.take()?;
        let [limit, index] = r.counter();
        let again = !crosses_limit(*index, *limit, step);
        *index = index.wrapping_add(step);
        r.jump_if(again)
    },
    Execute => |r| unsafe {
        let [xt] = r.take()?;
        r.execute(xt)
    },
    Catch => |r| {
        let [xt] = r.take()?;
        r.leave(Exit::Catch(xt))
    },
    Throw => |r| match r.take()? {
        [0] => Ok(Flow::Next),
        [code] => r.ask(Event::Throw(code)),
    },
    Body => |r| {
        let [xt] = r.take()?;
        r.ask(Event::Body(xt))
    },
    Host => |r| unsafe {
        let call = HostCall::from_number(r.operand(Operand::Service) as u8);
        r.ask(call.map_or(Event::Throw(-21), Event::Host))
    },
    Import => |r| unsafe {
        let index = r.operand(Operand::Import);
        r.ask(Event::Import(index as u32))
    },
    Compiler => |r| unsafe {
        let number = r.operand(Operand::Compiler);
        r.ask(Event::Compiler(number as u32))
    },
}
