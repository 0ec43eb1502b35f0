//! Any bytes as source text.

use ttc_compiler::{Threading, threaded};
use ttc_lang::loader::{Ended, Loader, Options, Route};
use ttc_runtime::Image;
use ttc_runtime::internal::host::StdHost;
use ttc_runtime::internal::machine::Sizes;

use super::{ENGINES, LEVELS, Sink, engine, image};

const SIZES: Sizes = Sizes { dictionary: 32 << 10, heap: 32 << 10, stack: 512, floats: 128, returns: 512 };

/// Loads a text in a sandbox, and then runs or builds it. The length picks the way, so that every byte can be
/// source. Any error must be able to show itself, and any image must pass the verifier.
pub fn source(text: &[u8]) {
    let (building, way) = (text.len().is_multiple_of(2), text.len() / 2);
    let level = LEVELS[way % LEVELS.len()];
    let way = way / LEVELS.len();
    let engine = engine(way % ENGINES, level);
    // Compiling every phrase to machine code is slow, so it gets few of the inputs.
    let route = if (way / ENGINES).is_multiple_of(8) {
        Route::All(engine.clone())
    } else {
        Route::Hot(engine.clone())
    };
    let mut host = StdHost::default();
    host.set_input(&b"12 some input\nand more\n"[..]);
    if !building {
        host.set_output(Sink::default());
    }
    let options = Options { sizes: SIZES, fuel: Some(20_000), include_folders: Vec::new(), building, route };
    let mut loader = Loader::new(options, host).expect("room for a small machine");
    let loaded = loader.load_text("fuzz.st", text);
    let outcome = if building {
        loader.finish(loaded).map(|program| {
            let threading = Threading::ALL[way % Threading::ALL.len()];
            if let Ok(bytes) = threaded::build(&program, threading, level, way.is_multiple_of(5)) {
                image::run(&Image::new(&bytes).expect("the verifier accepts what the compiler makes"));
            }
        })
    } else {
        loaded.and_then(|()| loader.run(&*engine))
    };
    for remark in loader.take_remarks() {
        assert!(!remark.render(false).is_empty());
    }
    match outcome {
        Err(Ended::Error(report)) => {
            assert!(!report.title.contains("back end"), "{report}");
            assert!(report.render(true).contains("error"));
        }
        Err(Ended::Uncaught(uncaught)) => assert!(uncaught.to_string().contains("throw")),
        _ => {}
    }
}
