//! `ttc FILE ARGS...`, and what the help offers.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use ttc_tests::process::{self, End};
use ttc_tests::workspace;

use super::{Folder, assert_fails, assert_prints};

const ECHO: &str = "#!/usr/bin/env ttc\n: main argc @ 1 ?do i arg type '|' emit loop ; main";

#[test]
fn a_file_in_place_of_a_command_runs_with_the_rest_as_its_arguments() {
    let folder = Folder::with(&[("echo.st", ECHO), ("plain", ECHO), ("run", "1 .")]);
    assert_prints(folder.ttc(&["echo.st", "-e", "--help", "--", "a b"]), "-e|--help|--|a b|");
    assert_prints(folder.ttc(&["plain"]), "");
    assert_prints(folder.ttc(&["./run"]), "1 ");
    folder.ttc(&["build", "echo.st"]).succeeded().unwrap();
    assert_prints(folder.ttc(&["echo.sti", "-x"]), "-x|");
    assert_fails(folder.ttc(&["missing.st"]), &["cannot read `missing.st`"]);
    let mistyped = folder.ttc(&["biuld"]);
    assert!(mistyped.end == End::Status(2) && mistyped.stderr.contains("build"), "{mistyped}");
}

#[test]
fn a_script_runs_through_env() {
    let folder = Folder::with(&[("script", ECHO)]);
    fs::set_permissions(folder.path("script"), fs::Permissions::from_mode(0o755)).unwrap();
    std::os::unix::fs::symlink(Path::new(workspace::ttc().get_program()), folder.path("ttc")).unwrap();
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", "./script -O0 --thread x"]).env("PATH", folder.path("")).current_dir(folder.path(""));
    assert_prints(process::run(&mut shell, b""), "-O0|--thread|x|");
}

#[test]
fn the_help_offers_only_the_back_ends_that_a_command_takes() {
    for (command, runs_only) in [("run", true), ("build", false), ("compare", false)] {
        let help = Folder::with(&[]).ttc(&[command, "--help"]).text();
        let offered =
            help.split("possible values: ").find(|rest| rest.contains("subroutine-absolute")).unwrap();
        let offered: Vec<_> = offered.split(']').next().unwrap().split(',').map(str::trim).collect();
        assert_eq!(["mixed", "ir"].map(|name| offered.contains(&name)), [runs_only; 2], "{help}");
    }
}
