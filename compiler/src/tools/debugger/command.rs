//! The debugger's commands, each declared once.

use std::fmt::Write;

use ttc_lang::observe::Moment;

use super::{Debugger, Motion};

/// What a command leaves to do: to go on with the program, or to ask for another. An error is its message.
pub(super) type Reply = Result<Option<Motion>, String>;

pub(super) struct Command {
    pub name: &'static str,
    short: &'static str,
    /// Those in brackets may be left out.
    arguments: &'static str,
    meaning: &'static str,
    action: fn(&mut Debugger, &[&str], &mut Moment) -> Reply,
}

macro_rules! commands {
    ($(#[doc = $meaning:literal] $name:literal $short:literal $arguments:literal => $action:expr;)*) => {
        pub(super) const COMMANDS: &[Command] = &[$(Command {
            name: $name,
            short: $short,
            arguments: $arguments,
            meaning: $meaning.trim_ascii(),
            action: $action,
        }),*];
    };
}

commands! {
    /// Runs one word of the source, and goes into it if the program defined it.
    "step" "s" "[COUNT]" => |_, words, _| Ok(Some(Motion::Step { left: count(words)?, within: usize::MAX }));
    /// Runs one word of the source, with all that it calls.
    "next" "n" "[COUNT]" => |it, words, _| Ok(Some(Motion::Step { left: count(words)?, within: it.level() }));
    /// Runs until the selected word has returned.
    "finish" "f" "" => |it, _, _| Ok(Some(Motion::Step { left: 1, within: it.level().saturating_sub(1) }));
    /// Runs until a breakpoint, a watched change, an uncaught throw or Ctrl-C.
    "continue" "c" "" => |_, _, _| Ok(Some(Motion::Run));
    /// Stops at the start of a word, or at a line: WORD, LINE or FILE:LINE.
    "break" "b" "WHERE" => |it, words, moment| it.add_breakpoint(words[0], moment);
    /// Stops after a variable, a value or the cell at an address has changed.
    "watch" "w" "WHAT" => |it, words, moment| it.add_watch(words[0], moment);
    /// Lists the breakpoints and watches.
    "info" "i" "" => |it, _, _| it.list_traps();
    /// Removes a breakpoint or a watch, or all of them.
    "delete" "d" "[NUMBER]" => |it, words, _| it.delete(words.first().copied());
    /// Shows the data stack, the float stack and the selected word's return stack.
    "stack" ".s" "" => |it, _, moment| it.show_stacks(moment);
    /// Shows the selected word's locals.
    "locals" "" "" => |it, _, moment| it.show_locals(moment);
    /// Shows a local, a variable, a value or a constant.
    "print" "p" "NAME" => |it, words, moment| it.print(words[0], moment);
    /// Shows bytes from an address, from a word's data, or from the address in a local.
    "memory" "x" "WHERE [BYTES]" => |it, words, moment| it.dump(words[0], words.get(1).copied(), moment);
    /// Lists the words that are running, innermost first.
    "backtrace" "bt" "" => |it, _, moment| it.backtrace(moment);
    /// Selects a word by its number in the backtrace.
    "frame" "" "NUMBER" => |it, words, moment| it.select(words[0], moment);
    /// Shows the source around the selected word's line.
    "list" "l" "" => |it, _, moment| it.list_source(moment);
    /// Lists the commands.
    "help" "h" "" => |it, _, _| it.tell(help());
    /// Ends the program and the session.
    "quit" "q" "" => |_, _, _| Ok(Some(Motion::Quit));
}

fn count(words: &[&str]) -> Result<u64, String> {
    let Some(word) = words.first() else { return Ok(1) };
    word.parse().ok().filter(|&count| count > 0).ok_or_else(|| format!("`{word}` is not a count"))
}

fn help() -> String {
    let mut text = String::new();
    for Command { name, short, arguments, meaning, .. } in COMMANDS {
        _ = writeln!(text, "{short:>2}  {:<21} {meaning}", format!("{name} {arguments}"));
    }
    text + "On a terminal, an empty line repeats the last `step` or `next`."
}

/// Carries out a line that is not empty.
pub(super) fn perform(debugger: &mut Debugger, name: &str, arguments: &[&str], moment: &mut Moment) -> Reply {
    let is_this =
        |own: &&Command| own.name.eq_ignore_ascii_case(name) || own.short.eq_ignore_ascii_case(name);
    let command =
        COMMANDS.iter().find(is_this).ok_or_else(|| format!("unknown command `{name}`; try `help`"))?;
    let expected = command.arguments.split_whitespace();
    let least = expected.clone().filter(|argument| !argument.starts_with('[')).count();
    if !(least..=expected.count()).contains(&arguments.len()) {
        return Err(format!("expected `{}`", format!("{} {}", command.name, command.arguments).trim_end()));
    }
    (command.action)(debugger, arguments, moment)
}
