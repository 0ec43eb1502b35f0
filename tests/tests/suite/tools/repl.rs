//! `ttc repl`, from a pipe and on a pseudo-terminal.

use ttc_tests::backend::{EVALUATOR, THREADINGS};
use ttc_tests::terminal::Terminal;

use super::{Folder, has_in_order};

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";

/// No flag, and then each value of `--thread`.
fn thread_flags() -> impl Iterator<Item = String> {
    let flags = THREADINGS.iter().chain([&EVALUATOR]).map(|backend| format!("--thread={}", backend.name));
    [String::new()].into_iter().chain(flags)
}

/// Waits for the prompt, and enters a line.
#[track_caller]
fn enter<'a>(terminal: &'a mut Terminal, line: &str) -> &'a mut Terminal {
    terminal.expect("> ").press(line).press("\r").expect("\n")
}

#[test]
fn piped_lines_run_without_prompts_on_every_back_end() {
    let folder = Folder::with(": double 2* ;  .( loaded ) 5 double");
    for flag in thread_flags() {
        let input = ". cr\n: cube ( n -- n )\n  dup dup\n  * * ;\n3 cube\ndouble . 7 . bye 8 .\n9 .\n";
        let outcome = folder.run(&format!("repl {flag} prog.st"), input, 0);
        assert_eq!((outcome.text().as_str(), outcome.stderr.as_str()), ("loaded 10 \n54 7 ", ""));
    }
}

#[test]
fn an_error_keeps_the_definitions_and_empties_the_stacks() {
    let input = ": a 1 ;\n7 1e : b 2 ; nonsense : c 3 ;\n: d a\n  oops ;\n: e 0 / ;\n5 e\n\
                 depth . fdepth . a . b . [defined] c . [defined] d . state @ .\n";
    for flag in thread_flags() {
        let outcome = Folder::with("").run(&format!("repl {flag}"), input, 1);
        assert_eq!(outcome.text(), "0 0 1 2 0 0 0 ");
        let errors = [
            "unknown word `nonsense`",
            "<repl>:2:",
            "`oops`",
            "<repl>:4:3",
            "division by zero",
            "in e at <repl>:5",
        ];
        has_in_order(&outcome.stderr, &errors);
    }
}

#[test]
fn an_error_in_a_file_leads_to_the_prompt() {
    let outcome = Folder::with(": good 4 ;\n: bad wrong ;").run("repl prog.st", "good .", 1);
    assert_eq!(outcome.text(), "4 ");
    has_in_order(&outcome.stderr, &["unknown word `wrong`", "prog.st:2:7"]);
}

#[test]
fn open_structures_and_parsing_words_take_more_lines() {
    let input = "0 [if]\n1 .\n[else] 2 .\n[then] ( a\ncomment ) 3 .\n: f {: a\n b :} a b - ; 9 5 f .\n\
                 : next-word refill drop parse-name type ; next-word\nhello\nsource-id .\n\
                 pad 9 stdin read-line 2drop pad swap type\ntyped\n: unfinished 1\n";
    let outcome = Folder::with("").run("repl", input, 1);
    assert_eq!(outcome.text(), "2 3 4 hello0 typed");
    has_in_order(&outcome.stderr, &["the definition of `unfinished` has no `;`"]);
}

#[test]
fn quit_keeps_the_stack_and_a_status_ends_the_session() {
    assert_eq!(Folder::with("").run("repl", "1 2 quit 3\n. .\n42 (bye)\n4 .", 42).text().trim(), "2 1");
}

#[test]
fn each_line_has_its_own_fuel() {
    for flag in thread_flags() {
        let input = ": spin begin again ;\nspin\n1 .\n";
        let outcome = Folder::with("").run(&format!("repl --fuel 100K {flag}"), input, 1);
        assert_eq!(outcome.text(), "1 ");
        has_in_order(&outcome.stderr, &["out of fuel"]);
    }
}

#[test]
fn words_see_and_help_tell_of_every_kind_of_word() {
    let folder = Folder::with("\\ The area of a square.\n: area ( side -- n ) dup * ;\n");
    let input = ": two\n  2 ;\nsee two help area help swap help within help if help\nwords\nhelp sawp\n";
    let outcome = folder.run("repl prog.st", input, 1);
    let own = ": two\n2 ;\narea ( side -- n )\nThe area of a square.\nDefined at prog.st:2.\n";
    let system = ["swap ( a b -- b a )\nExchanges", "within ( ", "if ( flag -- )", "help WORD", "two area "];
    has_in_order(&outcome.text(), &[&[own], &system[..]].concat());
    has_in_order(&outcome.stderr, &["did you mean `swap`?"]);
}

#[test]
fn a_program_may_have_its_own_help() {
    assert_eq!(Folder::with("").run("repl", ": help 5 . ;\nhelp\n", 0).text(), "5 ");
}

#[test]
fn a_terminal_shows_the_stacks_after_each_line() {
    let mut terminal = Folder::with("").on_terminal("");
    enter(&mut terminal, "1 2 3 .").expect("3  ok <2> 1 2\r\n");
    enter(&mut terminal, "2.5e 255 hex").expect(" ok <3> 1 2 FF  F: <1> 2.5e\r\n");
    enter(&mut terminal, ": add").expect("... ").press("+ ;\r").expect(" ok <3> 1 2 FF");
    enter(&mut terminal, "add").expect(" ok <2> 1 101");
    enter(&mut terminal, "oops").expect("unknown word `oops`");
    enter(&mut terminal, "1 1 add").expect(" ok <1> 2\r\n");
    assert_eq!(terminal.expect("> ").press(CTRL_D).status(), 0);
}

#[test]
fn lines_can_be_edited_completed_and_recalled_in_a_later_session() {
    let folder = Folder::with(": seventeen 17 ;  : sixty 60 ;  : sixteen 16 ;");
    let mut terminal = folder.on_terminal("repl prog.st");
    enter(&mut terminal, &format!("13 .{LEFT}{LEFT}{LEFT}2")).expect("123  ok");
    enter(&mut terminal, "seven\tnega\t.").expect("-17  ok");
    terminal.expect("> ").press("sixt\t\t").expect("sixteen").expect("sixty").press("y .\r").expect("60  ok");
    enter(&mut terminal, &format!("{UP}{UP}")).expect("-17  ok");
    assert_eq!(enter(&mut terminal, "bye").status(), 0);

    let mut terminal = folder.on_terminal("repl prog.st");
    enter(&mut terminal, &format!("{UP}{UP}{UP}")).expect("60  ok");
}

#[test]
fn lines_that_are_pasted_or_typed_ahead_all_run() {
    let mut terminal = Folder::with("").on_terminal("repl");
    terminal.expect("> ").press(": a\r 20 ;\ra 1+ .\r").expect("21  ok");
    terminal.expect("> ").press("\x1b[200~: b\n 30 ;\nb 1+ .\x1b[201~\r").expect("31  ok");
}

#[test]
fn ctrl_c_stops_whatever_runs_on_every_back_end() {
    let folder = Folder::with(
        ": kept 42 ;  : go .\" going\" cr ;  : spin begin again ;  : stubborn begin ['] spin catch drop again ;
         : tree dup if 1- dup recurse recurse else drop then ;  : counted -1 0 do loop ;",
    );
    let runaways = [
        "spin",
        "stubborn",
        "99 tree",
        "counted",
        "s\" 0 >in !\" evaluate",
        "99999 ms",
        "key",
        "pad 9 accept",
    ];
    for flag in thread_flags() {
        let mut terminal = folder.on_terminal(&format!("repl {flag} prog.st"));
        for runaway in runaways {
            enter(&mut terminal, &format!("go {runaway}"))
                .expect("going\r\n")
                .press(CTRL_C)
                .expect("error: interrupted");
            enter(&mut terminal, "kept").expect(" ok <1> 42\r\n");
        }
        assert_eq!(enter(&mut terminal, "bye").status(), 0);
    }
}

#[test]
fn ctrl_c_gives_up_a_line_or_an_open_definition() {
    let mut terminal = Folder::with("").on_terminal("repl");
    enter(&mut terminal, "7 : half 2/").expect("... ").press(CTRL_C).expect("\n");
    terminal.expect("> ").press("nonsense").expect("nonsense").press(CTRL_C).expect("\n");
    enter(&mut terminal, "[defined] half").expect(" ok <2> 7 0\r\n");
}
