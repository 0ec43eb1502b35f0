//! Turns a file, however it was saved, into UTF-8 with LF line ends.

use std::borrow::Cow;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

const CONTROL_Z: char = '\x1a';

/// The text of a file, or `None` if it is not text.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let marked = Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes).map(|encoding| (encoding, 0)));
    let text = match (marked, str::from_utf8(bytes)) {
        (Some((encoding, mark)), _) => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        (None, Ok(text)) => Cow::Borrowed(text),
        (None, Err(_)) => Cow::Owned(bytes.utf8_chunks().flat_map(mixed).collect()),
    };
    let text = match text.trim_end_matches(['\r', '\n']).strip_suffix(CONTROL_Z) {
        Some(before) => before.trim_end_matches(CONTROL_Z),
        None => &text,
    };
    if is_binary(text) {
        return None;
    }
    Some(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() })
}

/// What is not UTF-8 is Windows-1252. One file may have both, when text has been pasted into it.
fn mixed(chunk: Utf8Chunk<'_>) -> [Cow<'_, str>; 2] {
    [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
}

/// Source is mostly ASCII, so in UTF-16 most of every other byte is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = &bytes.as_chunks::<2>().0[..bytes.len().min(512) / 2];
    let most = |low: usize| {
        2 * pairs.iter().filter(|pair| pair[low] != 0 && pair[1 - low] == 0).count() > pairs.len()
    };
    [UTF_16LE, UTF_16BE].into_iter().zip(0..).find_map(|(encoding, low)| most(low).then_some(encoding))
}

/// Text has no NUL, and few control characters but those that lay it out or drive a terminal.
fn is_binary(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(4096)];
    let odd = start.iter().filter(|byte| matches!(byte, 1..=6 | 14..=26 | 28..=31)).count();
    text.contains('\0') || odd > 2 + start.len() / 32
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = ".\" café\"\n1 .\n";
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            mark.encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect()
        };
        for saved in [
            format!("\u{feff}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("{text}\x1a").into_bytes(),
            b".\" caf\xe9\"\n1 .\n".to_vec(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
            utf16("", u16::to_be_bytes),
        ] {
            assert_eq!(decode(&saved).as_deref(), Some(text), "{saved:?}");
        }
    }

    #[test]
    fn a_stray_byte_leaves_the_rest_as_utf8() {
        assert_eq!(decode(b"caf\xc3\xa9 \x80").as_deref(), Some("café €"));
    }

    #[test]
    fn binary_is_refused() {
        assert_eq!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0"), None);
        assert_eq!(decode(&(1..=255).collect::<Vec<u8>>()), None);
    }
}
