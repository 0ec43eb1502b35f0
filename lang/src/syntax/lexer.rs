//! Finds the next word in a line, and reads a word as a number.

use std::ops::Range;

use logos::Logos;
use ttc_runtime::internal::cell::{Cell, Double};

#[derive(Logos)]
#[logos(utf8 = false, skip br"(?-u)[\x00-\x20]+")]
enum Lexeme {
    #[regex(br"(?-u)[\x21-\xFF]+")]
    Word,
}

/// The first word of a text. Every control character counts as a space.
pub fn first_word(text: &[u8]) -> Option<Range<usize>> {
    let mut lexer = Lexeme::lexer(text);
    lexer.next().map(|_| lexer.span())
}

/// What a number may start with.
#[derive(Logos)]
#[logos(utf8 = false)]
enum Prefix {
    #[token("$", |_| 16)]
    #[regex("0[xX]", |_| 16)]
    #[regex("[#&]", |_| 10)]
    #[token("%", |_| 2)]
    Base(Cell),
    #[token("'")]
    Character,
}

#[derive(Logos)]
#[logos(utf8 = false)]
enum FloatSyntax {
    #[regex(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)[eE]")]
    Significand,
}

/// A literal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// One cell.
    Single(Cell),
    /// Two cells, written with a point.
    Double(Double),
    /// A float, written with an exponent.
    Float(f64),
}

/// Reads a word as a number. Whole numbers wrap.
pub fn number(word: &[u8], base: Cell) -> Option<Number> {
    whole(word, base).or_else(|| float(word))
}

/// Whether a word is the same number in every base.
pub fn ignores_base(word: &[u8]) -> bool {
    matches!(sign(word).1, b"0" | b"1" | [b'$' | b'#' | b'&' | b'%' | b'\'', ..])
}

fn sign(text: &[u8]) -> (bool, &[u8]) {
    text.strip_prefix(b"-").map_or((false, text), |rest| (true, rest))
}

fn whole(word: &[u8], base: Cell) -> Option<Number> {
    let (negative, text) = sign(word);
    let mut prefixes = Prefix::lexer(text);
    let (base, (negative_again, digits)) = match prefixes.next() {
        Some(Ok(Prefix::Character)) => {
            let code = character(prefixes.remainder())?;
            return Some(Number::Single(if negative { -code } else { code }));
        }
        // In a large base `x` is a digit.
        Some(Ok(Prefix::Base(own))) if text[0] != b'0' || base < 34 => (own, sign(prefixes.remainder())),
        _ => (base, (false, text)),
    };
    digits.first().filter(|&&first| first != b'.')?;
    let mut value: Double = 0;
    for &byte in digits.iter().filter(|&&byte| byte != b'.') {
        let digit = char::from(byte).to_digit(36).map(Cell::from).filter(|&digit| digit < base)?;
        value = value.wrapping_mul(base.into()).wrapping_add(digit.into());
    }
    let value = if negative == negative_again { value } else { value.wrapping_neg() };
    Some(if digits.contains(&b'.') { Number::Double(value) } else { Number::Single(value as Cell) })
}

/// The code of the one character in `c` or `c'`.
fn character(text: &[u8]) -> Option<Cell> {
    let (code, len) = first_character(text)?;
    matches!(&text[len..], b"" | b"'").then_some(code)
}

/// The code and length of the first character. A byte that starts no UTF-8 sequence stands for itself.
pub fn first_character(text: &[u8]) -> Option<(Cell, usize)> {
    let first = text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next();
    Some(first.map_or((text[0].into(), 1), |first| (u32::from(first).into(), first.len_utf8())))
}

fn float(word: &[u8]) -> Option<Number> {
    let mut lexer = FloatSyntax::lexer(word);
    let FloatSyntax::Significand = lexer.next()?.ok()?;
    let no_digits = matches!(lexer.remainder(), b"" | b"+" | b"-");
    let text = format!("{}{}", str::from_utf8(word).ok()?, if no_digits { "0" } else { "" });
    text.parse().ok().map(Number::Float)
}

#[cfg(test)]
mod tests {
    use super::Number::{Double, Float, Single};
    use super::number;

    #[test]
    fn numbers_read_as_in_gforth() {
        let cases = [
            ("-$10", Single(-16)),
            ("$-10", Single(-16)),
            ("-0x1f", Single(-31)),
            ("&31", Single(31)),
            ("'a", Single(97)),
            ("'é'", Single(233)),
            ("'''", Single(39)),
            ("1.2.3", Double(123)),
            ("1e", Float(1.0)),
            (".5e", Float(0.5)),
            ("+1.e+", Float(1.0)),
            ("-25E-1", Float(-2.5)),
        ];
        for (text, value) in cases {
            assert_eq!(number(text.as_bytes(), 10), Some(value), "{text}");
        }
        for text in ["+5", ".5", "1,000", "'ab", "1d0", "1e+-", "$", "-", "$.", "%102", "e", ".e", "'"] {
            assert_eq!(number(text.as_bytes(), 10), None, "{text}");
        }
        assert_eq!(number(b"1e", 16), Some(Single(30)));
        assert_eq!(number(b"0x10", 36), number(b"x10", 36));
    }
}
