//! Writes the numbers and strings that sections are made of.

use ttc_runtime::internal::image::Section;

/// The bytes of a section.
#[derive(Default)]
pub(super) struct Writer(pub Vec<u8>);

impl Writer {
    pub fn varint(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    pub fn counted(&mut self, bytes: &[u8]) {
        self.varint(bytes.len() as u64);
        self.0.extend(bytes);
    }

    pub fn section(&mut self, section: Section, contents: &[u8]) {
        if !contents.is_empty() {
            self.0.push(section.tag());
            self.counted(contents);
        }
    }
}
