//! Calls, jumps, slots and `catch`. The frames are in a vector, so deep recursion costs no native stack.

use std::rc::Rc;

use cranelift_entity::EntityRef;
use ttc_runtime::internal::arith;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::{Fault, Stop};

use super::{Code, Evaluator, token};
use crate::engine::{Engine, System};
use crate::ir::{Inst, Label, WordId};

/// After this many steps a word has cost about as much to evaluate as it would to compile.
const HOT: usize = 50_000;

/// A word that has been called and has not returned.
struct Activation {
    code: Rc<Code>,
    /// The step after the one that is under way.
    next: usize,
    first_slot: usize,
    /// Roughly how many steps its loops have run.
    heat: usize,
    /// The depths of the two stacks to go back to, while its current step is a `catch`.
    catching: Option<(usize, usize)>,
}

/// Why an activation cannot go on by itself.
enum Transfer {
    Call(WordId),
    Return,
    /// A loop that starts at this label has become hot.
    Hot(Label),
}

/// Where a run is.
pub(crate) struct Position<'a> {
    pub word: Option<WordId>,
    pub step: usize,
    pub slots: &'a [Cell],
}

/// What a run tells as it goes. `()` listens to nothing.
pub(crate) trait Hooks: Copy {
    #[inline(always)]
    fn enter(self, _: Option<WordId>, _: &mut dyn System) {}

    #[inline(always)]
    fn step(self, _: Position, _: &mut Machine, _: &mut dyn System) -> Result<(), Stop> {
        Ok(())
    }

    #[inline(always)]
    fn thrown(self, _: Cell, _: Position, _: &mut Machine, _: &mut dyn System) {}

    #[inline(always)]
    fn leave(self) {}
}

impl Hooks for () {}

/// One entry into the evaluator.
pub(super) struct Run<'a, H> {
    evaluator: &'a Evaluator,
    machine: &'a mut Machine,
    system: &'a mut dyn System,
    faster: Option<&'a dyn Engine>,
    callers: Vec<Activation>,
    /// A float is there as its bits.
    slots: Vec<Cell>,
    hooks: H,
}

impl<'a, H: Hooks> Run<'a, H> {
    pub fn new(
        evaluator: &'a Evaluator,
        machine: &'a mut Machine,
        system: &'a mut dyn System,
        faster: Option<&'a dyn Engine>,
        hooks: H,
    ) -> Self {
        Run { evaluator, machine, system, faster, callers: Vec::new(), slots: Vec::new(), hooks }
    }

    /// Runs a word until it returns.
    pub fn finish(mut self, code: Rc<Code>) -> Result<(), Stop> {
        let Some(mut active) = self.enter(code)? else { return Ok(()) };
        loop {
            let mut outcome = match self.advance(&mut active) {
                Ok(Transfer::Call(word)) => {
                    let code = self.evaluator.code(word, self.system.words());
                    match self.enter(code) {
                        Ok(Some(callee)) => {
                            self.callers.push(std::mem::replace(&mut active, callee));
                            continue;
                        }
                        ended => ended.map(drop),
                    }
                }
                Ok(transfer) => {
                    let outcome = match transfer {
                        Transfer::Hot(label) => self.hand_over(&active, label),
                        _ => Ok(()),
                    };
                    self.leave(&active);
                    let Some(caller) = self.callers.pop() else { return outcome };
                    active = caller;
                    outcome
                }
                Err(stop) => Err(stop),
            };
            if let Err(Stop::Throw(code)) = outcome {
                let slots = &self.slots[active.first_slot..];
                let at = Position { word: active.code.word, step: active.next - 1, slots };
                self.hooks.thrown(code, at, self.machine, self.system);
            }
            while let Err(stop) = self.resume(&mut active, outcome) {
                let body = &active.code.body;
                body.frames(body.steps[active.next - 1].site)
                    .for_each(|frame| self.machine.unwinding.leave(frame));
                self.leave(&active);
                active = self.callers.pop().ok_or(stop)?;
                outcome = Err(stop);
            }
        }
    }

    /// Starts a word. A hot one runs to its end on the faster engine, and has no activation.
    fn enter(&mut self, code: Rc<Code>) -> Result<Option<Activation>, Stop> {
        self.machine.burn(1)?;
        let first_slot = self.slots.len();
        let slots_end = first_slot + code.body.slots as usize;
        if self.callers.len() + slots_end >= self.machine.returns as usize {
            return Err(Fault::ReturnOverflow.into());
        }
        // A word's first call never counts, or a long one that runs once would be compiled for nothing.
        let heat = code.heat.replace(code.heat.get().saturating_add(code.body.steps.len().min(HOT / 16)));
        if let (Some(faster), Some(word), true) = (self.faster, code.word, heat > HOT) {
            self.evaluator.footprint.lose();
            return faster.run(word, self.machine, self.system).map(|()| None);
        }
        self.slots.resize(slots_end, 0);
        self.hooks.enter(code.word, self.system);
        Ok(Some(Activation { code, next: 0, first_slot, heat: 0, catching: None }))
    }

    fn leave(&mut self, active: &Activation) {
        self.slots.truncate(active.first_slot);
        self.hooks.leave();
    }

    /// Gives an activation the outcome of its current step, which it may catch.
    fn resume(&mut self, active: &mut Activation, outcome: Result<(), Stop>) -> Result<(), Stop> {
        let code = match (active.catching.take(), outcome) {
            (Some(_), Ok(())) => 0,
            (Some((cells, floats)), Err(Stop::Throw(code))) => {
                self.machine.stack.set_depth(cells);
                self.machine.floats.set_depth(floats);
                self.machine.unwinding.clear();
                code
            }
            _ => return outcome,
        };
        Ok(self.machine.stack.push(code)?)
    }

    /// Runs the rest of an activation on the faster engine, as a copy of its word that starts at the label.
    fn hand_over(&mut self, active: &Activation, label: Label) -> Result<(), Stop> {
        let (Some(faster), Some(word)) = (self.faster, active.code.word) else {
            unreachable!("a loop is hot only where there is an engine to take it");
        };
        let body = active.code.body.resumed_at(label, &self.slots[active.first_slot..]);
        let name = self.system.words()[word].name.clone();
        let rest = self.system.add_word(name, body).ok_or(Stop::Halt)?;
        self.evaluator.footprint.lose();
        faster.run(rest, self.machine, self.system)
    }

    /// Runs an activation's steps until it calls or returns.
    fn advance(&mut self, active: &mut Activation) -> Result<Transfer, Stop> {
        let Activation { code, next, first_slot, heat, catching } = active;
        let (machine, system) = (&mut *self.machine, &mut *self.system);
        let slots = &mut self.slots[*first_slot..];
        loop {
            let inst = code.body.steps[*next].inst;
            *next += 1;
            self.hooks.step(Position { word: code.word, step: *next - 1, slots }, machine, system)?;
            let target = match inst {
                Inst::Call(word) => return Ok(Transfer::Call(word)),
                Inst::Exit => return Ok(Transfer::Return),
                Inst::Op(op @ (Op::Execute | Op::Catch)) => {
                    let cell = machine.stack.pop()?;
                    *catching = (op == Op::Catch).then(|| (machine.stack.depth(), machine.floats.depth()));
                    return Ok(Transfer::Call(token(cell, machine, system.words())?.word));
                }
                Inst::Label(_) => None,
                Inst::Jump(label) => Some(label),
                Inst::JumpIfZero(label) => (machine.stack.pop()? == 0).then_some(label),
                Inst::JumpIfNonZero(label) => (machine.stack.pop()? != 0).then_some(label),
                Inst::Loop(slot, label) | Inst::PlusLoop(slot, label) => {
                    let step = if matches!(inst, Inst::Loop(..)) { 1 } else { machine.stack.pop()? };
                    let (index, limit) = (slots[slot.index()], slots[slot.limit().index()]);
                    slots[slot.index()] = index.wrapping_add(step);
                    (!arith::crosses_limit(index, limit, step)).then_some(label)
                }
                Inst::Get(slot) => machine.stack.push(slots[slot.index()]).map(|()| None)?,
                Inst::FGet(slot) => {
                    machine.floats.push(f64::from_bits(slots[slot.index()] as u64))?;
                    None
                }
                Inst::Set(slot) => {
                    slots[slot.index()] = machine.stack.pop()?;
                    None
                }
                Inst::FSet(slot) => {
                    slots[slot.index()] = machine.floats.pop()?.to_bits() as Cell;
                    None
                }
                _ => self.evaluator.perform_plain(inst, machine, system).map(|()| None)?,
            };
            let Some(label) = target else { continue };
            let position = code.label_positions[label.index()] as usize;
            if position < *next {
                machine.burn(1)?;
                let steps = (*next - position).min(HOT / 16);
                code.heat.set(code.heat.get().saturating_add(steps));
                *heat = heat.saturating_add(steps);
                if *heat > HOT && self.faster.is_some() {
                    return Ok(Transfer::Hot(label));
                }
            }
            *next = position;
        }
    }
}
