//! Colon definitions while they are being collected.

mod flow;
mod locals;

use cranelift_entity::EntityRef;
use ttc_runtime::internal::cell::Cell;

use super::dictionary::EntryId;
use super::error::{Error, Outcome, within_limit};
use super::space::Owner;
use crate::diagnostic::Diagnostic;
use crate::ir::{Inst, Label, WordId};
use crate::limits;
use crate::source::Place;
use crate::syntax::shape::{Item, Line, Sequence, Token, shape};
use flow::Control;
pub(super) use flow::{Flow, Structure};
use locals::Locals;
pub(super) use locals::{Form, Kind, Local};

/// What is being compiled now.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    /// The name of the built-in word that is running.
    pub word: &'static str,
    /// Whether that word was told to compile, whatever `state` says.
    pub forced: bool,
    pub place: Place,
    /// The number of the word of the source, while the loader keeps symbols.
    pub mark: u32,
    pub owner: Owner,
}

impl Cursor {
    pub fn line(&self) -> Line {
        match self.owner {
            Owner::Program => Line { file: self.place.file, number: self.place.line, mark: self.mark },
            Owner::Library => Line { file: self.place.file, number: 0, mark: 0 },
        }
    }
}

/// What a definition is to become.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub entry: EntryId,
    pub word: WordId,
    /// The entry that is to get it as its action: `does>` began it outside any definition.
    pub action_of: Option<EntryId>,
    pub start: Place,
}

/// What the `;` of a definition without a name goes on to do.
#[derive(Clone, Copy)]
pub(super) enum Sequel {
    /// It makes this deferred word run the definition.
    Is(EntryId),
    /// It makes this word the latest again.
    Discard(EntryId),
}

pub(super) struct Definition {
    pub target: Target,
    pub sequel: Option<Sequel>,
    cursor: Cursor,
    tokens: Vec<(Line, Token)>,
    /// The instructions of all other definitions.
    others: usize,
    labels: u32,
    /// How many times `does>` has split it.
    parts: usize,
    /// The control-flow stack, which is not the data stack.
    control: Vec<Control>,
    locals: Locals,
}

impl Definition {
    pub fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label::new(self.labels as usize - 1)
    }

    pub fn append(&mut self, token: Token) -> Outcome {
        self.tokens.push((self.cursor.line(), token));
        within_limit(self.others + self.tokens.len(), limits::INSTRUCTIONS, "instructions")
    }

    pub fn append_item(&mut self, item: Item) -> Outcome {
        self.append(Token::Item(item))
    }

    pub fn compile(&mut self, code: &[Inst]) -> Outcome {
        code.iter().try_for_each(|&inst| self.append_item(Item::Inst(inst)))
    }

    pub fn size(&self) -> usize {
        self.tokens.len()
    }

    /// The instructions so far.
    pub fn insts(&self) -> impl Iterator<Item = Inst> {
        self.tokens.iter().filter_map(|(_, token)| match token {
            Token::Item(Item::Inst(inst)) => Some(*inst),
            _ => None,
        })
    }

    pub fn shape(self) -> Outcome<Sequence> {
        shape(&self.tokens).map_err(|line| {
            let title = format!("the structures of this definition overlap on line {}", line.number);
            Error::throw(-22, Diagnostic::new(title).at(self.target.start, ""))
        })
    }

    /// The error for a source that ends inside the definition.
    pub fn unended(&self, name: &str) -> Error {
        let diagnostic = Diagnostic::new(format!("the definition of {name} has no `;`"));
        let diagnostic = diagnostic.at(self.target.start, "it starts here, and the source ends first");
        let open = self.control.last().into_iter();
        Error::throw(-22, open.fold(diagnostic, |own, open| own.at(open.place, "this is still open too")))
    }
}

/// The open definitions.
#[derive(Default)]
pub(super) struct Definitions {
    /// `state`. It is in the program's memory only while the program runs.
    pub state: Cell,
    pub cursor: Cursor,
    /// The name that `nextname` or `noname` gave to the next definition.
    pub next_name: Option<Vec<u8>>,
    /// The innermost is last.
    open: Vec<Definition>,
}

impl Definitions {
    pub fn of(owner: Owner) -> Definitions {
        Definitions { cursor: Cursor { owner, ..Cursor::default() }, ..Definitions::default() }
    }

    pub fn owner(&self) -> Owner {
        self.cursor.owner
    }

    /// Whether a word that works in both states is to compile.
    pub fn is_to_compile(&self) -> bool {
        self.cursor.forced || self.state != 0
    }

    pub fn all(&self) -> &[Definition] {
        &self.open
    }

    /// Starts compiling. `finished` is the number of instructions in the definitions that have ended.
    pub fn begin(&mut self, target: Target, finished: usize) -> Outcome {
        within_limit(self.open.len(), limits::CONTROL_NESTING, "unfinished definitions")?;
        let others = finished + self.open.iter().map(Definition::size).sum::<usize>();
        let (tokens, labels, parts, control, locals) = Default::default();
        self.open.push(Definition {
            target,
            sequel: None,
            cursor: self.cursor,
            tokens,
            others,
            labels,
            parts,
            control,
            locals,
        });
        self.state = -1;
        Ok(())
    }

    pub fn innermost(&mut self) -> Outcome<&mut Definition> {
        let definition = self.open.last_mut().ok_or_else(|| {
            let diagnostic = Diagnostic::new("there is no definition to compile into");
            Error::throw(-14, diagnostic.help("start one with `:` or `:noname`"))
        })?;
        definition.cursor = self.cursor;
        Ok(definition)
    }

    /// The visible local with a name.
    pub fn local(&self, name: &[u8]) -> Option<Local> {
        self.open.last()?.locals.find(name)
    }

    /// Takes the innermost definition, and starts interpreting.
    pub fn end(&mut self) -> Outcome<Definition> {
        self.innermost()?.expect_no_structure()?;
        self.state = 0;
        Ok(self.open.remove(self.open.len() - 1))
    }

    /// Drops all but the outermost `count`. If there were others, it sets `state`.
    pub fn abandon(&mut self, count: usize, state: Cell) {
        if self.open.len() > count {
            self.open.truncate(count);
            self.state = state;
        }
    }
}

#[cfg(test)]
mod tests {
    use ttc_runtime::internal::machine::{Region, Stack};

    use super::*;

    #[test]
    fn a_local_of_one_branch_ends_with_it() {
        let (mut definitions, mut stack) =
            (Definitions::default(), Stack::new(Region::zeroed(32).unwrap()).unwrap());
        let target =
            Target { entry: EntryId::new(0), word: WordId::new(0), action_of: None, start: Place::default() };
        definitions.begin(target, 0).unwrap();
        definitions.innermost().unwrap().declare(b"outer", Kind::default()).unwrap();
        Flow::new(definitions.innermost().unwrap(), &mut stack).forward(Inst::JumpIfZero).unwrap();
        definitions.innermost().unwrap().declare(b"inner", Kind::default()).unwrap();
        assert!(definitions.local(b"INNER").is_some() && definitions.end().is_err());

        Flow::new(definitions.innermost().unwrap(), &mut stack).resolve(Structure::Origin).unwrap();
        assert!(definitions.local(b"inner").is_none() && definitions.local(b"outer").is_some());
        assert!(definitions.end().is_ok() && stack.depth() == 0);
    }
}
