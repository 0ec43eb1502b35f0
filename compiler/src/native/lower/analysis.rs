//! What must be known about a body's control flow before it is lowered.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;
use ttc_lang::ir::effect::{self, Effect, Span};
use ttc_lang::ir::{Body, Inst, Label};
use ttc_runtime::internal::op::Op;

use crate::native::strides::VersionedLoop;
use crate::native::unit::Unit;

/// No more items than this are proved to be on a stack, which bounds the visits to each step.
const MAX_PROVEN: u32 = 24;

/// How many steps of a loop are read to choose what it keeps in registers.
const LOOKAHEAD: usize = 400;

/// How control reaches a label.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arrivals {
    /// The index of its step.
    pub position: usize,
    /// The number of edges to it.
    pub edges: u32,
    /// How many of them go backwards.
    pub back_edges: u32,
    /// The first and the last step that jump to it.
    pub sources: Option<(usize, usize)>,
    /// The last step that jumps back to it.
    pub loop_end: Option<usize>,
    /// How many cells and floats are on the stacks, at least.
    pub proven: [u32; 2],
    /// Whether it is in the checked copy of a loop, or is the `execute` of an xt that speculative inlining did not predict.
    pub rare: bool,
}

/// The facts about one body.
pub struct Analysis {
    /// The effect of each step, as far as generated code relies on it.
    pub effects: Vec<Effect>,
    /// The labels.
    pub labels: SecondaryMap<Label, Arrivals>,
    /// Whether the code itself touches the float stack.
    pub uses_floats: bool,
    reached: Vec<bool>,
}

impl Analysis {
    pub fn new(body: &Body, versioned_loops: &[VersionedLoop], unit: &Unit) -> Analysis {
        let effect = |index| effect::of_step(body, index, &unit.words.imports, |word| unit.plan.effect(word));
        let effects: Vec<Effect> = (0..body.steps.len()).map(effect).collect();
        let uses_floats = body.steps.iter().zip(&effects).any(|(step, effect)| {
            matches!(step.inst, Inst::Op(Op::FPick | Op::FDepth))
                || effect.floats.is_some_and(|span| span != Span::default())
        });
        let mut analysis =
            Analysis { effects, labels: SecondaryMap::new(), uses_floats, reached: Vec::new() };
        for (position, step) in body.steps.iter().enumerate() {
            if let Inst::Label(label) = step.inst {
                analysis.labels[label].position = position;
            }
        }
        let proven = analysis.prove_depths(body);
        analysis.count_edges(body, &proven);
        for step in versioned_loops.iter().flat_map(|versioned| &body.steps[versioned.checked.clone()]) {
            if let Inst::Label(label) = step.inst {
                analysis.labels[label].rare = true;
            }
        }
        analysis.reached = proven.iter().map(Option::is_some).collect();
        analysis
    }

    /// Whether a step is lowered.
    pub fn reaches(&self, index: usize) -> bool {
        self.reached[index]
    }

    /// The least depths before each step that can be reached.
    fn prove_depths(&self, body: &Body) -> Vec<Option<[u32; 2]>> {
        let mut before = vec![None; body.steps.len()];
        let mut pending = vec![(0, [0; 2])];
        while let Some((index, arriving)) = pending.pop() {
            let least = |known: [u32; 2]| [0, 1].map(|kind| known[kind].min(arriving[kind]));
            let met = before[index].map_or(arriving, least);
            if before[index].replace(met) == Some(met) {
                continue;
            }
            let (inst, effect) = (body.steps[index].inst, self.effects[index]);
            let after = |proven: u32, span: Option<Span>| match (span, inst) {
                (None, _) => 0,
                // A word may take less than it could, so a call proves nothing.
                (Some(span), Inst::Call(_)) => proven.saturating_add_signed(span.net()).min(MAX_PROVEN),
                (Some(span), _) => (proven.saturating_sub(span.takes) + span.leaves).min(MAX_PROVEN),
            };
            let after = [after(met[0], effect.cells), after(met[1], effect.floats)];
            pending.extend(inst.target().map(|label| (self.labels[label].position, after)));
            if inst.falls_through() && effect.returns {
                pending.push((index + 1, after));
            }
        }
        before
    }

    fn count_edges(&mut self, body: &Body, proven: &[Option<[u32; 2]>]) {
        let mut falls_in = true;
        for (index, (step, proven)) in body.steps.iter().zip(proven).enumerate() {
            let Some(proven) = *proven else { continue };
            if let Inst::Label(label) = step.inst {
                self.labels[label].edges += u32::from(falls_in);
                self.labels[label].proven = proven;
            }
            if let Some(label) = step.inst.target() {
                let arrivals = &mut self.labels[label];
                arrivals.edges += 1;
                arrivals.rare = arrivals.edges == 1
                    && body.steps[arrivals.position + 1].inst == Inst::Op(Op::Execute)
                    && matches!(body.steps[index.saturating_sub(2)].inst, Inst::Token(_));
                arrivals.sources = Some((arrivals.sources.map_or(index, |(first, _)| first), index));
                if arrivals.position < index {
                    arrivals.back_edges += 1;
                    arrivals.loop_end = Some(index);
                }
            }
            falls_in = step.inst.falls_through() && self.effects[index].returns;
        }
    }

    /// How many cells and floats the loop at this label reaches before it meets an unknown effect, and whether
    /// it can repeat without meeting one.
    pub fn reach(&self, body: &Body, header: Label) -> ([u32; 2], bool) {
        let Arrivals { position, loop_end, .. } = self.labels[header];
        let mut ahead = FxHashMap::default();
        let (mut depths, mut reach) = (Some([0; 2]), [0; 2]);
        for index in (position..=loop_end.unwrap_or(position)).take(LOOKAHEAD) {
            let inst = body.steps[index].inst;
            if let Inst::Label(label) = inst {
                depths = depths.or(ahead.get(&label.index()).copied());
            }
            depths = depths.zip(self.effects[index].fixed()).map(|(depths, spans)| {
                let spans: [Span; 2] = spans.into();
                [0, 1].map(|kind| {
                    reach[kind] = reach[kind].max(spans[kind].takes as i32 - depths[kind]);
                    depths[kind] + spans[kind].net()
                })
            });
            ahead.extend(inst.target().map(Label::index).zip(depths));
            depths = depths.filter(|_| inst.falls_through() && self.effects[index].returns);
        }
        (reach.map(|items| items as u32), depths.is_some() || ahead.contains_key(&header.index()))
    }
}
