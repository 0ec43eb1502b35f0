//! Finds the next word in a line, and reads a word as a number.

use std::ops::Range;

use ttc_runtime::internal::cell::{Cell, Double};

/// The first word of a text. Every control character counts as a space.
pub fn first_word(text: &[u8]) -> Option<Range<usize>> {
    let start = text.iter().position(|&byte| byte > b' ')?;
    Some(start..start + text[start..].iter().take_while(|&&byte| byte > b' ').count())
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
    let (base, (negative_again, digits)) = match text {
        [b'\'', rest @ ..] => {
            return character(rest).map(|code| Number::Single(if negative { -code } else { code }));
        }
        [b'$', rest @ ..] => (16, sign(rest)),
        [b'#' | b'&', rest @ ..] => (10, sign(rest)),
        [b'%', rest @ ..] => (2, sign(rest)),
        // In a large base `x` is a digit.
        [b'0', b'x' | b'X', rest @ ..] if base < 34 => (16, sign(rest)),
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

/// Reads a float. It has Rust's syntax, but that the exponent must be there and may lack digits.
pub fn float(word: &[u8]) -> Option<Number> {
    let (significand, exponent) = str::from_utf8(word).ok()?.split_once(['e', 'E'])?;
    let zero = if matches!(exponent, "" | "+" | "-") { "0" } else { "" };
    format!("{significand}e{exponent}{zero}").parse().ok().map(Number::Float)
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
