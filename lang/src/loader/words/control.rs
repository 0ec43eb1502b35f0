//! The words of control structures.

use ttc_runtime::internal::op::Op;

use super::declare;
use super::flow::{Control, Structure};
use crate::ir::Inst;
use crate::syntax::shape::{Start, Stride, Token};

declare! {
    /// Runs what follows if the flag is true, and otherwise goes on after `else` or `then`.
    CompileOnly "if" "( flag -- )" => |it| it.forward(Inst::JumpIfZero);
    /// Goes on after the matching `then`.
    CompileOnly "ahead" "( -- )" => |it| it.forward(Inst::Jump);
    /// Starts what runs if the flag of `if` was false.
    CompileOnly "else" "( -- )" => |it| {
        let branch = it.close(Structure::Origin)?;
        it.forward(Inst::Jump).and_then(|()| it.land(branch))
    };
    /// Ends what `if`, `else` or `ahead` began.
    CompileOnly "then" "( -- )" => |it| it.close(Structure::Origin).and_then(|branch| it.land(branch));
    /// Starts a loop.
    CompileOnly "begin" "( -- )" => |it| {
        it.definition()?.scope.live = true;
        it.open(Structure::Destination).and_then(|start| it.compile(&[Inst::Label(start)]))
    };
    /// Goes back to `begin` if the flag is false.
    CompileOnly "until" "( flag -- )" => |it| it.backward(Inst::JumpIfZero);
    /// Goes back to `begin`.
    CompileOnly "again" "( -- )" => |it| it.backward(Inst::Jump);
    /// Leaves the loop if the flag is false.
    CompileOnly "while" "( flag -- )" => |it| {
        let is_loop = |open: &Control| matches!(open.structure, Structure::Counted | Structure::Origin);
        if !it.definition()?.control.last().is_some_and(is_loop) {
            it.innermost(Structure::Destination)?;
        }
        it.forward(Inst::JumpIfZero).and_then(|()| it.roll(1))
    };
    /// Goes back to `begin`, and is where `while` leaves to.
    CompileOnly "repeat" "( -- )" => |it| {
        it.backward(Inst::Jump)?;
        it.close(Structure::Origin).and_then(|branch| it.land(branch))
    };
    /// Copies an item of the control-flow stack to its top.
    Ordinary "cs-pick" "( u -- )" => |it| {
        let item = it.pop().and_then(|above| it.reach(above)).map(|items| items[0])?;
        if item.structure != Structure::Destination {
            return it.refuse(-22, format!("`cs-pick` can copy only a `begin`, not `{}`", item.opener));
        }
        it.push_control(item)
    };
    /// Moves an item of the control-flow stack to its top.
    Ordinary "cs-roll" "( u -- )" => |it| it.pop().and_then(|above| it.roll(above));
    /// Discards the `begin` on top of the control-flow stack.
    Ordinary "cs-drop" "( -- )" => |it| it.close(Structure::Destination).map(drop);

    /// Starts a counted loop, which runs at least once.
    CompileOnly "do" "( limit start -- )" => |it| it.start_loop(Start::Always);
    /// Starts a counted loop, unless start equals limit.
    CompileOnly "?do" "( limit start -- )" => |it| it.start_loop(Start::If(Op::Ne));
    /// Starts a counted loop, if start is less than limit.
    CompileOnly "+do" "( limit start -- )" => |it| it.start_loop(Start::If(Op::Lt));
    /// Unsigned `+do`.
    CompileOnly "u+do" "( limit start -- )" => |it| it.start_loop(Start::If(Op::ULt));
    /// Starts a counted loop, if start is greater than limit.
    CompileOnly "-do" "( limit start -- )" => |it| it.start_loop(Start::If(Op::Gt));
    /// Unsigned `-do`.
    CompileOnly "u-do" "( limit start -- )" => |it| it.start_loop(Start::If(Op::UGt));
    /// Starts a loop that `next` counts from u down to 0.
    CompileOnly "for" "( u -- )" => |it| {
        it.compile(&[Inst::Lit(0), Inst::Op(Op::Swap)]).and_then(|()| it.start_loop(Start::Always))
    };
    /// Adds one to the index, and goes round unless it has reached the limit.
    CompileOnly "loop" "( -- )" => |it| it.end_loop(Stride::One);
    /// Adds n to the index, and goes round unless that crossed the line just below the limit.
    CompileOnly "+loop" "( n -- )" => |it| it.end_loop(Stride::Up);
    /// Subtracts u from the index, and goes round while it is above the limit.
    CompileOnly "-loop" "( u -- )" => |it| it.end_loop(Stride::Down);
    /// Ends what `for` began.
    CompileOnly "next" "( -- )" => |it| it.end_loop(Stride::ToZero);
    /// Leaves the innermost counted loop.
    CompileOnly "leave" "( -- )" => |it| it.leave();
    /// Returns from the word.
    Inline "exit" "( -- )" => |it| it.exit();

    /// Starts a choice among `of` arms.
    CompileOnly "case" "( x -- x )" => |it| {
        // Programs that define their own `of` expect a count here, and put it back.
        it.give([0])?;
        it.open_with_exits(Structure::Case, false).and_then(|()| it.append(Token::Case))
    };
    /// Runs the arm, without x, if x equals y.
    CompileOnly "of" "( x y -- x | )" => |it| {
        it.compile(&[Inst::Op(Op::Over), Inst::Op(Op::Eq)])?;
        let count = it.pop()?;
        it.forward(Inst::JumpIfZero)?;
        it.give([count]).and_then(|()| it.compile(&[Inst::Op(Op::Drop)]))
    };
    /// Ends an arm, and goes on after `endcase`.
    CompileOnly "endof" "( -- )" => |it| {
        let test = it.close(Structure::Origin)?;
        let case = it.innermost(Structure::Case)?;
        it.exit_to(case)?;
        it.definition()?.scope = test.scope;
        it.append(Token::Endof(test.label))
    };
    /// Ends a `case`, and discards x if no arm was taken.
    CompileOnly "endcase" "( x -- )" => |it| {
        let case = it.close(Structure::Case)?;
        it.pop()?;
        it.compile(&[Inst::Op(Op::Drop)])?;
        it.join(case.scope).and_then(|()| it.append(Token::Endcase))
    };

    /// Starts a quotation: a word without a name, inside another.
    ImmediateText "[:" "( -- )" => |it| it.open_quotation();
    /// Ends a quotation.
    CompileOnly ";]" "( -- xt )" => |it| it.close_quotation();
    /// Ends the defining part of a word. What follows is the action of the words that it defines.
    Immediate "does>" "( -- addr )" => |it| it.does();

    /// Starts code whose throws go to a handler, with the stack as deep as it is now and the code on top.
    CompileOnly "try" "( -- )" => |it| it.open(Structure::Try).and_then(|_| it.append(Token::Try));
    /// Starts a handler that ends at `then` and runs only after a throw. A throw in it starts it again.
    CompileOnly "iferror" "( -- code )" => |it| it.handler(true);
    /// Starts a handler that runs up to `endtry`, whether or not there was a throw.
    CompileOnly "restore" "( -- code | )" => |it| it.handler(false);
    /// Ends what `try` guards, and starts a handler that ends at `then`.
    CompileOnly "endtry-iferror" "( -- code )" => |it| it.handler_after(Structure::Origin);
    /// Ends what `try` guards, and starts a handler that ends at `endtry`.
    CompileOnly "recover" "( -- code )" => |it| it.handler_after(Structure::Recovery);
    /// Ends what `try` began.
    CompileOnly "endtry" "( -- )" => |it| {
        if it.definition()?.control.last().is_some_and(|open| open.structure == Structure::Recovery) {
            return it.close(Structure::Recovery).and_then(|branch| it.land(branch));
        }
        it.close(Structure::Handled).and_then(|_| it.append(Token::Endtry(None)))
    };
}
