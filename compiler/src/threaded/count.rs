//! Counts the ops that an image would dispatch, with an instrumented copy of its program that keeps the count itself. The
//! handlers need no counter, so no other run pays for one.

use cranelift_entity::EntityRef;
use ttc_lang::ir::{Body, Inst, SiteId, Step};
use ttc_lang::program::Program;
use ttc_runtime::Threading;
use ttc_runtime::internal::cell::{CELL, CELL_BYTES, Cell};
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::machine::FIRST_ADDRESS;
use ttc_runtime::internal::op::Op;

use super::image::prepare;
use super::lower::lower;
use super::select::Selector;
use crate::passes::{Level, reachable};

/// A program that behaves like this one when it is built at `-O0`, and the address of the cell in which it
/// counts what the threading dispatches at `level`. A fault may leave the count a few ops too high.
pub fn instrumented(program: &Program, threading: Threading, level: Level) -> (Program, Cell) {
    let encoding = super::dispatch(threading);
    let (program, mut optimizer) = prepare(program, encoding, level, false);
    let selector = Selector { encoding, level, near_calls: true };
    let mut copy = Program::clone(&program);
    let counter = FIRST_ADDRESS + (copy.sizes.dictionary + copy.sizes.heap) as Cell;
    copy.sizes.heap += CELL_BYTES as u64;

    for word in reachable(&program, &mut optimizer).words {
        let body = optimizer.body(&program.words, word);
        let runs = || body.steps.split_inclusive(|step| ends_run(step.inst));
        // A site goes with a step into its instruction, so it can carry the number of the step's run.
        let numbered = runs().enumerate().flat_map(|(number, run)| {
            run.iter().map(move |&step| Step { site: SiteId::new(number).into(), ..step })
        });
        let parts = lower(&Body { steps: numbered.collect(), ..Body::clone(&body) }, level);
        let mut counts = vec![0; runs().count()];
        for number in selector.select(&parts).iter().filter_map(|op| parts[op.parts.start].site.expand()) {
            counts[number.index()] += 1;
        }

        let mut steps = Vec::new();
        let plain = |inst| Step { inst, site: None.into() };
        for (run, count) in runs().zip(counts) {
            if count > 0 {
                steps.extend([Inst::Lit(count), Inst::Lit(counter), Inst::Op(Op::PlusStore)].map(plain));
            }
            steps.extend(run);
            if run.last().is_some_and(|step| step.inst == Inst::Host(HostCall::Limits)) {
                // The counter is not the heap's to give out.
                steps.extend([Inst::Lit(CELL), Inst::Op(Op::Sub)].map(plain));
            }
        }
        copy.words.complete(word, Body { steps, ..Body::clone(&body) });
    }
    (copy, counter)
}

/// Whether the next step may run more or less often than this one.
fn ends_run(inst: Inst) -> bool {
    use Inst::{Call, Exit, Host, Import, Label};
    let leaves =
        matches!(inst, Exit | Call(_) | Host(_) | Import(_) | Inst::Op(Op::Execute | Op::Catch | Op::Throw));
    leaves || inst.target().is_some() || matches!(inst, Label(_))
}
