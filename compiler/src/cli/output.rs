//! Writes a file whole, or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::tools::failure::Failure;

/// What the user may do with the file, as far as their umask allows.
#[derive(Clone, Copy)]
pub enum Permission {
    Read = 0o666,
    Execute = 0o777,
}

/// Replaces a file in one step. `-` is standard output.
pub fn write(path: &Path, bytes: &[u8], permission: Permission) -> Result<(), Failure> {
    replace(path, bytes, permission)
        .map_err(|error| Failure::io(format_args!("cannot write `{}`", path.display()), &error))
}

fn replace(path: &Path, bytes: &[u8], permission: Permission) -> io::Result<()> {
    if path == Path::new("-") {
        let mut output = io::stdout();
        return match output.write_all(bytes).and_then(|()| output.flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            written => written,
        };
    }
    // A device or a pipe must stay what it is.
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, bytes);
    }
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = tempfile::Builder::new().prefix(".ttc").make_in(folder, |temporary| {
        let mut options = fs::File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, permission as u32);
        options.write(true).create_new(true).open(temporary)
    })?;
    file.as_file_mut().write_all(bytes)?;
    Ok(file.persist(path).map(drop)?)
}
