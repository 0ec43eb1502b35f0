//! The backslash escapes of `s\"`, as the newest gforth reads them.

/// What is wrong with an escape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    /// The line ends after a backslash.
    #[error("the line ends in the middle of an escape: write a backslash as `\\\\`")]
    Unfinished,
    /// `\u` or `\U` has no digits, or too large a number.
    #[error("`\\u` and `\\U` need a code point after them, in hexadecimal and up to 10FFFF")]
    CodePoint,
}

/// The string up to the first quote that is not escaped, and the length of its source.
pub fn unescape(source: &[u8]) -> Result<(Vec<u8>, usize), Flaw> {
    let (mut text, mut rest) = (Vec::new(), source);
    loop {
        rest = match rest {
            [] | [b'"', ..] => return Ok((text, source.len() - rest.len())),
            [b'\\'] => return Err(Flaw::Unfinished),
            [b'\\', b'u' | b'U', ..] => code_point(rest, &mut text)?,
            [b'\\', escape @ (b'x' | b'0'..=b'7'), after @ ..] => {
                let (byte, after) =
                    if *escape == b'x' { digits(after, 16, 2) } else { digits(&rest[1..], 8, 3) };
                text.push(byte as u8);
                after
            }
            [b'\\', escape, after @ ..] => {
                text.extend(named(escape).unwrap_or(&rest[usize::from(!escape.is_ascii_lowercase())..2]));
                after
            }
            [byte, after @ ..] => {
                text.push(*byte);
                after
            }
        };
    }
}

/// The number that at most `most` digits spell, and what follows them.
fn digits(text: &[u8], radix: u32, most: usize) -> (u32, &[u8]) {
    let digits = text.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, text), |(value, rest), digit| (value * radix + digit, &rest[1..]))
}

/// Adds the UTF-8 of the escape that starts a text, and gives what follows. Two halves of a UTF-16 pair are one.
fn code_point<'a>(escape: &'a [u8], text: &mut Vec<u8>) -> Result<&'a [u8], Flaw> {
    let (mut code, mut rest) = digits(&escape[2..], 16, if escape[1] == b'u' { 4 } else { 8 });
    if let (0xD800..0xDC00, Some((low @ 0xDC00..0xE000, after))) =
        (code, rest.strip_prefix(b"\\u").map(|low| digits(low, 16, 4)))
    {
        (code, rest) = (0x10000 + ((code & 0x3FF) << 10 | low & 0x3FF), after);
    }
    match char::from_u32(code) {
        _ if code > 0x10FFFF || rest.len() + 2 == escape.len() => return Err(Flaw::CodePoint),
        Some(character) => text.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
        None => text.extend([0xED, 0x80 | (code >> 6 & 0x3F) as u8, 0x80 | (code & 0x3F) as u8]),
    }
    Ok(rest)
}

/// A small letter that has no meaning keeps its backslash, and any other character stands for itself.
fn named(escape: &u8) -> Option<&'static [u8]> {
    Some(match escape {
        b'a' => b"\x07",
        b'b' => b"\x08",
        b'e' => b"\x1b",
        b'f' => b"\x0c",
        b'l' | b'n' => b"\n",
        b'm' => b"\r\n",
        b'q' => b"\"",
        b'r' => b"\r",
        b't' => b"\t",
        b'v' => b"\x0b",
        b'z' => b"\0",
        _ => return None,
    })
}
