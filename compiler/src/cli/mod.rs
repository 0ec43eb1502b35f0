//! The command line. Each command is a file, and a row here.

mod build;
mod bundle;
mod compare;
mod emit;
mod failure;
mod generate;
mod ir_listing;
mod load;
#[cfg(feature = "native")]
mod machine_code;
mod output;
mod run;
mod sizes;
mod thread;
mod with;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use failure::Failure;

/// Compiles Forth to direct-, indirect- or token-threaded images, or to native code
#[derive(Parser)]
#[command(name = "ttc", version, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run source files or an image
    Run(run::Run),
    /// Compile source files to an image or an executable
    Build(build::Build),
    /// Build and run a program under every threading, and compare their sizes and times
    Compare(compare::Compare),
    /// Print the man page or shell completions
    Generate(generate::Generate),
}

/// Runs the command line, and gives the exit status.
pub fn main() -> i32 {
    if let Some(status) = bundle::run() {
        return status;
    }
    let matches = Cli::command().get_matches();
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
        Command::Generate(generate) => generate.execute().map(|()| 0),
    }
}
