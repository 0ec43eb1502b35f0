//! The compile pool: worker threads that run Cranelift on finished functions, while their owner loads the program or builds the next one.
//!
//! The first function that a process compiles takes ten times as long as the second, because Cranelift's own code has
//! to be paged in. A worker that is given one early takes that off the owner's path.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use cranelift_codegen::Context;
use cranelift_codegen::ir::Function;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::isa::unwind::UnwindInfo;
use cranelift_codegen::settings::OptLevel;
use cranelift_module::{FuncId, ModuleError, ModuleReloc};

use super::listing::Listing;
use super::{Error, branches, placement, return_area, unwind_table};

/// One more worker is worth starting for this many instructions that wait.
const WORKER_INSTS: usize = 1000;

/// A compiled function.
pub struct Code {
    pub id: FuncId,
    pub bytes: Vec<u8>,
    pub alignment: u32,
    pub relocations: Vec<ModuleReloc>,
    /// If the target is set to make unwind tables.
    pub unwind: Option<unwind_table::Entry>,
    /// For a listing: the optimised function, and its assembly if that was asked for.
    pub text: Option<(Box<Function>, Option<String>)>,
}

#[derive(Default)]
struct Queue {
    /// By size and then number, since the largest goes first.
    waiting: BTreeMap<(usize, usize), (FuncId, Box<Function>)>,
    waiting_insts: usize,
    /// By number.
    results: Vec<Option<thread::Result<Result<Code, Error>>>>,
    busy: usize,
    closed: bool,
}

struct Shared {
    isa: OwnedTargetIsa,
    listing: Option<Listing>,
    queue: Mutex<Queue>,
    submitted: Condvar,
    finished: Condvar,
}

/// The workers, which end when this is dropped.
pub struct CompilePool {
    shared: Arc<Shared>,
    context: Context,
    workers: Vec<thread::JoinHandle<()>>,
    /// Asking the system takes as long as compiling a function, so it waits until a second worker is wanted.
    most_workers: Option<usize>,
}

impl Shared {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Compiles functions until none waits.
    fn drain<'a>(&'a self, mut queue: MutexGuard<'a, Queue>, context: &mut Context) -> MutexGuard<'a, Queue> {
        while let Some(((insts, number), (id, function))) = queue.waiting.pop_last() {
            queue.waiting_insts -= insts;
            queue.busy += 1;
            drop(queue);
            let result = panic::catch_unwind(AssertUnwindSafe(|| self.compile(id, *function, context)));
            queue = self.queue();
            queue.results[number] = Some(result);
            queue.busy -= 1;
        }
        queue
    }

    fn run_worker(&self) {
        let mut context = Context::new();
        let mut queue = self.queue();
        loop {
            queue = self.drain(queue, &mut context);
            self.finished.notify_one();
            if queue.closed {
                return;
            }
            queue = self.submitted.wait(queue).unwrap_or_else(PoisonError::into_inner);
        }
    }

    fn compile(&self, id: FuncId, function: Function, context: &mut Context) -> Result<Code, Error> {
        context.clear();
        context.set_disasm(self.listing == Some(Listing::Assembly));
        context.func = function;
        return_area::introduce(&mut context.func, &*self.isa);
        if self.isa.flags().opt_level() != OptLevel::None {
            branches::straighten(context);
            placement::mark_cold_blocks(&mut context.func, &*self.isa);
        }
        context
            .compile(&*self.isa, &mut Default::default())
            .map_err(|why| Error::from(ModuleError::from(why)))?;
        let code = context.take_compiled_code().expect("it has just been compiled");
        let (alignment, padding) = placement::place(&code, &*self.isa);
        let relocation = |relocation| {
            let own = ModuleReloc::from_mach_reloc(relocation, &context.func, id);
            ModuleReloc { offset: own.offset + padding.len() as u32, ..own }
        };
        let info = self.isa.flags().unwind_info().then(|| code.create_unwind_info(&*self.isa));
        let unwind = match info.transpose().map_err(ModuleError::from)?.flatten() {
            Some(UnwindInfo::SystemV(info)) => {
                Some(unwind_table::Entry { function: id, padding: padding.len() as u32, info })
            }
            _ => None,
        };
        Ok(Code {
            unwind,
            id,
            bytes: [&padding, code.code_buffer()].concat(),
            alignment,
            relocations: code.buffer.relocs().iter().map(relocation).collect(),
            text: self.listing.map(|_| (Box::new(context.func.clone()), code.vcode)),
        })
    }
}

/// Linux tends to queue a new or woken thread behind the one that woke it, for longer than most programs take to compile.
#[cfg(target_os = "linux")]
fn keep_off_this_core(worker: &thread::JoinHandle<()>) {
    use std::os::unix::thread::JoinHandleExt;
    // SAFETY: zeros are an empty set, each call gets its true size, and the worker has not been joined. A set that is
    // refused, as an empty one is, changes nothing.
    unsafe {
        let mut cores: libc::cpu_set_t = std::mem::zeroed();
        if let Ok(own @ 0..MAX_CORES) = usize::try_from(libc::sched_getcpu())
            && libc::sched_getaffinity(0, size_of_val(&cores), &mut cores) == 0
        {
            libc::CPU_CLR(own, &mut cores);
            libc::pthread_setaffinity_np(worker.as_pthread_t() as _, size_of_val(&cores), &cores);
        }
    }
    const MAX_CORES: usize = 8 * size_of::<libc::cpu_set_t>();
}

#[cfg(not(target_os = "linux"))]
fn keep_off_this_core(_: &thread::JoinHandle<()>) {}

impl CompilePool {
    /// Starts the first worker.
    pub fn new(isa: OwnedTargetIsa, listing: Option<Listing>) -> CompilePool {
        let (queue, submitted, finished) = Default::default();
        let shared = Arc::new(Shared { isa, listing, queue, submitted, finished });
        let mut pool =
            CompilePool { shared, context: Context::new(), workers: Vec::new(), most_workers: None };
        pool.spawn_worker();
        pool
    }

    fn spawn_worker(&mut self) {
        let shared = self.shared.clone();
        match thread::Builder::new().spawn(move || shared.run_worker()) {
            Ok(worker) => {
                keep_off_this_core(&worker);
                self.workers.push(worker);
            }
            // The owner does its share.
            Err(_) => self.most_workers = Some(0),
        }
    }

    /// Hands over a function.
    pub fn submit(&mut self, id: FuncId, function: Function) {
        let mut queue = self.shared.queue();
        let (insts, number) = (function.dfg.num_insts(), queue.results.len());
        queue.results.push(None);
        queue.waiting.insert((insts, number), (id, Box::new(function)));
        queue.waiting_insts += insts;
        let wanted = queue.waiting.len().min(queue.waiting_insts / WORKER_INSTS);
        drop(queue);
        self.shared.submitted.notify_one();
        let spare_cores = || thread::available_parallelism().map_or(0, |cores| cores.get() - 1);
        if wanted > self.workers.len()
            && *self.most_workers.get_or_insert_with(spare_cores) > self.workers.len()
        {
            self.spawn_worker();
        }
    }

    /// Works too until every function has been compiled, and gives them in the order in which they were submitted.
    pub fn collect(&mut self) -> impl Iterator<Item = Result<Code, Error>> + use<> {
        let queue = self.shared.drain(self.shared.queue(), &mut self.context);
        let queue = self.shared.finished.wait_while(queue, |queue| queue.busy > 0);
        let results = std::mem::take(&mut queue.unwrap_or_else(PoisonError::into_inner).results);
        results
            .into_iter()
            .flatten()
            .map(|result| result.unwrap_or_else(|payload| panic::resume_unwind(payload)))
    }
}

impl Drop for CompilePool {
    fn drop(&mut self) {
        let mut queue = self.shared.queue();
        queue.waiting.clear();
        queue.closed = true;
        drop(queue);
        self.shared.submitted.notify_all();
        // Workers that linger would pile up stacks and arenas in a process that makes many engines.
        self.workers.drain(..).for_each(|worker| _ = worker.join());
    }
}
