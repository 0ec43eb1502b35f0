//! What a program and its embedder know each other by.

use ttc_runtime::internal::op::Arity;

use super::declare;
use crate::diagnostic::{Diagnostic, quoted};
use crate::ir::{Import, Inst};
use crate::limits;
use crate::loader::dictionary::{Entry, Role};
use crate::loader::memory::DP;
use crate::loader::state::{Interpreter, Outcome};
use crate::syntax::comment::{self, Picture};

declare! {
    /// Declares a word that the embedder supplies. The stack comment after its name is its effect.
    Ordinary "host:" "( \"name\" \"( effect )\" -- )" => |it| it.declare_import();
    /// Lets the embedder call a word by its name, and swap the routines of a tied value.
    Text "export" "( \"name\" -- )" => |it| it.export();
}

/// The effect of a picture that has no alternatives and no counts that vary.
fn arity(picture: &Picture) -> Option<Arity> {
    let count = |side: &[Vec<&[u8]>]| match side {
        [items] if !items.iter().any(|item| item.contains(&b'*') || item.ends_with(b"..")) => {
            u8::try_from(items.len()).ok().filter(|&count| count <= limits::HOST_WORD_ITEMS)
        }
        _ => None,
    };
    Some(Arity { takes: count(&picture.takes)?, leaves: count(&picture.leaves)? })
}

impl Interpreter<'_> {
    fn declare_import(&mut self) -> Outcome {
        let (name, start) = self.new_name()?;
        let comments = self.stack_comments();
        let effect = comment::claim(&comments)
            .and_then(|claim| Some((arity(&claim.cells)?, arity(&claim.floats.unwrap_or_default())?)));
        let Some((cells, floats)) = effect else {
            let title = format!("the host word {} needs a fixed stack effect after its name", quoted(&name));
            let note = format!(
                "each side may have up to {} items, and each is one cell or float",
                limits::HOST_WORD_ITEMS
            );
            let help = "write it as `( a b -- c )`, and add `( F: x -- y )` for floats";
            return Err(self.fail(-32, Diagnostic::new(title).note(note).help(help)));
        };
        let import = Import { name: String::from_utf8_lossy(&name).into_owned(), cells, floats };
        let imports = &mut self.state.words.imports;
        let index = imports
            .iter()
            .position(|known| known.name.eq_ignore_ascii_case(&import.name))
            .unwrap_or_else(|| {
                imports.push(import);
                imports.len() - 1
            });
        if (imports[index].cells, imports[index].floats) != (cells, floats) {
            return self.refuse(
                -32,
                format!("the host word {} was declared before, with another effect", quoted(&name)),
            );
        }
        self.within_limit(index + 1, limits::HOST_WORDS, "host words")?;
        self.define(Entry::new(&name, &[Inst::Import(index as u32)], Role::Plain), start, self.variable(DP))
    }

    /// Parses a comment, and one about floats if that follows.
    fn stack_comments(&mut self) -> Vec<u8> {
        let mut comments = Vec::new();
        for opener in [&b"( "[..], b"( f:"] {
            let rest = self.unparsed();
            if rest
                .trim_ascii_start()
                .get(..opener.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(opener))
            {
                comments.extend_from_slice(&self.parse(b')').0);
                comments.extend_from_slice(b" ) ");
            }
        }
        comments
    }

    fn export(&mut self) -> Outcome {
        let id = self.expect_word()?;
        let Entry { role, name, compile_only, data, .. } = self.dictionary.entries[id].clone();
        if role == Role::Unfinished || compile_only {
            return self.refuse(-32, format!("{} cannot be called, so it cannot be exported", quoted(&name)));
        }
        let (name, word) = (String::from_utf8_lossy(&name).into_owned(), self.word_of(id)?);
        self.exports.retain(|(known, _)| !known.eq_ignore_ascii_case(&name));
        self.ties.retain(|(known, _)| !known.eq_ignore_ascii_case(&name));
        self.ties.extend((role == Role::Tied).then(|| (name.clone(), data)));
        self.exports.push((name, word));
        self.state.within_limit(self.exports.len(), limits::HOST_WORDS, "exported words")
    }
}
