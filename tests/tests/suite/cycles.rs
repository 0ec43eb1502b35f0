//! Compiling, running and dropping again and again leaves memory flat.

use std::process::Command;
use std::rc::Rc;
use std::time::Duration;
use std::{env, fs};

use ttc_compiler::{Compiler, Level, Threading, native};
use ttc_lang::engine::Engine;
use ttc_lang::loader::{Loader, Options, Route};
use ttc_runtime::internal::host::StdHost;
use ttc_runtime::internal::machine::Sizes;
use ttc_runtime::{Image, Vm};
use ttc_tests::process::Caps;

const SOURCE: &str = ": sum 0 swap 0 do i + loop ;  10 sum emit  0 ' throw catch drop";
const CYCLES: usize = 10_000;
/// Set in the process that does the cycles, where no other test disturbs the measurement.
const ALONE: &str = "TTC_CYCLES_ALONE";

fn by_image(nth: usize) {
    let compiler = Compiler::new().memory(64 << 10).heap(0).stack(256).float_stack(16).return_stack(256);
    let bytes =
        compiler.threading(Threading::ALL[nth % Threading::ALL.len()]).compile("a.st", SOURCE).unwrap();
    let image = Image::new(&bytes).unwrap();
    let mut vm = Vm::new(&image).unwrap();
    vm.run().unwrap();
    assert_eq!(vm.take_output(), b"-");
}

fn by_jit() {
    let engine: Rc<dyn Engine> = native::engine(Level::Speed).unwrap().into();
    let sizes = Sizes { dictionary: 64 << 10, heap: 0, stack: 256, floats: 16, returns: 256 };
    let options = Options { sizes, route: Route::Hot(engine.clone()), ..Options::default() };
    let mut loader = Loader::new(options, StdHost::default()).unwrap();
    loader.load_text("a.st", SOURCE.as_bytes()).and_then(|()| loader.run(&*engine)).unwrap();
    assert_eq!(loader.host().output(), b"-");
}

/// Pages of address space, and pages that are resident.
fn pages() -> [usize; 2] {
    let figures = fs::read_to_string("/proc/self/statm").unwrap();
    let mut figures = figures.split(' ').map(|figure| figure.parse().unwrap());
    [figures.next().unwrap(), figures.next().unwrap()]
}

#[test]
fn ten_thousand_cycles_leave_memory_flat() {
    if env::var_os(ALONE).is_none() {
        let mut alone = Command::new(env::current_exe().unwrap());
        alone.env(ALONE, "1").args(["--exact", "cycles::ten_thousand_cycles_leave_memory_flat"]);
        let outcome =
            Caps { time: Duration::from_secs(300), ..Caps::default() }.run(&mut alone, b"").unwrap();
        return assert!(outcome.succeeded().unwrap().text().contains("1 passed"));
    }
    let cycle = |nth| {
        by_image(nth);
        by_jit();
    };
    (0..200).for_each(cycle);
    let before = pages();
    (0..CYCLES).for_each(cycle);
    // A leak of 64 bytes in each cycle would come to 156 pages.
    let after = pages();
    assert!(
        before.iter().zip(after).all(|(before, after)| after < before + 128),
        "{before:?} grew to {after:?}"
    );
}
