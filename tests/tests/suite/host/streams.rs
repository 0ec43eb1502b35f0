//! Nothing that a program writes is lost without a word, and it reads no more than it uses.

use std::io::SeekFrom;

use ttc_runtime::internal::host::{Host, HostCall, StdHost};
use ttc_runtime::internal::machine::{Machine, Sizes};
use ttc_tests::process::End;

use super::{Folder, WAYS, assert_ends};

const FULL: &str = "error: No space left on device (throw -540)\n";

/// Runs the word that the first argument names, of those that the source lists in `cases`.
fn cases(source: &str, names: &[&str]) -> Folder {
    let tests: String =
        names.iter().map(|name| format!("2dup s\" {name}\" str= if 2drop {name} exit then ")).collect();
    Folder::built(&format!(
        "0 value fid  : make ( addr u -- )  w/o create-file throw to fid  s\" data\" fid write-file throw ;
        {source}\n: main next-arg {tests} abort ; main"
    ))
}

#[test]
fn a_closed_standard_stream_is_not_taken_by_a_file() {
    let folder = cases(
        ": all  s\" out\" make .\" output\" s\" errors\" stderr write-file drop pad 9 stdin read-file 2drop ;",
        &["all"],
    );
    for way in WAYS {
        for closed in [">&-", "2>&-", "<&-", "<&- >&- 2>&-"] {
            folder.output(&format!("{way} all {closed}"));
            assert_eq!(folder.read("out"), "data", "{way} {closed}");
        }
    }
}

#[test]
fn a_write_that_fails_late_is_reported() {
    let source = ": full s\" /dev/full\" make ;  : closes full fid close-file . ;  : leaves full 0 (bye) ;
        : quits full 7 (bye) ;  : pauses full pause ;  : prints .\" text\" ;  : prints-and-leaves prints bye ;
        : floods full begin .\" y\" again ;";
    let folder = cases(
        source,
        &["full", "closes", "leaves", "quits", "pauses", "prints", "prints-and-leaves", "floods"],
    );
    for way in WAYS {
        assert_ends(folder.run(&format!("{way} closes")), End::Status(0), "-540 ", "");
        for case in
            ["full", "leaves", "quits", "pauses", "prints > /dev/full", "prints-and-leaves > /dev/full"]
        {
            let outcome = folder.run(&format!("{way} {case}"));
            assert!(outcome.end == End::Status(1) && outcome.stderr.starts_with(FULL), "{outcome}");
        }
        let outcome = folder.run(&format!("{{ {way} floods; echo $? > status; }} | head -c 1"));
        assert!(folder.read("status") == "1\n" && outcome.stderr.starts_with(FULL), "{outcome}");
    }
}

/// A network file system reports a lost write when the file is closed. This stands in for one.
const FAILING_CLOSE: &str = r#"
    #define _GNU_SOURCE
    #include <dlfcn.h>
    #include <errno.h>
    #include <fcntl.h>
    #include <sys/syscall.h>
    long syscall(long number, long a, long b, long c, long d, long e, long f) {
        long (*real)(long, ...) = dlsym(RTLD_NEXT, "syscall");
        if (number == SYS_close && a > 2 && (fcntl(a, F_GETFL) & O_ACCMODE) == O_WRONLY)
            return real(number, a), errno = EDQUOT, -1;
        return real(number, a, b, c, d, e, f);
    }
    int close(int descriptor) { return syscall(SYS_close, descriptor, 0, 0, 0, 0, 0); }
"#;

#[test]
fn an_error_of_closing_itself_is_reported() {
    let folder = cases(": ends s\" out\" make ;  : closes ends fid close-file . ;", &["ends", "closes"]);
    std::fs::write(folder.path("close.c"), FAILING_CLOSE).unwrap();
    folder.output("cc -shared -fPIC close.c -o close.so -ldl");
    for way in WAYS {
        assert_ends(folder.run(&format!("LD_PRELOAD=./close.so {way} closes")), End::Status(0), "-634 ", "");
        let outcome = folder.run(&format!("LD_PRELOAD=./close.so {way} ends"));
        assert_ends(outcome, End::Status(1), "", "error: Disk quota exceeded (throw -634)\n");
    }
}

#[test]
fn a_closed_pipe_ends_the_program_only_if_it_is_a_standard_stream() {
    let source = ": floods s\" out\" make begin .\" y\" again ;  : drips begin .\" y\" pause again ;
        : spawns s\" yes | head -n 1\" system ;
        : flood begin s\" y\" fid write-file ?dup until . ;  : to-fifo s\" fifo\" make flood fid close-file drop ;";
    let folder = cases(source, &["floods", "drips", "spawns", "to-fifo"]);
    folder.output("mkfifo fifo");
    for way in WAYS {
        for case in ["drips", "floods"] {
            let outcome =
                folder.run(&format!("rm -f out; {{ {way} {case}; echo $? > status; }} | head -c 1"));
            assert_ends(outcome, End::Status(0), "y", "");
            assert_eq!(folder.read("status"), "0\n", "{way}");
        }
        assert_eq!(folder.read("out"), "data", "{way}");
        assert_ends(folder.run(&format!("{way} spawns")), End::Status(0), "y\n", "");
        let outcome = folder.run(&format!("head -c 1 fifo > /dev/null & {way} to-fifo"));
        assert_ends(outcome, End::Status(0), "-544 ", "");
    }
}

#[test]
fn a_signal_that_ends_the_program_first_writes_what_is_buffered() {
    let source = ": ready s\" ready\" w/o create-file throw drop ;
        : computes s\" out\" make .\" text\" ready begin again ;
        : waits s\" out\" make .\" text\" ready s\" fifo\" r/o open-file ;
        : blocks s\" out\" make ready begin .\" y\" again ;
        : counts ready 0 begin dup . cr 1+ again ;";
    let folder = cases(source, &["computes", "waits", "blocks", "counts"]);
    folder.output("mkfifo fifo");
    // The shell becomes the program, after it has started a job that sends the signal.
    let signalled = |signal: &str, command: &str| {
        let sender = format!("until [ -e ready ]; do sleep 0.01; done; sleep 0.05; kill -{signal} $$");
        folder.run(&format!("rm -f ready out; ({sender}) & exec {command}"))
    };
    for way in WAYS {
        for (name, number) in [("INT", libc::SIGINT), ("TERM", libc::SIGTERM), ("HUP", libc::SIGHUP)] {
            for case in ["computes", "waits"] {
                assert_ends(signalled(name, &format!("{way} {case}")), End::Signal(number), "text", "");
                assert_eq!(folder.read("out"), "data", "{way} {case} {name}");
            }
        }
        // Output that nobody takes does not keep the program alive.
        assert_eq!(signalled("TERM", &format!("{way} blocks 1<> fifo")).end, End::Signal(libc::SIGTERM));
        assert_eq!(folder.read("out"), "data", "{way}");
        // Nothing is written twice or left out.
        assert_eq!(signalled("TERM", &format!("{way} counts > out")).end, End::Signal(libc::SIGTERM));
        let text = folder.read("out");
        let whole = &text[..text.rfind('\n').unwrap()];
        assert!(whole.lines().zip(0u64..).all(|(line, number)| line.trim().parse() == Ok(number)), "{way}");
    }
}

#[test]
fn an_object_file_reports_a_write_that_fails_late() {
    let folder = Folder::with(&[
        (
            "lib.st",
            ": prints .\" text\" ;  : full s\" /dev/full\" w/o open-file throw pad 1 rot write-file throw ;\nexport prints export full",
        ),
        (
            "main.c",
            "#include \"lib.h\"\nint main(int count, char **words) { count > 1 ? lib_full() : lib_prints(); return ttc_lib_error() == -540 ? 9 : 0; }",
        ),
    ]);
    folder.output("$TTC build --emit=obj lib.st && cc -w main.c lib.o -lm");
    assert_ends(folder.run("./a.out > /dev/full"), End::Status(9), "", "");
    assert_ends(folder.run("./a.out file"), End::Status(1), "", FULL);
}

#[test]
fn input_that_was_read_ahead_is_given_back() {
    let source = ": line pad 80 stdin read-line 2drop pad swap type space ;
        : shares line s\" read x; echo $x\" system line ;  : fails line abort ;";
    let folder = cases(source, &["shares", "fails"]);
    folder.output("printf 'a\\nb\\nc\\nd\\n' > input");
    for way in WAYS {
        assert_eq!(folder.output(&format!("{{ {way} shares; cat; }} < input")), "a b\nc d\n", "{way}");
        assert_eq!(folder.output(&format!("{{ {way} fails; cat; }} < input")), "a b\nc\nd\n", "{way}");
        // A pipe cannot take it back, so the program keeps it.
        assert_eq!(folder.output(&format!("cat input | {way} shares")), "a \nb ", "{way}");
    }
}

#[test]
fn a_file_that_has_grown_is_no_longer_at_its_end() {
    let source = ": more pad 2 fid read-file . . fid file-eof? . ;
        : follows s\" : > log\" system s\" log\" r/o open-file throw to fid more s\" echo abc >> log\" system more ;";
    let folder = cases(source, &["follows"]);
    for way in WAYS {
        assert_eq!(folder.output(&format!("{way} follows")), "0 0 -1 0 2 0 ", "{way}");
    }
}

#[test]
fn lent_bytes_are_a_read_only_file_that_needs_no_grant() {
    let (mut host, mut machine) = (StdHost::default(), Machine::new(&Sizes::DEFAULT).unwrap());
    let fid = host.lend(b"one\ntwo\n"[..].into());
    let mut call = |host: &mut StdHost, call, arguments: &[i64]| {
        machine.stack.set_depth(0);
        arguments.iter().for_each(|&cell| machine.stack.push(cell).unwrap());
        host.call(call, &mut machine).unwrap();
        machine.stack.items().to_vec()
    };
    assert_eq!(call(&mut host, HostCall::ReadLine, &[8192, 80, fid]), [3, -1, 0]);
    assert_eq!(host.seek(fid, SeekFrom::Current(0)).unwrap(), 4);
    assert_eq!(call(&mut host, HostCall::Seek, &[0, 2, fid]), [8, 0]);
    host.seek(fid, SeekFrom::Start(5)).unwrap();
    assert_eq!(host.read_line(fid, 80).unwrap().unwrap(), b"wo");
    assert_ne!(call(&mut host, HostCall::Write, &[8192, 1, fid]), [0]);
    assert_eq!(call(&mut host, HostCall::Status, &[8192, fid]), [0, -525]);
    assert_eq!(call(&mut host, HostCall::Close, &[fid]), [0]);
    assert!(host.seek(fid, SeekFrom::Start(0)).is_err());
}
