//! What a program and its embedder know each other by.

use ttc_runtime::internal::op::Arity;

use super::declare;
use crate::diagnostic::{Diagnostic, quoted};
use crate::ir::{Import, Inst};
use crate::limits;
use crate::loader::code::Export;
use crate::loader::dictionary::{Entry, Meaning, Role};
use crate::loader::error::{Error, Outcome, within_limit};
use crate::loader::input::Input;
use crate::loader::interpreter::Interpreter;
use crate::syntax::comment::{self, Picture};

declare! {
    /// Declares a word that the embedder supplies. The stack comment after its name is its effect.
    Ordinary "host:" "( \"name\" \"( effect )\" -- )" => |it| declare_import(it)?;
    /// Lets the embedder call a word by its name, and swap the routines of a tied value.
    Text "export" "( \"name\" -- )" => |it| export(it)?;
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

fn declare_import(it: &mut Interpreter) -> Outcome {
    let (header, comments) = (it.header()?, stack_comments(&mut it.parts.input));
    let effect = comment::claim(&comments)
        .and_then(|claim| Some((arity(&claim.cells)?, arity(&claim.floats.unwrap_or_default())?)));
    let Some((cells, floats)) = effect else {
        let title =
            format!("the host word {} needs a fixed stack effect after its name", quoted(&header.name));
        let note = format!(
            "each side may have up to {} items, and each is one cell or float",
            limits::HOST_WORD_ITEMS
        );
        let help = "write it as `( a b -- c )`, and add `( F: x -- y )` for floats";
        return Err(Error::throw(-32, Diagnostic::new(title).note(note).help(help)));
    };
    let (name, code) = (String::from_utf8_lossy(&header.name).into_owned(), &mut it.parts.code);
    let known = code.words().imports.iter().position(|known| known.name.eq_ignore_ascii_case(&name));
    let index = known.unwrap_or_else(|| code.import(Import { name, cells, floats }) as usize);
    let import = &code.words().imports[index];
    if (import.cells, import.floats) != (cells, floats) {
        let title =
            format!("the host word {} was declared before, with another effect", quoted(&header.name));
        return Err(Error::throw(-32, title));
    }
    within_limit(index + 1, limits::HOST_WORDS, "host words")?;
    it.define(&header, Meaning::of(&[Inst::Import(index as u32)])).map(drop)
}

/// Parses a comment, and one about floats if that follows.
fn stack_comments(input: &mut Input) -> Vec<u8> {
    let mut comments = Vec::new();
    for opener in [&b"( "[..], b"( f:"] {
        let rest = input.unparsed();
        if rest.trim_ascii_start().get(..opener.len()).is_some_and(|start| start.eq_ignore_ascii_case(opener))
        {
            comments.extend([&input.parse(b')').0[..], b" ) "].concat());
        }
    }
    comments
}

fn export(it: &mut Interpreter) -> Outcome {
    let id = it.expect_word()?;
    let Entry { name, meaning, .. } = it.parts.dictionary[id].clone();
    if meaning.role == Role::Unfinished || meaning.compile_only {
        return Err(Error::throw(
            -32,
            format!("{} cannot be called, so it cannot be exported", quoted(&name)),
        ));
    }
    let (name, word) = (String::from_utf8_lossy(&name).into_owned(), it.word_of(id)?);
    it.parts.code.export(Export { name, word, tie: (meaning.role == Role::Tied).then_some(meaning.data) })
}
