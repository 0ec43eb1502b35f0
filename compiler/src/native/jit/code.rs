//! The code that an engine has compiled so far, and its table of execution tokens.

use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_entity::SecondaryMap;
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{DataDescription, FuncId, Module};
use ttc_lang::engine::System;
use ttc_lang::ir::{Body, WordId, Words, Xt};
use ttc_runtime::internal::machine::{FIRST_ADDRESS, Machine};
use ttc_runtime::internal::math;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Stop;

use super::arena::Arena;
use super::perf_map::PerfMap;
use crate::native::abi::{Context, Place, Service};
use crate::native::batch::Batch;
use crate::native::generator::Generator;
use crate::native::unit::{Form, Settings};
use crate::native::{Calls, Error, trampoline};
use crate::passes::{Hints, Level};

/// The throw for code that cannot be compiled. Only a lack of memory for code causes it.
pub const DICTIONARY_OVERFLOW: Stop = Stop::Throw(-8);

/// A program that defines words while machine code runs may use each only once or twice, which would never repay
/// Cranelift's time. So such a word is compiled only once it has been executed this often.
const EVALUATED_CALLS: u8 = 16;

/// Calls a stack form with a depth.
pub type Trampoline = unsafe extern "C" fn(code: usize, depth: i64) -> i64;

pub struct Code {
    module: JITModule,
    generator: Generator,
    /// It lives in the module's memory, and is null until the first run shows the machine that the code is for.
    pub context: *mut Context,
    trampoline: FuncId,
    services: [usize; Service::COUNT],
    tokens: Vec<usize>,
    bindings_seen: usize,
    /// How many more times each xt is left to the evaluator.
    reprieves: SecondaryMap<Xt, u8>,
    /// The code that hands a word to the evaluator.
    hand_back: Option<usize>,
    /// Set once compiling has failed.
    full: bool,
    perf_map: Option<PerfMap>,
}

fn settings(level: Level, machine: &Machine) -> Settings {
    Settings {
        level,
        memory: machine.memory.size() as u64,
        capacities: [machine.stack.capacity() as u64, machine.floats.capacity() as u64],
        metered: machine.fuel.is_some(),
        interrupt: machine.interrupt.map(|flag| flag.as_ptr() as usize),
        lazy: true,
    }
}

/// Where address 0 of a machine would be.
fn address_zero(machine: &Machine) -> *mut u8 {
    machine.memory.start().wrapping_sub(FIRST_ADDRESS as usize)
}

fn maths_function(symbol: &str) -> Option<*const u8> {
    Op::WORDS.iter().find_map(|&op| {
        let unary = math::unary(op).map(|function| (function.symbol, function.call as *const u8));
        let binary = math::binary(op).map(|function| (function.symbol, function.call as *const u8));
        unary.or(binary).filter(|&(name, _)| name == symbol).map(|(_, function)| function)
    })
}

impl Code {
    /// No words yet. The trampoline is compiled in the background, so that Cranelift is warm when the first word comes.
    pub fn new(
        isa: OwnedTargetIsa,
        level: Level,
        calls: Calls,
        services: [usize; Service::COUNT],
    ) -> Result<Code, Error> {
        let batch = Batch::new(isa.clone(), calls, None);
        let mut builder = JITBuilder::with_isa(isa, cranelift_module::default_libcall_names());
        let arena = Arena::new().map_err(Error::CodeMemory)?;
        builder.symbol_lookup_fn(Box::new(maths_function)).memory_provider(Box::new(arena));
        let mut module = JITModule::new(builder);
        let context = module.declare_anonymous_data(true, false)?;
        let unbound =
            Settings { level, memory: 0, capacities: [0; 2], metered: false, interrupt: None, lazy: true };
        let mut generator = Generator::new(unbound, context, batch);
        let trampoline = module.declare_anonymous_function(&trampoline::signature(&module))?;
        generator.build_trampoline(&mut module, trampoline)?;
        let mut zeros = DataDescription::new();
        zeros.define_zeroinit(size_of::<Context>());
        module.define_data(context, &zeros)?;
        module.finalize_definitions()?;
        Ok(Code {
            module,
            generator,
            context: std::ptr::null_mut(),
            trampoline,
            services,
            tokens: Vec::new(),
            bindings_seen: 0,
            reprieves: SecondaryMap::new(),
            hand_back: None,
            full: false,
            perf_map: None,
        })
    }

    fn bind(&mut self, machine: &Machine) {
        let Generator { settings: own, functions, .. } = &mut self.generator;
        *own = settings(own.level, machine);
        self.context = self.module.get_finalized_data(functions.context).0.cast_mut().cast::<Context>();
        // SAFETY: the data has the size of a context, is aligned and writable, and zeros are valid in each field.
        let fields = unsafe { &mut *self.context };
        fields.memory = address_zero(machine);
        fields.cells = machine.stack.bottom();
        fields.floats = machine.floats.bottom();
        fields.services = self.services;
        functions.addresses = Some((self.context as usize, [fields.cells as usize, fields.floats as usize]));
    }

    /// The trampoline, once any word has been compiled.
    pub fn trampoline(&self) -> Trampoline {
        // SAFETY: `build_trampoline` made a C function of this type.
        unsafe {
            std::mem::transmute::<*const u8, Trampoline>(self.module.get_finalized_function(self.trampoline))
        }
    }

    /// Names each function from now on in a perf map.
    pub fn keep_perf_map(&mut self, map: PerfMap) {
        self.perf_map = Some(map);
        self.generator.keep_sizes();
    }

    /// Makes sure that the code suits a run on this machine.
    pub fn prepare(&mut self, machine: &Machine, words: &Words) {
        if self.context.is_null() {
            self.bind(machine);
            self.bindings_seen = words.bindings().len();
        }
        let old = self.generator.settings;
        let new = settings(old.level, machine);
        // SAFETY: the context lives as long as the module, and no generated code is running.
        let bases = unsafe { ((*self.context).memory, (*self.context).cells, (*self.context).floats) };
        let same = bases == (address_zero(machine), machine.stack.bottom(), machine.floats.bottom())
            && (old.memory, old.capacities) == (new.memory, new.capacities);
        assert!(same, "an engine serves one machine");
        if new.metered && !old.metered {
            self.generator.settings = new;
            self.forget();
        }
        self.catch_up(words);
    }

    fn forget(&mut self) {
        self.generator.forget();
        self.tokens.fill(0);
        self.hand_back = None;
    }

    /// Drops the xts that now stand for other words.
    pub fn catch_up(&mut self, words: &Words) {
        for xt in &words.bindings()[self.bindings_seen..] {
            if let Some(code) = self.tokens.get_mut(xt.as_u32() as usize) {
                *code = 0;
            }
            self.reprieves[*xt] = EVALUATED_CALLS;
        }
        self.bindings_seen = words.bindings().len();
    }

    /// The address of a stack form for one `execute` of an xt, which stands for this word.
    pub fn resolve(
        &mut self,
        xt: Xt,
        word: WordId,
        machine: &Machine,
        system: &mut dyn System,
    ) -> Result<usize, Error> {
        if self.reprieves[xt] > 0
            && let Some(inst) = system.evaluate_next(word)
        {
            self.reprieves[xt] -= 1;
            if self.hand_back.is_none()
                && let Some(own) = system.add_word("execute".into(), Body::of([inst]))
            {
                self.hand_back = Some(self.entry(system.words(), own, machine)?);
            }
            if let Some(code) = self.hand_back {
                return Ok(code);
            }
        }
        self.entry(system.words(), word, machine).inspect(|&code| self.list_token(xt, code))
    }

    /// The address of a function, which is compiled if it has not been.
    pub fn function(&mut self, words: &Words, form: Form) -> Result<usize, Error> {
        let id = match self.generator.compiled(form) {
            Some(id) => id,
            None if self.full => return Err(Error::CodeMemory(std::io::ErrorKind::OutOfMemory.into())),
            None => self.compile(words, form).inspect_err(|_| self.give_up())?,
        };
        Ok(self.module.get_finalized_function(id) as usize)
    }

    fn compile(&mut self, words: &Words, form: Form) -> Result<FuncId, Error> {
        let id = self.generator.build(&mut self.module, words, form)?;
        self.generator.define(&mut self.module)?;
        self.module.finalize_definitions()?;
        if let Some(map) = &mut self.perf_map {
            for (id, size, name) in self.generator.take_sizes(words) {
                map.add(self.module.get_finalized_function(id) as usize, size, name);
            }
        }
        Ok(id)
    }

    /// The module may now hold calls to functions that it lacks, so it can never be finalised again.
    fn give_up(&mut self) {
        self.full = true;
        self.generator.abandon();
        self.forget();
    }

    /// The address of a stack form that runs a word.
    pub fn entry(&mut self, words: &Words, word: WordId, machine: &Machine) -> Result<usize, Error> {
        let hints = Hints { cell: &|address| machine.memory.cell(address).ok(), has_token: &|_| true };
        let form = self.generator.entry(words, word, hints);
        self.function(words, form)
    }

    /// Lets generated code find the function behind an xt by itself.
    fn list_token(&mut self, xt: Xt, code: usize) {
        let index = xt.as_u32() as usize;
        self.tokens.resize(self.tokens.len().max(index + 1), 0);
        self.tokens[index] = code;
        // SAFETY: as in `prepare`.
        unsafe {
            ((*self.context).tokens, (*self.context).token_count) = (self.tokens.as_ptr(), self.tokens.len())
        };
    }

    /// A place and those that it was inlined into, innermost first.
    pub fn places(&self, place: u32) -> impl Iterator<Item = &Place> {
        let numbered = |place: u32| self.generator.functions.places.get((place as usize).checked_sub(1)?);
        std::iter::successors(numbered(place), move |place| numbered(place.caller))
    }
}
