//! The back ends, and the ways in which each can be given a program. A new threading needs one row here.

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

const NATIVE: &[(Route, Level)] = &[(Route::Source, "-O2"), (Route::Loading, "-O0"), (Route::Loading, "-O2")];

/// Every threading.
pub const THREADINGS: &[Backend] = &[
    Backend { name: "subroutine", routes: NATIVE },
    Backend { name: "direct", routes: THREADED },
    Backend { name: "indirect", routes: THREADED },
    Backend { name: "token", routes: THREADED },
];

impl Backend {
    /// The flags that select this back end for a route.
    pub fn flags(self, route: Route, level: Level) -> Vec<String> {
        let mut flags = vec![format!("--thread={}", self.name), level.to_string()];
        if route == Route::Loading {
            flags.push(format!("--load-thread={}", self.name));
        }
        flags
    }
}

impl Route {
    /// Whether the program runs without the compiler.
    pub fn is_built(self) -> bool {
        matches!(self, Route::Image | Route::Executable)
    }
}
