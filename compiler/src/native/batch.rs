//! Hands finished functions to Cranelift, on several threads when that pays. The result is the same either way.

use std::cmp::Reverse;
use std::sync::Mutex;
use std::thread;

use cranelift_codegen::Context;
use cranelift_codegen::ir::{Function, Signature};
use cranelift_codegen::isa::TargetIsa;
use cranelift_codegen::settings::OptLevel;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{FuncId, Module, ModuleError, ModuleReloc};
use rustc_hash::FxHashMap;

use super::listing::{self, Listing};
use super::{Calls, Error, branches};

/// Functions are compiled once they have this many instructions together, which bounds the memory in use.
const BATCH_INSTS: usize = 40_000;
/// A thread is worth starting for this many instructions.
const THREAD_INSTS: usize = 150;

/// A function on its way to machine code.
struct Job {
    id: FuncId,
    function: Function,
    code: Option<Result<Code, ModuleError>>,
}

struct Code {
    bytes: Vec<u8>,
    alignment: u32,
    relocations: Vec<ModuleReloc>,
    assembly: Option<String>,
}

/// The functions that have been built and not yet compiled.
pub struct Batch {
    calls: Calls,
    frontend: FunctionBuilderContext,
    context: Context,
    jobs: Vec<Job>,
    insts: usize,
    /// The kind of text to keep of each function, and the text so far.
    pub listing: Option<(Listing, String)>,
    /// For a listing, the source lines of each function.
    pub origins: FxHashMap<FuncId, String>,
    /// The bytes of each function, if those are wanted.
    pub sizes: Option<FxHashMap<FuncId, usize>>,
}

impl Job {
    fn compile(&mut self, context: &mut Context, isa: &dyn TargetIsa, listing: Option<Listing>) {
        context.clear();
        context.set_disasm(listing == Some(Listing::Assembly));
        std::mem::swap(&mut context.func, &mut self.function);
        if isa.flags().opt_level() != OptLevel::None {
            branches::straighten(&mut context.func);
        }
        let compiled = context.compile(isa, &mut Default::default()).map(drop).map_err(ModuleError::from);
        self.code = Some(compiled.map(|()| {
            let code = context.take_compiled_code().expect("it has just been compiled");
            let relocation = |relocation| ModuleReloc::from_mach_reloc(relocation, &context.func, self.id);
            Code {
                bytes: code.code_buffer().to_vec(),
                alignment: code.buffer.alignment,
                relocations: code.buffer.relocs().iter().map(relocation).collect(),
                assembly: code.vcode,
            }
        }));
        std::mem::swap(&mut context.func, &mut self.function);
    }
}

impl Batch {
    pub fn new(calls: Calls, listing: Option<Listing>) -> Batch {
        Batch {
            calls,
            frontend: FunctionBuilderContext::new(),
            context: Context::new(),
            jobs: Vec::new(),
            insts: 0,
            listing: listing.map(|listing| (listing, String::new())),
            origins: FxHashMap::default(),
            sizes: None,
        }
    }

    /// Starts a function, which the builder must finish.
    pub fn start(&mut self, id: FuncId, signature: Signature) -> FunctionBuilder<'_> {
        let function = Function::with_name_signature(Default::default(), signature);
        let job = self.jobs.push_mut(Job { id, function, code: None });
        FunctionBuilder::new(&mut job.function, &mut self.frontend)
    }

    /// Notes that the latest function is finished.
    pub fn finish(&mut self, module: &mut dyn Module) -> Result<(), Error> {
        let dfg = &mut self.jobs.last_mut().expect("a function has been started").function.dfg;
        if self.calls == Calls::Absolute {
            dfg.ext_funcs.values_mut().for_each(|callee| callee.colocated = false);
        }
        self.insts += dfg.num_insts();
        if self.insts < BATCH_INSTS { Ok(()) } else { self.define(module) }
    }

    /// Drops what has been built.
    pub fn abandon(&mut self) {
        *self = Batch::new(self.calls, None);
    }

    /// Compiles every function so far, and puts it in the module.
    pub fn define(&mut self, module: &mut dyn Module) -> Result<(), Error> {
        self.compile(module.isa());
        self.insts = 0;
        for Job { id, function, code } in self.jobs.drain(..) {
            let Code { bytes, alignment, relocations, assembly } = code.expect("every job has been taken")?;
            module.define_function_bytes(id, alignment.into(), &bytes, &relocations)?;
            if let Some((_, text)) = &mut self.listing {
                text.push_str(&self.origins.remove(&id).unwrap_or_default());
                text.push_str(&listing::function(module, id, &function, assembly, bytes.len()));
            }
            if let Some(sizes) = &mut self.sizes {
                sizes.insert(id, bytes.len());
            }
        }
        Ok(())
    }

    fn compile(&mut self, isa: &dyn TargetIsa) {
        let listing = self.listing.as_ref().map(|&(listing, _)| listing);
        let mut queue: Vec<&mut Job> = self.jobs.iter_mut().collect();
        queue.sort_by_key(|job| Reverse(job.function.dfg.num_insts()));
        let spare = self.insts.saturating_sub(queue.first().map_or(0, |job| job.function.dfg.num_insts()));
        let helpers = match (spare / THREAD_INSTS).min(queue.len().saturating_sub(1)) {
            0 => 0,
            wanted => wanted.min(thread::available_parallelism().map_or(0, |count| count.get() - 1)),
        };
        let queue = Mutex::new(queue.into_iter());
        let work = |context: &mut Context| {
            while let Some(job) = queue.lock().ok().and_then(|mut queue| queue.next()) {
                job.compile(context, isa, listing);
            }
        };
        thread::scope(|scope| {
            for _ in 0..helpers {
                // If the system refuses a thread, this one does its share.
                let _ = thread::Builder::new().spawn_scoped(scope, || work(&mut Context::new()));
            }
            work(&mut self.context);
        });
    }
}
