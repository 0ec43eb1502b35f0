//! Takes the compiler out of a program, and warns if the program can reach it.

use cranelift_entity::EntitySet;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::op::Op;

use crate::diagnostic::Diagnostic;
use crate::ir::{Body, Inst, Step, WordId, Words};
use crate::loader::error::Outcome;
use crate::loader::interpreter::Interpreter;

/// Makes each use of the compiler that some words can reach throw -21, with a message that names it. True if there
/// was one.
pub(super) fn remove(it: &mut Interpreter, words: &mut Words, mut pending: Vec<WordId>) -> Outcome<bool> {
    let (mut seen, mut found) = (EntitySet::new(), false);
    while let Some(word) = pending.pop() {
        if !seen.insert(word) {
            continue;
        }
        let body = words[word].body.clone();
        pending.extend(body.steps.iter().filter_map(|step| match step.inst {
            Inst::Token(xt) => Some(words.token(xt)?.word),
            inst => inst.callee(),
        }));
        if body.steps.iter().all(|step| step.inst.compiler().is_none()) {
            continue;
        }
        let mut steps = Vec::new();
        for &step in &body.steps {
            let Inst::Compiler(number) = step.inst else {
                steps.push(step);
                continue;
            };
            let name = it.parts.builtins.numbered(number).name;
            let text = format!("`{name}` needs the compiler, and a built program has none");
            let string =
                [it.parts.space.shared_string(&mut it.machine.memory, text.as_bytes())?, text.len() as Cell];
            let throw = [Inst::Lit(-21), Inst::Host(HostCall::Explain), Inst::Lit(-21), Inst::Op(Op::Throw)];
            steps.extend(string.map(Inst::Lit).into_iter().chain(throw).map(|inst| Step { inst, ..step }));
        }
        words.complete(word, Body { steps, ..Body::clone(&body) });
        found = true;
    }
    Ok(found)
}

/// A warning with the shortest way from some words to the compiler. `in_memory` are the words whose execution
/// tokens loading may have left in the machine.
pub(super) fn warning(it: &Interpreter, roots: &[WordId], in_memory: &[WordId]) -> Option<Diagnostic> {
    let (words, mut in_memory) = (it.parts.code.words(), in_memory);
    let catch = it.parts.dictionary.system(b"catch").map(|id| it.parts.dictionary[id].meaning.code[0]);
    let named = |cell: Cell| Some(words.token(words.xt(cell)?)?.word);
    let executed = |word: WordId, callees: &mut Vec<WordId>| {
        // The word whose execution token is on top, if that is known, and the step before.
        let (mut top, mut before) = (None, Inst::Exit);
        for &Step { inst, .. } in &words[word].body.steps {
            let executes = matches!(inst, Inst::Op(Op::Execute | Op::Catch)) || Some(inst) == catch;
            if executes && top.is_none() && Some(Inst::Call(word)) != catch {
                callees.extend(std::mem::take(&mut in_memory));
            }
            top = match (std::mem::replace(&mut before, inst), inst) {
                (_, Inst::Token(xt)) => named(xt.cell()),
                (_, Inst::Lit(cell)) => named(cell),
                (Inst::Lit(address), Inst::Op(Op::Fetch)) => {
                    it.machine.memory.cell(address).ok().and_then(named)
                }
                _ => None,
            };
            callees.extend(top);
        }
    };
    let used = |word: WordId| words[word].body.steps.iter().find(|step| step.inst.compiler().is_some());
    let path = words.path(roots.iter().copied(), |word| used(word).is_some(), executed)?;
    let step = used(*path.last()?)?;
    let name = it.parts.builtins.numbered(step.inst.compiler()?).name;
    let title = format!("the built program may reach `{name}`, which needs the compiler and will throw -21");
    let mut diagnostic =
        Diagnostic::new(title).note(format!("the way there is {}", words.show_path(&path, Some(name))));
    if let Some(frame) = words[*path.last()?].body.frames(step.site).next() {
        diagnostic =
            diagnostic.note(format!("it is used at {}:{}", words.files[frame.file as usize], frame.line));
    }
    Some(
        diagnostic
            .help("do that work while loading, before the last definition, or run the source with `ttc run`"),
    )
}
