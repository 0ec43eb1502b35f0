//! Turns what loading has left into a program that needs no compiler.

pub(super) mod blocks;
mod compiler;
mod memory;

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::{Host, HostCall, STDERR};
use ttc_runtime::internal::machine::fixed::DP;
use ttc_runtime::internal::machine::{FIRST_ADDRESS, Sizes};
use ttc_runtime::internal::op::Op;

use super::error::Outcome;
use super::interpreter::{Interpreter, Parts};
use super::space::variable;
use crate::diagnostic::Severity;
use crate::ir::{Inst, Xt};
use crate::program::{Links, Program};

/// `exit` is the status of a program that has already ended, and will only print and end again.
pub(super) fn take(
    it: &mut Interpreter,
    exit: Option<i32>,
    sizes: Sizes,
    linkable: bool,
) -> Outcome<Program> {
    let mut start = reopen_files(it)?;
    if let Some(status) = exit {
        it.parts.phrase = Default::default();
        it.machine.stack.set_depth(0);
        start =
            if status == 0 { Vec::new() } else { vec![Inst::Lit(status.into()), Inst::Host(HostCall::Bye)] };
    }
    let saving = blocks::saving(it)?;
    start.splice(0..0, blocks::expiring(it)?);
    it.parts.phrase.insert(0, &start);
    it.parts.phrase.insert(it.parts.phrase.steps().len(), saving.as_slice());
    let entry = it.phrase_as_word()?;

    let names = memory::kept_names(it.parts, it.machine)?;
    let Parts { code, runner, builtins, dictionary, .. } = &*it.parts;
    let mut words = code.words().clone();
    saving.into_iter().for_each(|saving| blocks::precede_exits(&mut words, saving));
    let is_only_name = |xt| dictionary.owner(xt).is_some_and(|id| dictionary[id].is_only_name);
    let is_held =
        |&xt: &Xt| names.contains(xt) || (runner.footprint().may_have_seen(xt) && !is_only_name(xt));
    let mut tokens: Vec<Xt> = words.bindings().iter().copied().filter(is_held).collect();
    tokens.sort();
    tokens.dedup();
    let exports: Vec<_> = code.exports().iter().map(|export| (export.name.clone(), export.word)).collect();
    let ties = code.exports().iter().filter_map(|export| Some((export.name.clone(), export.tie?))).collect();
    let mut warnings = runner.trailing.warnings(code, &|number| builtins.numbered(number).name);

    let roots = [vec![entry], exports.iter().map(|&(_, word)| word).collect()];
    let in_memory: Vec<_> = tokens.iter().filter_map(|&xt| Some(words.token(xt)?.word)).collect();
    if compiler::remove(it, &mut words, [&in_memory[..], &roots[1], &roots[0]].concat())? {
        warnings.extend(roots.iter().filter_map(|roots| compiler::warning(it, roots, &in_memory)));
    }

    let (parts, machine) = (&mut *it.parts, &mut *it.machine);
    let (here, heap) = (variable(&machine.memory, DP), machine.memory.dictionary_end());
    let memory = memory::segments(parts, &mut machine.memory, linkable)?;
    let stored = memory.last().map_or(FIRST_ADDRESS, |last| last.address + last.bytes.len() as Cell);
    let pooled = if parts.space.end(&machine.memory) < heap { heap } else { 0 };
    let shared = parts.space.variables().iter().map(|variable| (variable.name.clone(), variable.address));
    Ok(Program {
        words,
        entry,
        exports,
        ties,
        tokens,
        sizes,
        memory_used: stored.max(pooled).max(here).min(machine.memory.end()),
        memory,
        stack: machine.stack.items().to_vec(),
        floats: machine.floats.items().to_vec(),
        output: parts.world.host.take_output(),
        links: linkable.then(|| Links { shared: shared.collect(), ..Links::default() }),
        warnings: warnings
            .into_iter()
            .map(|own| own.report(Severity::Warning, parts.input.sources.all()))
            .collect(),
    })
}

/// Code that opens the files that loading left open, with the same ids and positions. A file gets the lowest free
/// id, so gaps are filled for a moment.
fn reopen_files(Interpreter { parts, machine }: &mut Interpreter) -> Outcome<Vec<Inst>> {
    use Inst::{Host, Lit};
    let [throw, drop] = [Op::Throw, Op::Drop].map(Inst::Op);
    let (mut opens, mut closes, mut next) = (Vec::new(), Vec::new(), STDERR + 1);
    for (fid, name) in parts.world.take_open_files() {
        let (address, len) =
            (Lit(parts.space.shared_string(&mut machine.memory, &name)?), Lit(name.len() as Cell));
        for gap in next..=fid {
            opens.extend([address, len, Lit(0), Host(HostCall::Open), throw, drop]);
            closes.extend([Lit(gap), Host(HostCall::Close), throw].into_iter().filter(|_| gap != fid));
        }
        next = fid + 1;
        machine.stack.give([0, 1, fid])?;
        parts.world.host.call(HostCall::Seek, machine)?;
        if let [position @ (1..), 0] = machine.stack.take()? {
            opens.extend([Lit(position), Lit(0), Lit(fid), Host(HostCall::Seek), throw, drop]);
        }
    }
    Ok([opens, closes].concat())
}
