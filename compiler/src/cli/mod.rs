//! The command line. Each command is a file, and a row here.

mod build;
mod bundle;
mod check;
mod compare;
mod debug;
mod dis;
mod emit;
pub mod failure;
mod generate;
pub mod ir_listing;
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

use std::io::IsTerminal;
use std::path::Path;

use clap::error::ErrorKind;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use failure::Failure;

/// Compiles Forth to direct-, indirect- or token-threaded images, or to native code
#[derive(Parser)]
#[command(name = "ttc", version, arg_required_else_help = true)]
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
    let matches = match Cli::command().try_get_matches_from(&arguments) {
        Ok(matches) => matches,
        Err(error) if error.kind() == ErrorKind::InvalidSubcommand && Path::new(&arguments[1]).is_file() => {
            let file = arguments[1].display();
            return Failure::Usage(format!("a command comes first: `ttc run {file}` runs this file"))
                .report("");
        }
        Err(error) => error.exit(),
    };
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let (name, own) = matches.subcommand().unwrap_or(("", &matches));
    let run = || dispatch(cli.command, own).unwrap_or_else(|failure| failure.report(name));
    #[cfg(feature = "native")]
    let run = || ttc_compiler::native::on_large_stack(run);
    run()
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
