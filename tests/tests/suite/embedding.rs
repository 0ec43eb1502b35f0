//! The runtime's public interface, as an embedder uses it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;
use std::{fs, thread};

use ttc_compiler::{Compiler, Level};
use ttc_runtime::{Builder, Caller, Cell, HostWord, Image, LoadError, RunError, Threading, Throw, Vm};
use ttc_tests::process::{self, End};
use ttc_tests::workspace::binary;

pub fn compile(compiler: Compiler, source: &str) -> Image<'static> {
    Image::from_vec(compiler.compile("test.st", source).unwrap()).unwrap()
}

/// The source as an image of each threading.
fn images(source: &str) -> impl Iterator<Item = Image<'static>> {
    Threading::ALL.iter().map(move |&threading| compile(Compiler::new().threading(threading), source))
}

fn image(source: &str) -> Image<'static> {
    compile(Compiler::new(), source)
}

/// A VM that cannot run away.
fn bounded<'a>(image: &Image<'a>) -> Builder<'a> {
    Vm::builder(image).fuel(1_000_000)
}

fn printed(vm: &mut Vm) -> String {
    String::from_utf8(vm.take_output()).unwrap()
}

fn thrown(outcome: Result<(), RunError>) -> Cell {
    match outcome {
        Err(RunError::Throw(uncaught)) => uncaught.code,
        other => panic!("{other:?} is no throw"),
    }
}

#[test]
fn cells_floats_and_memory_pass_both_ways() {
    let source =
        "create text 8 allot  : where text ;  : mean s>f f/ ;  : shout text 2 bounds do i c@ 32 - i c! loop ;
                  export where  export mean  export shout";
    for image in images(source) {
        assert_eq!(image.exports().count(), 3);
        let mut vm = bounded(&image).build().unwrap();
        vm.push_float(7.0).and(vm.push(2)).unwrap();
        assert_eq!((vm.call("MEAN"), vm.pop_float()), (Ok(()), Ok(3.5)));
        vm.call("where").unwrap();
        let text = vm.pop().unwrap();
        vm.bytes_mut(text, 2).unwrap().copy_from_slice(b"hi");
        assert_eq!((vm.call("shout"), vm.bytes(text, 2)), (Ok(()), Ok(&b"HI"[..])));

        assert_eq!(
            (vm.pop(), vm.pop_float(), vm.bytes(0, 1)),
            (Err(Throw(-4)), Err(Throw(-45)), Err(Throw(-9)))
        );
        assert_eq!(vm.call("text").unwrap_err().to_string(), "the program does not export `text`");
        assert_eq!(vm.resume(), Err(RunError::NotPaused));
    }
}

#[test]
fn the_entry_gets_what_loading_left_and_its_input() {
    for image in images("1 . 2 3e : echo pad 9 accept pad swap type ; . f. echo 5 (bye)") {
        let mut vm = bounded(&image).input(&b"typed\n"[..]).build().unwrap();
        assert_eq!(vm.run(), Err(RunError::Exit(5)));
        assert!(printed(&mut vm).starts_with("1 2 3. typed"));
    }
}

#[test]
fn a_throw_has_a_backtrace_unless_the_image_is_stripped() {
    let source = ": inner abort\" too hot\" ;\n: outer 1 2 true inner ;\nexport outer";
    for (compiler, lines) in
        [(Compiler::new(), vec![("inner", 1), ("outer", 2)]), (Compiler::new().strip(), vec![])]
    {
        let mut vm = bounded(&compile(compiler, source)).build().unwrap();
        let Err(RunError::Throw(uncaught)) = vm.call("outer") else { panic!("nothing was thrown") };
        assert_eq!((uncaught.code, uncaught.message.as_str(), vm.stack()), (-2, "too hot", &[][..]));
        assert_eq!(
            Vec::from_iter(uncaught.backtrace.iter().map(|call| (call.word.as_str(), call.line))),
            lines
        );
    }
}

#[test]
fn host_words_are_matched_by_name_and_effect() {
    let image =
        image("host: unused ( -- )  host: scale ( n -- ) ( F: r -- r )  : t 3 2e scale f>s ;  export t");
    let scale = |vm: &mut Caller| {
        let product = vm.pop()? as f64 * vm.pop_float()?;
        vm.push_float(product)
    };
    let mut vm = bounded(&image).word("Scale", "( factor -- ) ( F: x -- y )", scale).build().unwrap();
    assert_eq!((vm.call("t"), vm.pop()), (Ok(()), Ok(6)));

    assert!(matches!(Vm::new(&image), Err(LoadError::MissingWord(name)) if name.as_str() == "scale"));
    let mismatched = Vm::builder(&image).word("scale", "( n -- )", scale).build();
    assert!(matches!(mismatched, Err(LoadError::MismatchedWord(name)) if name.as_str() == "scale"));
}

#[test]
fn a_host_word_may_throw_misbehave_or_panic() {
    for image in images("host: ask ( n -- n )  : t ['] ask catch ;  export t") {
        let ask = |vm: &mut Caller| match vm.pop()? {
            0 => Err(Throw(42)),
            1 => Ok(()),
            2 => std::panic::resume_unwind(Box::new("a mistake of the host's")),
            n => vm.push(-n),
        };
        let mut vm = bounded(&image).word("ask", "( n -- n )", ask).build().unwrap();
        assert_eq!((vm.call("t"), vm.pop()), (Ok(()), Ok(-4)));
        assert_eq!((vm.push(0), vm.call("t"), vm.pop(), vm.stack().len()), (Ok(()), Ok(()), Ok(42), 1));
        vm.push(1).unwrap();
        assert!(matches!(vm.call("t"), Err(RunError::WrongEffect(name)) if name.as_str() == "ask"));
        vm.push(2).unwrap();
        assert!(catch_unwind(AssertUnwindSafe(|| vm.call("t"))).is_err());
        assert_eq!(vm.resume(), Err(RunError::NotPaused));
        assert_eq!((vm.push(3), vm.call("t"), vm.pop(), vm.pop()), (Ok(()), Ok(()), Ok(0), Ok(-3)));
    }
}

#[test]
fn a_run_in_slices_of_any_size_gives_what_one_run_gives() {
    let source = ": fib dup 2 < if exit then dup 1- recurse swap 2 - recurse + ;
                  : risky dup 3 mod 0= throw fib ;  create block 640 allot
                  : main 0e 12 0 do i ['] risky catch if drop else . then i s>f f+ block 640 i fill loop f. 2 ms ; main";
    for image in images(source) {
        for slice in [1, 7, 1_000_000] {
            let mut vm = Vm::builder(&image).grant_clock().fuel(0).build().unwrap();
            let (mut outcome, mut slices) = (vm.run(), 0..100_000);
            while outcome == Err(RunError::OutOfFuel) && slices.next().is_some() {
                assert_eq!((vm.is_paused(), vm.fuel()), (true, Some(0)));
                vm.set_fuel(Some(slice));
                outcome = vm.resume();
            }
            assert_eq!((outcome, printed(&mut vm).as_str()), (Ok(()), "1 1 3 5 13 21 55 89 66. "));
        }
    }
}

#[test]
fn fuel_cannot_be_caught_and_a_new_call_abandons_the_run() {
    for image in
        images(": spin begin again ;  : t begin ['] spin catch drop again ;  : one 1 ;  export t  export one")
    {
        let mut vm = Vm::builder(&image).max_return_stack(16).build().unwrap();
        for _ in 0..20 {
            vm.set_fuel(Some(100));
            assert_eq!(vm.call("t"), Err(RunError::OutOfFuel));
        }
        vm.set_fuel(None);
        assert_eq!((vm.call("one"), vm.pop(), vm.is_paused()), (Ok(()), Ok(1), false));
    }
}

#[test]
fn a_thousand_vms_take_turns_and_a_fault_disturbs_no_other() {
    let source = "host: wait ( -- )  variable sum
                  : work { id -- n } 9 0 do id i * sum +!  id 7 mod 0= i 4 = and if 0 @ drop then
                    i 1 and if pause else wait then  id 10 mod 0= if begin again then loop sum @ ;  export work";
    for image in images(source) {
        let start = |id| {
            let wait = |vm: &mut Caller| {
                vm.pause();
                Ok(())
            };
            let small =
                Vm::builder(&image).max_memory(4096).max_stack(32).max_float_stack(0).max_return_stack(32);
            let mut vm = small.word("wait", "( -- )", wait).fuel(50).build().unwrap();
            vm.push(id).unwrap();
            (vm.call("work"), vm)
        };
        let mut vms: Vec<_> = (0..1000).map(start).collect();
        for _ in 0..12 {
            for (outcome, vm) in vms.iter_mut().filter(|(_, vm)| vm.is_paused()) {
                vm.set_fuel(Some(50));
                *outcome = vm.resume();
            }
        }
        for (id, (outcome, vm)) in (0..).zip(vms) {
            match (id % 10, id % 7) {
                (0, _) => assert_eq!(outcome, Err(RunError::OutOfFuel)),
                (_, 0) => assert_eq!(thrown(outcome), -9),
                _ => assert_eq!((outcome, vm.stack()), (Ok(()), &[36 * id][..])),
            }
        }
    }
}

#[test]
fn a_paused_vm_can_move_to_another_thread_and_outlive_its_image() {
    let mut vm = Vm::new(&image(": t 20 pause 22 + ; export t")).unwrap();
    assert_eq!(vm.call("t"), Err(RunError::Yielded));
    assert_eq!(thread::spawn(move || (vm.resume(), vm.pop())).join().unwrap(), (Ok(()), Ok(42)));
}

#[test]
fn files_clock_and_arguments_wait_for_their_grants() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("made");
    let image = image(&format!(
        ": make s\" {}\" w/o create-file throw close-file throw ;  : now utime 2drop ;  : first next-arg type ;
         export make  export now  export first",
        path.display()
    ));
    let mut vm = bounded(&image).build().unwrap();
    assert_ne!(thrown(vm.call("make")), 0);
    assert_eq!((thrown(vm.call("now")), thrown(vm.call("first")), path.exists()), (-21, -21, false));

    let mut vm =
        bounded(&image).grant_files().grant_clock().grant_arguments(["name", "one"]).build().unwrap();
    assert_eq!(["make", "now", "first"].map(|word| vm.call(word)), [Ok(()), Ok(()), Ok(())]);
    assert_eq!((path.exists(), printed(&mut vm).as_str()), (true, "one"));
}

#[test]
fn caps_shrink_what_the_image_asks_for() {
    let source = ": take allocate nip ;  : deep ?dup if 1- recurse 1+ else 0 then ;  : pile 0 do i loop ;
                  export take  export deep  export pile";
    let image = image(source);
    let mut vm = bounded(&image).max_memory(64 << 10).max_stack(100).max_return_stack(50).build().unwrap();
    let mut call = |word, n| vm.push(n).map(|()| (vm.call(word), vm.pop())).unwrap();
    assert_eq!((call("take", 16 << 10), call("take", 64 << 10).1.unwrap() != 0), ((Ok(()), Ok(0)), true));
    assert_eq!(
        (call("deep", 20), thrown(call("deep", 500).0), thrown(call("pile", 101).0)),
        ((Ok(()), Ok(20)), -5, -3)
    );

    let full = self::image("create table 5000 allot  1 2 3 : t ;");
    assert!(matches!(
        Vm::builder(&full).max_memory(4000).build(),
        Err(LoadError::Memory { allowed: 4000, .. })
    ));
    assert_eq!(Vm::builder(&full).max_stack(2).build().unwrap_err(), LoadError::Stack);
}

#[test]
fn a_vm_can_live_in_borrowed_storage() {
    let image =
        compile(Compiler::new().level(Level::Size), "host: twice ( n -- n )  variable v  v ? 21 twice .");
    let (mut storage, mut text) = ([-1; 256], Vec::<u8>::new());
    let mut twice = |vm: &mut Caller| vm.pop().and_then(|n| vm.push(2 * n));
    let mut words = [HostWord::new("twice", "( n -- n )", &mut twice)];
    let mut console = |bytes: &[u8]| text.extend(bytes);
    bounded(&image)
        .storage(&mut storage)
        .words(&mut words)
        .console(&mut console)
        .build()
        .unwrap()
        .run()
        .unwrap();
    assert_eq!(text, b"0 42 ");
    assert_eq!(Vm::builder(&self::image("")).storage(&mut [0; 8]).build().unwrap_err(), LoadError::NoRoom);
}

#[test]
fn the_small_binary_runs_images_and_explains_its_failures() {
    let (program, folder) = (binary("ttc-run"), tempfile::tempdir().unwrap());
    let source = ": main next-arg 2dup type s\" spin\" compare 0= if begin again then 3 (bye) ; main";
    fs::write(folder.path().join("a.sti"), ttc_compiler::compile(source).unwrap()).unwrap();
    fs::write(folder.path().join("a.st"), source).unwrap();
    for (arguments, status, output, error) in [
        (&["a.sti", "--", "--help"][..], 3, "--help", ""),
        (&["--fuel=9k", "a.sti", "spin"], 1, "spin", "out of fuel"),
        (&["--sandbox", "a.sti", "x"], 1, "", "arguments"),
        (&["--memory", "1", "a.sti"], 1, "", "the host allows 1"),
        (&["a.st"], 1, "", "a.st: not a ttc image"),
        (&["none.sti"], 1, "", "cannot read none.sti"),
        (&["--fuel", "lots", "a.sti"], 2, "", "`--fuel` needs a number"),
        (&[], 2, "", "no image"),
    ] {
        let outcome = process::run(Command::new(&program).args(arguments).current_dir(&folder), b"");
        assert!(
            (outcome.end, outcome.text().as_str()) == (End::Status(status), output)
                && outcome.stderr.contains(error),
            "{outcome}"
        );
    }
}
