//! Tells image files from sources.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use ttc_runtime::internal::image::{MAGIC, MAX_IMAGE_BYTES, is_image};

use crate::tools::failure::Failure;

/// The bytes of a file, if it starts as an image does. A pipe is source, since looking would use it up.
pub fn read_image(path: &Path) -> Option<Result<Vec<u8>, Failure>> {
    path.metadata().ok().filter(|metadata| metadata.is_file())?;
    let (mut file, mut bytes) = (File::open(path).ok()?, Vec::new());
    (&mut file).take(MAGIC.len() as u64).read_to_end(&mut bytes).ok().filter(|_| is_image(&bytes))?;
    let rest = file.take(MAX_IMAGE_BYTES as u64).read_to_end(&mut bytes);
    Some(
        rest.map(|_| bytes)
            .map_err(|error| Failure::io(format_args!("cannot read `{}`", path.display()), &error)),
    )
}
