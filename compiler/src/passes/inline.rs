//! Inlining. Inlined code keeps its sites, chained to that of the call, so a backtrace still shows the word.
//!
//! Only words below a fixed size are inlined, so a word grows by at most a constant factor.

use std::sync::Arc;

use cranelift_entity::EntityRef;
use ttc_lang::ir::{Body, Inst, Label, Site, SiteId, Slot, Step, WordId};

use super::{Goal, Level, Target, slots};

/// A word with more sites than this is not inlined. Without the bound, a chain of words that each only
/// call the next would take quadratic time.
const MAX_SITES: usize = 96;
/// Once inlining has added this many steps to a word, only the smallest words are inlined into it.
const MAX_GROWTH: usize = 1500;
/// The size of a word that is no larger than a call with its usual surroundings.
const TINY: usize = 5;
/// The largest recursive word that is unrolled, and the most calls to itself that it may have.
const MAX_UNROLLED: usize = 40;
const MAX_SELF_CALLS: usize = 4;

/// An optimised word, with what decides whether to inline it.
#[derive(Clone)]
pub struct Callee {
    /// Its code.
    pub body: Arc<Body>,
    size: usize,
    loops: bool,
    /// Whether inlining it everywhere is known to make the program smaller.
    pays: bool,
}

impl Callee {
    /// Measures a word.
    pub fn new(body: Body, pays: bool) -> Callee {
        let loops = loop_depths(&body).iter().any(|&depth| depth > 0);
        Callee { size: size(&body), loops, pays, body: Arc::new(body) }
    }

    fn is_worth_inlining(&self, goal: Goal, in_loop: bool, growth: usize) -> bool {
        // A word with a loop of its own gains little from losing its call.
        let limit = match (goal.level, goal.target, in_loop, self.loops) {
            (Level::Size, Target::Threaded, ..) => 1,
            (Level::Size, Target::Native, ..) => TINY,
            _ if growth > MAX_GROWTH => TINY,
            (_, _, false, true) => 16,
            (_, _, false, false) => 32,
            (_, _, true, true) => 48,
            (_, _, true, false) => 96,
        };
        (self.pays || self.size <= limit) && self.body.sites.len() <= MAX_SITES
    }
}

/// The number of instructions, without labels and the last `Exit`.
fn size(body: &Body) -> usize {
    let insts = body.steps.iter().filter(|step| !matches!(step.inst, Inst::Label(_))).count();
    insts - usize::from(body.steps.last().is_some_and(|step| step.inst == Inst::Exit))
}

/// How many backward jumps span each step. It is empty for a word without labels.
fn loop_depths(body: &Body) -> Vec<i32> {
    if body.labels == 0 {
        return Vec::new();
    }
    let positions = body.label_positions();
    let mut depths = vec![0; body.steps.len()];
    for (position, step) in body.steps.iter().enumerate() {
        let head = step.inst.target().map(|label| positions[label.index()] as usize);
        if let Some(head) = head.filter(|&head| head < position) {
            depths[head] += 1;
            depths[position] -= 1;
        }
    }
    for position in 1..depths.len() {
        depths[position] += depths[position - 1];
    }
    depths
}

/// A word with its small callees inlined. `optimized` has every callee but those that are recursive.
pub fn expand<'a>(body: &Body, goal: Goal, optimized: impl Fn(WordId) -> Option<&'a Callee>) -> Body {
    let depths = loop_depths(body);
    splice_calls(body, |position, word, growth| {
        let in_loop = depths.get(position).is_some_and(|&depth| depth > 0);
        optimized(word)
            .filter(|callee| callee.is_worth_inlining(goal, in_loop, growth))
            .map(|callee| &*callee.body)
    })
}

/// A small recursive word with one level of itself inlined, which halves its calls.
pub fn unroll(body: &Body, word: WordId) -> Option<Body> {
    let calls = body.steps.iter().filter(|step| step.inst == Inst::Call(word)).count();
    let worthwhile = (1..=MAX_SELF_CALLS).contains(&calls) && size(body) <= MAX_UNROLLED;
    worthwhile.then(|| splice_calls(body, |_, callee, _| (callee == word).then_some(body)))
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
fn splice(caller: &mut Body, call: Step, callee: &Body, first_slot: u32) {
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
