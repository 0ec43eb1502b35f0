//! The locals of a definition. One is visible wherever every path has passed its declaration.

use ttc_runtime::internal::cell::CELL_BYTES;
use ttc_runtime::internal::op::Op;

use super::Definition;
use crate::ir::Inst;
use crate::limits;
use crate::loader::error::{Outcome, within_limit};
use crate::syntax::comment::Content;
use crate::syntax::shape::{self, Item};

/// What the name of a local does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    /// It gives what the local holds.
    #[default]
    Value,
    /// The same, and the local keeps only a byte.
    Char,
    /// It runs the execution token that the local holds.
    Xt,
    /// It gives the local's address.
    Address,
    /// It gives the address of this many bytes.
    Buffer(u32),
}

/// The type of a local.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kind {
    pub content: Content,
    pub form: Form,
}

/// What a local's name stands for.
#[derive(Clone, Copy)]
pub struct Local {
    pub index: u16,
    pub kind: Kind,
}

impl Local {
    pub fn is_addressed(self) -> bool {
        matches!(self.kind.form, Form::Address | Form::Buffer(_))
    }

    fn part(self, index: u16) -> shape::Local {
        let cells =
            if let Form::Buffer(bytes) = self.kind.form { bytes.div_ceil(CELL_BYTES as u32) } else { 1 };
        shape::Local { index, float: self.kind.content == Content::Float, cells }
    }

    /// Its cells in the order of the stack. The top one comes first in memory, as `2@` expects.
    fn parts(self) -> impl DoubleEndedIterator<Item = shape::Local> {
        let count = if self.kind.content == Content::Double { 2 } else { 1 };
        (self.index..self.index + count).rev().map(move |index| self.part(index))
    }
}

/// The locals that are visible at a point of a definition.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    newest: Option<usize>,
    /// Whether any path leads to the point.
    pub live: bool,
}

impl Default for Scope {
    fn default() -> Scope {
        Scope { newest: None, live: true }
    }
}

struct Declared {
    name: Vec<u8>,
    local: Local,
    /// The newest local that was visible at its declaration.
    previous: Option<usize>,
}

#[derive(Default)]
pub(super) struct Locals {
    declared: Vec<Declared>,
    pub scope: Scope,
}

impl Locals {
    pub fn find(&self, name: &[u8]) -> Option<Local> {
        let nth = |nth: Option<usize>| Some(&self.declared[nth?]);
        let mut visible = std::iter::successors(nth(self.scope.newest), |own| nth(own.previous));
        visible.find(|own| own.name.eq_ignore_ascii_case(name)).map(|own| own.local)
    }

    /// What is visible where the current path meets another.
    pub fn meet(&self, other: Scope) -> Scope {
        if self.scope.live != other.live {
            return if other.live { other } else { self.scope };
        }
        let (mut a, mut b) = (self.scope.newest, other.newest);
        while a != b {
            let later = if a > b { &mut a } else { &mut b };
            *later = later.and_then(|nth| self.declared[nth].previous);
        }
        Scope { newest: a, live: other.live }
    }
}

impl Definition {
    /// Every local so far, oldest first, visible or not.
    pub fn locals(&self) -> impl Iterator<Item = (&[u8], Local)> {
        self.locals.declared.iter().map(|own| (&*own.name, own.local))
    }

    pub fn declare(&mut self, name: &[u8], kind: Kind) -> Outcome<Local> {
        let count = self.locals.declared.len();
        within_limit(name.len(), limits::NAME_BYTES, "bytes in a name")?;
        within_limit(count + 1, limits::LOCALS, "locals in one definition")?;
        let (local, previous) =
            (Local { index: 2 * count as u16, kind }, self.locals.scope.newest.replace(count));
        self.locals.declared.push(Declared { name: name.to_vec(), local, previous });
        Ok(local)
    }

    /// Compiles a use of a local's name.
    pub fn mention(&mut self, local: Local) -> Outcome {
        self.get(local)?;
        if local.kind.form == Form::Xt { self.compile(&[Inst::Op(Op::Execute)]) } else { Ok(()) }
    }

    /// Pushes what a local holds, or its address if that is what it is for.
    pub fn get(&mut self, local: Local) -> Outcome {
        if local.is_addressed() {
            return self.append_item(Item::Address(local.part(local.index)));
        }
        local.parts().try_for_each(|part| self.append_item(Item::Get(part)))
    }

    /// Pops into a local. A buffer takes the address of bytes to copy.
    pub fn set(&mut self, local: Local) -> Outcome {
        match local.kind.form {
            Form::Buffer(bytes) => {
                return self
                    .get(local)
                    .and_then(|()| self.compile(&[Inst::Lit(bytes.into()), Inst::Op(Op::Move)]));
            }
            Form::Char => self.compile(&[Inst::Lit(0xFF), Inst::Op(Op::And)])?,
            Form::Value | Form::Xt | Form::Address => {}
        }
        local.parts().rev().try_for_each(|part| self.append_item(Item::Set(part)))
    }

    /// Sets a local to zero. A buffer is left as it is.
    pub fn clear(&mut self, local: Local) -> Outcome {
        if matches!(local.kind.form, Form::Buffer(_)) {
            return Ok(());
        }
        local
            .parts()
            .try_for_each(|part| self.compile(&[if part.float { Inst::FLit(0) } else { Inst::Lit(0) }]))?;
        self.set(local)
    }
}
