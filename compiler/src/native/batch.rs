//! Takes finished functions through Cranelift and into a module. The result does not depend on which thread compiles what.

use cranelift_codegen::ir::{Function, Signature};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{FuncId, Module};
use rustc_hash::FxHashMap;

use super::listing::{self, Listing};
use super::pool::{Code, CompilePool};
use super::{Calls, Error, unwind_table};

/// Functions are collected once they have this many instructions together, which bounds the memory in use.
const BATCH_INSTS: usize = 40_000;

/// The functions that have been built and are not yet in the module.
pub struct Batch {
    calls: Calls,
    frontend: FunctionBuilderContext,
    pool: CompilePool,
    /// The function that is being built.
    open: Option<(FuncId, Function)>,
    insts: usize,
    /// The text of the functions so far, if that is wanted.
    pub listing: Option<String>,
    /// For a listing, the source lines of each function.
    pub origins: FxHashMap<FuncId, String>,
    /// The bytes of each function, if those are wanted.
    pub sizes: Option<FxHashMap<FuncId, usize>>,
    /// One for each function so far, if the target is set to make unwind tables.
    pub unwind_entries: Vec<unwind_table::Entry>,
}

impl Batch {
    pub fn new(isa: OwnedTargetIsa, calls: Calls, listing: Option<Listing>) -> Batch {
        Batch {
            calls,
            frontend: FunctionBuilderContext::new(),
            pool: CompilePool::new(isa, listing),
            open: None,
            insts: 0,
            listing: listing.map(|_| String::new()),
            origins: FxHashMap::default(),
            sizes: None,
            unwind_entries: Vec::new(),
        }
    }

    /// Starts a function, which the builder must finish.
    pub fn start(&mut self, id: FuncId, signature: Signature) -> FunctionBuilder<'_> {
        let (_, function) =
            self.open.insert((id, Function::with_name_signature(Default::default(), signature)));
        FunctionBuilder::new(function, &mut self.frontend)
    }

    /// Notes that the latest function is finished.
    pub fn finish(&mut self, module: &mut dyn Module) -> Result<(), Error> {
        let (id, mut function) = self.open.take().expect("a function has been started");
        if self.calls == Calls::Absolute {
            function.dfg.ext_funcs.values_mut().for_each(|callee| callee.colocated = false);
        }
        self.insts += function.dfg.num_insts();
        self.pool.submit(id, function);
        if self.insts < BATCH_INSTS { Ok(()) } else { self.define(module) }
    }

    /// Drops what has been built.
    pub fn abandon(&mut self) {
        self.pool.collect().for_each(drop);
        (self.frontend, self.open, self.insts) = (FunctionBuilderContext::new(), None, 0);
    }

    /// Compiles every function so far, and puts it in the module.
    pub fn define(&mut self, module: &mut dyn Module) -> Result<(), Error> {
        self.insts = 0;
        for code in self.pool.collect() {
            let Code { id, bytes, alignment, relocations, unwind, text } = code?;
            module.define_function_bytes(id, alignment.into(), &bytes, &relocations)?;
            self.unwind_entries.extend(unwind);
            if let (Some(listing), Some((function, assembly))) = (&mut self.listing, text) {
                listing.push_str(&self.origins.remove(&id).unwrap_or_default());
                listing.push_str(&listing::function(module, id, &function, assembly, bytes.len()));
            }
            if let Some(sizes) = &mut self.sizes {
                sizes.insert(id, bytes.len());
            }
        }
        Ok(())
    }
}
