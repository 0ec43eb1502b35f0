//! The values of `--thread` and `-O`.

use std::rc::Rc;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ttc_compiler::passes::Level;
use ttc_compiler::threaded;
use ttc_lang::engine::{Engine, PerTable};
use ttc_lang::evaluator::Evaluator;
use ttc_runtime::Threading;

use crate::tools::failure::Failure;

/// A back end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Thread {
    /// Direct threading, with what is hot in machine code.
    Mixed,
    Subroutine,
    SubroutineAbsolute,
    Threaded(Threading),
    /// The evaluator.
    Ir,
}

impl Thread {
    /// The fastest back end that this ttc has.
    pub const FASTEST: Thread =
        if cfg!(feature = "native") { Thread::Mixed } else { Thread::Threaded(Threading::Direct) };

    pub fn name(self) -> &'static str {
        match self {
            Thread::Mixed => "mixed",
            Thread::Subroutine => "subroutine",
            Thread::SubroutineAbsolute => "subroutine-absolute",
            Thread::Threaded(threading) => threading.name(),
            Thread::Ir => "ir",
        }
    }

    fn aliases(self) -> &'static [&'static str] {
        match self.name() {
            "subroutine" => &["stc"],
            "direct" => &["dtc", "code-pointer"],
            "indirect" => &["itc", "pointer-pointer"],
            "token-indirect" => &["token-token"],
            "vectored" => &["double-pointer"],
            "token" => &["ttc"],
            _ => &[],
        }
    }

    /// Whether it has a product, and does not only run programs.
    pub fn can_be_built(self) -> bool {
        let is_native = matches!(self, Thread::Subroutine | Thread::SubroutineAbsolute);
        matches!(self, Thread::Threaded(_)) || is_native && cfg!(feature = "native")
    }

    /// How its machine code calls words.
    #[cfg(feature = "native")]
    pub fn calls(self) -> ttc_compiler::native::Calls {
        use ttc_compiler::native::Calls;
        if self == Thread::SubroutineAbsolute { Calls::Absolute } else { Calls::Relative }
    }

    /// The back end, to run words in this process.
    pub fn engine(self, level: Level) -> Result<Rc<dyn Engine>, Failure> {
        Ok(Rc::new(PerTable::new(move || self.new_engine(level))?))
    }

    fn new_engine(self, level: Level) -> Result<Box<dyn Engine>, Failure> {
        match self {
            #[cfg(feature = "native")]
            Thread::Subroutine | Thread::SubroutineAbsolute => {
                ttc_compiler::native::engine_with_calls(level, self.calls()).map_err(Failure::other)
            }
            #[cfg(feature = "native")]
            Thread::Mixed => Ok(ttc_compiler::mixed::engine(level)),
            #[cfg(not(feature = "native"))]
            Thread::Mixed | Thread::Subroutine | Thread::SubroutineAbsolute => Err(no_native_code()),
            Thread::Threaded(threading) => Ok(threaded::engine(threading, level)),
            Thread::Ir => Ok(Box::new(Evaluator::default())),
        }
    }

    /// The same, with names for its machine code in a perf map.
    #[cfg_attr(not(feature = "native"), expect(unused_variables))]
    pub fn engine_with_perf_map(self, level: Level) -> Result<Rc<dyn Engine>, Failure> {
        #[cfg(feature = "native")]
        let native =
            || ttc_compiler::native::engine_with_perf_map(level, self.calls()).map_err(Failure::other);
        match self {
            #[cfg(feature = "native")]
            Thread::Subroutine | Thread::SubroutineAbsolute => Ok(native()?.into()),
            #[cfg(feature = "native")]
            Thread::Mixed => Ok(ttc_compiler::mixed::around(Some(native()?), level).into()),
            _ => Err(Failure::Usage("`--perf-map` is for machine code: give `--thread=subroutine`".into())),
        }
    }
}

#[cfg(not(feature = "native"))]
pub fn no_native_code() -> Failure {
    Failure::other("this ttc was built without its `native` feature, so it cannot make machine code")
}

impl ValueEnum for Thread {
    fn value_variants<'a>() -> &'a [Thread] {
        const ALL: [Thread; Threading::ALL.len() + 4] = {
            let mut all = [Thread::Ir; _];
            (all[0], all[1], all[2]) = (Thread::Mixed, Thread::Subroutine, Thread::SubroutineAbsolute);
            let mut nth = 0;
            while nth < Threading::ALL.len() {
                all[nth + 3] = Thread::Threaded(Threading::ALL[nth]);
                nth += 1;
            }
            all
        };
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).aliases(self.aliases()))
    }
}

/// Reads any back end, so that the command can say why it refuses one, but offers only those that can be built.
pub fn buildable() -> impl TypedValueParser<Value = Thread> {
    let values = Thread::value_variants()
        .iter()
        .filter_map(|own| Some(own.to_possible_value()?.hide(!own.can_be_built())));
    PossibleValuesParser::new(values).try_map(|name| Thread::from_str(&name, false))
}

/// Reads what follows `-O`.
pub fn level(text: &str) -> Result<Level, &'static str> {
    match text {
        "0" => Ok(Level::None),
        "2" => Ok(Level::Speed),
        "s" => Ok(Level::Size),
        _ => Err("expected -O0, -O2 or -Os"),
    }
}
