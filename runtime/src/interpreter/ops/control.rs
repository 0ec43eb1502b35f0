//! Branches, calls, throws, and requests to the host.

use super::{Flow, State};
use crate::arith::crosses_limit;
use crate::host::HostCall;
use crate::interpreter::Event;
use crate::interpreter::context::Exit;
use crate::op::Operand;

meanings! {
    Exit => |r| r.exit(),
    Call => |r| r.call(),
    Jump => |r| r.jump_if(true),
    JumpIfZero => |r| {
        let [flag] = r.take()?;
        r.jump_if(flag == 0)
    },
    JumpIfNonZero => |r| {
        let [flag] = r.take()?;
        r.jump_if(flag != 0)
    },
    Loop => |r| {
        let [limit, index] = r.counter();
        *index = index.wrapping_add(1);
        let again = index != limit;
        r.jump_if(again)
    },
    PlusLoop => |r| {
        let [step] = r.take()?;
        let [limit, index] = r.counter();
        let again = !crosses_limit(*index, *limit, step);
        *index = index.wrapping_add(step);
        r.jump_if(again)
    },
    Execute => |r| {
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
    Host => |r| {
        let call = HostCall::from_number(r.operand(Operand::Service) as u8);
        r.ask(call.map_or(Event::Throw(-21), Event::Host))
    },
    Import => |r| {
        let index = r.operand(Operand::Import);
        r.ask(Event::Import(index as u32))
    },
    Compiler => |r| {
        let number = r.operand(Operand::Compiler);
        r.ask(Event::Compiler(number as u32))
    },
}
