//! Looking names up, name tokens, word lists and the search order.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::op::Op;

use super::{declare, inner};
use crate::ir::Inst;
use crate::loader::dictionary::{Entry, EntryId, FORTH, Role, Wid, folded};
use crate::loader::lookup::system_names;
use crate::loader::state::{Interpreter, Outcome};
use crate::{library, limits};

declare! {
    /// Looks up a counted string. Gives its token with 1 if it is immediate and -1 if not, or the string with 0.
    Ordinary "find" "( addr -- addr 0 | xt 1 | xt -1 )" => |it| it.find_counted(|it, id| it.push_token(id));
    /// Looks up a name in one word list.
    Ordinary "search-wordlist" "( addr u wid -- 0 | xt 1 | xt -1 )" => |it| {
        let (wid, name) = (it.pop_wid()?, it.pop_string()?);
        match it.search(wid, &name)? {
            Some(id) => it.push_token(id).and_then(|()| it.push_immediacy(id)),
            None => it.give([0]),
        }
    };
    /// The name token of a name in the search order, or 0.
    Ordinary "find-name" "( addr u -- nt | 0 )" => |it| {
        let found = it.pop_string().and_then(|name| it.look_for(&name))?;
        it.push_name_token(found)
    };
    /// The name token of a name in one word list, or 0.
    Ordinary "find-name-in" "( addr u wid -- nt | 0 )" => |it| {
        let (wid, name) = (it.pop_wid()?, it.pop_string()?);
        it.search(wid, &name).and_then(|found| it.push_name_token(found))
    };
    /// The name token of a token's word, or 0.
    Ordinary ">name" "( xt -- nt | 0 )" => |it| {
        let cell = it.pop()?;
        it.push_name_token(it.words.xt(cell).and_then(|xt| it.dictionary.owners[xt]))
    };
    /// The token of the word that has this data field.
    Ordinary "body>" "( addr -- xt )" => |it| it.pop().and_then(|data| it.push_owner(data));
    /// The name token of the latest definition, or 0 if that has no name.
    Ordinary "latest" "( -- nt | 0 )" => |it| it.push_name_token(it.dictionary.latest);
    /// The token of the latest definition.
    Ordinary "latestxt" "( -- xt )" => |it| it.latest().and_then(|id| it.push_token(id));
    /// The name that a name token stands for.
    Ordinary "name>string" "( nt -- addr u )" => |it| {
        let name = it.pop_name_token().map(|id| it.dictionary.entries[id].name.clone())?;
        it.shared_string(&name).and_then(|address| it.give([address, name.len() as Cell]))
    };
    /// The token that interprets a name, or 0 if it can only be compiled.
    Ordinary "name>interpret" "( nt -- xt | 0 )" => |it| {
        let id = it.pop_name_token()?;
        if it.dictionary.entries[id].compile_only { it.give([0]) } else { it.push_token(id) }
    };
    /// A cell and a token that together compile a name.
    Ordinary "name>compile" "( nt -- x xt )" => |it| it.pop_name_token().and_then(|id| it.push_compilation(id));
    /// Runs a token on the name token of each word in a list, newest first, while it gives true.
    Ordinary "traverse-wordlist" "( i*x xt wid -- j*x )" => |it| it.traverse();
    /// Lists the names in the first word list of the search order.
    Ordinary "words" "( -- )" => |it| it.list_words();
    /// Shows the source of a word.
    Ordinary "see" "( \"name\" -- )" => |it| it.expect_word().and_then(|id| it.see(id));

    /// Makes an empty word list.
    Ordinary "wordlist" "( -- wid )" => |it| it.new_wordlist(false);
    /// Makes an empty word list in which case matters.
    Ordinary "table" "( -- wid )" => |it| it.new_wordlist(true);
    /// The word list that new words go into.
    Ordinary "get-current" "( -- wid )" => |it| it.give([it.dictionary.current as Cell]);
    /// Sets the word list that new words go into.
    Ordinary "set-current" "( wid -- )" => |it| it.pop_wid().map(|wid| it.dictionary.current = wid);
    /// The search order. The list on top is searched first.
    Ordinary "get-order" "( -- widn .. wid1 n )" => |it| {
        let order = it.dictionary.order.clone();
        order.iter().chain([&order.len()]).try_for_each(|&cell| it.give([cell as Cell]))
    };
    /// Sets the search order, or the least one if n is -1.
    Ordinary "set-order" "( widn .. wid1 n -- )" => |it| it.set_order();
}

impl Interpreter<'_> {
    pub(super) fn find_counted(&mut self, push: fn(&mut Self, EntryId) -> Outcome) -> Outcome {
        let address = self.pop()?;
        let [len] = self.machine.memory.read(address)?;
        let name = self.machine.memory.bytes(address + 1, len.into())?.to_vec();
        match self.look_for(&name)? {
            Some(id) => push(self, id).and_then(|()| self.push_immediacy(id)),
            None => self.give([address, 0]),
        }
    }

    fn push_immediacy(&mut self, id: EntryId) -> Outcome {
        self.give([if self.dictionary.entries[id].immediate { 1 } else { -1 }])
    }

    fn push_owner(&mut self, data: Cell) -> Outcome {
        self.parse_credit -= self.dictionary.entries.len() as i64;
        match self.dictionary.entries.iter().rev().find(|(_, entry)| data != 0 && entry.data == data) {
            Some((id, _)) => self.push_token(id),
            None => self.state.refuse(-9, format!("`body>` needs the data field of a word, and got {data}")),
        }
    }

    fn push_name_token(&mut self, id: Option<EntryId>) -> Outcome {
        self.give([id
            .filter(|&id| !self.dictionary.entries[id].name.is_empty())
            .map_or(0, EntryId::name_token)])
    }

    /// Programs tell an immediate word by its pair being its own token and `execute`.
    fn push_compilation(&mut self, id: EntryId) -> Outcome {
        let entry = &self.dictionary.entries[id];
        let action: &[u8] = match (entry.immediate, entry.role) {
            (true, Role::Builtin(_)) if !entry.compile_only => b"",
            (true, _) => b"execute",
            (false, _) => b"compile,",
        };
        if let Some(action) = self.system_word(action)?.filter(|_| !action.is_empty()) {
            return self.push_token(id).and_then(|()| self.push_token(action));
        }
        // One token cannot do what a word like `s"` does in each state. No source can spell this name.
        const KEY: &[u8] = b" postpone";
        let action = match self.dictionary.system.get(KEY) {
            Some(&action) => action,
            None => self.add_entry(Entry::new(b"", &[Inst::Compiler(inner::POSTPONED)], Role::Plain))?,
        };
        self.dictionary.system.insert(KEY.into(), action);
        self.give([id.name_token()]).and_then(|()| self.push_token(action))
    }

    fn pop_wid(&mut self) -> Outcome<Wid> {
        let cell = self.pop()?;
        match self.dictionary.wid(cell) {
            Some(wid) => Ok(wid),
            None => self.state.refuse(-9, format!("`{}` needs a word list, and got {cell}", self.builtin)),
        }
    }

    fn new_wordlist(&mut self, case_sensitive: bool) -> Outcome {
        let wid = self.dictionary.new_wordlist(case_sensitive);
        self.within_limit(wid, limits::WORDLISTS, "word lists").and_then(|()| self.give([wid as Cell]))
    }

    fn set_order(&mut self) -> Outcome {
        let mut order = match self.pop()? {
            -1 => vec![crate::loader::dictionary::ROOT; 2],
            count if count < 0 => return self.refuse(-50, "the search order has no word list to remove"),
            count if count as usize > limits::SEARCH_ORDER => {
                return self.refuse(
                    -49,
                    format!("the search order holds at most {} word lists", limits::SEARCH_ORDER),
                );
            }
            count => (0..count).map(|_| self.pop_wid()).collect::<Outcome<_>>()?,
        };
        order.reverse();
        self.dictionary.order = order;
        Ok(())
    }

    /// The program's own entries in a word list, newest first.
    fn own_entries(&mut self, wid: Wid) -> Vec<EntryId> {
        self.parse_credit -= self.dictionary.entries.len() as i64;
        self.dictionary.revealed().rev().filter(|&id| self.dictionary.entries[id].wid == wid).collect()
    }

    fn traverse(&mut self) -> Outcome {
        let (wid, xt) = (self.pop_wid()?, self.pop()?);
        let (mut own, mut system) =
            (self.own_entries(wid).into_iter(), system_names().filter(|_| wid == FORTH));
        loop {
            let id = match own.next() {
                Some(id) => Some(id),
                None => system.next().map_or(Ok(None), |name| self.system_word(name.as_bytes()))?,
            };
            let Some(id) = id else { return Ok(()) };
            self.perform(&[Inst::Lit(id.name_token()), Inst::Lit(xt), Inst::Op(Op::Execute)])?;
            if self.pop()? == 0 {
                return Ok(());
            }
        }
    }

    fn list_words(&mut self) -> Outcome {
        const WIDTH: usize = 80;
        let Some(&wid) = self.dictionary.order.last() else { return Ok(()) };
        let own: Vec<_> =
            self.own_entries(wid).into_iter().map(|id| self.dictionary.entries[id].name.clone()).collect();
        let internal = |name: &str| name.starts_with('(') && name.ends_with(')') && name != "(local)";
        let system = system_names().filter(|name| wid == FORTH && !internal(name));
        let (mut text, mut column) = (vec![b'\n'], 0);
        for name in own.iter().map(|name| &**name).chain(system.map(|name| -> &[u8] { name.as_bytes() })) {
            if column > 0 && column + name.len() >= WIDTH {
                text.push(b'\n');
                column = 0;
            }
            text.extend(name.iter().chain(b" "));
            column += name.len() + 1;
        }
        self.print(&text)
    }

    fn see(&mut self, id: EntryId) -> Outcome {
        let Entry { name, extent, .. } = &self.dictionary.entries[id];
        let written = extent.and_then(|extent| {
            let text = &self.sources.get(extent.file as usize)?.text;
            text.get(extent.start as usize..extent.end as usize)
        });
        let text = match (written, library::find(&folded(name))) {
            (Some(text), _) => format!("\n{text}\n"),
            (None, Some(word)) => format!("\n{}\n", word.source),
            (None, None) => format!("\n\\ {} is built in\n", String::from_utf8_lossy(name)),
        };
        self.print(text.as_bytes())
    }

    fn print(&mut self, text: &[u8]) -> Outcome {
        self.parse_credit -= text.len() as i64;
        self.host.write(text)?;
        self.state.printed()
    }
}
