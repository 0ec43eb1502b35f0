//! Runs images, and nothing else: it has no compiler.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::exit;

use ttc_runtime::Image;
use ttc_runtime::internal::host::{Grants, StdHost};
use ttc_runtime::internal::image::{MAGIC, MAX_IMAGE_BYTES, is_image};
use ttc_runtime::internal::machine::Sizes;
use ttc_runtime::internal::process::{NO_CAPS, run_bundled, run_image, scaled};

const HELP: &str = "\
Runs an image that `ttc build` made

Usage: ttc-run [OPTIONS] IMAGE [--] [ARGS]...

Options:
      --with MODULE     Link with this module
      --verify          Verify the image, and run nothing
      --fuel N          Stop with status 1 after N units of work
      --sandbox         Give the program no files, clock, arguments or shell
      --memory N        Cap the dictionary, in bytes
      --heap N          Cap the room for `allocate`, in bytes
      --stack N         Cap the data stack, in cells
      --float-stack N   Cap the float stack, in floats
      --return-stack N  Cap the room for calls, locals and `>r`, in cells
  -h, --help            Print this
  -V, --version         Print the version

A number may end in K, M or G, for a power of 1024.";

struct Command {
    image: OsString,
    modules: Vec<OsString>,
    arguments: Vec<OsString>,
    fuel: Option<u64>,
    sandbox: bool,
    only_verify: bool,
    caps: Sizes,
}

fn main() {
    if let Some(status) = run_bundled() {
        exit(status);
    }
    let command = parse(std::env::args_os().skip(1)).unwrap_or_else(|problem| {
        quit(io::stderr(), &format!("error: {problem}\n\nFor more information, try `ttc-run --help`."), 2)
    });
    let name = command.image.to_string_lossy();
    let fail = |message: String| -> ! { quit(io::stderr(), &format!("error: {message}"), 1) };
    let read = |path: &OsString| {
        read(path).unwrap_or_else(|error| fail(format!("cannot read {}: {error}", path.display())))
    };
    let verified = |path| {
        Image::from_vec(read(path)).unwrap_or_else(|error| fail(format!("{}: {error}", path.display())))
    };
    let modules = Vec::from_iter(command.modules.iter().map(verified));
    if command.only_verify {
        verified(&command.image);
        return;
    }
    let bytes = read(&command.image);
    let mut host = StdHost::process(if command.sandbox { Grants::default() } else { Grants::ALL });
    host.arguments = [command.image.clone()]
        .into_iter()
        .chain(command.arguments)
        .map(OsString::into_encoded_bytes)
        .collect();
    exit(run_image(&name, &bytes, &modules, host, command.fuel, command.caps))
}

fn quit(mut stream: impl Write, message: &str, status: i32) -> ! {
    // If the stream is closed, the status is all that can be said.
    let _ = writeln!(stream, "{message}");
    exit(status)
}

/// Reads no more of a file than it takes to refuse it.
fn read(path: &OsString) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (std::fs::File::open(path)?, Vec::new());
    (&mut file).take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
    if is_image(&bytes) {
        file.take(MAX_IMAGE_BYTES as u64).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Command, String> {
    let (mut modules, mut fuel, mut sandbox, mut caps) = (Vec::new(), None, false, NO_CAPS);
    let mut only_verify = false;
    let image = loop {
        let word = words.next().ok_or("no image was named")?;
        let Some(option) = word.to_str().filter(|word| word.starts_with('-')) else { break word };
        let (option, attached) =
            option.split_once('=').map_or((option, None), |(option, value)| (option, Some(value)));
        let mut number = || {
            let value = attached
                .map(OsString::from)
                .or_else(|| words.next())
                .ok_or(format!("`{option}` needs a number"))?;
            value
                .to_str()
                .and_then(scaled)
                .ok_or(format!("`{option}` needs a number, not `{}`", value.display()))
        };
        let count = |number: u64| u32::try_from(number).unwrap_or(u32::MAX);
        match (option, attached) {
            ("--with", _) => {
                modules.push(
                    attached.map(OsString::from).or_else(|| words.next()).ok_or("`--with` needs a file")?,
                );
            }
            ("--fuel", _) => fuel = Some(number()?),
            ("--memory", _) => caps.dictionary = number()?,
            ("--heap", _) => caps.heap = number()?,
            ("--stack", _) => caps.stack = count(number()?),
            ("--float-stack", _) => caps.floats = count(number()?),
            ("--return-stack", _) => caps.returns = count(number()?),
            ("--verify", None) => only_verify = true,
            ("--sandbox", None) => sandbox = true,
            ("-h" | "--help", None) => quit(io::stdout(), HELP, 0),
            ("-V" | "--version", None) => {
                quit(io::stdout(), concat!("ttc-run ", env!("CARGO_PKG_VERSION")), 0)
            }
            ("--", None) => break words.next().ok_or("no image was named")?,
            _ => return Err(format!("unknown option `{}`", word.display())),
        }
    };
    let mut arguments = words.peekable();
    arguments.next_if(|word| word == "--");
    Ok(Command { image, modules, arguments: arguments.collect(), fuel, sandbox, only_verify, caps })
}
