//! The command line. Each command is a file, and a row here.

mod build;
mod bundle;
mod check;
mod compare;
mod debug;
mod dis;
mod emit;
mod generate;
mod image_file;
mod load;
#[cfg(feature = "native")]
mod machine_code;
mod observe;
mod output;
mod repl;
mod run;
mod sizes;
mod thread;
mod with;

use std::ffi::OsStr;
use std::io::IsTerminal;
use std::path::Path;

use clap::error::ErrorKind;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::tools::failure::Failure;

const SCRIPTS: &str =
    "`ttc FILE [ARGS]...` runs a file with the rest as its arguments, as `#!/usr/bin/env ttc` needs.";

/// Compiles Forth to direct-, indirect- or token-threaded images, or to native code
#[derive(Parser)]
#[command(name = "ttc", version, arg_required_else_help = true, after_help = SCRIPTS)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

// Only the command that is used has its flags built, so more commands do not slow the start.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Run source files or an image
    Run(run::Run),
    /// Compile source files to an image or an executable
    Build(build::Build),
    /// Build and run a program under every threading, and compare their sizes and times
    Compare(compare::Compare),
    /// Type Forth at a prompt; plain `ttc` on a terminal does the same
    Repl(repl::Repl),
    /// Warn of words that disagree with their stack comments, without running the program
    Check(check::Check),
    /// List the code of source files or an image
    Dis(dis::Dis),
    /// Run source files step by step, with breakpoints
    Debug(debug::Debug),
    /// Print the man page or shell completions
    Generate(generate::Generate),
}

/// Runs the command line, and gives the exit status.
pub fn main() -> i32 {
    if let Some(status) = ttc_runtime::internal::process::run_bundled() {
        return status;
    }
    let mut arguments: Vec<_> = std::env::args_os().collect();
    if arguments.len() == 1 && std::io::stdin().is_terminal() {
        arguments.push("repl".into());
    }
    if arguments.get(1).is_some_and(|first| is_script(first)) {
        arguments.insert(2, "--".into());
        arguments.insert(1, "run".into());
    }
    let matches = Cli::command().get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let (name, own) = matches.subcommand().unwrap_or(("", &matches));
    let run = || dispatch(cli.command, own).unwrap_or_else(|failure| report(failure, name));
    #[cfg(feature = "native")]
    let run = || ttc_compiler::native::on_large_stack(run);
    run()
}

/// Whether the first argument is a file to run. Any other word is left for the message about commands.
fn is_script(first: &OsStr) -> bool {
    let text = first.to_string_lossy();
    let is_command = text == "help" || Command::has_subcommand(&text);
    !is_command && !text.starts_with('-') && (text.contains(['/', '.']) || Path::new(first).is_file())
}

/// A wrong command line gets the usage of its command.
fn report(failure: Failure, command: &str) -> i32 {
    let Failure::Usage(message) = failure else { return failure.report() };
    let mut cli = Cli::command();
    cli.build();
    let error =
        cli.find_subcommand(command).unwrap_or(&cli).clone().error(ErrorKind::ArgumentConflict, message);
    let _ = error.print();
    error.exit_code()
}

fn dispatch(command: Command, matches: &ArgMatches) -> Result<i32, Failure> {
    match command {
        Command::Run(run) => run.execute(matches),
        Command::Build(build) => build.execute(matches).map(|()| 0),
        Command::Compare(compare) => compare.execute(matches),
        Command::Repl(repl) => repl.execute(matches),
        Command::Check(check) => check.execute(matches),
        Command::Dis(dis) => dis.execute(matches),
        Command::Debug(debug) => debug.execute(matches),
        Command::Generate(generate) => generate.execute().map(|()| 0),
    }
}
