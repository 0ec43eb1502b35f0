//! Makes a register form's calls to itself cheaper, or avoids them.
//!
//! Half of all recursive calls only reach a base case. So the caller tries the first steps of the word itself, and
//! calls only if they do not return. Those steps just compute, so the callee can do them again.
//!
//! A call in tail position is a jump, if the word cannot fail and so no backtrace could miss the frame. Every few
//! iterations it is a real call all the same, so that runaway recursion still overflows the return stack.

use cranelift_codegen::ir::{Block, InstBuilder, Value};
use ttc_lang::ir::{Inst, Slot, WordId};

use super::Lowering;
use super::stack::Kind;
use crate::native::Error;
use crate::native::abi::{CELL, block_arguments};
use crate::native::plan::only_computes;

/// The most steps that a caller tries.
const SHORTCUT_STEPS: usize = 14;
/// Tail calls share a frame this many times.
const TAIL_ITERATIONS: i64 = 24;

/// Where tail calls go.
#[derive(Clone, Copy)]
pub struct Restart {
    block: Block,
    iterations_left: Value,
}

impl Lowering<'_, '_> {
    /// The values on both stacks, cells first.
    pub(super) fn values(&self) -> Vec<Value> {
        self.state.stacks.iter().flat_map(|stack| &stack.items).map(|item| item.value).collect()
    }

    fn is_tail_call(&self, index: usize) -> bool {
        let next = |&index: &usize| match self.body.steps[index].inst {
            Inst::Label(_) | Inst::Need(_) => Some(index + 1),
            Inst::Jump(label) => Some(self.analysis.labels[label].position),
            _ => None,
        };
        let after = || std::iter::successors(Some(index + 1), next).take(SHORTCUT_STEPS);
        self.recursive.is_some_and(|word| self.body.steps[index].inst == Inst::Call(word))
            && self.analysis.effects[index].returns
            && after().any(|index| self.body.steps[index].inst == Inst::Exit)
    }

    /// Starts the part of a function that tail calls repeat, and gives the arguments as they are there.
    pub(super) fn mark_restart(&mut self, arguments: Vec<Value>) -> Vec<Value> {
        let safe = self.recursive.is_some_and(|word| !self.unit.plan[word].faults);
        if !safe || !(0..self.body.steps.len()).any(|index| self.is_tail_call(index)) {
            return arguments;
        }
        let (block, iterations) = (self.b.create_block(), self.b.ins().iconst(CELL, TAIL_ITERATIONS));
        self.b.ins().jump(block, &block_arguments(arguments.iter().copied().chain([iterations])));
        let mut parameter = |&argument: &Value| {
            let value_type = self.b.func.dfg.value_type(argument);
            self.b.append_block_param(block, value_type)
        };
        let parameters = arguments.iter().map(&mut parameter).collect();
        self.restart = Some(Restart { block, iterations_left: parameter(&iterations) });
        self.b.switch_to_block(block);
        parameters
    }

    /// Jumps instead of making the call at this step, where that may be done. The code goes on with the call.
    pub(super) fn try_restart(&mut self, index: usize) {
        let Some(Restart { block, iterations_left }) = self.restart.filter(|_| self.is_tail_call(index))
        else {
            return;
        };
        let values = self.values();
        if values.len() + 1 == self.b.block_params(block).len() {
            let (left, spent) = (self.b.ins().iadd_imm_s(iterations_left, -1), self.cold_block());
            self.b.ins().brif(left, block, &block_arguments(values.into_iter().chain([left])), spent, &[]);
            self.continue_in(spent);
        }
    }

    /// The steps that may follow one, or `None` if it does more than compute.
    fn onward(&self, index: usize) -> Option<impl Iterator<Item = usize> + use<>> {
        let inst = self.body.steps[index].inst;
        let target = inst.target().map(|label| self.analysis.labels[label].position);
        let plain = only_computes(self.body, index) && !matches!(inst, Inst::Loop(..) | Inst::PlusLoop(..));
        plain.then(|| inst.falls_through().then_some(index + 1).into_iter().chain(target))
    }

    fn returns_within(&self, index: usize, steps: usize) -> bool {
        let soon = |next| steps > 0 && self.returns_within(next, steps - 1);
        self.body.steps[index].inst == Inst::Exit || self.onward(index).is_some_and(|mut next| next.any(soon))
    }

    /// Tries the start of the word on these arguments. If that can return, the results go to the block that this
    /// gives, and the code goes on where a call is needed after all.
    pub(super) fn try_shortcut(
        &mut self,
        word: WordId,
        arguments: &[Value],
        cells: u32,
    ) -> Result<Option<Block>, Error> {
        if self.recursive != Some(word) || !self.returns_within(0, SHORTCUT_STEPS) {
            return Ok(None);
        }
        let (call, done) = (self.b.create_block(), self.b.create_block());
        let outer = std::mem::take(&mut self.state);
        self.state.narrowed = outer.narrowed.clone();
        self.push_both(arguments, cells);
        self.shortcut(0, SHORTCUT_STEPS, call, done)?;
        self.state = outer;
        self.continue_in(call);
        Ok(Some(done))
    }

    fn shortcut(&mut self, index: usize, steps: usize, call: Block, done: Block) -> Result<(), Error> {
        let inner = |slot: Slot| Slot::from_u32(self.body.slots + slot.as_u32());
        match self.body.steps[index].inst {
            _ if !self.returns_within(index, steps) => _ = self.b.ins().jump(call, &[]),
            Inst::Exit => {
                let results = block_arguments(self.values());
                self.b.ins().jump(done, &results);
            }
            Inst::Jump(label) => {
                self.shortcut(self.analysis.labels[label].position, steps - 1, call, done)?
            }
            inst @ (Inst::JumpIfZero(label) | Inst::JumpIfNonZero(label)) => {
                let mut ways = [self.analysis.labels[label].position, index + 1]
                    .map(|next| (next, self.b.create_block()));
                ways.rotate_left(usize::from(inst == Inst::JumpIfZero(label)));
                let [flag] = self.pop(Kind::Cells);
                let (condition, state) = (self.condition(flag), self.state.clone());
                self.b.ins().brif(condition, ways[0].1, &[], ways[1].1, &[]);
                for (next, block) in ways {
                    self.state = state.clone();
                    self.continue_in(block);
                    self.shortcut(next, steps - 1, call, done)?;
                }
            }
            inst => {
                match inst {
                    Inst::Label(_) => {}
                    Inst::Get(slot) => self.get(Kind::Cells, inner(slot)),
                    Inst::Set(slot) => self.set(Kind::Cells, inner(slot)),
                    Inst::FGet(slot) => self.get(Kind::Floats, inner(slot)),
                    Inst::FSet(slot) => self.set(Kind::Floats, inner(slot)),
                    _ => self.inst(inst, self.analysis.effects[index])?,
                }
                self.shortcut(index + 1, steps - 1, call, done)?;
            }
        }
        Ok(())
    }
}
