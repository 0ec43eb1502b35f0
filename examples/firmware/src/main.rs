//! Firmware for an instrument whose behaviour is a Forth program: `scan.st`, as a token image in flash.
//!
//! The image is verified and run where it lies. There is no allocator, and the program gets the processor in
//! slices, so that a mistake in it cannot stop the firmware.

#![no_std]
#![no_main]

mod board;
mod instrument;
mod mem;

use instrument::Spectrometer;
use ttc_runtime::{Caller, HostWord, Image, RunError, Vm};

#[unsafe(link_section = ".program")]
static PROGRAM: [u8; include_bytes!(env!("IMAGE")).len()] = *include_bytes!(env!("IMAGE"));

/// The fuel for one slice.
const SLICE: u64 = 100;

/// The slices after which a word is given up.
const PATIENCE: usize = 1000;

#[inline(never)]
fn main() -> bool {
    let outcome = operate();
    if let Err(problem) = outcome {
        board::print(problem.as_bytes());
    }
    board::print(b"RAM: ");
    board::print_number(board::ram_used());
    board::print(b" bytes\n");
    outcome.is_ok()
}

fn operate() -> Result<(), &'static str> {
    let image = Image::new(core::hint::black_box(&PROGRAM)).or(Err("the image is refused\n"))?;
    let spectrometer = Spectrometer::new();
    let mut tune = |caller: &mut Caller| spectrometer.tune(caller.pop()?);
    let mut counts = |caller: &mut Caller| caller.push(spectrometer.counts());
    let mut words =
        [HostWord::new("tune", "( nm -- )", &mut tune), HostWord::new("counts", "( -- n )", &mut counts)];
    let (mut console, mut storage) = (board::print, [0; 192]);
    let vm = Vm::builder(&image).words(&mut words).console(&mut console).storage(&mut storage).build();
    let Ok(mut vm) = vm else { return Err("the program does not fit\n") };

    vm.push(200).or(Err("the stack is full\n"))?;
    for word in ["scan", "overshoot", "scribble", "hang", "report"] {
        let ending = match in_slices(&mut vm, word) {
            Ok(()) => continue,
            Err(RunError::Throw(_)) => " was stopped by a throw\n",
            Err(RunError::OutOfFuel) => " was given up\n",
            Err(_) => return Err("the program lacks a word\n"),
        };
        board::print(word.as_bytes());
        board::print(ending.as_bytes());
    }
    Ok(())
}

fn in_slices(vm: &mut Vm, word: &str) -> Result<(), RunError> {
    vm.set_fuel(Some(SLICE));
    let mut outcome = vm.call(word);
    for _ in 0..PATIENCE {
        if !vm.is_paused() {
            break;
        }
        // Here real firmware would feed its watchdog and do its own work.
        vm.set_fuel(Some(SLICE));
        outcome = vm.resume();
    }
    outcome
}
