//! `case` and its arms.

use ttc_runtime::internal::op::Op;

use super::{Control, Flow, Structure};
use crate::ir::Inst;
use crate::loader::definition::Definition;
use crate::loader::error::Outcome;
use crate::syntax::shape::{Item, Token};

impl Flow<'_> {
    pub fn case(&mut self) -> Outcome {
        // Programs that define their own `of` expect a count here, and put it back.
        self.stack.push(0)?;
        self.open_with_exits(Structure::Case, false, Token::Case)
    }

    /// Starts an arm that runs if a flag is true.
    pub fn arm(&mut self) -> Outcome {
        let count = self.stack.pop()?;
        self.forward(Inst::JumpIfZero)?;
        Ok(self.stack.push(count)?)
    }

    pub fn of(&mut self) -> Outcome {
        self.definition.compile(&[Inst::Op(Op::Over), Inst::Op(Op::Eq)])?;
        self.arm().and_then(|()| self.definition.compile(&[Inst::Op(Op::Drop)]))
    }

    /// Jumps back to the innermost `case`. That gets its label only now, so that a plain one has none.
    fn repeat_case(&mut self) -> Outcome {
        let Control { label, position, .. } =
            self.innermost(Structure::Case).map(|nth| self.definition.control[nth])?;
        let Definition { tokens, control, .. } = &mut *self.definition;
        if let (line, Token::Case) = tokens[position] {
            tokens.insert(position, (line, Token::Item(Item::Inst(Inst::Label(label)))));
            control.iter_mut().filter(|open| open.position > position).for_each(|open| open.position += 1);
        }
        self.branch(Inst::Jump(label))
    }

    pub fn continue_of(&mut self) -> Outcome {
        let test = self.close(Structure::Origin)?;
        self.repeat_case().and_then(|()| self.land(test))
    }

    pub fn next_case(&mut self) -> Outcome {
        self.repeat_case().and_then(|()| self.close_case(&[]))
    }

    pub fn end_of(&mut self) -> Outcome {
        let test = self.close(Structure::Origin)?;
        self.innermost(Structure::Case).map(|case| self.exit_to(case))?;
        *self.scope() = test.scope;
        self.definition.append(Token::Endof(test.label))
    }

    /// `last` is what ends the path on which no arm was taken.
    pub fn close_case(&mut self, last: &[Inst]) -> Outcome {
        self.close(Structure::Case).map(|case| self.join(case.scope))?;
        self.stack.pop()?;
        self.definition.compile(last).and_then(|()| self.definition.append(Token::Endcase))
    }
}
