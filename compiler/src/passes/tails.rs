//! Replaces a jump with a copy of the short code that it goes to.
//!
//! The jump back to the test of a `while` loop becomes the test itself, so that each turn takes one branch.
//! In threaded code, where a jump costs as much as any instruction, the end of a loop or of the word is
//! also copied into the arms of a conditional.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use ttc_lang::ir::{Body, Inst, Step};

use super::Target;
use super::shape::{inverted, is_control, retargeted};

/// The longest test of a loop that is copied.
const MAX_TEST: usize = 12;
/// The longest end of a loop or word that is copied.
const MAX_TAIL: usize = 5;

/// Copies tails. True if there were any.
pub fn duplicate(body: &mut Body, target: Target) -> bool {
    if !body.steps.iter().any(|step| matches!(step.inst, Inst::Jump(_))) {
        return false;
    }
    let positions = body.label_positions();
    let old = std::mem::take(&mut body.steps);
    // The tail that replaces each jump, and the label that goes after the last step of each tail.
    let (mut tails, mut sequels) = (FxHashMap::default(), FxHashMap::default());
    for (index, step) in old.iter().enumerate() {
        let Inst::Jump(label) = step.inst else { continue };
        let start = positions[label.index()] as usize + 1;
        let Some(len) = old[start..].iter().take(MAX_TEST + 1).position(|step| is_control(step.inst)) else {
            continue;
        };
        let (end, last) = (start + len, old[start + len].inst);
        let goes_to = last.target().map(|label| positions[label.index()] as usize);
        let is_test = end < index && inverted(last).is_some() && goes_to.is_some_and(|exit| exit > index);
        let is_tail = last == Inst::Exit || goes_to.is_some_and(|head| head < start.min(index));
        if is_test || is_tail && len <= MAX_TAIL && target == Target::Threaded {
            tails.insert(index, (start..end, is_test));
            if last.falls_through() {
                sequels.entry(end).or_insert_with(|| body.new_label());
            }
        }
    }

    for (index, &step) in old.iter().enumerate() {
        let Some((tail, is_test)) = tails.get(&index).cloned() else {
            body.steps.push(step);
            body.steps.extend(sequels.get(&index).map(|&label| Step { inst: Inst::Label(label), ..step }));
            continue;
        };
        let (mut last, mut sequel) = (old[tail.end], sequels.get(&tail.end).copied());
        if let (true, Some(opposite), Some(stay)) = (is_test, inverted(last.inst), sequel) {
            sequel = last.inst.target();
            last.inst = retargeted(opposite, stay);
        }
        body.steps.extend(&old[tail]);
        body.steps.push(last);
        body.steps.extend(sequel.map(|label| Step { inst: Inst::Jump(label), ..step }));
    }
    !tails.is_empty()
}
