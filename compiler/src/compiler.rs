//! From source text to an image, for an embedder.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use ttc_lang::engine::PerTable;
use ttc_lang::loader::{Ended, Loader, Options, Route};
use ttc_runtime::internal::host::StdHost;
use ttc_runtime::internal::machine::Sizes;
use ttc_runtime::{Image, Threading};

use crate::modules::Linking;
use crate::{Error, Level, threaded};

/// Compiles a text to a token image, with the defaults of [`Compiler`].
pub fn compile(source: impl AsRef<[u8]>) -> Result<Vec<u8>, Error> {
    Compiler::new().compile("<source>", source)
}

/// The options of compiling.
///
/// Compiling Forth runs some of it: all that comes before the last definition. By default that code has no
/// files, no input and limited fuel, so a source from someone else can do no more than use up its allowance.
#[derive(Clone, Debug)]
#[must_use]
pub struct Compiler {
    threading: Threading,
    level: Level,
    strip: bool,
    entry: Option<String>,
    fuel: Option<u64>,
    sizes: Sizes,
    linking: Linking,
    files: bool,
    include_folders: Vec<PathBuf>,
}

impl Default for Compiler {
    fn default() -> Compiler {
        Compiler::new()
    }
}

impl Compiler {
    /// The defaults, which each method names.
    pub fn new() -> Compiler {
        Compiler {
            threading: Threading::Token,
            level: Level::Speed,
            strip: false,
            entry: None,
            fuel: Some(50_000_000),
            sizes: Sizes {
                dictionary: 4 << 20,
                heap: 16 << 20,
                stack: 512 << 10,
                floats: 256 << 10,
                returns: 64 << 10,
            },
            linking: Linking::default(),
            files: false,
            include_folders: Vec::new(),
        }
    }

    /// The threading of the image. The default is [`Threading::Token`].
    pub fn threading(self, threading: Threading) -> Self {
        Compiler { threading, ..self }
    }

    /// What to optimise for. The default is [`Level::Speed`].
    pub fn level(self, level: Level) -> Self {
        Compiler { level, ..self }
    }

    /// Leaves out names and line tables, and so backtraces. Exports and host words keep their names.
    pub fn strip(self) -> Self {
        Compiler { strip: true, ..self }
    }

    /// Runs the whole source while loading, and makes this word the entry.
    pub fn entry(self, word: impl Into<String>) -> Self {
        Compiler { entry: Some(word.into()), ..self }
    }

    /// Bounds the code that runs while loading, or with `None` lifts the bound. The default is 50 million.
    pub fn fuel(self, fuel: Option<u64>) -> Self {
        Compiler { fuel, ..self }
    }

    /// The program's bytes for variables, `allot` and strings. The default is 4 MiB.
    pub fn memory(mut self, bytes: u64) -> Self {
        self.sizes.dictionary = bytes;
        self
    }

    /// The program's bytes for `allocate`. The default is 16 MiB.
    pub fn heap(mut self, bytes: u64) -> Self {
        self.sizes.heap = bytes;
        self
    }

    /// The cells of the program's data stack. The default is 524,288.
    pub fn stack(mut self, cells: u32) -> Self {
        self.sizes.stack = cells;
        self
    }

    /// The numbers on the program's float stack. The default is 262,144.
    pub fn float_stack(mut self, floats: u32) -> Self {
        self.sizes.floats = floats;
        self
    }

    /// The program's cells for calls, locals, loop counters and `>r`. The default is 65,536.
    pub fn return_stack(mut self, cells: u32) -> Self {
        self.sizes.returns = cells;
        self
    }

    /// Makes a module, which is always a token image, and which a VM links to a program.
    pub fn module(mut self) -> Self {
        self.linking.make_module();
        self
    }

    /// Lets the source use the words that a module exports. The VM must then be given that module.
    pub fn with(mut self, module: &Image) -> Self {
        self.linking.add(module);
        self
    }

    /// Lets the source include and read any file that this process may. It can never write one.
    pub fn grant_files(self) -> Self {
        Compiler { files: true, ..self }
    }

    /// Lets `include` look in this folder too, once files are granted.
    pub fn include_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.include_folders.push(folder.into());
        self
    }

    /// Compiles a text. Messages and backtraces call it `name`.
    pub fn compile(&self, name: &str, source: impl AsRef<[u8]>) -> Result<Vec<u8>, Error> {
        self.build(|loader| loader.load_text(name, source.as_ref()))
    }

    /// Compiles a file. That file needs no grant, but those that it includes do.
    pub fn compile_file(&self, path: impl AsRef<Path>) -> Result<Vec<u8>, Error> {
        self.build(|loader| loader.load_file(path.as_ref()))
    }

    fn build(&self, load: impl Fn(&mut Loader) -> Result<(), Ended>) -> Result<Vec<u8>, Error> {
        let start = || {
            let mut host = StdHost::default();
            host.grants.files = self.files;
            // Threaded code, so that compiling never makes memory executable.
            let route = Route::Hot(Rc::new(PerTable::new(|| {
                Ok::<_, Ended>(threaded::engine(Threading::Direct, Level::Speed))
            })?));
            let include_folders = self.include_folders.clone();
            Ok((Options { sizes: self.sizes, fuel: self.fuel, include_folders, building: true, route }, host))
        };
        let load = |loader: &mut Loader, _| {
            load(loader).and_then(|()| self.entry.iter().try_for_each(|word| loader.start_at(word)))
        };
        let mut linking = self.linking.clone();
        linking.suit(self.threading);
        let program = linking.program(start, load).map_err(Error::of)?;
        let is_module = program.links.as_ref().is_some_and(|links| links.is_module);
        let threading = if is_module { Threading::Token } else { self.threading };
        threaded::build(&program, threading, self.level, self.strip).map_err(Error::without_place)
    }
}
