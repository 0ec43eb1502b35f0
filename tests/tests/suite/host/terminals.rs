//! Programs on a pseudo-terminal.

use ttc_tests::process::End;
use ttc_tests::terminal::Terminal;

use super::{Folder, WAYS};

fn start(folder: &Folder, way: &str) -> Terminal {
    Terminal::start(folder.shell(&format!("exec {way}"))).unwrap()
}

#[test]
fn a_signal_during_key_restores_the_terminal() {
    let folder = Folder::built(": main .\" press\" key . ; main");
    for way in WAYS {
        let mut terminal = start(&folder, way);
        assert_eq!(
            terminal.expect("press").expect_key_mode(true).press("\x03").end(),
            End::Signal(libc::SIGINT)
        );
        terminal.expect_key_mode(false);
        let mut terminal = start(&folder, way);
        assert_eq!(terminal.expect_key_mode(true).signal(libc::SIGTERM).end(), End::Signal(libc::SIGTERM));
        terminal.expect_key_mode(false);
        let mut terminal = start(&folder, way);
        assert_eq!(terminal.expect_key_mode(true).press("a").expect("97 ").status(), 0);
        terminal.expect_key_mode(false);
    }
}

#[test]
fn a_signal_at_the_prompt_restores_the_terminal() {
    let mut terminal = start(&Folder::with(&[]), "env HOME=/nonexistent $TTC repl");
    assert_eq!(
        terminal.expect("> ").expect_key_mode(true).signal(libc::SIGTERM).end(),
        End::Signal(libc::SIGTERM)
    );
    terminal.expect_key_mode(false);
}

#[test]
fn ctrl_z_restores_the_terminal_until_fg() {
    let folder = Folder::built(": main .\" press\" key . ; main");
    for way in WAYS {
        // Unlike an interactive shell, this one leaves the terminal's mode alone.
        let script = format!("set -m; {way}; echo stopped; read line; fg; echo ended");
        let mut terminal = Terminal::start(folder.shell(&script)).unwrap();
        terminal.expect("press").expect_key_mode(true).press("\x1a").expect("stopped").expect_key_mode(false);
        terminal.press("\n").expect_key_mode(true).press("a").expect("97 ended").expect_key_mode(false);
    }
}

#[test]
fn a_shell_command_gets_the_terminal_and_ctrl_c() {
    let folder = Folder::built(
        ": main key . s\" echo waiting; exec sleep 20\" system .\" status \" $? . key . ; main",
    );
    for way in WAYS {
        let mut terminal = start(&folder, way);
        terminal.expect_key_mode(true).press("a").expect("97 waiting").expect_key_mode(false);
        // A shell that has not yet become `sleep` may lose the signal.
        std::thread::sleep(std::time::Duration::from_millis(100));
        terminal.press("\x03").expect("status 2 ").expect_key_mode(true);
        assert_eq!(terminal.press("b").expect("98 ").status(), 0);
    }
}

#[test]
fn a_partial_line_is_shown_while_the_program_computes() {
    let folder = Folder::built(
        ": seen? s\" seen\" file-status nip 0= ;  : work begin 10000 0 do i drop loop seen? until ;
        : main .\" working\" work .\" , done\" cr ; main",
    );
    for way in WAYS {
        let mut terminal = start(&folder, way);
        terminal.expect("working");
        folder.output(": > seen");
        assert_eq!(terminal.expect("\n").status(), 0);
        assert_eq!(terminal.transcript(), "working, done\r\n");
        folder.output("rm seen");
    }
}

#[test]
fn accept_keeps_whole_characters() {
    let folder = Folder::built(": ask pad 4 accept .\" got \" . ; : main ask ask ask ask ; main");
    for way in WAYS {
        let mut terminal = start(&folder, way);
        for (line, length) in [("ab€ and a long rest", 2), ("abcé", 3), ("abéé", 4), ("a😀", 1)] {
            terminal.press(line).press("\n").expect(&format!("got {length} "));
        }
        assert_eq!(terminal.status(), 0);
    }
}
