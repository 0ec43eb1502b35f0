//! Words with data, the words that change them, and forgetting.

use ttc_runtime::internal::cell::{Cell, join};
use ttc_runtime::internal::op::Op;

use super::{declare, inner};
use crate::diagnostic::{Diagnostic, quoted};
use crate::ir::{Inst, WordId};
use crate::limits;
use crate::loader::dictionary::{Entry, EntryId, Mark, Role};
use crate::loader::linking::Variable;
use crate::loader::memory::{CELL, DP};
use crate::loader::state::{Interpreter, Outcome};
use crate::syntax::comment::Content;

declare! {
    /// Defines a word that gives the address of the data space that follows.
    Ordinary "create" "( \"name\" -- )" => |it| it.define_data(&[], 0, &[], Role::Plain);
    /// Defines a word that gives the address of u bytes.
    Ordinary "buffer:" "( u \"name\" -- )" => |it| it.pop().and_then(|len| it.define_data(&[], len, &[], Role::Plain));
    /// Defines a word that gives the address of a cell, which starts at zero.
    Ordinary "variable" "( \"name\" -- )" => |it| it.define_variable(1);
    /// The same for two cells.
    Ordinary "2variable" "( \"name\" -- )" => |it| it.define_variable(2);
    /// The same for a float.
    Ordinary "fvariable" "( \"name\" -- )" => |it| it.define_variable(1);
    /// Defines a word that gives x.
    Ordinary "constant" "( x \"name\" -- )" => |it| it.define_constant(Content::Cell);
    /// Defines a word that gives a pair.
    Ordinary "2constant" "( a b \"name\" -- )" => |it| it.define_constant(Content::Double);
    /// Defines a word that gives a float.
    Ordinary "fconstant" "( \"name\" -- ) ( F: r -- )" => |it| it.define_constant(Content::Float);
    /// Defines a word that gives x, until `to` changes it.
    Ordinary "value" "( x \"name\" -- )" => |it| it.define_value(Content::Cell);
    /// The same for a pair.
    Ordinary "2value" "( a b \"name\" -- )" => |it| it.define_value(Content::Double);
    /// The same for a float.
    Ordinary "fvalue" "( \"name\" -- ) ( F: r -- )" => |it| it.define_value(Content::Float);
    /// Defines a word that runs the token that `is` gives it.
    Ordinary "defer" "( \"name\" -- )" => |it| {
        it.define_data(&[0; CELL as usize], CELL, &[Op::Fetch, Op::Execute], Role::Defer)
    };
    /// Sets a value or a local.
    ImmediateText "to" "( x \"name\" -- )" => |it| it.assign(false);
    /// Adds to a value or a local.
    ImmediateText "+to" "( n \"name\" -- )" => |it| it.assign(true);
    /// Sets what a deferred word runs.
    ImmediateText "is" "( xt \"name\" -- )" => |it| it.deferred(Op::Store);
    /// The token that a deferred word runs.
    ImmediateText "action-of" "( \"name\" -- xt )" => |it| it.deferred(Op::Fetch);
    /// Gives a word a second name.
    Ordinary "synonym" "( \"new\" \"old\" -- )" => |it| {
        let (name, start) = it.new_name()?;
        let id = it.expect_word()?;
        it.second_name(id, &name).and_then(|entry| it.define(entry, start, it.variable(DP)))
    };
    /// Gives the word of a token a name.
    Ordinary "alias" "( xt \"name\" -- )" => |it| {
        let id = it.pop_token()?;
        let (name, start) = it.new_name()?;
        let entry = Entry { immediate: false, ..it.second_name(id, &name)? };
        it.define(entry, start, it.variable(DP))
    };
    /// Gives the next definition this name, in place of one from the input.
    Ordinary "nextname" "( addr u -- )" => |it| it.pop_string().map(|name| it.context.next_name = Some(name));
    /// Gives the next definition no name.
    Ordinary "noname" "( -- )" => |it| {
        it.context.next_name = Some(Vec::new());
        Ok(())
    };
    /// Defines a word that forgets itself and all that is defined after it.
    Ordinary "marker" "( \"name\" -- )" => |it| {
        let (name, start) = it.new_name()?;
        let code = [Inst::Lit(it.mark()?), Inst::Compiler(inner::MARKER)];
        it.define(Entry::new(&name, &code, Role::Plain), start, it.variable(DP))
    };
    /// Forgets a word and all that was defined after it.
    Ordinary "forget" "( \"name\" -- )" => |it| it.expect_word().and_then(|id| it.forget(id));
}

/// The ops that fetch, store and add.
fn ops(content: Content) -> [Op; 3] {
    match content {
        Content::Cell => [Op::Fetch, Op::Store, Op::Add],
        Content::Double => [Op::TwoFetch, Op::TwoStore, Op::DAdd],
        Content::Float => [Op::FFetch, Op::FStore, Op::FAdd],
    }
}

impl Interpreter<'_> {
    pub(super) fn define(&mut self, entry: Entry, start: crate::source::Place, here: Cell) -> Outcome {
        self.introduce(entry, start, here).map(|id| self.reveal(id))
    }

    /// Defines a word that pushes the address of its data, and then performs some ops.
    fn define_data(&mut self, initial: &[u8], len: Cell, then: &[Op], role: Role) -> Outcome {
        let ((name, start), here) = (self.new_name()?, self.variable(DP));
        let data = self.data_field(len)?;
        self.write(data, initial)?;
        if self.context.in_library {
            let initial = self.machine.memory.bytes(data, len)?.to_vec();
            self.variables.push(Variable {
                name: String::from_utf8_lossy(&name).into(),
                address: data,
                initial,
            });
        }
        let code: Vec<_> = [Inst::Lit(data)].into_iter().chain(then.iter().copied().map(Inst::Op)).collect();
        self.define(Entry { data, ..Entry::new(&name, &code, role) }, start, here)
    }

    fn define_variable(&mut self, cells: Cell) -> Outcome {
        self.define_data(&[0; 2 * CELL as usize][..(cells * CELL) as usize], cells * CELL, &[], Role::Plain)
    }

    fn define_constant(&mut self, content: Content) -> Outcome {
        let code = match content {
            Content::Cell => vec![Inst::Lit(self.pop()?)],
            Content::Double => self.machine.stack.take::<2>()?.map(Inst::Lit).into(),
            Content::Float => vec![Inst::FLit(self.machine.floats.pop()?.to_bits())],
        };
        let ((name, start), here) = (self.new_name()?, self.variable(DP));
        let data = if self.context.in_library { 0 } else { self.data_field(code.len() as Cell * CELL)? };
        self.define(Entry { data, ..Entry::new(&name, &code, Role::Constant) }, start, here)
    }

    fn define_value(&mut self, content: Content) -> Outcome {
        let initial = match content {
            Content::Cell => self.pop()?.to_le_bytes().to_vec(),
            Content::Double => self.machine.stack.take().map(|[a, b]| join(b, a))?.to_le_bytes().to_vec(),
            Content::Float => self.machine.floats.pop()?.to_le_bytes().to_vec(),
        };
        self.define_data(&initial, initial.len() as Cell, &ops(content)[..1], Role::Value(content))
    }

    fn second_name(&mut self, id: EntryId, name: &[u8]) -> Outcome<Entry> {
        let entry = self.dictionary.entries[id].clone();
        if entry.role == Role::Unfinished {
            return self.state.refuse(-29, format!("{} is not finished", self.quoted_name(id)));
        }
        Ok(Entry { name: name.into(), xt: None, original: entry.original.or(Some(id)), ..entry })
    }

    /// What `does>` does when its defining word runs. Code that was compiled before keeps the old meaning.
    pub(in crate::loader) fn set_action(&mut self, action: WordId) -> Outcome {
        let id = self.latest()?;
        let data = self.data_of(id)?;
        if data == 0 {
            let title =
                format!("`does>` needs a word that `create` made, and {} is not one", self.quoted_name(id));
            return self.refuse(-31, title);
        }
        let entry = &mut self.dictionary.entries[id];
        entry.code = [Inst::Lit(data), Inst::Call(action)].into();
        entry.role = Role::Plain;
        self.bind_token(id)
    }

    fn assign(&mut self, adding: bool) -> Outcome {
        let name = self.expect_name()?;
        if let Some(local) = self.local(&name).filter(|local| self.is_to_compile() && !local.kind.addressed) {
            if adding {
                self.compile_local(local)?;
                self.compile(&[Inst::Op(ops(local.kind.content)[2])])?;
            }
            return self.set_local(local);
        }
        let id = self.find(&name)?.ok_or_else(|| self.unknown(&name))?;
        let Entry { role, data, ref code, .. } = self.dictionary.entries[id];
        let content = match (role, &**code) {
            (Role::Value(content), _) => content,
            (Role::Tied, _) => return self.assign_tied(data, adding),
            // What `does>` has made may be a value of the program's own kind.
            (Role::Defer, _) | (_, [Inst::Lit(_), Inst::Call(_)]) => Content::Cell,
            _ => {
                let title =
                    format!("`{}` needs a value or a local, and {} is neither", self.builtin, quoted(&name));
                let help = "a variable is set with `!`; a word that `to` can set is defined with `value`";
                return Err(self.fail(-32, Diagnostic::new(title).help(help)));
            }
        };
        let ([fetch, store, add], address) = (ops(content).map(Inst::Op), Inst::Lit(data));
        self.emit(&[address, fetch, add, address, store][if adding { 0 } else { 3 }..])
    }

    fn deferred(&mut self, access: Op) -> Outcome {
        let id = self.expect_word()?;
        match self.dictionary.entries[id] {
            Entry { data: 0, .. } | Entry { role: Role::Constant | Role::Tied, .. } => {
                let title = format!(
                    "`{}` needs a deferred word, and {} is not one",
                    self.builtin,
                    self.quoted_name(id)
                );
                self.refuse(-32, title)
            }
            Entry { data, .. } => self.emit(&[Inst::Lit(data), Inst::Op(access)]),
        }
    }

    /// Remembers the dictionary as it is, and gives the number of the mark.
    fn mark(&mut self) -> Outcome<Cell> {
        let (here, included, dictionary) =
            (self.variable(DP), self.included.len(), &mut self.state.dictionary);
        let (order, current, latest) = (dictionary.order.clone(), dictionary.current, dictionary.latest);
        let mark = Mark { revealed: dictionary.revealed().len(), here, order, current, latest, included };
        dictionary.marks.push(mark);
        let count = dictionary.marks.len();
        self.within_limit(count, limits::WORDS, "words").map(|()| count as Cell - 1)
    }

    pub(super) fn go_back(&mut self, mark: usize) {
        let Mark { revealed, here, order, current, latest, included } = self.dictionary.marks[mark].clone();
        let dictionary = &mut self.state.dictionary;
        dictionary.keep(revealed);
        (dictionary.order, dictionary.current, dictionary.latest) = (order, current, latest);
        self.included.truncate(included);
        self.set_variable(DP, here);
    }

    fn forget(&mut self, id: EntryId) -> Outcome {
        let Some(older) = self.dictionary.revealed().rposition(|own| own == id) else {
            return self
                .state
                .refuse(-15, format!("{} is built in, and cannot be forgotten", self.quoted_name(id)));
        };
        self.dictionary.keep(older);
        let latest = self.dictionary.revealed().next_back();
        self.dictionary.latest = latest;
        self.set_variable(DP, self.dictionary.entries[id].here);
        Ok(())
    }
}
