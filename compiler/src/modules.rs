//! Loading with modules: a program that is built against some, or a module itself.

use ttc_lang::ir::Import;
use ttc_lang::loader::{Ended, Loader, Options};
use ttc_lang::module::{HEAP_MOVED, relocatable};
use ttc_lang::program::Program;
use ttc_runtime::internal::host::StdHost;
use ttc_runtime::{Image, Threading};

/// How a source relates to other images.
#[derive(Clone, Debug, Default)]
pub struct Linking {
    is_module: bool,
    /// Whether it can be linked, even if it imports nothing.
    is_linkable: bool,
    imports: Vec<Import>,
}

impl Linking {
    /// Makes the source a module.
    pub fn make_module(&mut self) {
        (self.is_module, self.is_linkable) = (true, true);
    }

    /// Lets modules be linked to the program later, if its threading can replace words.
    pub fn suit(&mut self, threading: Threading) {
        self.is_linkable |= threading == Threading::Vectored;
    }

    /// Lets the source use the words that an image exports.
    pub fn add(&mut self, image: &Image) {
        self.is_linkable = true;
        self.imports.extend(image.linkable_exports().map(|export| Import {
            name: String::from_utf8_lossy(export.name).into_owned(),
            cells: export.effect[0],
            floats: export.effect[1],
        }));
    }

    /// Gives a new loader the words that the images export.
    pub fn introduce(&self, loader: &mut Loader) -> Result<(), Ended> {
        if self.is_linkable { loader.link_with(self.imports.clone()) } else { Ok(()) }
    }

    /// Loads a source to be stored. A module is loaded twice, so `start` gives each loading its options and
    /// its host, and `load` is told if this is the second.
    pub fn program<E: From<Ended>>(
        &self,
        mut start: impl FnMut() -> Result<(Options, StdHost), E>,
        mut load: impl FnMut(&mut Loader, bool) -> Result<(), Ended>,
    ) -> Result<Program, E> {
        let mut names: Vec<_> = self.imports.iter().map(|import| import.name.to_ascii_lowercase()).collect();
        names.sort_unstable();
        if let Some(pair) = names.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Ended::error(format!("more than one module exports `{}`", pair[0])).into());
        }
        let mut loading = |is_second: bool| {
            let (mut options, host) = start()?;
            let room = options.sizes.dictionary;
            options.sizes.dictionary = room.saturating_add(u64::from(is_second) * HEAP_MOVED as u64);
            let mut loader = Loader::new(options, host)?;
            if self.is_module {
                loader.place_module(room, is_second);
            }
            self.introduce(&mut loader)?;
            let loaded = load(&mut loader, is_second);
            Ok::<_, E>((loader, loaded))
        };
        let (mut loader, loaded) = loading(false)?;
        if !self.is_module {
            return Ok(loader.finish(loaded)?);
        }
        let first = loader.finish_module(loaded)?;
        let (mut loader, loaded) = loading(true)?;
        Ok(relocatable(first, &loader.finish_module(loaded)?).map_err(Ended::error)?)
    }
}
