//! A program that embeds the runtime. It runs each image on its standard input, where each follows its length
//! in four bytes, and prints a line that says how the run ended.

use std::io::Read;
use std::{fmt, thread};

use ttc_runtime::{Cell, Image, RunError, Vm};

const STACK_BYTES: usize = 256 << 10;

/// All that a run has left.
pub struct Ending {
    pub outcome: Result<(), RunError>,
    pub cells: Vec<Cell>,
    pub floats: Vec<f64>,
    pub memory: u64,
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?} {:?} {:?} {:x}", self.outcome, self.cells, self.floats, self.memory)
    }
}

pub fn run(image: Vec<u8>) -> Ending {
    let image = Image::from_vec(image).unwrap();
    let mut vm = Vm::builder(&image).word("h", "( -- )", |_| Ok(())).build().unwrap();
    let outcome = vm.run();
    let memory = vm
        .bytes(4096, 256)
        .unwrap()
        .iter()
        .fold(0u64, |hash, &byte| hash.wrapping_mul(257) ^ u64::from(byte));
    Ending {
        outcome,
        cells: vm.stack().to_vec(),
        floats: std::iter::from_fn(|| vm.pop_float().ok()).collect(),
        memory,
    }
}

fn main() {
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input).unwrap();
    let (mut images, mut rest) = (Vec::new(), &input[..]);
    while let Some((&len, more)) = rest.split_first_chunk() {
        let image;
        (image, rest) = more.split_at(u32::from_le_bytes(len) as usize);
        images.push(image.to_vec());
    }
    thread::scope(|scope| {
        let start = |images| {
            let work = move || Vec::from_iter(<[Vec<u8>]>::iter(images).map(|image| run(image.clone())));
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).unwrap()
        };
        let threads: Vec<_> = images.chunks(images.len().div_ceil(4)).map(start).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).for_each(|ending| println!("{ending}"));
    });
}
