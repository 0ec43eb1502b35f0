//! What an embedder relies on and no Forth program can show.

use std::panic::{self, AssertUnwindSafe};

use ttc_lang::ir::{Body, Import, Inst, Label, Words};
use ttc_runtime::internal::host::{Host, HostCall};
use ttc_runtime::internal::machine::Sizes;
use ttc_runtime::internal::op::{Arity, Op};

use super::*;

const LEVELS: [Level; 2] = [Level::None, Level::Speed];

/// Its one host word panics, and its compiler runs the word with the number given.
struct Loader<'a> {
    words: Words,
    jit: &'a Jit,
}

impl Host for Loader<'_> {
    fn call(&mut self, _: HostCall, _: &mut Machine) -> Result<(), Stop> {
        Err(Stop::Quit)
    }

    fn import(&mut self, _: u32, _: &mut Machine) -> Result<(), Stop> {
        panic::resume_unwind(Box::new("from the host"))
    }

    fn compiler(&mut self, number: u32, machine: &mut Machine) -> Result<(), Stop> {
        self.jit.run(WordId::from_u32(number), machine, self)
    }
}

impl System for Loader<'_> {
    fn words(&self) -> &Words {
        &self.words
    }
}

impl Loader<'_> {
    fn run(&mut self, machine: &mut Machine, insts: impl IntoIterator<Item = Inst>) -> Result<(), Stop> {
        let word = self.words.add("test", Body { labels: 1, ..Body::of(insts) });
        self.jit.run(word, machine, self)
    }
}

fn at_each_level(test: impl Fn(&mut Loader, &mut Machine)) {
    for level in LEVELS {
        let sizes = Sizes { dictionary: 64, heap: 0, stack: 16, floats: 4, returns: 4096 };
        let jit = Jit::new(level, Calls::Relative).unwrap();
        test(&mut Loader { words: Words::default(), jit: &jit }, &mut Machine::new(&sizes).unwrap());
    }
}

#[test]
fn a_panic_of_the_host_passes_around_the_code_and_the_engine_goes_on() {
    at_each_level(|loader, machine| {
        loader.words.imports.push(Import {
            name: "fail".into(),
            cells: Arity::default(),
            floats: Arity::default(),
        });
        let payload =
            panic::catch_unwind(AssertUnwindSafe(|| loader.run(machine, [Inst::Import(0)]))).unwrap_err();
        assert_eq!(payload.downcast_ref(), Some(&"from the host"));
        assert_eq!(loader.run(machine, [Inst::Lit(6), Inst::Lit(7), Inst::Op(Op::Mul)]), Ok(()));
        assert_eq!(machine.stack.items(), [42]);
    });
}

#[test]
fn runs_that_nest_without_end_overflow_the_return_stack() {
    at_each_level(|loader, machine| {
        assert_eq!(loader.run(machine, [Inst::Compiler(0)]), Err(Fault::ReturnOverflow.into()));
    });
}

#[test]
fn fuel_that_is_given_later_bounds_code_that_has_already_run() {
    at_each_level(|loader, machine| {
        let again = Label::from_u32(0);
        let count_down = [
            Inst::Label(again),
            Inst::Lit(1),
            Inst::Op(Op::Sub),
            Inst::Op(Op::Dup),
            Inst::JumpIfNonZero(again),
        ];
        machine.stack.push(1000).unwrap();
        assert_eq!(loader.run(machine, count_down), Ok(()));
        machine.fuel = Some(5000);
        assert_eq!(loader.jit.run(WordId::from_u32(0), machine, loader), Err(Stop::OutOfFuel));
        assert_eq!(machine.fuel, Some(0));
    });
}

#[test]
fn a_huge_word_is_cut_and_still_loops() {
    at_each_level(|loader, machine| {
        let (again, address) = (Label::from_u32(0), Inst::Lit(4096));
        let steps = (0..3000).flat_map(|_| [Inst::Op(Op::Dup), address, Inst::Op(Op::PlusStore)]);
        let end = [Inst::Lit(1), Inst::Op(Op::Sub), Inst::Op(Op::Dup), Inst::JumpIfNonZero(again)];
        let insts = [Inst::Lit(4), Inst::Label(again)].into_iter().chain(steps).chain(end);
        assert_eq!(loader.run(machine, insts), Ok(()));
        assert_eq!(
            (machine.stack.items(), machine.memory.cell(4096)),
            (&[0][..], Ok(3000 * (4 + 3 + 2 + 1)))
        );
    });
}

#[test]
fn a_small_stack_overflows() {
    at_each_level(|loader, machine| {
        assert_eq!(loader.run(machine, (0..17).map(Inst::Lit)), Err(Fault::Overflow.into()));
        machine.stack.set_depth(0);
        assert_eq!(loader.run(machine, (0..16).map(Inst::Lit)), Ok(()));
        assert_eq!(loader.run(machine, (0..5).map(Inst::FLit)), Err(Fault::FloatOverflow.into()));
    });
}
