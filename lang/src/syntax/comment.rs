//! Reads stack comments and declarations of locals.

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::undocumented_unsafe_blocks)]
    grammar,
    "/syntax/comment.rs"
);

/// What the grammar reads.
#[derive(Clone, Copy, Debug)]
enum Token<'a> {
    Name(&'a [u8]),
    Kind(Kind),
    Floats,
    OtherStack,
    Dashes,
    Bar,
    Open,
    Close,
}

/// One stack before and after a word. Each side lists its alternatives, which `|` separates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture<'a> {
    /// The items before.
    pub takes: Vec<Vec<&'a [u8]>>,
    /// The items after.
    pub leaves: Vec<Vec<&'a [u8]>>,
}

impl Default for Picture<'_> {
    fn default() -> Self {
        Picture { takes: vec![vec![]], leaves: vec![vec![]] }
    }
}

/// What the stack comments of a word say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim<'a> {
    /// The data stack.
    pub cells: Picture<'a>,
    /// The float stack, if they mention it.
    pub floats: Option<Picture<'a>>,
}

/// Reads comments such as `( a b -- c ) ( F: x -- )`. Free-form text claims nothing.
pub fn claim(comments: &[u8]) -> Option<Claim<'_>> {
    let words = comments.split(u8::is_ascii_whitespace).flat_map(|word| match word.strip_suffix(b")") {
        Some(name) if !name.contains(&b'(') => [name, b")"],
        _ => [word, b""],
    });
    let tokens = words.filter(|word| !matches!(*word, b"" | b";")).map(|word| match word {
        b"(" => Token::Open,
        b")" => Token::Close,
        b"--" | b"---" => Token::Dashes,
        b"|" => Token::Bar,
        b"F:" | b"f:" => Token::Floats,
        b"R:" | b"r:" | b"C:" | b"c:" => Token::OtherStack,
        name => Token::Name(name),
    });
    grammar::CommentsParser::new().parse(tokens.map(|token| (0, token, 0))).ok()
}

/// What a local holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Content {
    /// A cell.
    #[default]
    Cell,
    /// Two cells.
    Double,
    /// A float.
    Float,
}

/// The type of a local.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kind {
    /// What it holds.
    pub content: Content,
    /// Whether its name gives its address, like a variable's.
    pub addressed: bool,
}

/// One local.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declaration<'a> {
    /// Its name.
    pub name: &'a [u8],
    /// Its type.
    pub kind: Kind,
}

/// The locals between two braces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Locals<'a> {
    /// Those that take their values from the stacks, deepest first.
    pub arguments: Vec<Declaration<'a>>,
    /// Those after `|`.
    pub others: Vec<Declaration<'a>>,
}

/// Reads the words between `{:` and its `--` or `:}`.
pub fn locals(words: &[Vec<u8>]) -> Option<Locals<'_>> {
    let tokens = words.iter().map(|word| {
        let content = match word[0].to_ascii_lowercase() {
            b'w' | b'c' => Some(Content::Cell),
            b'd' => Some(Content::Double),
            b'f' => Some(Content::Float),
            _ => None,
        };
        match (content, &word[..]) {
            (_, b"|") => Token::Bar,
            (Some(content), [_, mark @ (b':' | b'^')]) => {
                Token::Kind(Kind { content, addressed: *mark == b'^' })
            }
            (_, name) => Token::Name(name),
        }
    });
    grammar::LocalsParser::new().parse(tokens.map(|token| (0, token, 0))).ok()
}

#[cfg(test)]
mod tests {
    use super::{Picture, claim};

    fn counts(picture: &Picture) -> (Vec<usize>, Vec<usize>) {
        (picture.takes.iter().map(Vec::len).collect(), picture.leaves.iter().map(Vec::len).collect())
    }

    #[test]
    fn comments_give_both_stacks() {
        for text in [
            "( a b -- c | d e ) ( F: x -- )",
            "( a b -- c | d e ; f: x --)",
            "( a b -- c | d e ) ( R: -- n ) ( F: x -- )",
        ] {
            let claim = claim(text.as_bytes()).unwrap();
            assert_eq!(counts(&claim.cells), (vec![2], vec![1, 2]));
            assert_eq!(counts(&claim.floats.unwrap()), (vec![1], vec![0]));
        }
        assert_eq!(claim(b"( prints the board )"), None);
    }
}
