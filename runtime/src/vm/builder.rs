//! Describes a VM: what it may use, and how much.

#[cfg(feature = "std")]
use std::io::{Read, Write};

use super::storage::{self, Caps};
use super::{HostIo, HostWord, HostWords, LoadError, State, Vm};
use crate::cell::Cell;
use crate::image::Image;
use crate::interpreter::Task;

/// The options of a [`Vm`]. Without any, a VM has empty input, and no files, clock or arguments.
#[must_use]
pub struct Builder<'a> {
    image: Image<'a>,
    caps: Caps,
    storage: Option<&'a mut [Cell]>,
    fuel: Option<u64>,
    words: HostWords<'a>,
    io: HostIo<'a>,
    #[cfg(feature = "modules")]
    modules: alloc::vec::Vec<Image<'a>>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(image: Image<'a>) -> Builder<'a> {
        let (caps, words, io) = Default::default();
        Builder {
            image,
            caps,
            storage: None,
            fuel: None,
            words,
            io,
            #[cfg(feature = "modules")]
            modules: Default::default(),
        }
    }

    /// Makes the VM, with memory and stacks as loading left them. It runs nothing.
    pub fn build(mut self) -> Result<Vm<'a>, LoadError> {
        if self.image.is_module() {
            return Err(LoadError::NotAProgram);
        }
        #[cfg(not(feature = "modules"))]
        self.words.link(&self.image)?;
        // SAFETY: the VM keeps the parts to itself, drops the block last, and cannot outlive the storage.
        let mut parts = unsafe { storage::parts(&self.image, self.caps, self.storage)? };
        parts.machine.fuel = self.fuel;
        #[cfg(feature = "modules")]
        let modules =
            super::Modules::link(&self.image, self.modules, &mut parts.machine.memory, &mut self.words)?;
        let Builder { image, words, io, .. } = self;
        Ok(Vm {
            image,
            machine: parts.machine,
            task: Task::new(parts.frames),
            words,
            io,
            state: State::Stopped,
            #[cfg(feature = "modules")]
            modules,
            #[cfg(feature = "alloc")]
            ties: Default::default(),
            #[cfg(feature = "alloc")]
            _block: parts.block,
        })
    }

    /// Bounds the work that the VM may do until [`Vm::set_fuel`] gives it more.
    pub fn fuel(mut self, fuel: u64) -> Self {
        self.fuel = Some(fuel);
        self
    }

    /// Caps dictionary and heap together, in bytes. The default is 128 MiB.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.caps.memory = Some(bytes);
        self
    }

    /// Caps the data stack, in cells. The default is 524,288.
    pub fn max_stack(mut self, cells: u32) -> Self {
        self.caps.stack = Some(cells);
        self
    }

    /// Caps the float stack, in floats. The default is 262,144.
    #[cfg(feature = "floats")]
    pub fn max_float_stack(mut self, floats: u32) -> Self {
        self.caps.floats = Some(floats);
        self
    }

    /// Caps the cells for calls, locals, loop counters and `>r`. The default is 65,536.
    pub fn max_return_stack(mut self, cells: u32) -> Self {
        self.caps.returns = Some(cells);
        self
    }

    /// Keeps stacks and memory in these cells, and not on the heap.
    ///
    /// Unless they are capped otherwise, the data stack and the return stack each get an eighth of the cells,
    /// and the float stack a sixteenth. Memory gets the rest.
    pub fn storage(mut self, cells: &'a mut [Cell]) -> Self {
        self.storage = Some(cells);
        self
    }

    /// Supplies a word that the source declares with `host:`.
    ///
    /// `effect` is a stack comment, such as `( channel -- reading )` or `( n -- ) ( F: -- r )`. Each name in it
    /// counts as one item. A panic in the function goes straight to the caller of the VM.
    #[cfg(feature = "alloc")]
    pub fn word(
        mut self,
        name: &'a str,
        effect: &str,
        function: impl FnMut(&mut super::Caller) -> Result<(), super::Throw> + Send + 'a,
    ) -> Self {
        self.words.add(name, effect, alloc::boxed::Box::new(function));
        self
    }

    /// Links a module to the program. The order does not matter; each VM has its own copy of the module's data.
    #[cfg(feature = "modules")]
    pub fn module(mut self, module: &Image<'a>) -> Self {
        self.modules.push(module.clone());
        self
    }

    /// Supplies host words without an allocator.
    pub fn words(mut self, words: &'a mut [HostWord<'a>]) -> Self {
        self.words.lent = words;
        self
    }

    /// Sends output to a function, for a host without an operating system. The VM then has no other
    /// link to the world than this and its host words, whatever else the builder is told.
    pub fn console(mut self, write: &'a mut (impl FnMut(&[u8]) + Send)) -> Self {
        self.io.console = Some(write);
        self
    }
}

#[cfg(feature = "std")]
impl Builder<'_> {
    /// Supplies standard input.
    pub fn input(mut self, input: impl Read + Send + 'static) -> Self {
        self.io.system.set_input(input);
        self
    }

    /// Takes standard output, which is otherwise kept for [`Vm::take_output`].
    pub fn output(mut self, output: impl Write + Send + 'static) -> Self {
        self.io.system.set_output(output);
        self
    }

    /// Takes standard error, which is otherwise discarded.
    pub fn errors(mut self, errors: impl Write + Send + 'static) -> Self {
        self.io.system.set_errors(errors);
        self
    }

    /// Lets the program read, write and remove any file that this process may.
    pub fn grant_files(mut self) -> Self {
        self.io.system.grants.files = true;
        self
    }

    /// Lets the program read the clock, and sleep.
    pub fn grant_clock(mut self) -> Self {
        self.io.system.grants.clock = true;
        self
    }

    /// Gives the program a command line, its own name first, and lets it read this process's environment.
    pub fn grant_arguments(mut self, arguments: impl IntoIterator<Item: Into<alloc::vec::Vec<u8>>>) -> Self {
        self.io.system.grants.arguments = true;
        self.io.system.arguments = arguments.into_iter().map(Into::into).collect();
        self
    }

    /// Sets the VM up as a process's only program.
    #[cfg(feature = "modules")]
    pub(crate) fn process(
        mut self,
        host: crate::host::StdHost,
        fuel: Option<u64>,
        caps: crate::machine::Sizes,
    ) -> Self {
        self.io.system = host;
        self.fuel = fuel;
        self.caps = Caps {
            memory: Some(u64::MAX),
            dictionary: Some(caps.dictionary),
            heap: Some(caps.heap),
            stack: Some(caps.stack),
            floats: Some(caps.floats),
            returns: Some(caps.returns),
        };
        self
    }
}
