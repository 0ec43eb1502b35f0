//! The back ends, and the ways in which each can be given a program.

use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use ttc_runtime::Threading;

/// An optimisation level, as a flag.
pub type Level = &'static str;

/// A value of `--thread`.
#[derive(Clone, Copy, Debug)]
pub struct Backend {
    /// The value.
    pub name: &'static str,
    /// The ways in which a conformance test is run on it.
    pub routes: &'static [(Route, Level)],
}

/// How a program gets from its source to a back end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// `ttc run`.
    Source,
    /// `ttc run`, with `--load-thread` so that the back end runs every phrase.
    Loading,
    /// `ttc build`, then `ttc run` on the image.
    Image,
    /// `ttc build`, then the executable itself.
    Executable,
    /// `ttc build` for a processor, then the executable under Debian's `qemu-user`.
    Emulated(&'static str),
}

/// The reference.
pub const EVALUATOR: Backend = Backend { name: "ir", routes: &[(Route::Source, "-O0")] };

const THREADED: &[(Route, Level)] = &[
    (Route::Source, "-O2"),
    (Route::Loading, "-O0"),
    (Route::Loading, "-O2"),
    (Route::Image, "-O0"),
    (Route::Image, "-O2"),
    (Route::Image, "-Os"),
];

/// For the threadings that differ from another only in their next.
const VARIANT: &[(Route, Level)] = &[(Route::Loading, "-O2"), (Route::Image, "-Os")];

const NATIVE: &[(Route, Level)] = &[(Route::Source, "-O2"), (Route::Loading, "-O0"), (Route::Loading, "-O2")];

/// Every threading.
pub static THREADINGS: LazyLock<Vec<Backend>> = LazyLock::new(|| {
    let native = [
        Backend { name: "subroutine", routes: NATIVE },
        Backend { name: "subroutine-absolute", routes: &[(Route::Loading, "-O0")] },
        Backend { name: "mixed", routes: NATIVE },
    ];
    let threaded = Threading::ALL.iter().map(|threading| {
        let is_classic = matches!(threading, Threading::Direct | Threading::Indirect | Threading::Token);
        Backend { name: threading.name(), routes: if is_classic { THREADED } else { VARIANT } }
    });
    native.into_iter().chain(threaded).collect()
});

/// Native executables for one processor (`None` is this one), optimised or at every level.
pub fn executables(processor: Option<&str>, every_level: bool) -> Backend {
    const fn levels(route: Route) -> [(Route, Level); 3] {
        [(route, "-O2"), (route, "-O0"), (route, "-Os")]
    }
    const ROUTES: &[[(Route, Level); 3]] = &[
        levels(Route::Emulated(PROCESSORS[0])),
        levels(Route::Emulated(PROCESSORS[1])),
        levels(Route::Executable),
    ];
    let routes =
        &ROUTES[PROCESSORS.iter().position(|&other| Some(other) == processor).unwrap_or(PROCESSORS.len())];
    Backend { name: "subroutine", routes: if every_level { routes } else { &routes[..1] } }
}

/// The processors that are emulated.
pub const PROCESSORS: [&str; 2] = ["aarch64", "riscv64"];

/// The executables to check for the test with this number, each with a name. The variable `TTC_CROSS` chooses:
/// unset, only this processor's; `share`, also one emulated processor's, in turn; `all`, all at every level.
pub fn executables_for(number: usize) -> Vec<(String, Backend)> {
    let cross = std::env::var("TTC_CROSS").unwrap_or_default();
    let emulated = match cross.as_str() {
        "" => &[],
        "share" => &PROCESSORS[number % PROCESSORS.len()..][..1],
        "all" => &PROCESSORS[..],
        other => panic!("TTC_CROSS is `{other}`, and must be `share` or `all`"),
    };
    let processors = [None].into_iter().chain(emulated.iter().copied().map(Some));
    let named = |processor: Option<&str>| {
        (format!("exe-{}", processor.unwrap_or("host")), executables(processor, cross == "all"))
    };
    processors.map(named).collect()
}

impl Backend {
    /// The flags that select this back end for a route.
    pub fn flags(self, route: Route, level: Level) -> Vec<String> {
        let mut flags = vec![format!("--thread={}", self.name), level.to_string()];
        if route == Route::Loading {
            flags.push(format!("--load-thread={}", self.name));
        }
        if let Route::Emulated(processor) = route {
            flags.push(format!("--target={processor}-unknown-linux-gnu"));
        }
        flags
    }
}

impl Route {
    /// Whether the program runs without the compiler.
    pub fn is_built(self) -> bool {
        matches!(self, Route::Image | Route::Executable | Route::Emulated(_))
    }

    /// The command that starts an executable.
    pub fn launch(self, executable: &Path) -> Command {
        let Route::Emulated(processor) = self else { return Command::new(executable) };
        let mut command = Command::new(format!("qemu-{processor}"));
        command.arg("-L").arg(format!("/usr/{processor}-linux-gnu")).arg(executable);
        command
    }
}
