//! Inlining. Inlined code keeps its sites, chained to that of the call, so a backtrace still shows the word.
//!
//! Only words below a fixed size are inlined, so a word grows by at most a constant factor.

use std::sync::Arc;

use cranelift_entity::EntityRef;
use ttc_lang::ir::{Body, Inst, Label, Site, SiteId, Slot, Step, WordId};
use ttc_runtime::internal::op::Op;

use super::frequency::Loops;
use super::{Goal, Level, Target, slots};

/// A word with more sites than this is not inlined. Without the bound, a chain of words that each only
/// call the next would take quadratic time.
const MAX_SITES: usize = 96;
/// Once inlining has added this many steps to a word, only the smallest words are inlined into it.
const MAX_GROWTH: usize = 1500;
/// The size of a word that is little larger than a call with its usual surroundings.
const TINY: usize = 6;
/// The size up to which a word is inlined into nested loops, and the most steps that such words add.
const MAX_NESTED: usize = 160;
const MAX_NEST_GROWTH: usize = 500;
/// The size up to which code that runs once is gathered into its caller, for machine code.
const MAX_GATHERED: usize = 200;
/// The size to which unrolling may take a recursive word, and the most levels that it adds.
const MAX_UNROLLED: usize = 128;
pub const MAX_LEVELS: u32 = 2;

/// An optimised word, with what decides whether to inline it.
#[derive(Clone)]
pub struct Callee {
    /// Its code.
    pub body: Arc<Body>,
    size: usize,
    loops: bool,
    executes: bool,
    /// Inlining a recursive word only copies its first level.
    recursive: bool,
    /// Whether the program is no larger with the word inlined everywhere.
    free: bool,
}

/// The circumstances of a call.
#[derive(Clone, Copy)]
struct Call {
    in_loop: bool,
    /// Whether the caller runs only once.
    once: bool,
    passes_token: bool,
    passes_literal: bool,
    /// How many steps inlining has added to the caller.
    growth: usize,
}

impl Callee {
    /// Measures a word.
    pub fn new(word: WordId, body: Arc<Body>, free: bool) -> Callee {
        let has = |inst| body.steps.iter().any(|step| step.inst == inst);
        let (executes, recursive) = (has(Inst::Op(Op::Execute)), has(Inst::Call(word)));
        let loops = Loops::of(&body).exist();
        Callee { size: size(&body), loops, executes, recursive, free, body }
    }

    fn can_be_inlined(&self) -> bool {
        !self.recursive && self.body.sites.len() <= MAX_SITES
    }

    /// The size up to which the word is inlined at a call.
    fn limit(&self, goal: Goal, call: Call) -> usize {
        match call {
            _ if goal.level == Level::Size && self.free => usize::MAX,
            _ if goal.counted => 0,
            _ if goal.level == Level::Size => {
                if goal.target == Target::Threaded {
                    1
                } else {
                    TINY
                }
            }
            _ if call.growth > MAX_GROWTH => TINY,
            // The xt may then be known where it is executed.
            Call { passes_token: true, .. } if self.executes => 128,
            // Cranelift takes as long over the start and the end of a function as over dozens of steps.
            Call { in_loop: false, once: true, .. }
                if self.free && !self.loops && goal.target == Target::Native =>
            {
                MAX_GATHERED
            }
            Call { in_loop: false, once: true, .. } => TINY,
            // The bounds of its loops may then be known, and with them that its addresses are valid.
            Call { passes_literal: true, .. } if self.free && goal.target == Target::Native => 192,
            // A word with a loop of its own gains little from losing its call.
            Call { in_loop: false, .. } if self.loops => 16,
            Call { in_loop: true, .. } if self.loops => 48,
            _ if self.free => 192,
            Call { in_loop: false, .. } => 48,
            Call { in_loop: true, .. } => 96,
        }
    }
}

/// The number of instructions, without labels and the last `Exit`.
fn size(body: &Body) -> usize {
    let insts = body.steps.iter().filter(|step| !matches!(step.inst, Inst::Label(_))).count();
    insts - usize::from(body.steps.last().is_some_and(|step| step.inst == Inst::Exit))
}

/// A word with its small callees inlined. `optimized` has every callee but those that call the word back.
pub fn expand<'a>(
    body: &Body,
    goal: Goal,
    once: bool,
    optimized: impl Fn(WordId) -> Option<&'a Callee>,
) -> Body {
    let loops = Loops::of(body);
    splice_calls(body, |position, word, growth| {
        let callee = optimized(word).filter(|callee| callee.can_be_inlined())?;
        let passes_token =
            body.steps[..position].iter().rev().take(4).any(|step| matches!(step.inst, Inst::Token(_)));
        let passes_literal = position > 0 && matches!(body.steps[position - 1].inst, Inst::Lit(_));
        let call = Call { in_loop: loops.contain(position), once, passes_token, passes_literal, growth };
        (callee.size <= callee.limit(goal, call)).then_some(&*callee.body)
    })
}

/// A word with larger callees inlined into its nested loops. Those calls may have come with other inlined words, which
/// could not know how hot they would be.
pub fn expand_in_nests<'a>(body: Body, optimized: impl Fn(WordId) -> Option<&'a Callee>) -> Body {
    let loops = Loops::of(&body);
    if !loops.exist() {
        return body;
    }
    splice_calls(&body, |position, word, growth| {
        let callee = optimized(word).filter(|callee| callee.can_be_inlined() && !callee.loops)?;
        (loops.depth(position) > 1 && callee.size + growth <= MAX_NEST_GROWTH && callee.size <= MAX_NESTED)
            .then_some(&*callee.body)
    })
}

/// A small recursive word with a few levels of itself inlined, which saves most of its calls.
pub fn unroll(body: &Body, word: WordId) -> Option<Body> {
    let calls = body.steps.iter().filter(|step| step.inst == Inst::Call(word)).count();
    let (mut unrolled, mut copies) = (None, 1);
    for level in (1..=MAX_LEVELS).take_while(|_| calls > 0) {
        copies = calls.saturating_pow(level).saturating_add(copies);
        if size(body).saturating_mul(copies) > MAX_UNROLLED {
            break;
        }
        let outer = unrolled.as_ref().unwrap_or(body);
        unrolled = Some(splice_calls(outer, |_, callee, _| (callee == word).then_some(body)));
    }
    unrolled
}

/// Replaces the calls for which `choose`, given the position, the callee and the growth so far, has code.
fn splice_calls<'a>(body: &Body, choose: impl Fn(usize, WordId, usize) -> Option<&'a Body>) -> Body {
    let steps = Vec::with_capacity(2 * body.steps.len());
    let mut caller = Body { steps, labels: body.labels, slots: body.slots, sites: body.sites.clone() };
    for (position, &step) in body.steps.iter().enumerate() {
        let growth = caller.steps.len().saturating_sub(position);
        match step.inst {
            Inst::Call(word) if let Some(callee) = choose(position, word, growth) => {
                splice(&mut caller, step, callee, body.slots);
            }
            _ => caller.steps.push(step),
        }
    }
    caller
}

/// Appends a callee's code. No two calls are under way at once, so all callees share the slots from `first_slot`.
pub fn splice(caller: &mut Body, call: Step, callee: &Body, first_slot: u32) {
    let (first_site, first_label) = (caller.sites.len(), caller.labels);
    let moved =
        |site: Option<SiteId>| site.map(|site| SiteId::new(first_site + site.index())).or(call.site.expand());
    for site in callee.sites.values() {
        caller.sites.push(Site { caller: moved(site.caller), ..*site });
    }
    caller.labels += callee.labels;
    caller.slots = caller.slots.max(first_slot + callee.slots);

    let mut end = None;
    for (position, step) in callee.steps.iter().enumerate() {
        let mut inst = step.inst;
        if let Some(slot) = slots::slot_mut(&mut inst) {
            *slot = Slot::from_u32(first_slot + slot.as_u32());
        }
        if let Some(label) = inst.target_mut() {
            *label = Label::from_u32(first_label + label.as_u32());
        }
        match inst {
            Inst::Label(label) => inst = Inst::Label(Label::from_u32(first_label + label.as_u32())),
            Inst::Exit if position + 1 == callee.steps.len() => break,
            Inst::Exit => inst = Inst::Jump(*end.get_or_insert_with(|| caller.new_label())),
            _ => {}
        }
        caller.steps.push(Step { inst, site: moved(step.site.expand()).into() });
    }
    caller.steps.extend(end.map(|label| Step { inst: Inst::Label(label), ..call }));
}
