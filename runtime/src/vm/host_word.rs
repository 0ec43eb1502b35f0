//! Words that the source declares and the embedder supplies.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

use super::{Caller, LoadError, Name, RunError, Throw};
use crate::image::Image;
use crate::image::format::Import;
use crate::machine::Machine;
use crate::op::Arity;

type Function<'a> = dyn FnMut(&mut Caller) -> Result<(), Throw> + Send + 'a;

/// What a host word is called, and its effects on the data stack and the float stack.
#[derive(Clone, Copy)]
struct Declaration<'a> {
    name: &'a str,
    effect: [Arity; 2],
}

impl<'a> Declaration<'a> {
    fn new(name: &'a str, comment: &str) -> Declaration<'a> {
        let (mut effect, mut stack, mut leaving) = ([Arity::default(); 2], 0, false);
        for item in comment.as_bytes().split(u8::is_ascii_whitespace) {
            match item {
                b"" | b"(" | b")" => {}
                b"F:" | b"f:" => (stack, leaving) = (1, false),
                b"--" => leaving = true,
                _ if leaving => effect[stack].leaves = effect[stack].leaves.saturating_add(1),
                _ => effect[stack].takes = effect[stack].takes.saturating_add(1),
            }
        }
        Declaration { name, effect }
    }
}

/// A host word that borrows its function, for hosts without an allocator. See [`Builder::words`](super::Builder::words).
pub struct HostWord<'a> {
    declaration: Declaration<'a>,
    function: &'a mut Function<'a>,
}

impl<'a> HostWord<'a> {
    /// `effect` is a stack comment, such as `( channel -- reading )` or `( n -- ) ( F: -- r )`. Each name in it
    /// counts as one item.
    pub fn new(
        name: &'a str,
        effect: &str,
        function: &'a mut (impl FnMut(&mut Caller) -> Result<(), Throw> + Send),
    ) -> HostWord<'a> {
        HostWord { declaration: Declaration::new(name, effect), function }
    }
}

/// All that the embedder has supplied: the lent words, then the owned ones.
#[derive(Default)]
pub(super) struct HostWords<'a> {
    pub lent: &'a mut [HostWord<'a>],
    #[cfg(feature = "alloc")]
    owned: Vec<(Declaration<'a>, Box<Function<'a>>)>,
    /// The index of the word for each import.
    #[cfg(feature = "alloc")]
    links: Vec<usize>,
}

impl<'a> HostWords<'a> {
    #[cfg(feature = "alloc")]
    pub fn add(&mut self, name: &'a str, effect: &str, function: Box<Function<'a>>) {
        self.owned.push((Declaration::new(name, effect), function));
    }

    fn get(&mut self, index: usize) -> Option<(Declaration<'a>, &mut Function<'a>)> {
        #[cfg(feature = "alloc")]
        if let Some(index) = index.checked_sub(self.lent.len()) {
            return self.owned.get_mut(index).map(|(declaration, function)| (*declaration, &mut **function));
        }
        self.lent.get_mut(index).map(|word| (word.declaration, &mut *word.function))
    }

    /// The index of the word that fits an import. As in source, case does not matter.
    fn find(&mut self, import: &Import) -> Result<usize, LoadError> {
        let (mut index, mut error): (_, fn(Name) -> LoadError) = (0, LoadError::MissingWord);
        while let Some((Declaration { name, effect }, _)) = self.get(index) {
            if name.as_bytes().eq_ignore_ascii_case(import.name) {
                if effect == [import.cells, import.floats] {
                    return Ok(index);
                }
                error = LoadError::MismatchedWord;
            }
            index += 1;
        }
        Err(error(Name::new(import.name)))
    }

    /// Makes sure that every import has its word.
    pub fn link(&mut self, image: &Image) -> Result<(), LoadError> {
        for import in image.imports() {
            let _index = self.find(&import)?;
            #[cfg(feature = "alloc")]
            self.links.push(_index);
        }
        Ok(())
    }

    /// Finds the word for an import of one of several images, and gives the number to call it by.
    #[cfg(feature = "modules")]
    pub fn link_one(&mut self, import: &Import) -> Result<u32, LoadError> {
        let index = self.find(import)?;
        self.links.push(index);
        Ok(self.links.len() as u32 - 1)
    }

    /// Runs the word for an import. The inner error is for the program, and the outer for the embedder.
    pub fn call(
        &mut self,
        _image: &Image,
        import: u32,
        caller: &mut Caller,
    ) -> Result<Result<(), Throw>, RunError> {
        #[cfg(feature = "alloc")]
        let index = self.links.get(import as usize).copied();
        #[cfg(not(feature = "alloc"))]
        let index = _image.imports().nth(import as usize).and_then(|import| self.find(&import).ok());
        let Some((declaration, function)) = index.and_then(|index| self.get(index)) else {
            return Ok(Err(Throw(-21)));
        };
        let mut expected = depths(caller.machine);
        for ((depth, arity), underflow) in expected.iter_mut().zip(declaration.effect).zip([-4, -45]) {
            let Some(rest) = depth.checked_sub(arity.takes.into()) else { return Ok(Err(Throw(underflow))) };
            *depth = rest + usize::from(arity.leaves);
        }
        match function(caller) {
            // As in Forth, to throw zero is to return.
            Ok(()) | Err(Throw(0)) if depths(caller.machine) == expected => Ok(Ok(())),
            Ok(()) | Err(Throw(0)) => Err(RunError::WrongEffect(Name::new(declaration.name.as_bytes()))),
            thrown => Ok(thrown),
        }
    }
}

fn depths(machine: &Machine) -> [usize; 2] {
    #[cfg(feature = "floats")]
    return [machine.stack.depth(), machine.floats.depth()];
    #[cfg(not(feature = "floats"))]
    return [machine.stack.depth(), 0];
}
