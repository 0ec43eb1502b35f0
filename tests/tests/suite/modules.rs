//! Modules, linked to a program when its VM is made.

use ttc_compiler::{Compiler, Level, Threading};
use ttc_runtime::{Builder, Image, LoadError, RunError, Vm};

/// Addresses and tokens in its code and in its data, aligned or not, and a word that stays private.
const COUNTER: &str = r#"
    variable count  10 count !
    : step ( -- n )  3 ;
    defer increment  ' step is increment
    create names  char ! c,  here 2 cells allot  s" counter" rot 2!
    : bump ( -- n )  increment count +! count @ ;
    : title ( -- )  names 1+ 2@ type  names c@ emit space ;
    : stepper ( -- xt )  ['] step ;
    : counter-token ( -- xt )  ['] count ;
    export bump  export title  export stepper  export counter-token  export count"#;

const CALLBACKS: &str = "
    : each ( xt n -- )  0 ?do i over execute loop drop ;
    : guarded ( i*x xt -- j*x code )  catch ;
    : inverse ( n -- n )  100 swap / ;
    : chunk ( -- addr )  64 allocate throw ;
    : digits ( ud -- ud )  #s ;
    export each  export guarded  export inverse  export chunk  export digits";

fn image(compiler: Compiler, name: &str, source: &str) -> Image<'static> {
    Image::from_vec(compiler.compile(name, source).unwrap_or_else(|error| panic!("{error}"))).unwrap()
}

fn module(source: &str) -> Image<'static> {
    image(Compiler::new().module(), "module.st", source)
}

fn program(source: &str, modules: &[&Image]) -> Image<'static> {
    image(
        modules.iter().fold(Compiler::new(), |compiler, module| compiler.with(module)),
        "program.st",
        source,
    )
}

fn link<'a>(program: &Image<'a>, modules: &[&Image<'a>]) -> Builder<'a> {
    modules.iter().fold(Vm::builder(program).fuel(1_000_000), |builder, module| builder.module(module))
}

fn output(builder: Builder) -> String {
    let mut vm = builder.build().unwrap();
    vm.run().unwrap();
    String::from_utf8(vm.take_output()).unwrap()
}

#[test]
fn a_module_works_in_any_order_at_any_address_under_any_threading() {
    let source = "title bump . bump . stepper execute . counter-token >body count = . count ? ' . 2 each";
    for level in [Level::None, Level::Speed, Level::Size] {
        let [a, b] = [COUNTER, CALLBACKS]
            .map(|source| image(Compiler::new().module().level(level), "module.st", source));
        for &threading in Threading::ALL {
            let program = image(
                Compiler::new().threading(threading).level(level).with(&a).with(&b),
                "program.st",
                source,
            );
            for (order, memory) in [([&a, &b], 1 << 20), ([&b, &a], 1 << 20), ([&a, &b], 4099)] {
                assert_eq!(output(link(&program, &order).max_memory(memory)), "counter! 13 16 3 -1 16 0 1 ");
            }
        }
    }
}

#[test]
fn throws_and_tokens_cross_in_both_directions() {
    let (a, b) = (module(COUNTER), module(CALLBACKS));
    let source = ": fails drop 7 throw ;
                  0 ' inverse catch . drop  4 ' inverse catch . .  1 ' fails guarded . drop  stepper guarded . .
                  ' fails 3 ' each catch . 2drop  12345 guarded .  stepper catch . .  depth .";
    assert_eq!(output(link(&program(source, &[&a, &b]), &[&a, &b])), "-10 0 25 7 0 3 7 -9 0 3 0 ");
}

#[test]
fn a_backtrace_passes_through_every_image_and_the_vm_goes_on() {
    let b = module(CALLBACKS);
    let program = program(": visit inverse . ;\n: fine 5 visit ; export fine\n' visit 1 each", &[&b]);
    let mut vm = link(&program, &[&b]).build().unwrap();
    let expected = "division by zero (throw -10)\n  in inverse at module.st:4\n  in visit at program.st:1\n  \
                    in each at module.st:2\n  in (top level) at program.st:3";
    assert_eq!(vm.run().unwrap_err().to_string(), expected);
    vm.call("fine").unwrap();
    assert_eq!(vm.take_output(), b"20 ");
}

#[test]
fn all_images_share_one_library_state() {
    let b = module(CALLBACKS);
    let source = "64 allocate throw chunk 2dup <> . free . free .  hex $FF 0 <# digits char $ hold #> type";
    assert_eq!(output(link(&program(source, &[&b]), &[&b])), "-1 0 0 $FF");
}

#[test]
fn a_module_can_use_another_and_the_host() {
    let a = module(COUNTER);
    let source = "host: scale ( -- n )  : twice bump drop bump scale * ;  export twice";
    let c = image(Compiler::new().module().with(&a), "c.st", source);
    let program = program("twice .", &[&c]);
    assert_eq!(output(link(&program, &[&c, &a]).word("scale", "( -- n )", |vm| vm.push(2))), "32 ");
}

#[test]
fn a_run_pauses_and_is_abandoned_inside_a_module() {
    let spinner = module("variable n  : spin begin 1 n +! n @ 5000 = until ;  export spin  export n");
    let program = program(": reset 0 n ! ; export reset  spin n ?", &[&spinner]);
    let mut vm = link(&program, &[&spinner]).fuel(100).build().unwrap();
    assert_eq!(vm.run(), Err(RunError::OutOfFuel));
    vm.set_fuel(Some(100));
    vm.call("reset").unwrap();
    let mut outcome = vm.run();
    while outcome == Err(RunError::OutOfFuel) {
        vm.set_fuel(Some(100));
        outcome = vm.resume();
    }
    assert_eq!((outcome, vm.take_output()), (Ok(()), b"5000 ".to_vec()));
}

#[test]
fn a_rebuilt_module_serves_if_its_exports_are_the_same() {
    let program = program("6 double .", &[&module(": double 2* ; export double")]);
    let rebuilt =
        module("create pad-out 99 allot  : other 1 ; export other  : double dup + 100 + ; export double");
    assert_eq!(output(link(&program, &[&rebuilt])), "112 ");

    let refusal = |modules: &[&Image]| link(&program, modules).build().unwrap_err();
    let named = |error: LoadError| error.to_string().contains("`double`");
    assert!(
        matches!(refusal(&[&module(": double 2* 0 ; export double")]), e @ LoadError::MismatchedWord(_) if named(e.clone()))
    );
    assert!(
        matches!(refusal(&[&module(": half 2/ ; export half")]), e @ LoadError::MissingWord(_) if named(e.clone()))
    );
    assert!(matches!(refusal(&[]), LoadError::MissingWord(_)));
    assert!(matches!(refusal(&[&rebuilt, &rebuilt]), LoadError::AmbiguousWord(_)));
    assert_eq!(refusal(&[&program]), LoadError::NotAModule);
    assert_eq!(Vm::new(&rebuilt).unwrap_err(), LoadError::NotAProgram);
    assert!(matches!(link(&program, &[&rebuilt]).max_memory(600).build(), Err(LoadError::Memory { .. })));
}

#[test]
fn private_words_are_out_of_reach() {
    let error = Compiler::new().with(&module(COUNTER)).compile("program.st", "step").unwrap_err();
    assert!(error.to_string().contains("unknown word `step`"));
}

#[test]
fn what_cannot_be_relocated_is_refused() {
    for (source, reason) in [
        (": a ;", "exports nothing"),
        ("1 . : a ; export a", "may not print"),
        ("1 : a ; export a", "leave the stacks empty"),
        ("here 2* constant c  : a c ; export a", "a number in `a` depends on where the module lies"),
        ("create t here 3 * ,  export t", "the cell at offset"),
        ("8 allocate throw value p  export p", "holds an address from `allocate`"),
    ] {
        let error = Compiler::new().module().compile("module.st", source).unwrap_err().to_string();
        assert!(error.contains(reason), "{source}: {error}");
    }
}

const METER: &str = "
    host: raw ( -- n )  variable total  export total
    : scale ( n -- n )  2* ;  export scale
    ' scale value token
    : sample ( -- )  raw scale total +!  total ? ;
    : session ( -- )  sample pause sample 1 token execute . ;  export session";

#[test]
fn a_word_is_replaced_while_paused_and_data_is_kept() {
    for level in [Level::None, Level::Speed, Level::Size] {
        let meter = image(Compiler::new().threading(Threading::Vectored).level(level), "meter.st", METER);
        let patch = |source| image(Compiler::new().module().with(&meter), "patch.st", source);
        let start = || link(&meter, &[]).word("raw", "( -- n )", |vm| vm.push(5)).build().unwrap();
        let (mut vm, mut other) = (start(), start());

        assert_eq!(vm.call("session"), Err(RunError::Yielded));
        vm.replace("scale", &patch("100 value gain  : scale gain * total @ + ;  export scale")).unwrap();
        vm.resume().unwrap();
        assert_eq!(vm.take_output(), b"10 520 620 ");

        let refused = vm.replace("scale", &patch(": scale dup ;  export scale"));
        assert!(matches!(refused, Err(LoadError::MismatchedWord(name)) if name.as_str() == "scale"));
        assert!(matches!(
            vm.replace("sample", &patch(": sample ; export sample")),
            Err(LoadError::NotReplaceable(_))
        ));
        assert!(matches!(vm.replace("scale", &patch(": x ; export x")), Err(LoadError::MissingWord(_))));
        let scaled = |vm: &mut Vm| vm.push(1).map(|()| vm.call("scale").map(|()| vm.pop().unwrap())).unwrap();
        assert_eq!((scaled(&mut vm), scaled(&mut other)), (Ok(620), Ok(2)));

        vm.replace("SCALE", &patch(": scale 0 / ;  export scale")).unwrap();
        let expected = "division by zero (throw -10)\n  in scale at patch.st:1\n  in sample at meter.st:5\n  \
                        in session at meter.st:6";
        assert_eq!(vm.call("session").unwrap_err().to_string(), expected);
    }
}

#[test]
fn only_a_vectored_program_replaces_words() {
    let program = program(": a 1 ; export a", &[]);
    let refused = Vm::new(&program).unwrap().replace("a", &module(": a 2 ; export a"));
    assert!(matches!(refused, Err(LoadError::NotReplaceable(_))));
}
