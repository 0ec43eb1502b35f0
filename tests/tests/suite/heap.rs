//! `allocate`, `free` and `resize`: random calls against a model, and the growth of their cost, counted in fuel.

use std::collections::BTreeMap;
use std::fs;

use ttc_compiler::Compiler;
use ttc_runtime::internal::cell::CELL;
use ttc_runtime::{Cell, Image, Vm};
use ttc_tests::workspace::root;

use crate::random::Random;
use crate::random_programs::seeds;

const WORDS: &str = "
    : new-allocate allocate ;  : new-free free ;  : new-resize resize ;  : limits (limits) ;
    export new-allocate  export new-free  export new-resize  export limits";

const OLD_WORDS: &str = "
    : via-allocate old-allocate ;  : via-free old-free ;  : via-resize old-resize ;
    export via-allocate  export via-free  export via-resize";

const NO_MEMORY: Cell = -524;

/// A heap, and what it should hold.
struct Model<'a> {
    vm: Vm<'a>,
    /// The bytes of each block in use, by its address.
    blocks: BTreeMap<Cell, Vec<u8>>,
    /// Where blocks can lie: after the bins.
    bounds: (Cell, Cell),
}

impl Model<'_> {
    fn call<const N: usize>(&mut self, word: &str, arguments: &[Cell]) -> [Cell; N] {
        arguments.iter().for_each(|&cell| self.vm.push(cell).unwrap());
        self.vm.set_fuel(Some(10_000_000));
        self.vm.call(word).unwrap();
        let results = self.vm.stack().try_into().unwrap();
        while self.vm.pop().is_ok() {}
        results
    }

    /// The start and end of the block in use at an address, with its header and any room to spare.
    fn extent(&self, address: Cell) -> (Cell, Cell) {
        let header = Cell::from_le_bytes(self.vm.bytes(address - CELL, CELL).unwrap().try_into().unwrap());
        (address - CELL, address - CELL + header - 1)
    }

    /// Checks that a new block is clear of the others, and fills it.
    fn add(&mut self, address: Cell, len: Cell, random: &mut Random) {
        let (start, end) = self.extent(address);
        let below =
            self.blocks.range(..=address).next_back().map_or(self.bounds.0, |(&at, _)| self.extent(at).1);
        let above = self.blocks.range(address..).next().map_or(self.bounds.1, |(&at, _)| at - CELL);
        assert!(address % CELL == 0 && below <= start && address + len <= end && end <= above);
        let bytes = vec![random.below(256) as u8; len as usize];
        self.vm.bytes_mut(address, len).unwrap().copy_from_slice(&bytes);
        self.blocks.insert(address, bytes);
    }

    fn assert_holds(&self, address: Cell, bytes: &[u8]) {
        assert!(
            self.vm.bytes(address, bytes.len() as Cell).unwrap() == bytes,
            "the block at {address} has changed"
        );
    }

    /// A request may fail only if no gap between the blocks in use could hold it.
    fn assert_no_room(&self, len: Cell) {
        let needed = ((len + 3 * CELL - 1) & (-2 * CELL)).max(4 * CELL);
        let mut free_from = self.bounds.0;
        for (start, end) in self.blocks.keys().map(|&at| self.extent(at)).chain([(self.bounds.1, 0)]) {
            assert!(start - free_from < needed, "{len} bytes would fit at {free_from}");
            free_from = end;
        }
    }

    fn step(&mut self, prefix: &str, len: Cell, frees_in_ten: usize, random: &mut Random) {
        let from = self.bounds.0 + random.below((self.bounds.1 - self.bounds.0) as usize) as Cell;
        let chosen = self.blocks.range(from..).chain(&self.blocks).next().map(|(&address, _)| address);
        match (random.below(10), chosen) {
            (0 | 1, Some(old)) => {
                let len = if random.below(2) == 0 { len } else { self.blocks[&old].len() as Cell + len / 8 };
                let [address, ior] = self.call(&format!("{prefix}-resize"), &[old, len]);
                if ior == 0 {
                    let bytes = self.blocks.remove(&old).unwrap();
                    self.assert_holds(address, &bytes[..bytes.len().min(len as usize)]);
                    self.add(address, len, random);
                } else {
                    assert_eq!((address, ior), (old, NO_MEMORY));
                    self.assert_no_room(len);
                }
            }
            (choice, Some(address)) if choice < 2 + frees_in_ten => {
                let bytes = self.blocks.remove(&address).unwrap();
                self.assert_holds(address, &bytes);
                assert_eq!(self.call(&format!("{prefix}-free"), &[address]), [0]);
                assert_eq!(self.call(&format!("{prefix}-free"), &[address]), [-60]);
            }
            _ => match self.call(&format!("{prefix}-allocate"), &[len]) {
                [address, 0] => self.add(address, len, random),
                failure => {
                    assert_eq!(failure, [0, NO_MEMORY]);
                    self.assert_no_room(len);
                }
            },
        }
    }
}

/// Fills and empties a heap by turns, through the words with these prefixes.
fn exercise(vm: Vm, prefixes: &[&str], seed: u64) {
    let (mut model, random) = (Model { vm, blocks: BTreeMap::new(), bounds: (0, 0) }, &mut Random(seed));
    let [start, end] = model.call("limits", &[]);
    model.bounds = (start + 64 * CELL, end);
    let most_bits = 8 + seed as usize % 11;
    for step in 0..3000 {
        let bits = random.below(most_bits + 1);
        let (prefix, len) = (prefixes[random.below(prefixes.len())], random.below(1 << bits) as Cell);
        model.step(prefix, len, [1, 3, 5][step / 500 % 3], random);
    }
    for (address, bytes) in std::mem::take(&mut model.blocks) {
        model.assert_holds(address, &bytes);
        assert_eq!(model.call("new-free", &[address]), [0]);
    }
    let whole = model.bounds.1 - model.bounds.0 - CELL;
    assert_eq!(model.call("new-allocate", &[whole]), [model.bounds.0 + CELL, 0]);
}

/// A heap that a few hundred blocks of the seed's sizes fill.
fn compiler(seed: u64) -> Compiler {
    Compiler::new().heap(16 << (10 + seed % 11 * 2 / 3))
}

#[test]
fn random_calls_agree_with_a_model() {
    for seed in seeds() {
        let image = Image::from_vec(compiler(seed).compile("heap.st", WORDS).unwrap()).unwrap();
        exercise(Vm::new(&image).unwrap(), &["new"], seed);
    }
}

#[test]
fn a_stored_module_shares_the_heap_through_its_own_words() {
    let module = Image::from_vec(fs::read(root().join("tests/images/heap-v1.sti")).unwrap()).unwrap();
    for seed in seeds().take(22) {
        let bytes = compiler(seed).with(&module).compile("heap.st", format!("{WORDS}{OLD_WORDS}")).unwrap();
        let image = Image::from_vec(bytes).unwrap();
        exercise(Vm::builder(&image).module(&module).build().unwrap(), &["new", "new", "new", "via"], seed);
    }
}

/// Each is a word `work ( n -- )`, and the bytes of heap for each unit of n.
const SHAPES: &[(&str, &str, u64)] = &[
    (
        "ever larger blocks between small ones",
        ": work 1 do  i 100 * allocate throw  8 allocate throw drop  free throw  loop ;",
        1024,
    ),
    (
        "failures on a full heap with holes that are a little too small",
        ": work { n }  n 0 do 600 allocate throw 600 allocate throw drop loop  exhaust  n 0 do free throw loop
           n 0 do  700 allocate 0= throw drop  loop ;",
        1400,
    ),
    (
        "merging the same two blocks on a full heap",
        ": work { n }  2000 allocate throw exhaust free throw
           n 0 do  900 allocate throw 900 allocate throw free throw free throw  2000 allocate throw free throw  loop ;",
        128,
    ),
    (
        "two blocks that grow by turns",
        ": work 0 0 rot 1 do  i 64 * resize throw swap  loop 2drop ;",
        1024,
    ),
    (
        "growing with no room for a quarter more",
        ": work { n }  n 400 * allocate throw 8 allocate throw drop  n 400 * allocate throw  exhaust
           free throw  n 340 * resize throw free throw  n 330 * allocate throw
           n 0 do  n 330 * i 64 * + resize throw  loop drop ;",
        1024,
    ),
    (
        "a large block that shrinks and grows again",
        ": work { n }  n 400 * allocate throw 8 allocate throw drop
           n 0 do  n 150 * resize throw  n 400 * resize throw  loop drop ;",
        2048,
    ),
];

#[test]
fn ten_times_the_calls_cost_at_most_thirteen_times_the_fuel() {
    for &(shape, work, bytes) in SHAPES {
        let source = format!(": exhaust begin 8 allocate nip until ;  {work}  export work");
        let fuel = |n: u64| {
            let bytes = Compiler::new().heap(n * bytes).compile("shape.st", &source).unwrap();
            let mut vm = Vm::builder(&Image::from_vec(bytes).unwrap()).fuel(1 << 28).build().unwrap();
            vm.push(n as Cell).unwrap();
            vm.call("work").unwrap_or_else(|error| panic!("{shape}: {error}"));
            (1 << 28) - vm.fuel().unwrap()
        };
        let (small, large) = (fuel(1000), fuel(10_000));
        assert!(large <= 13 * small, "{shape}: {small} and {large}");
    }
}
