//! Gives a word of a running program a new definition, which comes as a module.

use alloc::vec::Vec;

use super::{Link, Modules};
use crate::image::{Export, Image};
use crate::vm::{LoadError, Name, Vm};

fn export<'i>(image: &'i Image, name: &str) -> Option<Export<'i>> {
    image.linkable_exports().find(|export| export.name.eq_ignore_ascii_case(name.as_bytes()))
}

impl<'a> Vm<'a> {
    /// Replaces an exported word of a [vectored](crate::Threading::Vectored) program with a module's word of the
    /// same name and stack effect, between calls or while the VM is paused.
    ///
    /// Every later call of the word, or of its execution token, runs the new definition; a call that is under way
    /// ends in the old one. Memory is kept, and the module may use what the program exports. After an error the
    /// old definition stays.
    pub fn replace(&mut self, name: &str, module: &Image<'a>) -> Result<(), LoadError> {
        let own_name = || Name::new(name.as_bytes());
        let mut names: Vec<&str> = self.modules.replaced.iter().map(|(name, ..)| &**name).collect();
        let number = names.iter().position(|known| known.eq_ignore_ascii_case(name)).unwrap_or_else(|| {
            names.push(name);
            names.len() - 1
        });
        let old = export(&self.image, name).zip(self.image.redirected(&names));
        let (old, redirected) = old.ok_or_else(|| LoadError::NotReplaceable(own_name()))?;
        let new = export(module, name).ok_or_else(|| LoadError::MissingWord(own_name()))?;
        if old.effect != new.effect {
            return Err(LoadError::MismatchedWord(own_name()));
        }
        if self.modules.units.is_empty() {
            let imports = self.image.imports().zip(0..).map(|(_, number)| Link::Host(number)).collect();
            self.modules = Modules::around(&self.image, imports)?;
        }
        let unit = self.modules.units.len();
        let imports = self.modules.resolve(unit, module, &mut self.words)?;
        self.modules.place(module.clone(), imports, &mut self.machine.memory)?;
        let entry = (name.into(), unit, new.word);
        match self.modules.replaced.get_mut(number) {
            Some(known) => *known = entry,
            None => self.modules.replaced.push(entry),
        }
        self.image = redirected;
        Ok(())
    }
}
