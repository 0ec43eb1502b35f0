//! Reads stack comments.

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token<'a> {
    Name(&'a [u8]),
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

/// Reads `( a -- b )`, `( a -- b ) ( F: x -- y )`, `( F: x -- y )` or `( a -- b ; F: x -- y )`. Free-form text claims
/// nothing.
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
    let tokens: Vec<_> = tokens.collect();
    let mut rest = tokens.strip_prefix(&[Token::Open])?;
    let is_labelled = matches!(rest, [Token::Floats | Token::OtherStack, ..]);
    let mut claim =
        Claim { cells: if is_labelled { Picture::default() } else { picture(&mut rest)? }, floats: None };
    while rest != [Token::Close] {
        let (label, after) = rest.strip_prefix(&[Token::Close, Token::Open]).unwrap_or(rest).split_first()?;
        rest = after;
        match (label, picture(&mut rest)?) {
            (Token::Floats, floats) => _ = claim.floats.get_or_insert(floats),
            (Token::OtherStack, _) => {}
            _ => return None,
        }
    }
    Some(claim)
}

fn picture<'a>(rest: &mut &[Token<'a>]) -> Option<Picture<'a>> {
    let takes = alternatives(rest);
    *rest = rest.strip_prefix(&[Token::Dashes])?;
    Some(Picture { takes, leaves: alternatives(rest) })
}

fn alternatives<'a>(rest: &mut &[Token<'a>]) -> Vec<Vec<&'a [u8]>> {
    let side;
    (side, *rest) =
        rest.split_at(rest.iter().take_while(|token| matches!(token, Token::Name(_) | Token::Bar)).count());
    let name = |token: &Token<'a>| if let Token::Name(name) = *token { Some(name) } else { None };
    side.split(|&token| token == Token::Bar).map(|names| names.iter().filter_map(name).collect()).collect()
}

/// What a local or a value holds.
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
