//! One well-formed program on every back end.

use std::rc::Rc;

use ttc_compiler::{Threading, threaded};
use ttc_lang::engine::Engine;
use ttc_lang::evaluator::Evaluator;
use ttc_lang::loader::{Ended, Loader, Options, Route};
use ttc_runtime::internal::host::StdHost;
use ttc_runtime::internal::machine::Sizes;
use ttc_runtime::{Image, RunError, Uncaught, Vm};

use super::{ENGINES, LEVELS, engine};
use crate::generator;

const SIZES: Sizes =
    Sizes { dictionary: 32 << 10, heap: 256 << 10, stack: 32 << 10, floats: 16 << 10, returns: 4096 };

/// What a program printed, and the throw that ended it.
type Behaviour = (String, Option<Uncaught>);

fn load(source: &str, route: Route, building: bool) -> (Loader, Result<(), Ended>) {
    let options = Options { sizes: SIZES, building, route, ..Options::default() };
    let mut loader = Loader::new(options, StdHost::default()).expect("room for a small machine");
    let loaded = loader.load_text("random.st", source.as_bytes());
    (loader, loaded)
}

fn from_source(source: &str, engine: Rc<dyn Engine>) -> Behaviour {
    let (mut loader, loaded) = load(source, Route::Evaluator, false);
    let thrown = loaded.and_then(|()| loader.run(&*engine)).err().map(|ended| match ended {
        Ended::Uncaught(uncaught) => uncaught,
        other => panic!("{other:?} in\n{source}"),
    });
    (String::from_utf8_lossy(loader.host().output()).into_owned(), thrown)
}

fn from_image(bytes: &[u8]) -> Behaviour {
    let image = Image::new(bytes).expect("the verifier accepts what the compiler makes");
    let mut vm = Vm::new(&image).expect("room for a small machine");
    let thrown = vm.run().err().map(|error| match error {
        RunError::Throw(uncaught) => uncaught,
        other => panic!("{other:?}"),
    });
    (String::from_utf8_lossy(&vm.take_output()).into_owned(), thrown)
}

/// Makes a program from the bytes. Its output, throw and backtrace must be those of the evaluator on every
/// engine and from every kind of image, at the level that the first byte picks.
pub fn differential(bytes: &[u8]) {
    let Some((&first, choices)) = bytes.split_first() else { return };
    let (level, source) = (LEVELS[usize::from(first) % LEVELS.len()], &generator::from_bytes(choices));
    let expected = from_source(source, Rc::new(Evaluator::default()));
    for nth in 0..ENGINES {
        assert_eq!(
            from_source(source, engine(nth, level)),
            expected,
            "engine {nth} at {level:?} on\n{source}"
        );
    }
    let (mut loader, loaded) = load(source, Route::Evaluator, true);
    let program = loader.finish(loaded).expect("a generated program loads");
    for &threading in Threading::ALL {
        let bytes = threaded::build(&program, threading, level, false).expect("a generated program is small");
        assert_eq!(from_image(&bytes), expected, "{threading:?} image at {level:?} of\n{source}");
    }
}
