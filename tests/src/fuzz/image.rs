//! Any bytes as an image.

use ttc_runtime::internal::threaded::checksum;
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

/// Runs the entry in a few turns and then an export, on an allocated VM and on one in lent storage.
pub(super) fn run(image: &Image) {
    let mut storage = vec![0; 4096];
    let allocated =
        Vm::builder(image).max_memory(128 << 10).max_stack(256).max_float_stack(64).max_return_stack(256);
    for builder in [allocated, Vm::builder(image).storage(&mut storage)] {
        let builder =
            builder.word("sensor", "( channel -- reading )", |vm| vm.pop().and_then(|n| vm.push(!n)));
        let Ok(mut vm) = builder.input(&b"12 some input\n"[..]).output(Sink::default()).fuel(1000).build()
        else {
            continue;
        };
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
