//! Runs each `conformance/FOLDER/NAME.st` and each example on gforth, the evaluator, every threading and
//! as executables.
//!
//! A test is named `FOLDER/NAME::BACKEND`, so `cargo test --test conformance -- ::token` runs one threading.
//! [`ttc_tests::case`] describes the comments of a file.

use std::sync::Arc;

use libtest_mimic::{Arguments, Trial};
use ttc_tests::backend::{Backend, EVALUATOR, THREADINGS, executables_for};
use ttc_tests::case::Case;
use ttc_tests::workspace;

fn main() {
    let mut folders = workspace::entries(&workspace::root().join("tests/conformance"));
    folders.push(workspace::root().join("examples"));
    let files = folders.iter().filter(|path| path.is_dir()).flat_map(|folder| workspace::entries(folder));
    let mut trials = Vec::new();
    for (number, path) in
        files.filter(|path| path.extension().is_some_and(|extension| extension == "st")).enumerate()
    {
        let folder = path.parent().and_then(|folder| folder.file_name()).unwrap_or_default();
        let name = format!("{}/{}", folder.display(), path.file_stem().unwrap_or_default().display());
        match Case::read(&path) {
            Ok(case) => trials.extend(trials_of(&name, number, Arc::new(case))),
            Err(problem) => trials.push(Trial::test(name, || Err(problem.into()))),
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn trials_of(name: &str, number: usize, case: Arc<Case>) -> Vec<Trial> {
    let on_backend = |&backend: &Backend| {
        let case = case.clone();
        Trial::test(format!("{name}::{}", backend.name), move || Ok(case.check(backend)?))
    };
    let mut trials: Vec<Trial> = [EVALUATOR].iter().chain(&*THREADINGS).map(on_backend).collect();
    for (kind, backend) in executables_for(number).into_iter().filter(|_| !case.source_only) {
        let case = case.clone();
        trials.push(Trial::test(format!("{name}::{kind}"), move || Ok(case.check(backend)?)));
    }
    if case.has_oracle {
        trials.push(Trial::test(format!("{name}::gforth"), move || Ok(case.check_oracle()?)));
    }
    trials
}
