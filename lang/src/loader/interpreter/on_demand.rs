//! What is set up only for a program that shows a need for it, so that no other program pays.
//!
//! `emit`, `type`, `key` and `cr` are plain words until a program could change one. Then it becomes a deferred word,
//! also in the code that has been compiled before.

use ttc_runtime::internal::cell::{CELL, Cell};
use ttc_runtime::internal::op::Op;

use super::{Interpreter, Parts};
use crate::ir::Inst;
use crate::loader::code::Object;
use crate::loader::dictionary::{Entry, EntryId, FORTH, Meaning, Role};
use crate::loader::error::Outcome;
use crate::loader::space::{Owner, variable};

const DEFERRABLE: [&str; 4] = ["emit", "type", "key", "cr"];

impl Interpreter<'_> {
    /// Finds a built-in or library word for the program.
    pub(super) fn system_word_for_program(&mut self, name: &[u8]) -> Outcome<Option<EntryId>> {
        let Some(id) = self.system_word(name)? else { return Ok(None) };
        let entry = &mut self.parts.dictionary[id];
        if std::mem::replace(&mut entry.is_named, true) {
            return Ok(Some(id));
        }
        let (name, address) = (entry.name.clone(), entry.meaning.data);
        self.defer_reachable()?;
        match &*name {
            b">body" => return self.widen_body().map(Some),
            b"blk" => self.parts.exposed.blk = Some(address),
            b"dpl" => {
                self.parts.exposed.dpl = Some(address);
                // Otherwise `s>number?` has set it.
                if variable(&self.machine.memory, address) == 0 {
                    let decimals = self.parts.exposed.decimals.unwrap_or(-1);
                    self.parts.space.write(&mut self.machine.memory, address, &decimals.to_le_bytes())?;
                }
            }
            _ => {}
        }
        Ok(Some(id))
    }

    /// Keeps `dpl` in step with a whole number of the source. Call it before the number is added to the phrase.
    pub(in crate::loader) fn note_number(&mut self, text: &[u8]) -> Outcome {
        if self.owner() == Owner::Library {
            return Ok(());
        }
        let decimals = text.iter().rev().position(|&byte| byte == b'.').filter(|_| !text.contains(&b'\''));
        self.parts.exposed.decimals = decimals.map(|count| count as Cell);
        let Some(address) = self.parts.exposed.dpl else { return Ok(()) };
        self.pend(&[
            Inst::Lit(self.parts.exposed.decimals.unwrap_or(-1)),
            Inst::Lit(address),
            Inst::Op(Op::Store),
        ])
    }

    /// Gives the program a `>body` that has an address for every word. The library keeps the op, which gives 0 for
    /// a word without data, so that `defer!` on such a word throws.
    fn widen_body(&mut self) -> Outcome<EntryId> {
        let meaning = self.expect_system("(any-body)").map(|id| self.parts.dictionary[id].meaning.clone())?;
        self.parts.dictionary.add_over_system(FORTH, Entry::new(b">body", meaning))
    }

    /// Makes deferred words of those that the program could change through their execution tokens.
    pub(super) fn defer_reachable(&mut self) -> Outcome {
        if self.parts.dictionary.system(b">body").is_none() {
            return Ok(());
        }
        for name in DEFERRABLE {
            let dictionary = &self.parts.dictionary;
            if let Some(id) = dictionary.system(name.as_bytes()).filter(|&id| dictionary[id].is_ticked()) {
                self.make_deferred(id)?;
            }
        }
        Ok(())
    }

    /// Makes a word deferred, if it is one of those that can become so.
    pub(in crate::loader) fn make_deferred(&mut self, id: EntryId) -> Outcome {
        let dictionary = &self.parts.dictionary;
        let id = dictionary[id].original.unwrap_or(id);
        let name = DEFERRABLE.into_iter().find(|name| dictionary.system(name.as_bytes()) == Some(id));
        let (Some(name), Role::Plain, &[direct]) =
            (name, dictionary[id].meaning.role, &*dictionary[id].meaning.code)
        else {
            return Ok(());
        };
        // From now on a line ends through `type`, as programs that change only that word expect.
        let source = if name == "cr" { self.expect_system("(cr)")? } else { id };
        let first = self.word_of(source)?;
        let Parts { code, dictionary, input, space, runner, .. } = self.parts;
        let files = (0..input.sources.all().len() as u32).map(Object::File);
        if !code.is_settled() {
            code.freeze(dictionary.ids().map(Object::Entry).chain(files));
        }
        let cell = space.data_field(&mut self.machine.memory, Owner::Library, CELL)?;
        let body = [Inst::Lit(cell), Inst::Op(Op::Fetch), Inst::Op(Op::Execute)];
        let deferred = Inst::Call(code.add_simple(name, &body, Owner::Library)?);
        code.replace(direct, deferred, first);
        // No source can spell this name.
        let action = dictionary.add(Entry::new(name.as_bytes(), Meaning::of(&[Inst::Call(first)])))?;
        dictionary.reveal_system(format!(" {name}").as_bytes(), action);

        let is_same = |&own: &EntryId| own == id || dictionary[own].original == Some(id);
        let (names, footprint): (Vec<_>, _) =
            (dictionary.ids().filter(is_same).collect(), runner.footprint().clone());
        for own in names {
            let meaning = &mut self.parts.dictionary[own].meaning;
            (meaning.code, meaning.role, meaning.data) = ([deferred].into(), Role::Defer, cell);
            self.bind_xt(own)?;
        }
        let xt = self.xt_of(action)?;
        footprint.token(xt);
        self.parts.space.write(&mut self.machine.memory, cell, &xt.cell().to_le_bytes())?;
        if matches!(name, "emit" | "type") {
            self.expect_system("cr").and_then(|id| self.make_deferred(id))?;
        }
        Ok(())
    }
}
