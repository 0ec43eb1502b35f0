//! Counted loops.

use ttc_runtime::internal::op::Op;

use super::{Flow, Structure};
use crate::ir::Inst;
use crate::loader::definition::locals::Kind;
use crate::loader::error::{Error, Outcome};
use crate::syntax::shape::{Item, Start, Stride, Token};

impl Flow<'_> {
    pub fn start_loop(&mut self, before: &[Inst], start: Start) -> Outcome {
        self.definition.compile(before)?;
        self.open_with_exits(Structure::Counted, start != Start::Always, Token::Do(start))
    }

    /// Starts a loop over memory. `before` turns the stack into a limit, a start and what to add each time.
    pub fn start_memory_loop(&mut self, before: &[Op], comparison: Op) -> Outcome {
        before.iter().try_for_each(|&op| self.definition.compile(&[Inst::Op(op)]))?;
        let step = self.definition.declare(b"step of the loop", Kind::default())?;
        self.definition.set(step).and_then(|()| self.start_loop(&[], Start::If(comparison)))?;
        self.innermost(Structure::Counted).map(|nth| self.definition.control[nth].step = Some(step))
    }

    pub fn end_loop(&mut self, mut stride: Stride) -> Outcome {
        let exits = self.close(Structure::Counted)?;
        if let Some(step) = exits.step {
            if stride != Stride::One {
                return Err(Error::misuse(-22, format!("cannot end `{}`, which needs `loop`", exits.opener)));
            }
            self.definition.get(step)?;
            stride = Stride::Up;
        }
        self.join(exits.scope);
        self.definition.append(Token::Loop(stride))
    }

    pub fn leave(&mut self) -> Outcome {
        let control = &self.definition.control;
        match control
            .iter()
            .rposition(|open| open.structure == Structure::Counted || open.structure.is_wall())
        {
            Some(nth) if control[nth].structure == Structure::Counted => self.exit_to(nth),
            Some(nth) => return Err(self.definition.still_open(&control[nth])),
            None => return Err(Error::misuse(-22, "has no `do` before it")),
        }
        self.definition.append_item(Item::Leave)
    }
}
