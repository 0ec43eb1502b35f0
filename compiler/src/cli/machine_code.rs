//! `ttc build --thread=subroutine`.

use std::path::Path;

use ttc_compiler::native::{self, Listing, Options, Target};
use ttc_compiler::passes::Level;
use ttc_lang::program::Program;

use super::emit::{Cpu, Emit, Stage};
use super::output::{self, Permission};
use super::thread::Thread;
use crate::tools::failure::Failure;

/// The target that the flags name, if they name one.
fn target(emit: &Emit) -> Result<Option<&'static Target>, Failure> {
    emit.target.as_deref().map(Target::named).transpose().map_err(|error| Failure::Usage(error.to_string()))
}

/// Refuses a wrong target before anything is loaded. An image suits every target, and a threaded executable only
/// this machine.
pub fn check_target(emit: &Emit, bundles: bool) -> Result<(), Failure> {
    let foreign = target(emit)?.is_some_and(|target| !target.is_host());
    let problem = match (foreign, bundles, emit.cpu) {
        (true, true, _) => {
            "a threaded executable is for this machine only: give `--thread=subroutine`, or build an image"
        }
        (true, _, Some(Cpu::Native)) => {
            "`--cpu=native` is this machine's processor, and `--target` names another"
        }
        _ => return Ok(()),
    };
    Err(Failure::Usage(problem.into()))
}

pub fn options(emit: &Emit, thread: Thread, level: Level, strip: bool) -> Result<Options, Failure> {
    Ok(Options {
        level,
        calls: thread.calls(),
        target: target(emit)?.map_or_else(Target::host, Ok).map_err(Failure::other)?,
        cpu: if emit.cpu == Some(Cpu::Native) { native::Cpu::Native } else { native::Cpu::Baseline },
        strip,
        linker: emit.linker.clone().or_else(|| std::env::var_os("CC").filter(|command| !command.is_empty())),
        libraries: emit.libraries.clone(),
        library_folders: emit.library_folders.clone(),
    })
}

/// Writes any stage from Cranelift on.
pub fn write(program: &Program, options: &Options, stage: Stage, path: &Path) -> Result<(), Failure> {
    match stage {
        Stage::Obj => {
            let header = path.with_extension("h");
            if path == Path::new("-") || header == path {
                return Err(Failure::Usage(
                    "the header goes beside the object file: give `-o NAME.o`".into(),
                ));
            }
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            let library = native::library(program, options, &name).map_err(Failure::other)?;
            output::write(&header, library.header.as_bytes(), Permission::Read)?;
            output::write(path, &library.object, Permission::Read)
        }
        Stage::Asm | Stage::Clif => {
            let listing = if stage == Stage::Asm { Listing::Assembly } else { Listing::Clif };
            let text = native::listing(program, options, listing).map_err(Failure::other)?;
            output::write(path, text.as_bytes(), Permission::Read)
        }
        _ => output::write(
            path,
            &native::executable(program, options).map_err(Failure::other)?,
            Permission::Execute,
        ),
    }
}
