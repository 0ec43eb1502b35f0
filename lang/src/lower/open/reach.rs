//! Finds whether a word's own steps reach beyond its own cells on the return stack.

use cranelift_entity::EntityRef;
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::op::Op;

use super::table::OpenWords;
use crate::ir::{Inst, Words};
use crate::lower::{Code, Flat};
use crate::syntax::shape::Return;

/// A greatest depth that has no bound.
const ANY: u32 = u32::MAX / 2;
/// How often the greatest depth at a label may grow before it is taken to have no bound.
const MOST_GROWTHS: u8 = 4;
/// How many calls deep the search for a certain throw goes.
const MOST_CALLS: u32 = 2;
/// How many steps of a callee it looks at.
const MOST_STEPS: usize = 8;

/// The least and the greatest number of cells that a word may have on the return stack.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Depth {
    least: u32,
    most: u32,
}

/// Whether some step uses the return stack's pointer, or on every path to it takes a cell that the word did not put
/// there, or returns to one that it did. A word whose depth merely varies is taken to be balanced, which is checked
/// when it runs.
pub(super) fn is_beyond(code: &Code, table: &OpenWords, words: &Words) -> bool {
    if !code.steps.iter().any(|(_, step)| matches!(step, Flat::Return(_))) {
        return false;
    }
    let depths = depths(code, table, words);
    let takes_back =
        code.steps.iter().any(|(_, step)| matches!(step, Flat::Return(Return::Drop(_) | Return::PopMany)));
    code.steps.iter().zip(depths).enumerate().any(|(position, ((_, step), depth))| {
        let Some(Depth { least, most }) = depth else { return false };
        match *step {
            Flat::Return(Return::Pointer | Return::SetPointer) => true,
            // The index of a loop is no return address, so an `exit` without its `unloop` stays a mistake.
            Flat::Inst(Inst::Exit) => {
                let loops = || code.loops.iter().filter(|steps| steps.contains(&position)).count() as u32;
                let least = if takes_back { least } else { most };
                least > 0 && !(least % 2 == 0 && least <= 2 * loops())
            }
            _ => most < needs(step),
        }
    })
}

fn needs(step: &Flat) -> u32 {
    match *step {
        Flat::Return(Return::Peek(above)) => u32::from(above) + 1,
        Flat::Return(Return::Drop(cells)) => cells.into(),
        Flat::Return(Return::PopMany) => 1,
        Flat::Loop { .. } => 2,
        _ => 0,
    }
}

/// The depth before each step that some path leads to.
fn depths(code: &Code, table: &OpenWords, words: &Words) -> Vec<Option<Depth>> {
    let positions = code.label_positions();
    let (mut depths, mut growths) = (vec![None; code.steps.len()], vec![0; positions.len()]);
    let mut paths = vec![(0, Depth { least: 0, most: 0 })];
    while let Some((start, mut depth)) = paths.pop() {
        for (position, (_, step)) in code.steps.iter().enumerate().skip(start) {
            if let (Flat::Inst(Inst::Label(label)), Some(known)) = (step, depths[position]) {
                let known: Depth = known;
                depth = Depth { least: depth.least.min(known.least), most: depth.most.max(known.most) };
                if depth == known {
                    break;
                }
                let growths = &mut growths[label.index()];
                *growths = MOST_GROWTHS.min(*growths + 1);
                if *growths == MOST_GROWTHS && depth.most > known.most {
                    depth.most = ANY;
                }
            }
            depths[position] = Some(depth);
            let Depth { least, most } = depth;
            depth = match *step {
                Flat::Return(Return::Push(cells)) => {
                    Depth { least: least + u32::from(cells), most: ANY.min(most + u32::from(cells)) }
                }
                Flat::Return(Return::Drop(cells)) if most < ANY => Depth {
                    least: least.saturating_sub(cells.into()),
                    most: most.saturating_sub(cells.into()),
                },
                Flat::Return(Return::Drop(cells)) => {
                    Depth { least: least.saturating_sub(cells.into()), most }
                }
                Flat::Return(Return::PushMany) => Depth { least: least + 1, most: ANY },
                Flat::Return(Return::PopMany) => Depth { least: 0, most },
                _ => depth,
            };
            let (target, falls_through) = step.successors();
            paths.extend(target.map(|label| (positions[label.index()], depth)));
            if !falls_through || never_returns(code, position, table, words) {
                break;
            }
        }
    }
    depths
}

/// Whether a step is sure to throw or to end the program, so that what it leaves on the return stack does not matter.
pub(super) fn never_returns(code: &Code, position: usize, table: &OpenWords, words: &Words) -> bool {
    let inst = |position: usize| code.steps.get(position).and_then(|(_, step)| step.inst());
    inst(position).is_some_and(|own| stops(inst(position.wrapping_sub(1)), own, table, words, MOST_CALLS))
}

fn stops(before: Option<Inst>, inst: Inst, table: &OpenWords, words: &Words, calls: u32) -> bool {
    match (before, inst) {
        (Some(Inst::Lit(code)), Inst::Op(Op::Throw)) => code != 0,
        (_, Inst::Host(HostCall::Bye | HostCall::Quit)) => true,
        // The closed code of an open word may throw where the word does not.
        (_, Inst::Call(word)) if calls > 0 && table.get(word).is_none() => {
            let insts = words[word].body.steps.iter().take(MOST_STEPS).map(|step| step.inst);
            let mut before = None;
            insts
                .take_while(|&inst| inst.target().is_none() && inst != Inst::Exit)
                .any(|inst| stops(before.replace(inst), inst, table, words, calls - 1))
        }
        _ => false,
    }
}
