//! `ttc debug`, from a pipe and on a pseudo-terminal.

use super::{Folder, has_in_order};

const PROGRAM: &str = "variable total   create text 'H' c, 'i' c,
: square ( n -- n )
  dup * ;
: add {: n f: weight :}
  n square

  total +! ;
: main
  3 1 do  i 0.5e add  loop
  total ? ;
main";

/// What the debugger says to commands, which have commas between them.
#[track_caller]
fn session(source: &str, commands: &str, status: i32) -> String {
    Folder::with(source).run("debug prog.st", &commands.replace(", ", "\n"), status).stderr
}

#[test]
fn without_commands_the_program_runs_to_its_end() {
    let outcome = Folder::with(PROGRAM).run("debug prog.st", "break square", 0);
    assert_eq!(outcome.text(), "5 ");
    has_in_order(&outcome.stderr, &["in (top level) at prog.st:1\n", "breakpoint 1", "ended with status 0"]);
}

#[test]
fn breakpoints_on_words_and_lines() {
    let said = session(PROGRAM, "break square, c, bt, delete 1, break prog.st:7, c, c, info, delete, c", 0);
    has_in_order(
        &said,
        &[
            "breakpoint 1 at square, which is not defined so far\n",
            "breakpoint 1 at square\nin square at prog.st:3\n3 | dup * ;\n| ^^^\nstack: <1> 1\n",
            "#0 square at prog.st:3: dup\n#1 add at prog.st:5: square\n#2 main at prog.st:9: add\n#3 (top level) at prog.st:11: main\n",
            "in add at prog.st:7\n",
            "stack: <1> 1\n",
            "in add at prog.st:7\n",
            "stack: <1> 4\nbreakpoint 2 at prog.st:7\nthe program ended",
        ],
    );
}

#[test]
fn a_line_without_code_stands_for_the_next_and_a_loop_comes_to_its_line_again() {
    let said = session(PROGRAM, "b main, c, b 6, d 2, b 9, c, stack, c", 0);
    has_in_order(
        &said,
        &[
            "breakpoint 2 at prog.st:7\n",
            "breakpoint 3 at prog.st:9\nin main",
            "return: <2> 3 2\nthe program ended",
        ],
    );
}

#[test]
fn step_goes_in_next_goes_over_and_finish_comes_out() {
    let said = session(
        PROGRAM,
        "b add, c, d, step 2, step, step, finish, next 2, next, next, next 2, next, quit",
        0,
    );
    has_in_order(
        &said,
        &[
            "in add at prog.st:4\n",
            "in add at prog.st:5\n",
            "in square at prog.st:3\n",
            "stack: <2> 1 1\nin add at prog.st:7\n",
            "stack: <1> 1\nin add at prog.st:7\n",
            "stack: <0>\nin main at prog.st:9\n",
            "stack: <0>\nin main at prog.st:9\n",
            "stack: <1> 2 F: <1> 0.5e\nin main at prog.st:9\n",
            "stack: <0>\n",
        ],
    );
    assert!(!said.contains("ended"), "{said}");
}

#[test]
fn locals_and_the_return_stack_belong_to_the_selected_word() {
    let said =
        session(PROGRAM, "b square, c, c, locals, frame 1, locals, print n, frame 2, stack, list, q", 0);
    has_in_order(
        &said,
        &[
            "no locals\nin add at prog.st:5\n",
            "n = 2\nweight = 0.5e\nn = 2\n",
            "data: <1> 2\nfloat: <0>\nreturn: <2> 3 2\n",
            "8 | : main\n9 > 3 1 do",
        ],
    );
}

#[test]
fn locals_and_return_stacks_in_memory_are_found_too() {
    let source = ": stop 0 drop ;\n: f {: w^ a d: b :} 7 8 2 n>r stop nr> drop 2drop 5 {: late :} ;\n1 2. f";
    let said = session(source, "b stop, c, frame 1, locals, stack, q", 0);
    has_in_order(&said, &["a = 1\nb = 2 0 (as a double, 2.)\ndata: <0>\nfloat: <0>\nreturn: <3> "]);
}

#[test]
fn watches_variables_and_memory() {
    let said = session(PROGRAM, "b main, c, watch total, c, c, print total, memory text 2, q", 0);
    has_in_order(
        &said,
        &[
            "watch 2 on total = 0\n",
            "watch 2: total went from 0 to 1, by `+!` at prog.st:7\nin add",
            "watch 2: total went from 1 to 5",
            "total = 5\n",
            " 48 69 Hi\n",
        ],
    );
    let said = session(
        "5 value v  2e fvalue f  9 constant c\n: m 6 to v 3e to f ; m",
        "b m, c, p c, w v, w f, c, c, q",
        0,
    );
    has_in_order(&said, &["c = 9", "v went from 5 to 6, by `to v`", "f went from 2e to 3e"]);
}

#[test]
fn an_uncaught_throw_stops_with_the_state_intact() {
    let source =
        ": ratio {: a b :} 9 >r a b / r> drop ;\n: safe ['] ratio catch drop 2drop ;\n1 0 safe 77 6 0 ratio";
    let said = session(source, "c, stack, locals, bt, c", 1);
    has_in_order(
        &said,
        &[
            "uncaught: division by zero (throw -10)\nin ratio at prog.st:1\n",
            "data: <3> 77 6 0\nfloat: <0>\nreturn: <1> 9\na = 6\nb = 0\n#0 ratio at prog.st:1: /\n#1 (top level) at prog.st:3: ratio\n",
            "error: division by zero (throw -10)\nin ratio at prog.st:1\n",
        ],
    );
    let said = session(": f 5 true abort\" no good\" ;\n: g s\" f\" evaluate ;\ng", "c, bt, q", 1);
    has_in_order(
        &said,
        &["uncaught: no good (throw -2)\nin f", "stack: <1> 5\n#0 f", "g at prog.st:2: evaluate\n"],
    );
    has_in_order(
        &session(": f recurse ; f", "c, bt, q", 1),
        &["return stack overflow", "#19 f", " more\n", "(top level)"],
    );
}

#[test]
fn the_program_shares_the_pipe_and_gets_its_arguments() {
    let folder = Folder::with(": main pad 9 stdin read-line 2drop pad swap type 1 arg type 3 (bye) ; main");
    assert_eq!(folder.run("debug prog.st -- two", "continue\none\n", 3).text(), "onetwo");
}

#[test]
fn wrong_commands_are_explained() {
    let commands = "b main, c, leap, break, break dup, break 99, step x, delete 7, print main, watch 3, x 0, x text 0, frame 9, q";
    has_in_order(
        &session(PROGRAM, commands, 0),
        &[
            "unknown command `leap`",
            "expected `break WHERE`",
            "`dup` is not a colon definition",
            "`prog.st` has 11 lines",
            "`x` is not a count",
            "no breakpoint or watch `7`",
            "`main` is not a local",
            "3 is outside memory",
            "outside memory",
            "expected from 1 to",
            "the backtrace has no `9`",
        ],
    );
}

#[test]
fn on_a_terminal_enter_repeats_and_ctrl_c_stops_the_program() {
    let folder = Folder::with(": spin .\" going\" cr begin 1 drop again ;\n10 20 30 spin");
    let mut terminal = folder.on_terminal("debug prog.st");
    terminal.expect("(debug) ").press("next\r").expect("stack: <1> 10");
    terminal.expect("(debug) ").press("\r").expect("stack: <2> 10 20");
    terminal.expect("(debug) ").press("contin\t\r").expect("going\r\n").press("\x03");
    terminal.expect("interrupted").expect("in spin at prog.st:1").expect("(debug) ");
    assert_eq!(terminal.press("quit\r").status(), 0);
}
