//! Why an image is refused.

use crate::code::{Defect, Flaw};
use crate::threading::Threading;

use super::format::{MAX_IMAGE_BYTES, MAX_MEMORY, VERSION};

/// Why some bytes are not an image that this runtime can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// They do not start with the magic number.
    #[error("not a ttc image")]
    NotAnImage,
    /// The format has another version.
    #[error("the image has format version {found}, and this runtime reads version {VERSION}")]
    Version {
        /// The image's version.
        found: u8,
    },
    /// There are too many of them.
    #[error("the image is larger than the limit of {MAX_IMAGE_BYTES} bytes")]
    TooLarge,
    /// The checksum is wrong.
    #[error("the image is cut short or altered: its checksum does not match")]
    Checksum,
    /// The threading is one that this runtime has never heard of.
    #[error("the image has threading number {0}, which this runtime does not know")]
    UnknownThreading(u8),
    /// The threading's feature is off.
    #[error("the image needs the runtime's `{}` feature", .0.name())]
    Threading(Threading),
    /// The cells have another width.
    #[error("the image has cells of {bits} bits, and this runtime has cells of {}", crate::cell::Cell::BITS)]
    CellWidth {
        /// The image's width.
        bits: u8,
    },
    /// The program asks for more memory than any host gives.
    #[error("the image asks for {bytes} bytes of memory, and the limit is {MAX_MEMORY}")]
    Memory {
        /// Its dictionary and heap together.
        bytes: u64,
    },
    /// A section is missing, unknown, out of order or malformed.
    #[error("section {tag} of the image is missing, unknown or malformed")]
    Section {
        /// The byte that starts it.
        tag: u8,
    },
    /// The verifier refused the code.
    #[error("the image's code is unsound at offset {offset}: {flaw}")]
    Code {
        /// Where, from the start of the code.
        offset: usize,
        /// What is wrong there.
        flaw: Flaw,
    },
}

impl From<Defect> for ImageError {
    fn from(Defect { offset, flaw }: Defect) -> ImageError {
        ImageError::Code { offset, flaw }
    }
}
