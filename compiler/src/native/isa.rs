//! The processors that code can be made for, and Cranelift's settings for them.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};

use target_lexicon::{
    Aarch64Architecture, Architecture, Environment, OperatingSystem, Riscv64Architecture, Triple,
};

use super::Error;
use crate::passes::Level;

/// A kind of machine that executables can be built for.
#[derive(Debug, PartialEq, Eq)]
pub struct Target {
    /// Its name for Cranelift.
    triple: &'static str,
    /// Its C compiler, on a machine of another kind.
    cross_compiler: &'static str,
    /// The Debian package of that compiler.
    cross_package: &'static str,
    /// The extensions that every Linux for it assumes.
    baseline: &'static [&'static str],
}

const TARGETS: [Target; 3] = [
    Target {
        triple: "x86_64-unknown-linux-gnu",
        cross_compiler: "x86_64-linux-gnu-gcc",
        cross_package: "gcc-x86-64-linux-gnu",
        baseline: &[],
    },
    Target {
        triple: "aarch64-unknown-linux-gnu",
        cross_compiler: "aarch64-linux-gnu-gcc",
        cross_package: "gcc-aarch64-linux-gnu",
        baseline: &[],
    },
    Target {
        triple: "riscv64gc-unknown-linux-gnu",
        cross_compiler: "riscv64-linux-gnu-gcc",
        cross_package: "gcc-riscv64-linux-gnu",
        baseline: &["has_zca", "has_zcd"],
    },
];

/// Which instructions a built program may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cpu {
    /// Those that every processor of the target has.
    #[default]
    Baseline,
    /// All those of the machine that builds it.
    Native,
}

impl Target {
    /// The target with this triple, in any of its usual spellings.
    pub fn named(name: &str) -> Result<&'static Target, Error> {
        name.parse().ok().as_ref().and_then(Target::of).ok_or_else(|| Error::Target(name.into()))
    }

    /// The kind of machine that this is.
    pub fn host() -> Result<&'static Target, Error> {
        Target::of(&Triple::host()).ok_or_else(|| Error::Target(Triple::host().to_string()))
    }

    fn of(triple: &Triple) -> Option<&'static Target> {
        let index = match triple.architecture {
            Architecture::X86_64 => 0,
            Architecture::Aarch64(Aarch64Architecture::Aarch64) => 1,
            Architecture::Riscv64(Riscv64Architecture::Riscv64 | Riscv64Architecture::Riscv64gc) => 2,
            _ => return None,
        };
        let linux = triple.operating_system == OperatingSystem::Linux
            && matches!(triple.environment, Environment::Gnu | Environment::Unknown);
        linux.then_some(&TARGETS[index])
    }

    pub(super) fn list() -> String {
        TARGETS.map(|target| target.triple).join(", ")
    }

    /// Whether this machine is of that kind.
    pub fn is_host(&self) -> bool {
        Target::of(&Triple::host()) == Some(self)
    }

    /// The usual C compiler, and its Debian package.
    pub(super) fn compiler(&self) -> (&'static str, &'static str) {
        if self.is_host() { ("cc", "gcc") } else { (self.cross_compiler, self.cross_package) }
    }

    pub(super) fn builder(&self, cpu: Cpu) -> Result<isa::Builder, Error> {
        if cpu == Cpu::Native {
            return if self.is_host() { host() } else { Err(Error::ForeignCpu(self.triple.into())) };
        }
        let mut builder =
            isa::lookup_by_name(self.triple).map_err(|why| Error::Processor(why.to_string()))?;
        for extension in self.baseline {
            builder.enable(extension).map_err(|why| Error::Processor(why.to_string()))?;
        }
        Ok(builder)
    }
}

/// The processor that this process runs on, with all of its instructions.
pub fn host() -> Result<isa::Builder, Error> {
    cranelift_native::builder().map_err(|why| Error::Processor(why.into()))
}

/// What code in an object file may need. The JIT needs none of it.
#[derive(Clone, Copy, Default)]
pub struct Output {
    pub position_independent: bool,
    pub unwind_table: bool,
}

/// Completes a target.
pub fn finish(target: isa::Builder, level: Level, output: Output) -> Result<OwnedTargetIsa, Error> {
    let switch = |on: bool| if on { "true" } else { "false" };
    let optimise = match level {
        Level::None => "none",
        Level::Speed => "speed",
        Level::Size => "speed_and_size",
    };
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", optimise),
        ("is_pic", switch(output.position_independent)),
        ("enable_verifier", switch(cfg!(debug_assertions))),
        // The `tail` convention and the check of the stack pointer need them, and profilers walk them.
        ("preserve_frame_pointers", "true"),
        ("unwind_info", switch(output.unwind_table)),
        ("machine_code_cfg_info", switch(level == Level::Speed)),
    ] {
        flags.set(name, value).map_err(|why| Error::Processor(why.to_string()))?;
    }
    target.finish(settings::Flags::new(flags)).map_err(|why| Error::Processor(why.to_string()))
}
