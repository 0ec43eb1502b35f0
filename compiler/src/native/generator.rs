//! Compiles words, and all that they call, into a Cranelift module.

use cranelift_module::{DataId, FuncId, Module};
use rustc_hash::FxHashMap;
use ttc_lang::ir::{Body, Inst, WordId, Words};

use super::abi::Place;
use super::batch::Batch;
use super::plan::{Plan, Summary};
use super::unit::{Form, Functions, Settings, Unit};
use super::{Error, lower, pieces, trampoline};
use crate::passes::Hints;

/// A word of at most this many steps and without loops is entered by its stack form, to save a call.
const SMALL_WORD: usize = 64;

impl Unit<'_> {
    /// Adds the sites of a body to the places, and gives the number of the first.
    fn add_places(&mut self, body: &Body) -> u32 {
        let first = self.functions.places.len() as u32 + 1;
        self.functions.places.extend(body.sites.values().map(|site| Place {
            frame: site.frame,
            caller: site.caller.map_or(0, |caller| first + caller.as_u32()),
        }));
        first
    }

    /// Builds a function that has been declared.
    fn build(&mut self, batch: &mut Batch, form: Form, id: FuncId) -> Result<(), Error> {
        let summary = match form {
            Form::Registers(word) => self.plan[word].clone(),
            Form::Stack(word) | Form::Piece(word, _) => {
                Summary { registers: None, ..self.plan[word].clone() }
            }
            Form::Adapter(word) => self.plan.summarise(Body::of([Inst::Call(word)])),
            Form::Primitive(op) => self.plan.summarise(Body::of([Inst::Op(op)])),
            Form::Resolver => self.plan.summarise(Body::of([])),
        };
        let (body, first_place) = (&summary.body, self.add_places(&summary.body));
        if batch.listing.is_some() {
            batch.origins.insert(id, super::listing::origins(body, self.words));
        }
        match form {
            Form::Stack(word) if pieces::is_huge(body) => {
                if body.slots > pieces::MAX_SLOTS {
                    return Err(Error::Slots(self.words[word].name.to_string()));
                }
                let mut ids = Vec::new();
                for (number, piece) in pieces::cut(body).into_iter().enumerate() {
                    let form = Form::Piece(word, number);
                    let summary = Summary { body: piece.into(), unchecked_calls: 0, ..summary };
                    ids.push(self.declare(form)?);
                    lower::function(
                        batch.start(ids[number], self.signature(form)),
                        self,
                        form,
                        &summary,
                        first_place,
                    )?;
                    batch.finish(self.module)?;
                }
                pieces::drive(batch.start(id, self.signature(form)), self.module, &ids, body.slots);
            }
            _ => lower::function(batch.start(id, self.signature(form)), self, form, &summary, first_place)?,
        }
        batch.finish(self.module)
    }
}

/// The code generator of the JIT and of executables.
pub struct Generator {
    /// The constants.
    pub settings: Settings,
    /// The functions so far.
    pub functions: Functions,
    /// How words are called.
    pub plan: Plan,
    /// The functions on their way into the module, and what is kept about those that are there.
    pub batch: Batch,
}

impl Generator {
    /// A generator of code that uses this context.
    pub fn new(settings: Settings, context: DataId, batch: Batch) -> Generator {
        Generator {
            settings,
            functions: Functions {
                context,
                addresses: None,
                places: Vec::new(),
                declared: FxHashMap::default(),
                pending: Vec::new(),
            },
            plan: Plan::new(settings.level),
            batch,
        }
    }

    /// From now on, keeps what [`Generator::take_sizes`] gives.
    pub fn keep_sizes(&mut self) {
        self.batch.sizes = Some(FxHashMap::default());
    }

    /// The functions that have been compiled since the last call, each with its size and the name of its word.
    pub fn take_sizes<'a>(&mut self, words: &'a Words) -> Vec<(FuncId, usize, &'a str)> {
        let sizes = self.batch.sizes.as_mut().map(std::mem::take).unwrap_or_default();
        let name = |form| match form {
            Form::Registers(word) | Form::Stack(word) | Form::Adapter(word) | Form::Piece(word, _) => {
                &*words[word].name
            }
            Form::Primitive(op) => op.signature().name,
            Form::Resolver => "execute",
        };
        self.functions
            .declared
            .iter()
            .filter_map(|(&form, id)| Some((*id, *sizes.get(id)?, name(form))))
            .collect()
    }

    /// Forgets the functions so far, so that they are compiled anew. Those that are running stay valid.
    pub fn forget(&mut self) {
        self.functions.declared.clear();
    }

    /// Drops the functions that are under way.
    pub fn abandon(&mut self) {
        self.functions.pending.clear();
        self.batch.abandon();
    }

    /// The quickest way into a word for a caller that has only the stacks.
    pub fn entry(&mut self, words: &Words, word: WordId, hints: Hints) -> Form {
        self.plan.include(words, word, hints);
        let Summary { body, registers, .. } = &self.plan[word];
        let positions = body.label_positions();
        let repeats = (0..).zip(&body.steps).any(|(index, step)| {
            step.inst == Inst::Call(word)
                || step.inst.target().is_some_and(|label| positions[label.as_u32() as usize] < index)
        });
        let large = repeats || body.steps.len() > SMALL_WORD;
        if registers.is_some() && large { Form::Adapter(word) } else { Form::Stack(word) }
    }

    /// The function of a form, if it has been compiled.
    pub fn compiled(&self, form: Form) -> Option<FuncId> {
        self.functions.declared.get(&form).copied()
    }

    /// Builds a function and all that it calls. Its word must have come through [`Generator::entry`], or be
    /// called by one that has.
    pub fn build(&mut self, module: &mut dyn Module, words: &Words, form: Form) -> Result<FuncId, Error> {
        let Generator { settings, functions, plan, batch } = self;
        let mut unit = Unit { module, words, plan, settings: *settings, functions };
        let root = unit.function(form)?;
        while let Some((form, id)) = unit.functions.pending.pop() {
            unit.build(batch, form, id)?;
        }
        Ok(root)
    }

    /// Compiles all that has been built, and puts it in the module.
    pub fn define(&mut self, module: &mut dyn Module) -> Result<(), Error> {
        self.batch.define(module)
    }

    /// Builds the function by which the runtime calls generated code.
    pub fn build_trampoline(&mut self, module: &mut dyn Module, id: FuncId) -> Result<(), Error> {
        trampoline::build(
            self.batch.start(id, trampoline::signature(module)),
            module,
            self.functions.context,
        );
        self.batch.finish(module)
    }
}
