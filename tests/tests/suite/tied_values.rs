//! Dewar's variables: their layout, and the host's side of swapping their routines.

use std::sync::mpsc::channel;

use ttc_compiler::{Compiler, Level};
use ttc_runtime::internal::code::{Item, Piece};
use ttc_runtime::internal::op::Routine;
use ttc_runtime::{Image, LoadError, RunError, Threading, Throw, Vm};
use ttc_tests::workspace::root;

use crate::embedding::compile;

const LEVELS: [Level; 3] = [Level::None, Level::Speed, Level::Size];

fn images(source: &str) -> impl Iterator<Item = Image<'static>> {
    Threading::ALL.iter().flat_map(move |&threading| {
        LEVELS.map(|level| compile(Compiler::new().threading(threading).level(level), source))
    })
}

fn bounded<'a>(image: &Image<'a>) -> Vm<'a> {
    Vm::builder(image).fuel(100_000).build().unwrap()
}

fn printed(vm: &mut Vm, word: &str) -> String {
    vm.call(word).unwrap();
    String::from_utf8(vm.take_output()).unwrap()
}

#[test]
fn under_indirect_a_read_or_a_set_is_one_cell() {
    let source = "1 value a  2 tied-value b  : trade  a b to a to b ;  export trade";
    for level in [Level::None, Level::Speed] {
        let image = compile(Compiler::new().threading(Threading::Indirect).level(level), source);
        let mut uses = Vec::new();
        let walked = image.code().walk(0, &mut |offset, piece| {
            if let Piece::Item(Item::Use(_), opcode) = piece {
                uses.extend(opcode.routine().map(|routine| (offset, routine)));
            }
            Ok(())
        });
        walked.unwrap();
        let trade = [Routine::Fetch, Routine::Execute, Routine::Store, Routine::Execute];
        let is_trade =
            |cells: &[(usize, Routine)]| (cells[0].0..).step_by(8).zip(trade).eq(cells.iter().copied());
        assert!(uses.windows(4).any(is_trade), "{level:?}: {uses:?}");
    }
}

#[test]
fn the_host_ties_a_value_to_an_input_and_an_output() {
    let source = "10 tied-value dial  : turn  3 0 do 1 +to dial loop ;  : show dial . ;
                  export dial  export turn  export show";
    for image in images(source) {
        let (mut vm, mut other) = (bounded(&image), bounded(&image));
        let (output, seen) = channel();
        vm.tie_store("DIAL", move |cell| output.send(cell).map(|()| cell.min(12)).or(Err(Throw(-37))))
            .unwrap();
        vm.call("turn").unwrap();
        assert_eq!((Vec::from_iter(seen.try_iter()), &*printed(&mut vm, "show")), (vec![11, 12, 13], "12 "));

        for factor in [2, 3] {
            vm.tie_fetch("dial", move |held| Ok(held * factor)).unwrap();
            assert_eq!((vm.call("dial"), vm.pop()), (Ok(()), Ok(12 * factor)));
        }
        assert_eq!(printed(&mut other, "show"), "10 ");
        vm.untie("dial").unwrap();
        vm.call("turn").unwrap();
        assert_eq!((seen.try_iter().count(), &*printed(&mut vm, "show")), (0, "15 "));
    }
}

#[test]
fn a_paused_run_sees_a_swap() {
    for image in images("0 tied-value ready  : wait  begin ready ?dup until . ;  export ready  export wait") {
        let mut vm = bounded(&image);
        assert_eq!(vm.call("wait"), Err(RunError::OutOfFuel));
        vm.tie_fetch("ready", |_| Ok(7)).unwrap();
        vm.set_fuel(Some(1000));
        assert_eq!((vm.resume(), &*vm.take_output()), (Ok(()), &b"7 "[..]));
    }
}

#[test]
fn a_routine_of_the_host_is_a_token_like_any_other() {
    let source = "1 tied-value x  0 value inner  : doubled  inner execute 2* ;
                  : wrap  fetch-of x to inner  ['] doubled is-fetch x  x . ;
                  : caught  inner catch . .  5 store-of x catch . drop  store-of x catch . ;
                  : set  5 to x ;  export x  export wrap  export caught  export set";
    for image in images(source) {
        let mut vm = bounded(&image);
        vm.tie_fetch("x", |held| Ok(held + 20)).and(vm.tie_store("x", |_| Err(Throw(-24)))).unwrap();
        assert_eq!(printed(&mut vm, "wrap"), "42 ");
        assert_eq!(printed(&mut vm, "caught"), "0 21 -24 -4 ");
        let Err(RunError::Throw(uncaught)) = vm.call("set") else { panic!("`set` must throw") };
        assert_eq!((uncaught.code, &*uncaught.backtrace[0].word), (-24, "set"));
    }
}

#[test]
fn a_module_has_tied_values_and_runs_the_hosts_routines() {
    let source = "3 tied-value own  : apply ( xt -- )  is-fetch own  own .  untie own  own . ;  export apply";
    let module = compile(Compiler::new().module(), source);
    let program = compile(Compiler::new().with(&module), "1 tied-value x  export x  fetch-of x apply");
    let mut vm = Vm::builder(&program).module(&module).fuel(100_000).build().unwrap();
    vm.tie_fetch("x", |held| Ok(held + 20)).unwrap();
    assert_eq!((vm.run(), &*vm.take_output()), (Ok(()), &b"21 3 "[..]));
}

#[test]
fn only_tied_values_have_routines() {
    let image = compile(
        Compiler::new(),
        "1 value a  2 tied-value b  3 tied-value c  export c  : c ;  export a export c",
    );
    for name in ["a", "b", "c", "d"] {
        let outcome = bounded(&image).tie_fetch(name, Ok);
        assert!(matches!(&outcome, Err(LoadError::NotTied(own)) if own.as_str() == name), "{outcome:?}");
    }
    for (text, message) in [
        ("1 value a  ' dup is-fetch a", "`is-fetch` needs a tied value, and `a` is not one"),
        ("1 tied-value a  ' dup is a", "`is` needs a deferred word, and `a` is not one"),
    ] {
        let error = Compiler::new().compile("test.st", text).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_stored_image_can_be_tied() {
    let image = Image::from_vec(std::fs::read(root().join("tests/images/tied-v1.sti")).unwrap()).unwrap();
    let mut vm = bounded(&image);
    vm.tie_fetch("dial", |held| Ok(held * 2)).and(vm.tie_store("dial", |cell| Ok(cell + 100))).unwrap();
    assert_eq!(printed(&mut vm, "turn"), "242 ");
    vm.untie("dial").unwrap();
    assert_eq!(printed(&mut vm, "turn"), "122 ");
}
