//! Compiles words, and all that they call, into a Cranelift module.

use cranelift_codegen::ir::Signature;

use cranelift_module::{DataId, FuncId, Linkage, Module};
use rustc_hash::FxHashMap;
use ttc_lang::ir::{Body, Inst, WordId, Words};
use ttc_runtime::internal::op::Op;

use super::abi::{self, Place};
use super::batch::Batch;
use super::plan::{Plan, Summary};
use super::{Error, lower, pieces, trampoline};
use crate::passes::{Hints, Level};

/// A word of at most this many steps and without loops is entered by its stack form, to save a call.
const SMALL_WORD: usize = 64;

/// What generated code takes as constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// At [`Level::None`] each op is a call.
    pub level: Level,
    /// The number of valid addresses.
    pub memory: u64,
    /// The capacities of the data stack and the float stack.
    pub capacities: [u64; 2],
    /// Whether calls and loops burn fuel.
    pub metered: bool,
    /// The address of a byte that calls and loops look at, to stop once it is set.
    pub interrupt: Option<usize>,
    /// Whether the runtime can compile a word when it is needed. Otherwise all is compiled ahead, and named.
    pub lazy: bool,
}

/// A function that can be generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// The register form of a word.
    Registers(WordId),
    /// The stack form of a word.
    Stack(WordId),
    /// A stack form that only calls the register form.
    Adapter(WordId),
    /// A stack form that does one op.
    Primitive(Op),
    /// A stack form that asks the runtime for the xt in [`abi::Context::value`], and calls it.
    Resolver,
    /// One of the [`pieces`] of a huge word.
    Piece(WordId, usize),
}

/// The functions declared so far, and the places that they report.
pub struct Functions {
    /// The [`abi::Context`].
    pub context: DataId,
    /// Its address, and those of the bottoms of the two stacks, if they are known while compiling.
    pub addresses: Option<(usize, [usize; 2])>,
    /// The lines of backtraces.
    pub places: Vec<Place>,
    declared: FxHashMap<Form, FuncId>,
    pending: Vec<(Form, FuncId)>,
}

/// What lowering a function may use and add to.
pub struct Unit<'a> {
    /// Where the code goes.
    pub module: &'a mut dyn Module,
    /// The program.
    pub words: &'a Words,
    /// How words are called.
    pub plan: &'a Plan,
    /// The constants.
    pub settings: Settings,
    /// The other functions.
    pub functions: &'a mut Functions,
}

impl Unit<'_> {
    /// Declares a function, which is then compiled before any of the code runs.
    pub fn function(&mut self, form: Form) -> Result<FuncId, Error> {
        if let Some(&id) = self.functions.declared.get(&form) {
            return Ok(id);
        }
        let id = self.declare(form)?;
        self.functions.pending.push((form, id));
        Ok(id)
    }

    fn declare(&mut self, form: Form) -> Result<FuncId, Error> {
        let signature = self.signature(form);
        let id = if self.settings.lazy {
            self.module.declare_anonymous_function(&signature)?
        } else {
            self.module.declare_function(&self.symbol(form), Linkage::Local, &signature)?
        };
        self.functions.declared.insert(form, id);
        Ok(id)
    }

    fn signature(&self, form: Form) -> Signature {
        match form {
            Form::Registers(word) => abi::register_signature(self.plan[word].registers.unwrap_or_default()),
            Form::Piece(..) => abi::piece_signature(),
            _ => abi::stack_signature(),
        }
    }

    /// The word's name where that is free. The prefix keeps words apart from the symbols of C.
    fn symbol(&self, form: Form) -> String {
        let (name, suffix) = match form {
            Form::Stack(word) if self.plan[word].registers.is_some() => (&*self.words[word].name, ".stack"),
            Form::Registers(word) | Form::Stack(word) => (&*self.words[word].name, ""),
            Form::Adapter(word) => (&*self.words[word].name, ".entry"),
            Form::Piece(word, _) => (&*self.words[word].name, ".piece"),
            Form::Primitive(op) => (op.signature().name, ".op"),
            Form::Resolver => ("execute", ".unlisted"),
        };
        // A linker reads what follows `@` as the version of a symbol.
        let symbol = format!("forth_{}{suffix}", name.replace('\0', "").replace('@', "(fetch)"));
        match self.module.get_name(&symbol) {
            Some(_) => format!("{symbol}.{}", self.functions.declared.len()),
            None => symbol,
        }
    }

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
