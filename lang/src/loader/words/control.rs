//! The words of control structures.

use ttc_runtime::internal::op::Op;

use super::compiling::{close_quotation, does, open_quotation};
use super::declare;
use crate::ir::Inst;
use crate::loader::definition::Structure;
use crate::syntax::shape::{Start, Stride};

/// `( addr bytes size -- end addr size )`
const UPWARDS: [Op; 5] = [Op::MinusRot, Op::Over, Op::Add, Op::Swap, Op::Rot];

/// `( addr bytes size -- addr last -size )`
const DOWNWARDS: [Op; 7] = [Op::Tuck, Op::Sub, Op::Rot, Op::Tuck, Op::Add, Op::Rot, Op::Negate];

declare! {
    /// Runs what follows if the flag is true, and otherwise goes on after `else` or `then`.
    CompileOnly "if" "( flag -- )" => |flow| flow.forward(Inst::JumpIfZero)?;
    /// Goes on after the matching `then`.
    CompileOnly "ahead" "( -- )" => |flow| flow.forward(Inst::Jump)?;
    /// Starts what runs if the flag of `if` was false.
    CompileOnly "else" "( -- )" => |flow| flow.otherwise()?;
    /// Ends what `if`, `else` or `ahead` began.
    CompileOnly "then" "( -- )" => |flow| flow.resolve(Structure::Origin)?;
    /// Starts a loop.
    CompileOnly "begin" "( -- )" => |flow| flow.begin()?;
    /// Goes back to `begin` if the flag is false.
    CompileOnly "until" "( flag -- )" => |flow| flow.backward(Inst::JumpIfZero)?;
    /// Goes back to `begin`.
    CompileOnly "again" "( -- )" => |flow| flow.backward(Inst::Jump)?;
    /// Leaves the loop if the flag is false.
    CompileOnly "while" "( flag -- )" => |flow| flow.go_on_while()?;
    /// Goes back to `begin`, and is where `while` leaves to.
    CompileOnly "repeat" "( -- )" => |flow| flow.backward(Inst::Jump).and_then(|()| flow.resolve(Structure::Origin))?;
    /// Copies an item of the control-flow stack to its top.
    Ordinary "cs-pick" "( u -- )" => |flow| flow.cs_pick()?;
    /// Moves an item of the control-flow stack to its top.
    Ordinary "cs-roll" "( u -- )" => |flow| flow.cs_roll()?;
    /// Discards the `begin` on top of the control-flow stack.
    Ordinary "cs-drop" "( -- )" => |flow| flow.discard(Structure::Destination)?;

    /// Starts a counted loop, which runs at least once.
    CompileOnly "do" "( limit start -- )" => |flow| flow.start_loop(&[], Start::Always)?;
    /// Starts a counted loop, unless start equals limit.
    CompileOnly "?do" "( limit start -- )" => |flow| flow.start_loop(&[], Start::If(Op::Ne))?;
    /// Starts a counted loop, if start is less than limit.
    CompileOnly "+do" "( limit start -- )" => |flow| flow.start_loop(&[], Start::If(Op::Lt))?;
    /// Unsigned `+do`.
    CompileOnly "u+do" "( limit start -- )" => |flow| flow.start_loop(&[], Start::If(Op::ULt))?;
    /// Starts a counted loop, if start is greater than limit.
    CompileOnly "-do" "( limit start -- )" => |flow| flow.start_loop(&[], Start::If(Op::Gt))?;
    /// Unsigned `-do`.
    CompileOnly "u-do" "( limit start -- )" => |flow| flow.start_loop(&[], Start::If(Op::UGt))?;
    /// Starts a counted loop, if start is at least limit. With a negative `+loop` it includes the limit.
    CompileOnly "-[do" "( limit start -- )" => |flow| flow.start_loop(&[], Start::If(Op::Ge))?;
    /// Unsigned `-[do`.
    CompileOnly "u-[do" "( limit start -- )" => |flow| flow.start_loop(&[], Start::If(Op::UGe))?;
    /// Starts a loop, up to `loop`, whose index is the address of each item of an array in turn.
    CompileOnly "mem+do" "( addr bytes size -- )" => |flow| flow.start_memory_loop(&UPWARDS, Op::ULt)?;
    /// The same from the last item to the first.
    CompileOnly "mem-do" "( addr bytes size -- )" => |flow| flow.start_memory_loop(&DOWNWARDS, Op::UGe)?;
    /// Starts a loop that `next` counts from u down to 0.
    CompileOnly "for" "( u -- )" => |flow| flow.start_loop(&[Inst::Lit(0), Inst::Op(Op::Swap)], Start::Always)?;
    /// Adds one to the index, and repeats unless it has reached the limit.
    CompileOnly "loop" "( -- )" => |flow| flow.end_loop(Stride::One)?;
    /// Adds n to the index, and repeats unless that crossed the line just below the limit.
    CompileOnly "+loop" "( n -- )" => |flow| flow.end_loop(Stride::Up)?;
    /// Subtracts u from the index, and repeats while it is above the limit.
    CompileOnly "-loop" "( u -- )" => |flow| flow.end_loop(Stride::Down)?;
    /// Ends what `for` began.
    CompileOnly "next" "( -- )" => |flow| flow.end_loop(Stride::ToZero)?;
    /// Leaves the innermost counted loop.
    CompileOnly "leave" "( -- )" => |flow| flow.leave()?;
    /// Returns from the word.
    Inline "exit" "( -- )" => |flow| flow.exit()?;

    /// Starts a choice among `of` arms.
    CompileOnly "case" "( x -- x )" => |flow| flow.case()?;
    /// Runs the arm, without x, if x equals y.
    CompileOnly "of" "( x y -- x | )" => |flow| flow.of()?;
    /// Ends an arm, and goes on after `endcase`.
    CompileOnly "endof" "( -- )" => |flow| flow.end_of()?;
    /// Ends a `case`, and discards x if no arm was taken.
    CompileOnly "endcase" "( x -- )" => |flow| flow.close_case(&[Inst::Op(Op::Drop)])?;
    /// Runs the arm if the flag is true.
    CompileOnly "?of" "( flag -- )" => |flow| flow.arm()?;
    /// Ends an arm, and goes back to `case`.
    CompileOnly "contof" "( -- )" => |flow| flow.continue_of()?;
    /// Ends a `case`, and goes back to its start if no arm was taken. It discards nothing.
    CompileOnly "next-case" "( -- )" => |flow| flow.next_case()?;

    /// Starts a quotation: a word without a name, inside another.
    ImmediateText "[:" "( -- )" => |it| open_quotation(it)?;
    /// Ends a quotation.
    CompileOnly ";]" "( -- xt )" => |it| close_quotation(it)?;
    /// Ends the defining part of a word. What follows is the action of the words that it defines.
    Immediate "does>" "( -- addr )" => |it| does(it)?;

    /// Starts code whose throws go to a handler, with the stack as deep as it is now and the code on top.
    CompileOnly "try" "( -- )" => |flow| flow.start_try()?;
    /// Starts a handler that ends at `then` and runs only after a throw. A throw in it starts it again.
    CompileOnly "iferror" "( -- code )" => |flow| flow.handler(true)?;
    /// Starts a handler that runs up to `endtry`, whether or not there was a throw.
    CompileOnly "restore" "( -- code | )" => |flow| flow.handler(false)?;
    /// Ends what `try` guards, and starts a handler that ends at `then`.
    CompileOnly "endtry-iferror" "( -- code )" => |flow| flow.handler_after(Structure::Origin)?;
    /// Ends what `try` guards, and starts a handler that ends at `endtry`.
    CompileOnly "recover" "( -- code )" => |flow| flow.handler_after(Structure::Recovery)?;
    /// Ends what `try` began.
    CompileOnly "endtry" "( -- )" => |flow| flow.end_try()?;
}
