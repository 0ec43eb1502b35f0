//! `ttc generate`: the man page and shell completions, made from the definitions of the flags.

use std::fmt::Write;
use std::path::Path;

use clap::{Arg, Args, Command, CommandFactory, ValueEnum};
use clap_complete::Shell;

use super::Cli;
use super::output::{self, Permission};
use crate::tools::failure::Failure;

const CLOSING: &str = "\
.SH \"EXIT STATUS\"
0 on success; 1 for a compile error, a refused image or an uncaught throw; 2 for a wrong command line; or what
the program passed to \\fB(bye)\\fR.
.SH ENVIRONMENT
.TP
.B CC
The C compiler that links native executables.
.TP
.B NO_COLOR
If set, messages have no colour.
";

#[derive(Clone, Copy, ValueEnum)]
enum Document {
    Man,
    Bash,
    Zsh,
    Fish,
}

#[derive(Args)]
pub struct Generate {
    /// The man page, or the completions for a shell
    document: Document,
}

impl Generate {
    pub fn execute(self) -> Result<(), Failure> {
        let (mut cli, mut text) = (Cli::command(), Vec::new());
        match self.document {
            Document::Man => text = manual(cli).into_bytes(),
            Document::Bash => clap_complete::generate(Shell::Bash, &mut cli, "ttc", &mut text),
            Document::Zsh => clap_complete::generate(Shell::Zsh, &mut cli, "ttc", &mut text),
            Document::Fish => clap_complete::generate(Shell::Fish, &mut cli, "ttc", &mut text),
        }
        output::write(Path::new("-"), &text, Permission::Read)
    }
}

/// A line of text in roff.
fn escaped(text: impl ToString) -> String {
    format!(
        "\\&{}",
        text.to_string().replace('\\', "\\e").replace('-', "\\-").replace('`', "\\(ga").replace('\n', " ")
    )
}

/// One page for all commands.
fn manual(mut cli: Command) -> String {
    cli.build();
    let about = |command: &Command| escaped(command.get_about().cloned().unwrap_or_default());
    let mut page = format!(".TH TTC 1 \"\" \"ttc {}\"\n", env!("CARGO_PKG_VERSION"));
    let _ = writeln!(
        page,
        ".SH NAME\nttc \\- {}\n.SH SYNOPSIS\n.B ttc\n.I COMMAND\n[\\fIOPTIONS\\fR]\n.br\n.B ttc\n.I FILE\n[\\fIARGS\\fR]...",
        about(&cli)
    );
    for command in cli.get_subcommands_mut().filter(|command| command.get_name() != "help") {
        let usage = command.render_usage().to_string();
        let (name, usage) = (command.get_name().to_uppercase(), escaped(usage.trim_start_matches("Usage: ")));
        let _ = writeln!(page, ".SH \"TTC {name}\"\n\\fB{usage}\\fR\n.PP\n{}.", about(command));
        page.extend(command.get_arguments().filter(|argument| !argument.is_hide_set()).map(paragraph));
    }
    page + CLOSING
}

fn paragraph(argument: &Arg) -> String {
    let short =
        argument.get_short().filter(|_| argument.get_long().is_some()).map(|short| format!("-{short}, "));
    let heading = escaped(format!("{}{argument}", short.unwrap_or_default()));
    let mut text =
        format!(".TP\n\\fB{heading}\\fR\n{}\n", escaped(argument.get_help().cloned().unwrap_or_default()));
    let values: Vec<_> = argument
        .get_possible_values()
        .iter()
        .filter(|value| !value.is_hide_set())
        .map(|value| value.get_name().to_owned())
        .collect();
    if !values.is_empty() {
        let _ = writeln!(text, ".br\nOne of: {}.", escaped(values.join(", ")));
    }
    text
}
