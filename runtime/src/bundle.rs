//! A threaded program as one executable: one that can run images, then the image, its length and a mark.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::string::String;
use std::vec::Vec;

use crate::host::{Grants, StdHost};
use crate::process::{NO_CAPS, run_image};

const MARK: [u8; 8] = *b"\x7fttc-run";

/// Joins an image to an executable that starts by calling [`run_bundled`].
pub fn bundle(executable: &[u8], image: &[u8]) -> Vec<u8> {
    [executable, image, &(image.len() as u64).to_le_bytes(), &MARK].concat()
}

/// If this executable has an image, runs it with all of the command line and gives the exit status.
pub fn run_bundled() -> Option<i32> {
    let image = own_image().ok()??;
    let mut host = StdHost::process(Grants::ALL);
    host.arguments = std::env::args_os().map(|argument| argument.into_encoded_bytes()).collect();
    let name = String::from_utf8_lossy(host.arguments.first().map_or(&[], Vec::as_slice)).into_owned();
    Some(run_image(&name, &image, &[], host, None, NO_CAPS))
}

fn own_image() -> io::Result<Option<Vec<u8>>> {
    let mut file = File::open(std::env::current_exe()?)?;
    let mut trailer = [[0; 8]; 2];
    let end = file.seek(SeekFrom::End(-(size_of_val(&trailer) as i64)))?;
    file.read_exact(trailer.as_flattened_mut())?;
    if trailer[1] != MARK {
        return Ok(None);
    }
    let length = u64::from_le_bytes(trailer[0]).min(end);
    file.seek(SeekFrom::Start(end - length))?;
    let mut image = Vec::new();
    file.take(length).read_to_end(&mut image)?;
    Ok(Some(image))
}
