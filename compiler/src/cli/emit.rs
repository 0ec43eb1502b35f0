//! The flags of `ttc build` that say what kind of file to make, and for which machine.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use ttc_runtime::Threading;

use super::thread::Thread;
use crate::tools::failure::Failure;

/// Where a build stops.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Stage {
    /// An executable
    Exe,
    /// An object file, and a C header beside it
    Obj,
    /// An image for `ttc run` or an embedder
    Image,
    /// Machine instructions, as text
    Asm,
    /// Cranelift's IR, as text
    Clif,
    /// ttc's IR after its passes, as text
    Ir,
}

impl Stage {
    pub fn extension(self) -> &'static str {
        match self {
            Stage::Exe => "",
            Stage::Obj => "o",
            Stage::Image => "sti",
            Stage::Asm => "s",
            Stage::Clif => "clif",
            Stage::Ir => "ir",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Cpu {
    /// What every processor of the target has
    Baseline,
    /// All that this machine's processor has
    Native,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Kind of output")]
pub struct Emit {
    /// What to make [default: exe for subroutine threading, otherwise image]
    #[arg(long = "emit", value_name = "STAGE", overrides_with = "stage")]
    stage: Option<Stage>,
    /// The machine to make code for: x86_64-, aarch64- or riscv64gc-unknown-linux-gnu [default: this one]
    #[arg(long, value_name = "TRIPLE", overrides_with = "target")]
    pub target: Option<String>,
    /// The instructions that machine code may use [default: baseline]
    #[arg(long, value_name = "CPU", overrides_with = "cpu")]
    pub cpu: Option<Cpu>,
    /// The C compiler that links machine code [default: $CC, or the target's usual one]
    #[arg(long, value_name = "COMMAND", overrides_with = "linker")]
    pub linker: Option<OsString>,
    /// Take host words from this C library, or from this .c, .o, .a or .so file
    #[arg(short = 'l', value_name = "LIBRARY")]
    pub libraries: Vec<OsString>,
    /// Look for C libraries in this folder too
    #[arg(short = 'L', value_name = "FOLDER")]
    pub library_folders: Vec<PathBuf>,
}

impl Emit {
    /// The threading (`None` is machine code) and the stage. Each has the default that suits the other flags.
    pub fn choose(&self, thread: Option<Thread>) -> Result<(Option<Threading>, Stage), Failure> {
        let usage = |message: String| Err(Failure::Usage(message));
        let links = !self.libraries.is_empty() || !self.library_folders.is_empty();
        let native_flag = [
            (matches!(self.stage, Some(Stage::Obj | Stage::Asm | Stage::Clif)), "this `--emit`"),
            (self.cpu.is_some(), "`--cpu`"),
            (self.linker.is_some(), "`--linker`"),
            (links, "a C library"),
        ];
        let native_flag = native_flag.into_iter().find_map(|(given, flag)| given.then_some(flag));
        let suits_native = native_flag.is_some() || self.target.is_some() || self.stage == Some(Stage::Exe);
        let threading = match thread {
            None if suits_native && self.stage != Some(Stage::Image) => None,
            None => Some(Threading::Token),
            Some(Thread::Subroutine | Thread::SubroutineAbsolute) => None,
            Some(Thread::Threaded(threading)) => Some(threading),
            Some(other) => return usage(format!("`--thread={}` can only run a program", other.name())),
        };
        let stage = self.stage.unwrap_or(if threading.is_some() { Stage::Image } else { Stage::Exe });
        match (threading, stage, native_flag) {
            (Some(_), _, Some(flag)) => {
                usage(format!("{flag} is for machine code: give `--thread=subroutine`"))
            }
            (None, Stage::Image, _) => {
                usage("machine code has no image: give another `--thread`, or `--emit=exe`".into())
            }
            (None, Stage::Obj, _) if links => usage(
                "an object file is not linked: give the C libraries to the command that links it".into(),
            ),
            _ => Ok((threading, stage)),
        }
    }
}
