//! Counts the calls of each word, and the steps that it costs.
//!
//! The cost is that of the unoptimised IR, so it is exact, the same in every run, and no word is inlined away.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use ttc_lang::ir::{Inst, WordId};
use ttc_lang::loader::Inspector;
use ttc_lang::observe::{Moment, Observer};
use ttc_runtime::internal::machine::BYTES_PER_FUEL;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Stop;

use super::show;

/// A folded stack has at most this many words. Deeper calls hang from the last but one.
const MOST_FOLDED: usize = 128;

/// Each phrase at top level is a word of its own, and all count as this one.
fn top_level() -> WordId {
    WordId::from_u32(0)
}

#[derive(Clone, Copy, Default)]
struct Tally {
    calls: u64,
    own: u64,
    total: u64,
    /// How many of its calls are under way, and the clock when the outermost began.
    active: u32,
    since: u64,
}

/// A chain of calls.
struct Node {
    word: WordId,
    caller: Option<usize>,
    length: usize,
    own: u64,
}

#[derive(Default)]
pub struct Profiler {
    /// The steps so far.
    clock: u64,
    /// The clock when a word last started or ended.
    charged: u64,
    tallies: SecondaryMap<WordId, Tally>,
    nodes: Vec<Node>,
    callees: FxHashMap<(Option<usize>, WordId), usize>,
    /// The node of each call that is under way.
    calls: Vec<usize>,
}

impl Observer for Profiler {
    fn enter(&mut self, word: WordId, inspector: &Inspector) {
        self.charge();
        let words = inspector.words();
        let word = if words[word].name == words[top_level()].name { top_level() } else { word };
        let tally = &mut self.tallies[word];
        if tally.active == 0 {
            tally.since = self.clock;
        }
        tally.active += 1;
        tally.calls += 1;
        let node = self.node(word);
        self.calls.push(node);
    }

    fn step(&mut self, moment: &mut Moment) -> Result<(), Stop> {
        let cell = |above| moment.machine.stack.items().iter().rev().nth(above).copied().unwrap_or(0);
        // A length that is beyond memory only faults.
        let bulk =
            |len| Some(len as u64).filter(|&len| len <= moment.machine.memory.size() as u64).unwrap_or(0);
        self.clock += match moment.inspector.words()[moment.word].body.steps[moment.step].inst {
            Inst::Label(_) => 0,
            Inst::Op(Op::Move | Op::Compare) => 1 + bulk(cell(0)) / BYTES_PER_FUEL,
            Inst::Op(Op::Fill) => 1 + bulk(cell(1)) / BYTES_PER_FUEL,
            _ => 1,
        };
        Ok(())
    }

    fn leave(&mut self) {
        self.charge();
        let Some(node) = self.calls.pop() else { return };
        let tally = &mut self.tallies[self.nodes[node].word];
        tally.active -= 1;
        if tally.active == 0 {
            tally.total += self.clock - tally.since;
        }
    }
}

impl Profiler {
    /// Gives the innermost word the steps since the last call or return.
    fn charge(&mut self) {
        let steps = self.clock - std::mem::replace(&mut self.charged, self.clock);
        if let Some(&node) = self.calls.last() {
            self.nodes[node].own += steps;
            self.tallies[self.nodes[node].word].own += steps;
        }
    }

    /// The node for a call from the innermost word. A word that calls itself stays in one.
    fn node(&mut self, word: WordId) -> usize {
        let caller = match self.calls.last().map(|&node| (node, &self.nodes[node])) {
            Some((node, caller)) if caller.word == word => return node,
            Some((_, caller)) if caller.length == MOST_FOLDED => caller.caller,
            caller => caller.map(|(node, _)| node),
        };
        *self.callees.entry((caller, word)).or_insert_with(|| {
            let length = 1 + caller.map_or(0, |caller| self.nodes[caller].length);
            self.nodes.push(Node { word, caller, length, own: 0 });
            self.nodes.len() - 1
        })
    }

    /// A row for each word that ran, the costliest first.
    pub fn table(&self, inspector: &Inspector) -> String {
        let mut rows: Vec<_> = self.tallies.iter().filter(|(_, tally)| tally.calls > 0).collect();
        rows.sort_by_key(|&(word, tally)| (Reverse(tally.own), word));
        let share = |steps: u64| 100.0 * steps as f64 / self.clock.max(1) as f64;
        let mut text = format!("profile: {} steps\n", self.clock);
        _ = write!(text, "{:>12} {:>13} {:>6} {:>13} {:>6}  word", "calls", "own", "%", "total", "%");
        for (word, &Tally { calls, own, total, .. }) in rows {
            let name = &inspector.words()[word].name;
            _ = write!(
                text,
                "\n{calls:>12} {own:>13} {:>6.1} {total:>13} {:>6.1}  {name}",
                share(own),
                share(total)
            );
            let heading = inspector.heading(word).map(|heading| &heading[0]);
            if let Some(start) = heading.or_else(|| Some(inspector.origin(word, 0)?.mention)) {
                _ = write!(text, "  {}", show::location(start.place, inspector));
            }
        }
        text
    }

    /// A line for each chain of calls: its words with `;` between them, and its own steps.
    pub fn folded(&self, inspector: &Inspector) -> String {
        let mut lines: BTreeMap<String, u64> = BTreeMap::new();
        for node in self.nodes.iter().filter(|node| node.own > 0) {
            let chain = std::iter::successors(Some(node), |node| Some(&self.nodes[node.caller?]));
            let mut names: Vec<_> =
                chain.map(|node| inspector.words()[node.word].name.replace(';', ":")).collect();
            names.reverse();
            *lines.entry(names.join(";")).or_default() += node.own;
        }
        lines.iter().map(|(chain, steps)| format!("{chain} {steps}\n")).collect()
    }
}
