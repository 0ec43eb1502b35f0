//! The declarations of locals.

use super::{conditional, declare};
use crate::diagnostic::{Diagnostic, quoted};
use crate::limits;
use crate::loader::definition::{Definition, Form, Kind, Structure};
use crate::loader::dictionary::folded;
use crate::loader::error::{Error, Outcome, within_limit};
use crate::loader::input::{Stream, Text};
use crate::loader::interpreter::{Interpreter, Parts};
use crate::syntax::comment::Content;

declare! {
    /// Declares locals up to `:}` or `}`. Those after `|` start at zero, and what follows `--` is a comment.
    CompileOnly "{:" "( i*x -- )" => |it| declare_braced(it, [":}", "}"])?;
    /// The same. In both, `f:`, `d:`, `c:`, `xt:` or `w^` before a name gives its type, and `name[ size ]` is a buffer.
    CompileOnly "{" "( i*x -- )" => |it| declare_braced(it, ["}", ":}"])?;
    /// Declares locals up to `|`. The first takes the top of the stack.
    CompileOnly "locals|" "( i*x -- )" => |it| {
        let (mut list, mut names) = (List::new(it.parts, ["|"; 2]), Vec::new());
        while let Some(name) = list.next(it.parts)? {
            names.push(name);
        }
        names.iter().try_for_each(|name| declare_cell(it.definition()?, name))?
    };
    /// Declares a local that takes the top of the stack. An empty name ends the list.
    Ordinary "(local)" "( addr u -- )" => |machine, input, definitions| {
        let name = super::pop_string(machine, input)?;
        if !name.is_empty() {
            declare_cell(definitions.innermost()?, &name)?
        }
    };
    /// Starts code whose locals are not visible after `endscope`.
    CompileOnly "scope" "( -- )" => |flow| flow.open(Structure::Scope)?;
    /// Ends what `scope` began.
    CompileOnly "endscope" "( -- )" => |flow| flow.end_scope()?;
}

/// What gforth takes for syntax among locals, and ttc does not have.
const UNSUPPORTED: [(&str, &str); 2] =
    [("complex locals", "z: z^ za:"), ("closures", ":}d :}h :}h1 :}l :}xt :}*")];

fn declare_cell(definition: &mut Definition, name: &[u8]) -> Outcome {
    definition.declare(name, Kind::default()).and_then(|local| definition.set(local))
}

/// The words up to either of two closers, without comments.
struct List {
    closers: [&'static str; 2],
    unclosed: Diagnostic,
    count: usize,
}

impl List {
    fn new(parts: &Parts, closers: [&'static str; 2]) -> List {
        let unclosed = Diagnostic::new(format!("has no `{}`", closers[0]))
            .at(parts.input.place(), "the source ends first");
        List { closers, unclosed, count: 0 }
    }

    fn next(&mut self, parts: &mut Parts) -> Outcome<Option<Text>> {
        self.count += 1;
        within_limit(self.count / 4, limits::LOCALS, "locals in one definition")?;
        let mut in_comment = false;
        while let Some(word) = parts.input.next_word(&mut parts.world.host, true) {
            match &*word {
                word if self.closers.iter().any(|closer| closer.as_bytes() == word) => return Ok(None),
                _ if in_comment => {}
                b"--" => in_comment = true,
                b"\\" => _ = parts.input.parse(b'\n'),
                b"(" => conditional::comment(parts),
                _ => return Ok(Some(word)),
            }
        }
        Err(Error::misuse(-22, self.unclosed.clone()))
    }
}

/// The type that a word gives the name after it. Those with an `a` also allow gforth's `addr`.
fn kind(word: &[u8]) -> Option<Kind> {
    let (content, form) = match word {
        b"w:" | b"wa:" => (Content::Cell, Form::Value),
        b"d:" | b"da:" => (Content::Double, Form::Value),
        b"f:" | b"fa:" => (Content::Float, Form::Value),
        b"c:" | b"ca:" => (Content::Cell, Form::Char),
        b"xt:" | b"xta:" => (Content::Cell, Form::Xt),
        b"w^" | b"c^" => (Content::Cell, Form::Address),
        b"d^" => (Content::Double, Form::Address),
        b"f^" => (Content::Float, Form::Address),
        _ => return None,
    };
    Some(Kind { content, form })
}

/// Interprets the text up to `]` as the size of a buffer.
fn buffer(it: &mut Interpreter, name: &[u8]) -> Outcome<Kind> {
    let refusal = |problem: &str| Error::throw(-22, format!("the buffer {} {problem}", quoted(name)));
    let (text, true) = it.parts.input.parse(b']') else { return Err(refusal("has no `]` on its line")) };
    let (depth, state) = (it.machine.stack.depth(), std::mem::take(&mut it.parts.definitions.state));
    let stream = Stream::string(text[..].into(), None);
    let outcome = it.with_stream(stream, None, |it| it.interpret().and_then(|()| it.flush()));
    it.parts.definitions.state = state;
    outcome?;
    if it.machine.stack.depth() == 0 || it.machine.stack.depth() > depth + 1 || text.trim_ascii().is_empty() {
        return Err(refusal("needs one number before its `]`"));
    }
    let bytes = u32::try_from(it.machine.stack.pop()?).ok().filter(|&bytes| bytes <= limits::LOCAL_BYTES);
    let bytes =
        bytes.ok_or_else(|| refusal(&format!("must have from 0 to {} bytes", limits::LOCAL_BYTES)))?;
    Ok(Kind { content: Content::Cell, form: Form::Buffer(bytes) })
}

fn declare_braced(it: &mut Interpreter, closers: [&'static str; 2]) -> Outcome {
    let malformed =
        || Error::throw(-22, "a type among locals needs a name after it, and `|` may come only once");
    let (mut list, mut declared, mut bar) = (List::new(it.parts, closers), Vec::new(), None);
    while let Some(word) = list.next(it.parts)? {
        let key = folded(&word);
        if let Some((what, _)) =
            UNSUPPORTED.iter().find(|(_, words)| words.split(' ').any(|own| own.as_bytes() == &*key))
        {
            return Err(Error::throw(
                -21,
                format!("{} is for gforth's {what}, which ttc does not have", quoted(&word)),
            ));
        }
        match (&*key, kind(&key)) {
            (b"addressable:", _) => {}
            (b"|", _) => bar.replace(declared.len()).map_or(Ok(()), |_| Err(malformed()))?,
            (_, Some(kind)) => declared
                .push((list.next(it.parts)?.filter(|name| **name != *b"|").ok_or_else(malformed)?, kind)),
            ([.., b'['], _) => declared.push(buffer(it, &word).map(|kind| (word, kind))?),
            _ => declared.push((word, Kind::default())),
        }
    }
    let definition = it.definition()?;
    let locals =
        declared.iter().map(|(name, kind)| definition.declare(name, *kind)).collect::<Outcome<Vec<_>>>()?;
    let (arguments, others) = locals.split_at(bar.unwrap_or(locals.len()));
    arguments.iter().rev().try_for_each(|&local| definition.set(local))?;
    others.iter().try_for_each(|&local| definition.clear(local))
}
