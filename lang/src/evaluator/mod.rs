//! Runs the IR as it stands. It is the reference for every back end, and it runs what is too short to be
//! worth compiling while a program loads.

mod footprint;
mod run;

use std::cell::{Cell as Shared, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use cranelift_entity::SecondaryMap;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::Machine;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::{Fault, Stop};

use crate::engine::{Engine, System};
use crate::ir::{Body, Inst, Token, WordId, Words};
pub use footprint::Footprint;
use run::Run;
pub(crate) use run::{Hooks, Position};

/// A word, ready to run.
struct Code {
    word: Option<WordId>,
    body: Arc<Body>,
    label_positions: Vec<u32>,
    /// Roughly how many of its steps have run.
    heat: Shared<usize>,
}

impl Code {
    fn new(word: Option<WordId>, body: Arc<Body>) -> Rc<Code> {
        Rc::new(Code { word, label_positions: body.label_positions(), body, heat: Shared::new(0) })
    }
}

/// The IR evaluator.
#[derive(Default)]
pub struct Evaluator {
    codes: RefCell<SecondaryMap<WordId, Option<Rc<Code>>>>,
    faster: Option<Rc<dyn Engine>>,
    /// What its runs have left in the machine.
    pub footprint: Rc<Footprint>,
}

impl Evaluator {
    /// An evaluator whose [`Evaluator::perform`] hands hot words and loops to another engine.
    pub fn backed_by(faster: Option<Rc<dyn Engine>>) -> Evaluator {
        Evaluator { faster, ..Evaluator::default() }
    }

    /// Whether it has another engine for what gets hot.
    pub fn is_backed(&self) -> bool {
        self.faster.is_some()
    }

    /// Performs one instruction that has no label or slot.
    pub fn perform(&self, inst: Inst, machine: &mut Machine, system: &mut dyn System) -> Result<(), Stop> {
        let code = match inst {
            Inst::Call(word) => self.code(word, system.words()),
            Inst::Op(Op::Execute | Op::Catch) => Code::new(None, Arc::new(Body::of([inst]))),
            _ => return self.perform_plain(inst, machine, system),
        };
        Run::new(self, machine, system, self.faster.as_deref(), ()).finish(code)
    }

    /// Runs a word wholly on the evaluator.
    pub(crate) fn run_with(
        &self,
        hooks: impl Hooks,
        word: WordId,
        machine: &mut Machine,
        system: &mut dyn System,
    ) -> Result<(), Stop> {
        let code = self.code(word, system.words());
        Run::new(self, machine, system, None, hooks).finish(code)
    }

    fn code(&self, word: WordId, words: &Words) -> Rc<Code> {
        let (known, body) = (&mut self.codes.borrow_mut()[word], &words[word].body);
        // The number may have gone to another word since.
        known.take_if(|code| !Arc::ptr_eq(&code.body, body));
        known.get_or_insert_with(|| Code::new(Some(word), body.clone())).clone()
    }

    /// Performs an instruction that needs no frame.
    #[inline]
    fn perform_plain(&self, inst: Inst, machine: &mut Machine, system: &mut dyn System) -> Result<(), Stop> {
        match inst {
            Inst::Lit(cell) => machine.stack.push(cell)?,
            Inst::FLit(bits) => machine.floats.push(f64::from_bits(bits))?,
            Inst::Token(xt) => {
                self.footprint.token(xt);
                machine.stack.push(xt.cell())?;
            }
            Inst::Pick(above) => machine.stack.push(machine.stack.peek(above.into())?)?,
            Inst::Need(cells) => drop(machine.stack.top(cells.into())?),
            Inst::Host(call) => system.call(call, machine)?,
            Inst::Import(index) => system.import(index, machine)?,
            Inst::Compiler(number) => system.compiler(number, machine)?,
            Inst::Op(Op::Throw) => match machine.stack.pop()? {
                0 => {}
                code => return Err(Stop::Throw(code)),
            },
            Inst::Op(Op::Body) => {
                let token = token(machine.stack.pop()?, machine, system.words())?;
                machine.stack.push(token.data)?;
            }
            Inst::Op(op) => {
                self.footprint.before(op, machine);
                ttc_runtime::internal::interpreter::perform(op, machine)?;
            }
            _ => unreachable!("{inst:?} needs a frame"),
        }
        Ok(())
    }
}

/// What a cell stands for as an execution token.
fn token(cell: Cell, machine: &mut Machine, words: &Words) -> Result<Token, Stop> {
    words.xt(cell).and_then(|xt| words.token(xt)).ok_or_else(|| machine.fault(Fault::Token))
}

impl Engine for Evaluator {
    fn run(&self, word: WordId, machine: &mut Machine, system: &mut dyn System) -> Result<(), Stop> {
        self.run_with((), word, machine, system)
    }

    fn follows_tables(&self) -> bool {
        true
    }
}
