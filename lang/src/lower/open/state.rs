//! Where the return addresses are, on both stacks, at one step of spliced code. `None` means that one is lost track of.

use cranelift_entity::EntityRef;
use ttc_runtime::internal::op::{Control, Op};

use crate::ir::{Inst, Words};
use crate::syntax::shape::Return;

/// The deepest return stack that is followed.
const MOST_CELLS: usize = 64;
/// How many calls deep an address on the data stack is followed into closed words.
const MOST_CALLS: u32 = 3;

/// A step of one copy of a word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Point {
    pub copy: usize,
    pub step: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Value {
    /// Anything but a return address of the code that is being made.
    Data,
    /// The address that the whole word returns to.
    Caller,
    Address(Point),
}

/// The top of the data stack, down to the deepest return address.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Top(pub Vec<Value>);

impl Top {
    fn push(&mut self, value: Value) {
        if value != Value::Data || !self.0.is_empty() {
            self.0.push(value);
        }
    }

    fn pop(&mut self) -> Value {
        self.0.pop().unwrap_or(Value::Data)
    }

    fn take(&mut self, cells: u8) -> Vec<Value> {
        let mut values: Vec<_> = (0..cells).map(|_| self.pop()).collect();
        values.reverse();
        values
    }

    pub fn compute(&mut self, takes: u8, leaves: u8) -> Option<()> {
        self.take(takes).iter().all(|&value| value == Value::Data).then_some(())?;
        (0..leaves).for_each(|_| self.push(Value::Data));
        Some(())
    }

    /// Follows an instruction of closed code that is no branch, inside this many calls of closed words.
    pub fn perform(&mut self, inst: Inst, words: &Words, calls: u32) -> Option<()> {
        match inst {
            _ if self.0.is_empty() => Some(()),
            Inst::Lit(_) | Inst::Token(_) => self.compute(0, 1),
            Inst::FLit(_) => Some(()),
            Inst::Op(Op::Pick | Op::Roll) => None,
            Inst::Op(op) if op.facts().control != Control::Calls => {
                let cells = op.signature().cells;
                let Some(picture) = op.facts().picture() else {
                    return self.compute(cells.takes, cells.leaves);
                };
                let values = self.take(cells.takes);
                picture.iter().for_each(|&nth| self.push(values[usize::from(nth)]));
                Some(())
            }
            Inst::Host(call) => self.compute(call.signature().cells.takes, call.signature().cells.leaves),
            // A word that is still being defined has only an `Exit`.
            Inst::Call(word) if calls < MOST_CALLS && words[word].body.steps.len() > 1 => {
                let body = &words[word].body;
                let mut slots = vec![Value::Data; body.slots as usize];
                for step in &body.steps {
                    match step.inst {
                        Inst::Exit => break,
                        Inst::Get(slot) => self.push(slots[slot.index()]),
                        Inst::Set(slot) => slots[slot.index()] = self.pop(),
                        inst if inst.target().is_some() => return None,
                        inst => self.perform(inst, words, calls + 1)?,
                    }
                }
                Some(())
            }
            _ => None,
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub at: Point,
    pub returns: Vec<Value>,
    pub data: Top,
}

impl State {
    pub fn use_returns(&mut self, step: Return) -> Option<()> {
        match step {
            Return::Push(cells) => self.returns.extend(self.data.take(cells)),
            Return::Peek(above) => self.data.push(*self.returns.iter().rev().nth(above.into())?),
            Return::Drop(cells) => self.returns.truncate(self.returns.len().checked_sub(cells.into())?),
            Return::PushMany | Return::PopMany | Return::Pointer | Return::SetPointer => return None,
        }
        (self.returns.len().max(self.data.0.len()) <= MOST_CELLS).then_some(())
    }
}
