//! What the functions of one module share: their constants, their names, and the list of those still to be built.

use cranelift_codegen::ir::Signature;
use cranelift_module::{DataId, FuncId, Linkage, Module};
use rustc_hash::FxHashMap;
use ttc_lang::ir::{WordId, Words};
use ttc_runtime::internal::op::Op;

use super::Error;
use super::abi::{self, Place};
use super::plan::Plan;
use crate::passes::Level;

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
    /// The function of each form.
    pub declared: FxHashMap<Form, FuncId>,
    /// Those that are still to be built.
    pub pending: Vec<(Form, FuncId)>,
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

    /// Declares a function that the caller will build.
    pub fn declare(&mut self, form: Form) -> Result<FuncId, Error> {
        let signature = self.signature(form);
        let id = if self.settings.lazy {
            self.module.declare_anonymous_function(&signature)?
        } else {
            self.module.declare_function(&self.symbol(form), Linkage::Local, &signature)?
        };
        self.functions.declared.insert(form, id);
        Ok(id)
    }

    pub fn signature(&self, form: Form) -> Signature {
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
}
