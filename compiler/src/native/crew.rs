//! Threads that run Cranelift on finished functions, while their owner loads the program or builds the next one.
//!
//! The first function that a process compiles takes ten times as long as the second, because Cranelift's own code has
//! to be paged in. A helper that is given one early takes that off the owner's path.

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

/// One more helper is worth starting for this many instructions that wait.
const HELPER_INSTS: usize = 1000;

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
struct Board {
    /// By size and then number, since the largest goes first.
    waiting: BTreeMap<(usize, usize), (FuncId, Box<Function>)>,
    waiting_insts: usize,
    /// By number.
    results: Vec<Option<thread::Result<Result<Code, Error>>>>,
    busy: usize,
    dismissed: bool,
}

struct Shop {
    isa: OwnedTargetIsa,
    listing: Option<Listing>,
    board: Mutex<Board>,
    posted: Condvar,
    finished: Condvar,
}

/// The helpers, which end when this is dropped.
pub struct Crew {
    shop: Arc<Shop>,
    context: Context,
    helpers: Vec<thread::JoinHandle<()>>,
    /// Asking the system takes as long as compiling a function, so it waits until a second helper is wanted.
    most_helpers: Option<usize>,
}

impl Shop {
    fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Compiles functions until none waits.
    fn work<'a>(&'a self, mut board: MutexGuard<'a, Board>, context: &mut Context) -> MutexGuard<'a, Board> {
        while let Some(((insts, number), (id, function))) = board.waiting.pop_last() {
            board.waiting_insts -= insts;
            board.busy += 1;
            drop(board);
            let result = panic::catch_unwind(AssertUnwindSafe(|| self.compile(id, *function, context)));
            board = self.board();
            board.results[number] = Some(result);
            board.busy -= 1;
        }
        board
    }

    fn help(&self) {
        let mut context = Context::new();
        let mut board = self.board();
        loop {
            board = self.work(board, &mut context);
            self.finished.notify_one();
            if board.dismissed {
                return;
            }
            board = self.posted.wait(board).unwrap_or_else(PoisonError::into_inner);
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
fn keep_off_this_core(helper: &thread::JoinHandle<()>) {
    use std::os::unix::thread::JoinHandleExt;
    // SAFETY: zeros are an empty set, each call gets its true size, and the helper has not been joined. A set that is
    // refused, as an empty one is, changes nothing.
    unsafe {
        let mut cores: libc::cpu_set_t = std::mem::zeroed();
        if let Ok(own @ 0..MAX_CORES) = usize::try_from(libc::sched_getcpu())
            && libc::sched_getaffinity(0, size_of_val(&cores), &mut cores) == 0
        {
            libc::CPU_CLR(own, &mut cores);
            libc::pthread_setaffinity_np(helper.as_pthread_t() as _, size_of_val(&cores), &cores);
        }
    }
    const MAX_CORES: usize = 8 * size_of::<libc::cpu_set_t>();
}

#[cfg(not(target_os = "linux"))]
fn keep_off_this_core(_: &thread::JoinHandle<()>) {}

impl Crew {
    /// Starts the first helper.
    pub fn new(isa: OwnedTargetIsa, listing: Option<Listing>) -> Crew {
        let (board, posted, finished) = Default::default();
        let shop = Arc::new(Shop { isa, listing, board, posted, finished });
        let mut crew = Crew { shop, context: Context::new(), helpers: Vec::new(), most_helpers: None };
        crew.hire();
        crew
    }

    fn hire(&mut self) {
        let shop = self.shop.clone();
        match thread::Builder::new().spawn(move || shop.help()) {
            Ok(helper) => {
                keep_off_this_core(&helper);
                self.helpers.push(helper);
            }
            // The owner does its share.
            Err(_) => self.most_helpers = Some(0),
        }
    }

    /// Hands over a function.
    pub fn post(&mut self, id: FuncId, function: Function) {
        let mut board = self.shop.board();
        let (insts, number) = (function.dfg.num_insts(), board.results.len());
        board.results.push(None);
        board.waiting.insert((insts, number), (id, Box::new(function)));
        board.waiting_insts += insts;
        let wanted = board.waiting.len().min(board.waiting_insts / HELPER_INSTS);
        drop(board);
        self.shop.posted.notify_one();
        let spare_cores = || thread::available_parallelism().map_or(0, |cores| cores.get() - 1);
        if wanted > self.helpers.len()
            && *self.most_helpers.get_or_insert_with(spare_cores) > self.helpers.len()
        {
            self.hire();
        }
    }

    /// Joins in until every function has been compiled, and gives them in the order in which they were posted.
    pub fn collect(&mut self) -> impl Iterator<Item = Result<Code, Error>> + use<> {
        let board = self.shop.work(self.shop.board(), &mut self.context);
        let board = self.shop.finished.wait_while(board, |board| board.busy > 0);
        let results = std::mem::take(&mut board.unwrap_or_else(PoisonError::into_inner).results);
        results
            .into_iter()
            .flatten()
            .map(|result| result.unwrap_or_else(|payload| panic::resume_unwind(payload)))
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        let mut board = self.shop.board();
        board.waiting.clear();
        board.dismissed = true;
        drop(board);
        self.shop.posted.notify_all();
        // Helpers that linger would pile up stacks and arenas in a process that makes many engines.
        self.helpers.drain(..).for_each(|helper| _ = helper.join());
    }
}
