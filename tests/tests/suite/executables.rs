//! `ttc build` for machine code: its stages, its refusals, and calls between Forth and C.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;
use ttc_tests::backend::executables_for;
use ttc_tests::differential::Subject;
use ttc_tests::process::{self, End, Outcome};
use ttc_tests::{generator, workspace};

const SQUARES: &str = ": square dup * ;\n: squares 4 1 do i square . loop ;\nsquares\n";

/// A scratch folder with `prog.st` in it.
struct Folder(TempDir);

impl Folder {
    fn with(source: &str) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        fs::write(folder.path("prog.st"), source).unwrap();
        for example in workspace::entries(&workspace::root().join("examples/c")) {
            fs::copy(&example, folder.0.path().join(example.file_name().unwrap())).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Runs a command line whose words have no spaces.
    fn run(&self, line: &str) -> Outcome {
        let mut words = line.split(' ');
        let mut command = match words.next().unwrap() {
            "ttc" => workspace::ttc(),
            own if own.starts_with("./") => Command::new(self.path(own)),
            other => Command::new(other),
        };
        process::run(command.args(words).env_remove("CC").current_dir(&self.0), b"")
    }

    fn output(&self, line: &str) -> String {
        self.run(line).succeeded().unwrap_or_else(|report| panic!("{report}")).text()
    }

    fn refuses(&self, line: &str, status: i32, message: &str) {
        let outcome = self.run(line);
        assert!(outcome.end == End::Status(status) && outcome.stderr.contains(message), "{outcome}");
    }
}

#[test]
fn an_executable_is_small_reproducible_and_names_its_words() {
    let folder = Folder::with(SQUARES);
    folder.output("ttc build --thread=subroutine --strip prog.st");
    folder.output("ttc build --thread=subroutine --strip prog.st -o again");
    assert_eq!(folder.output("./prog"), "1 4 9 ");
    assert!(folder.read("prog").len() < 100 << 10 && folder.read("prog") == folder.read("again"));

    folder.output("ttc build --thread=subroutine -O0 --cpu=native prog.st");
    assert_eq!(folder.output("./prog"), "1 4 9 ");
    assert!(folder.output("nm prog").contains(" t forth_squares\n"));
}

#[test]
fn absolute_calls_make_an_executable_with_a_fixed_address() {
    let folder = Folder::with(&format!("{SQUARES} 1e 0e fatan2 f>s ."));
    for (thread, kind) in [("subroutine", "DYN"), ("subroutine-absolute", "EXEC")] {
        folder.output(&format!("ttc build --thread={thread} -O0 prog.st"));
        assert_eq!(folder.output("./prog"), "1 4 9 1 ");
        assert!(folder.output("readelf -h prog").contains(kind), "{thread}");
    }
}

#[test]
fn each_stage_writes_its_own_file() {
    let folder = Folder::with(SQUARES);
    for (flags, file, text) in [
        ("--emit=ir", "prog.ir", "square ( 1 -- 1 )\n    dup\n    *\n    exit\n"),
        ("--emit=clif", "prog.clif", "imul"),
        ("--emit=asm --target=x86_64-linux-gnu", "prog.s", "imulq"),
        ("--emit=asm --target=aarch64-linux-gnu", "prog.s", "madd"),
        ("--emit=asm --target=riscv64-linux-gnu", "prog.s", "mul a"),
    ] {
        folder.output(&format!("ttc build -O0 {flags} prog.st"));
        assert!(String::from_utf8_lossy(&folder.read(file)).contains(text), "{flags}");
    }
    folder.output("ttc build --emit=image prog.st");
    assert_eq!(folder.output("ttc run prog.sti"), "1 4 9 ");
}

#[test]
fn a_threaded_executable_takes_all_of_its_command_line() {
    let folder = Folder::with(": main next-arg type 3 (bye) ; main");
    let (ttc, runner) = (PathBuf::from(workspace::ttc().get_program()), workspace::binary("ttc-run"));
    // Another process copies it, since a file that this one has open for writing could not be run.
    process::run(Command::new("cp").arg(&ttc).arg(folder.path("ttc")), b"").succeeded().unwrap();
    // Its runtime is the `ttc-run` beside ttc, unless there is none or that one refuses the image.
    for (beside, runtime) in [(None, &ttc), (Some("/bin/false".as_ref()), &ttc), (Some(&*runner), &runner)] {
        if let Some(beside) = beside {
            _ = fs::remove_file(folder.path("ttc-run"));
            std::os::unix::fs::symlink(beside, folder.path("ttc-run")).unwrap();
        }
        folder.output("./ttc build --thread=token --emit=exe prog.st");
        assert!(folder.read("prog").starts_with(&fs::read(runtime).unwrap()), "{beside:?}");
        let outcome = folder.run("./prog --help");
        assert_eq!((outcome.end, outcome.text().as_str()), (End::Status(3), "--help"));
    }
}

#[test]
fn a_build_that_cannot_work_says_why_and_keeps_the_old_file() {
    let folder = Folder::with(SQUARES);
    fs::write(folder.path("prog"), "old").unwrap();
    folder.refuses("ttc build --target=z80 prog.st", 2, "riscv64gc-unknown-linux-gnu");
    folder.refuses("ttc build --thread=token --emit=asm prog.st", 2, "--thread=subroutine");
    folder.refuses("ttc build --thread=subroutine --emit=image prog.st", 2, "has no image");
    folder.refuses("ttc build --target=riscv64-linux-gnu --cpu=native prog.st", 2, "names another");
    folder.refuses(
        "ttc build --target=riscv64-linux-gnu --linker=./absent prog.st",
        1,
        "gcc-riscv64-linux-gnu",
    );
    folder.refuses("ttc build --linker=false prog.st", 1, "could not link");
    folder.refuses(
        "ttc build --thread=subroutine calls-c.st -o prog",
        1,
        "`count-vowels` needs the C function",
    );
    assert_eq!(folder.read("prog"), b"old");
}

#[test]
fn c_calls_forth() {
    let folder = Folder::with("");
    folder.output("ttc build --thread=subroutine --emit=obj numbers.st");
    folder.output("cc -Wall -Wextra -Werror calls-forth.c numbers.o -lm -o calls-forth");
    let expected = "gcd 21\nhypotenuse 5\nerror -10\ndivide 3 2\ndigits 2 0 1 2\nFORTH\n";
    assert_eq!(folder.output("./calls-forth"), expected);
}

#[test]
fn forth_calls_c() {
    let folder = Folder::with("");
    folder.output("ttc build --thread=subroutine calls-c.st -l vowels.c");
    assert_eq!(folder.output("./calls-c"), "42 3 5 8 -9 \n");
}

#[test]
fn two_libraries_share_a_program_and_calls_nest() {
    let folder =
        Folder::with("host: back ( n -- n )\n: down ( n -- sum ) dup if dup 1- back + then ;\nexport down\n");
    let main = "#include \"numbers.h\"\n#include \"prog.h\"\n\
        int64_t back(int64_t n) { return prog_down(n); }\n\
        int main(void) { return prog_down(10) + numbers_gcd(12, 18); }\n";
    fs::write(folder.path("main.c"), main).unwrap();
    folder.output("ttc build --emit=obj numbers.st");
    folder.output("ttc build --emit=obj prog.st");
    folder.output("cc main.c numbers.o prog.o -lm -o main");
    assert_eq!(folder.run("./main").end, End::Status(55 + 6));
}

#[test]
fn random_programs_agree_as_executables() {
    for seed in 0..8 {
        let subject = Subject::new(generator::from_seed(seed as u64));
        for (_, backend) in executables_for(seed) {
            subject.check(backend).unwrap_or_else(|report| panic!("seed {seed}: {report}"));
        }
    }
}
