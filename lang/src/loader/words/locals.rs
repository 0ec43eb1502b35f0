//! Locals. One is visible wherever every path has passed its declaration.

use super::declare;
use super::flow::Structure;
use crate::diagnostic::Diagnostic;
use crate::ir::Inst;
use crate::limits;
use crate::loader::state::{Interpreter, Outcome};
use crate::syntax::comment::{self, Content, Declaration, Kind};
use crate::syntax::shape::{Item, Local};

declare! {
    /// Declares locals up to `:}`. Those after `|` start at zero, and what follows `--` is a comment.
    CompileOnly "{:" "( i*x -- )" => |it| it.declare_braced(":}");
    /// The same up to `}`. In both, `f:` or `d:` before a name gives its type, and `w^` makes it give an address.
    CompileOnly "{" "( i*x -- )" => |it| it.declare_braced("}");
    /// Declares locals up to `|`. The first takes the top of the stack.
    CompileOnly "locals|" "( i*x -- )" => |it| {
        let names = it.words_up_to("|")?;
        names.iter().try_for_each(|name| it.declare_cell(name))
    };
    /// Declares a local that takes the top of the stack. An empty name ends the list.
    Ordinary "(local)" "( addr u -- )" => |it| {
        let name = it.pop_string()?;
        if name.is_empty() { Ok(()) } else { it.declare_cell(&name) }
    };
    /// Starts code whose locals are not visible after `endscope`.
    CompileOnly "scope" "( -- )" => |it| it.open(Structure::Scope).map(drop);
    /// Ends what `scope` began.
    CompileOnly "endscope" "( -- )" => |it| {
        let outer = it.close(Structure::Scope)?.scope;
        let live = it.definition()?.scope.live;
        it.join(Scope { live, ..outer })
    };
}

/// A local that has been declared.
pub struct Named {
    pub name: Vec<u8>,
    visible: Visible,
    /// The newest local that was visible at its declaration.
    previous: Option<usize>,
}

impl Named {
    pub fn is_named(&self, name: &[u8]) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}

/// What a local's name stands for.
#[derive(Clone, Copy)]
pub struct Visible {
    pub index: u16,
    pub kind: Kind,
}

impl Visible {
    /// Its cells in the order of the stack. The top one comes first in memory, as `2@` expects.
    fn parts(self) -> impl DoubleEndedIterator<Item = Local> {
        let cells = if self.kind.content == Content::Double { 2 } else { 1 };
        (self.index..self.index + cells)
            .rev()
            .map(move |index| Local { index, float: self.kind.content == Content::Float })
    }

    /// The word that compiles what it pushes.
    pub(super) fn literal(self) -> &'static str {
        match self.kind.content {
            Content::Double if !self.kind.addressed => "2literal",
            Content::Float if !self.kind.addressed => "fliteral",
            _ => "literal",
        }
    }
}

/// The locals that are visible at a point of a definition.
#[derive(Clone, Copy)]
pub struct Scope {
    newest: Option<usize>,
    /// Whether any path leads to the point.
    pub live: bool,
}

impl Default for Scope {
    fn default() -> Scope {
        Scope { newest: None, live: true }
    }
}

impl Scope {
    /// What is visible where two paths meet.
    pub fn meet(self, other: Scope, locals: &[Named]) -> Scope {
        if self.live != other.live {
            return if self.live { self } else { other };
        }
        let (mut a, mut b) = (self.newest, other.newest);
        while a != b {
            let later = if a > b { &mut a } else { &mut b };
            *later = later.and_then(|nth| locals[nth].previous);
        }
        Scope { newest: a, live: self.live }
    }
}

impl Interpreter<'_> {
    pub(in crate::loader) fn local(&self, name: &[u8]) -> Option<Visible> {
        let definition = self.context.definitions.last()?;
        let named = |nth: Option<usize>| Some(&definition.locals[nth?]);
        let mut visible =
            std::iter::successors(named(definition.scope.newest), |local| named(local.previous));
        visible.find(|local| local.is_named(name)).map(|local| local.visible)
    }

    pub(in crate::loader) fn compile_local(&mut self, local: Visible) -> Outcome {
        match local.parts().next_back().filter(|_| local.kind.addressed) {
            Some(first) => self.append_item(Item::Address(first)),
            None => local.parts().try_for_each(|part| self.append_item(Item::Get(part))),
        }
    }

    pub(super) fn set_local(&mut self, local: Visible) -> Outcome {
        local.parts().rev().try_for_each(|part| self.append_item(Item::Set(part)))
    }

    fn declare(&mut self, Declaration { name, kind }: Declaration) -> Outcome<Visible> {
        let definition = self.definition()?;
        let count = definition.locals.len();
        let visible = Visible { index: 2 * count as u16, kind };
        let previous = definition.scope.newest.replace(count);
        definition.locals.push(Named { name: name.to_vec(), visible, previous });
        self.within_limit(name.len(), limits::NAME_BYTES, "bytes in a name")?;
        self.within_limit(count + 1, limits::LOCALS, "locals in one definition").map(|()| visible)
    }

    fn declare_cell(&mut self, name: &[u8]) -> Outcome {
        self.declare(Declaration { name, kind: Kind::default() }).and_then(|local| self.set_local(local))
    }

    /// The words before a closing one, without comments.
    fn words_up_to(&mut self, closer: &str) -> Outcome<Vec<Vec<u8>>> {
        let (start, mut words, mut in_comment) = (self.place, Vec::new(), false);
        while let Some(word) = self.next_word() {
            match &*word {
                word if word == closer.as_bytes() => return Ok(words),
                _ if in_comment => {}
                b"--" => in_comment = true,
                b"\\" => self.skip_line()?,
                b"(" => self.comment()?,
                word => words.push(word.to_vec()),
            }
            self.within_limit(words.len() / 2, limits::LOCALS, "locals in one definition")?;
        }
        let diagnostic = Diagnostic::new(format!("`{}` has no `{closer}`", self.builtin));
        Err(self.fail(-22, diagnostic.at(start, "the source ends first")))
    }

    fn declare_braced(&mut self, closer: &str) -> Outcome {
        let words = self.words_up_to(closer)?;
        let Some(locals) = comment::locals(&words) else {
            return self.refuse(-22, "a type among locals needs a name after it, and `|` may come only once");
        };
        let arguments: Vec<_> =
            locals.arguments.into_iter().map(|local| self.declare(local)).collect::<Outcome<_>>()?;
        arguments.into_iter().rev().try_for_each(|local| self.set_local(local))?;
        for declaration in locals.others {
            let local = self.declare(declaration)?;
            for part in local.parts() {
                self.compile(&[if part.float { Inst::FLit(0) } else { Inst::Lit(0) }])?;
            }
            self.set_local(local)?;
        }
        Ok(())
    }
}
