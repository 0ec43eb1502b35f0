//! A host word or an export may have any name, and the native stack has a guard.

use std::fmt::Write;
use std::fs;

use ttc_tests::process::End;
use ttc_tests::workspace;

use super::{Folder, assert_ends};

/// The names of the runtime's own functions and variables, and of system calls that it makes.
fn awkward_names() -> Vec<String> {
    let listed = "flush stop item table context data gate call_on_stack ttc_context ttc_table ttc_data ttc_gate \
        forth_main import0 io_flush read write open close poll access rename unlink time signal kill 2x";
    let mut names: Vec<String> = listed.split(' ').map(Into::into).collect();
    for file in workspace::entries(&workspace::root().join("compiler/src/native/object/c")) {
        for line in fs::read_to_string(file).unwrap().lines().filter(|line| line.starts_with("static ")) {
            let name =
                line.split(['(', '[', ';', '=']).next().unwrap().trim().rsplit([' ', '*']).next().unwrap();
            names.extend((name.starts_with(char::is_alphabetic) && line.contains('(')).then(|| name.into()));
        }
    }
    names.sort();
    names.dedup();
    names
}

#[test]
fn any_name_reaches_the_users_function() {
    let (mut source, mut functions, mut expected) = (String::new(), String::new(), String::new());
    source += ": files s\" f\" r/w create-file throw >r s\" text\" r@ write-line throw 0. r@ reposition-file throw
        pad 9 r@ read-line throw drop pad swap type r> close-file throw s\" f\" s\" g\" rename-file throw ;\n";
    let names = awkward_names();
    for (number, name) in names.iter().enumerate() {
        _ = writeln!(source, "host: {name} ( n -- n )\n: call{number} 1000 {name} . ;");
        let symbol = if name == "2x" { "_2x" } else { name };
        _ = writeln!(
            functions,
            "long f{number}(long) __asm__(\"{symbol}\"); long f{number}(long n) {{ return n + {number}; }}"
        );
        _ = write!(expected, "{} ", 1000 + number);
    }
    let calls: String = (0..names.len()).map(|number| format!("call{number} ")).collect();
    let main = "void prog_all(void); int main(void) { prog_all(); }";
    let folder = Folder::with(&[
        ("prog.st", &format!("{source}: all {calls} files ; export all")),
        ("f.c", &functions),
        ("main.c", main),
    ]);
    for build in [
        "$TTC build --entry all prog.st -l f.c",
        "cc -shared -fPIC f.c -o libf.so && $TTC build --entry all prog.st -l ./libf.so",
        "$TTC build --emit=obj prog.st && cc main.c f.c prog.o -lm -o prog",
    ] {
        assert_eq!(folder.output(&format!("{build} && ./prog")), format!("{expected}text"), "{build}");
    }
}

#[test]
fn an_export_may_have_the_name_of_a_function_of_the_runtime() {
    let folder = Folder::with(&[
        ("serve.st", ": emit 1 ; : type 2 ; : host 4 ; export emit export type export host"),
        (
            "main.c",
            "#include \"serve.h\"\nint main(void) { return serve_emit() + serve_type() + serve_host(); }",
        ),
    ]);
    assert_ends(
        folder.run("$TTC build --emit=obj serve.st && cc main.c serve.o -lm && ./a.out"),
        End::Status(7),
        "",
        "",
    );
}

#[test]
fn a_name_that_no_library_supplies_is_an_error() {
    for (name, message) in
        [("flush", "needs the C function `flush`"), ("main", "the executable's own `main`")]
    {
        let outcome = Folder::with(&[])
            .run(&format!("$TTC build --thread=subroutine -o prog -e 'host: {name} ( -- ) {name}'"));
        assert!(outcome.end == End::Status(1) && outcome.stderr.contains(message), "{outcome}");
    }
}

#[test]
fn c_may_end_the_process_without_losing_output() {
    let folder = Folder::with(&[("prog.st", "host: exit ( n -- )\n: main .\" text\" 3 exit ; main")]);
    folder.output("$TTC build --thread=subroutine prog.st");
    assert_ends(folder.run("./prog"), End::Status(3), "text", "");
    assert_ends(
        folder.run("./prog > /dev/full"),
        End::Status(1),
        "",
        "error: No space left on device (throw -540)\n",
    );
}

#[test]
fn the_native_stack_lies_above_a_guard() {
    let probe = r#"
        #include <stdio.h>
        long guarded(void) {
            unsigned long here = (unsigned long)__builtin_frame_address(0), start, end, guard_end = 0;
            char rights[5];
            for (FILE *maps = fopen("/proc/self/maps", "r"); fscanf(maps, "%lx-%lx %4s%*[^\n]", &start, &end, rights) == 3;) {
                if (start <= here && here < end)
                    return start == guard_end;
                guard_end = rights[0] == '-' && rights[1] == '-' ? end : 0;
            }
            return 0;
        }"#;
    let folder = Folder::with(&[("prog.st", "host: guarded ( -- n )  guarded ."), ("probe.c", probe)]);
    assert_eq!(folder.output("$TTC build prog.st -l probe.c && ./prog"), "1 ");
}
