//! Turns sequences of instructions that recur into words of their own.
//!
//! Such a word has no sites, like library code, and its call has the site that all of the sequence had. So
//! backtraces do not show it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use ttc_lang::ir::{Body, Inst, Step, WordId, Words};

use super::shape::{NOTHING, is_control, sweep};
use super::size::Prices;
use super::slots;

/// The longest sequence that is looked for. Longer ones are found in pieces, and joined in the next iteration.
const MAX_LEN: usize = 24;
const MAX_ITERATIONS: usize = 4;

/// Factors the code of the live words, adding new ones to `words`.
pub fn factor(words: &mut Words, mut live: Vec<WordId>, prices: Prices) {
    for _ in 0..MAX_ITERATIONS {
        let steps = live.iter().flat_map(|&word| &words[word].body.steps).copied().collect::<Vec<_>>();
        let mut text = Text { taken: vec![false; steps.len()], steps, prices };
        let added = text.factor(words);
        if added.is_empty() {
            return;
        }
        let mut steps = text.steps.into_iter();
        for &word in &live {
            let mut body = Body::clone(&words[word].body);
            body.steps = steps.by_ref().take(body.steps.len()).collect();
            sweep(&mut body.steps);
            words.complete(word, body);
        }
        live.extend(added);
    }
}

/// A sequence, and where it starts, in rising order.
struct Repeat {
    len: usize,
    starts: Vec<usize>,
}

/// The code of all words, end to end. No sequence spans two, because each ends in a jump or an `Exit`.
struct Text {
    steps: Vec<Step>,
    /// The steps that this iteration has replaced.
    taken: Vec<bool>,
    prices: Prices,
}

impl Text {
    /// Replaces repeats, the most rewarding first, and gives the new words.
    fn factor(&mut self, words: &mut Words) -> Vec<WordId> {
        let mut repeats = self.repeats();
        let savings = repeats.iter().map(|repeat| self.saving(repeat.len, &repeat.starts));
        let mut queue: BinaryHeap<_> = savings.zip((0..).map(Reverse)).collect();
        let mut added = Vec::new();
        while let Some((hoped, Reverse(index))) = queue.pop() {
            let Repeat { len, starts } = &mut repeats[index];
            starts.retain(|&start| !self.taken[start..start + *len].contains(&true));
            let mut chosen = Vec::new();
            for &start in &*starts {
                if chosen.last().is_none_or(|last| last + *len <= start) {
                    chosen.push(start);
                }
            }
            match self.saving(*len, &chosen) {
                0 => {}
                saving if saving < hoped => queue.push((saving, Reverse(index))),
                _ => added.push(self.replace(*len, &chosen, words)),
            }
        }
        added
    }

    fn replace(&mut self, len: usize, starts: &[usize], words: &mut Words) -> WordId {
        let insts = self.steps[starts[0]..][..len].iter().map(|step| step.inst);
        let word = words.add("(shared)", Body::of(insts));
        for &start in starts {
            self.taken[start..start + len].fill(true);
            self.steps[start..start + len].iter_mut().for_each(|step| step.inst = NOTHING);
            self.steps[start].inst = Inst::Call(word);
        }
        word
    }

    /// The bytes saved by making a word of a sequence.
    fn saving(&self, len: usize, starts: &[usize]) -> usize {
        let Some(&first) = starts.first() else { return 0 };
        let Prices { unit, call, word } = self.prices;
        let size: usize = self.steps[first..first + len].iter().map(|step| self.prices.of(step.inst)).sum();
        (starts.len() * size).saturating_sub(starts.len() * call + size + word + unit)
    }

    /// The sequences that may be worth a word. Each length is found by extending the repeats of the last.
    fn repeats(&self) -> Vec<Repeat> {
        let mut found = Vec::new();
        let mut groups: Vec<Vec<usize>> = vec![(0..self.steps.len()).collect()];
        let mut by_next: FxHashMap<(usize, Inst), usize> = FxHashMap::default();
        for len in 1..=MAX_LEN {
            let mut longer: Vec<Vec<usize>> = Vec::new();
            for (group, starts) in groups.iter().enumerate() {
                for &start in starts {
                    let next = self.steps[start + len - 1];
                    if is_movable(next.inst) && next.site == self.steps[start].site {
                        let index = *by_next.entry((group, next.inst)).or_insert(longer.len());
                        longer.resize_with(longer.len().max(index + 1), Vec::new);
                        longer[index].push(start);
                    }
                }
            }
            by_next.clear();
            longer.retain(|starts| starts.len() > 1);
            let rewarding = longer.iter().filter(|starts| self.saving(len, starts) > 0);
            found.extend(rewarding.map(|starts| Repeat { len, starts: starts.clone() }));
            groups = longer;
        }
        found
    }
}

/// Whether an instruction does the same in another word.
fn is_movable(mut inst: Inst) -> bool {
    !is_control(inst) && slots::slot_mut(&mut inst).is_none()
}
