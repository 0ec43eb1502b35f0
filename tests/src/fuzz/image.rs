//! Any bytes as an image.

use std::sync::LazyLock;

use ttc_compiler::{Compiler, Threading};
use ttc_runtime::internal::image::checksum;
use ttc_runtime::{Image, RunError, Vm};

use super::Sink;

/// Repairs the checksum, so that the verifier has to stand alone, and runs what it accepts. True if it did.
pub fn image(bytes: &[u8]) -> bool {
    let body = &bytes[..bytes.len().saturating_sub(size_of::<u32>())];
    let repaired = [body, &checksum(body).to_le_bytes()].concat();
    match Image::new(&repaired) {
        Ok(image) => run(&image),
        Err(error) => {
            assert!(!error.to_string().is_empty());
            return false;
        }
    }
    true
}

/// A program that links to any module that exports `main`, and whose own `step` a module can replace.
static USER: LazyLock<Image> = LazyLock::new(|| {
    let image = |compiler: Compiler, source| {
        let bytes = compiler.memory(16 << 10).heap(8 << 10).compile("user.st", source);
        Image::from_vec(bytes.expect("the source is right")).expect("the image is sound")
    };
    let module = image(Compiler::new().module(), ": main ( xt -- ) execute ;  export main");
    let source = ": step 1+ ;  export step  : go  5 step . ['] step ['] main catch . ;  go";
    image(Compiler::new().threading(Threading::Vectored).with(&module), source)
});

/// Runs the entry in a few turns and then an export, on an allocated VM and on one in lent storage.
/// A module runs under a program.
pub(super) fn run(image: &Image) {
    let (image, module) = if image.is_module() { (&*USER, Some(image)) } else { (image, None) };
    let mut storage = vec![0; 4096];
    let allocated =
        Vm::builder(image).max_memory(128 << 10).max_stack(256).max_float_stack(64).max_return_stack(256);
    for builder in [allocated, Vm::builder(image).storage(&mut storage)] {
        let builder = module.into_iter().fold(builder, |builder, module| builder.module(module));
        let builder =
            builder.word("sensor", "( channel -- reading )", |vm| vm.pop().and_then(|n| vm.push(!n)));
        let Ok(mut vm) = builder.input(&b"12 some input\n"[..]).output(Sink::default()).fuel(1000).build()
        else {
            continue;
        };
        let replaced = module.map_or(Ok(()), |module| vm.replace("step", module));
        let tied = vm.tie_fetch("dial", Ok).and_then(|()| vm.tie_store("dial", Ok));
        assert!(
            [replaced, tied].into_iter().filter_map(Result::err).all(|error| !error.to_string().is_empty())
        );
        let mut outcome = vm.run();
        for _ in 0..4 {
            if let Err(RunError::OutOfFuel | RunError::Yielded) = outcome {
                vm.set_fuel(Some(1000));
                outcome = vm.resume();
            }
        }
        vm.set_fuel(Some(1000));
        for error in [outcome, vm.call("main")].into_iter().filter_map(Result::err) {
            assert!(!error.to_string().is_empty());
        }
    }
}
