//! Infers the stack effect of a word from its code.
//!
//! The two stacks are followed apart. A word has a fixed effect on one if every path reaches each label, and
//! every `Exit`, at one depth. A path that throws or ends the program may do so at any depth.

use std::sync::Arc;

use cranelift_entity::{EntityRef, SecondaryMap};
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::op::{Arity, Op};

use super::{Body, Import, Inst, WordId};

/// Effects double as words call words. One that moves more items than this counts as varying.
const MAX_ITEMS: i32 = 1 << 20;

/// A recursive word whose effect still grows after this many iterations counts as varying.
const MAX_ITERATIONS: usize = 4;

/// A fixed effect on one stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The most items that any path needs. Another path may run with fewer, so this is enough but not required.
    pub takes: u32,
    /// The items left in their place; 0 for code that never returns.
    pub leaves: u32,
}

impl Span {
    /// The change in depth.
    pub fn net(self) -> i32 {
        self.leaves as i32 - self.takes as i32
    }
}

impl From<Arity> for Span {
    fn from(arity: Arity) -> Span {
        Span { takes: arity.takes.into(), leaves: arity.leaves.into() }
    }
}

/// What an instruction or a word does to the stacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect {
    /// The effect on the data stack, or `None` if the depth or the reach varies.
    pub cells: Option<Span>,
    /// The same for the float stack.
    pub floats: Option<Span>,
    /// False if every path throws, ends the program or loops for ever.
    pub returns: bool,
}

impl Effect {
    /// The effect of code about which nothing is known.
    pub const UNKNOWN: Effect = Effect { cells: None, floats: None, returns: true };

    /// The effects on the data stack and the float stack, if both are fixed.
    pub fn fixed(self) -> Option<(Span, Span)> {
        self.cells.zip(self.floats)
    }

    fn new(cells: impl Into<Span>, floats: impl Into<Span>) -> Effect {
        Effect { cells: Some(cells.into()), floats: Some(floats.into()), returns: true }
    }

    fn on_cells(takes: u32, leaves: u32) -> Effect {
        Effect::new(Span { takes, leaves }, Span::default())
    }

    fn on_floats(takes: u32, leaves: u32) -> Effect {
        Effect::new(Span::default(), Span { takes, leaves })
    }

    fn ending(takes: u32) -> Effect {
        Effect { returns: false, ..Effect::on_cells(takes, 0) }
    }
}

/// The depths before a step, counted from those at the start of the word; `None` where one varies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Depths {
    /// Of the data stack.
    pub cells: Option<i32>,
    /// Of the float stack.
    pub floats: Option<i32>,
}

impl Depths {
    fn after(self, effect: Effect) -> Depths {
        let moved = |depth: Option<i32>, span: Option<Span>| {
            Some(depth? + span?.net()).filter(|depth| depth.abs() <= MAX_ITEMS)
        };
        Depths { cells: moved(self.cells, effect.cells), floats: moved(self.floats, effect.floats) }
    }

    fn meet(self, other: Depths) -> Depths {
        Depths {
            cells: self.cells.filter(|_| self.cells == other.cells),
            floats: self.floats.filter(|_| self.floats == other.floats),
        }
    }
}

/// The effect of the step at `index`. A literal just before `pick`, `roll`, `fpick` or `throw` is taken into account.
pub fn of_step(body: &Body, index: usize, imports: &[Import], callee: impl Fn(WordId) -> Effect) -> Effect {
    let literal = match index.checked_sub(1).map(|before| body.steps[before].inst) {
        Some(Inst::Lit(cell)) => Some(cell),
        _ => None,
    };
    let reach = literal.and_then(|cell| u8::try_from(cell).ok()).map(u32::from);
    match body.steps[index].inst {
        Inst::Op(Op::Execute | Op::Catch) | Inst::Compiler(_) => Effect::UNKNOWN,
        Inst::Op(Op::Throw) if literal.is_some_and(|code| code != 0) => Effect::ending(1),
        Inst::Op(op @ (Op::Pick | Op::Roll)) => Effect {
            cells: reach.map(|n| Span { takes: n + 2, leaves: n + 1 + u32::from(op == Op::Pick) }),
            ..Effect::on_cells(0, 0)
        },
        Inst::Op(Op::FPick) => {
            Effect { floats: reach.map(|n| Span { takes: n + 1, leaves: n + 2 }), ..Effect::on_cells(1, 0) }
        }
        Inst::Op(op) => Effect::new(op.signature().cells, op.signature().floats),
        Inst::Host(call @ (HostCall::Bye | HostCall::Quit)) => {
            Effect::ending(call.signature().cells.takes.into())
        }
        Inst::Host(call) => Effect::new(call.signature().cells, call.signature().floats),
        Inst::Import(index) => {
            let Import { cells, floats, .. } = imports[index as usize];
            let [cells, floats] = [cells, floats].map(|arity| (arity != Arity::VARIES).then(|| arity.into()));
            Effect { cells, floats, returns: true }
        }
        Inst::Call(word) => callee(word),
        Inst::Lit(_) | Inst::Token(_) | Inst::Get(_) => Effect::on_cells(0, 1),
        Inst::Set(_) | Inst::JumpIfZero(_) | Inst::JumpIfNonZero(_) | Inst::PlusLoop(..) => {
            Effect::on_cells(1, 0)
        }
        Inst::FLit(_) | Inst::FGet(_) => Effect::on_floats(0, 1),
        Inst::FSet(_) => Effect::on_floats(1, 0),
        Inst::Pick(n) => Effect::on_cells(u32::from(n) + 1, u32::from(n) + 2),
        Inst::Need(n) => Effect::on_cells(n.into(), n.into()),
        Inst::Label(_) | Inst::Jump(_) | Inst::Loop(..) | Inst::Exit => Effect::on_cells(0, 0),
    }
}

/// The depths before each step, or `None` for a step that nothing reaches. A step is visited at most three times.
pub fn depths(body: &Body, imports: &[Import], callee: impl Fn(WordId) -> Effect) -> Vec<Option<Depths>> {
    let positions = body.label_positions();
    let mut before: Vec<Option<Depths>> = vec![None; body.steps.len()];
    let mut pending = vec![(0, Depths { cells: Some(0), floats: Some(0) })];
    while let Some((index, arriving)) = pending.pop() {
        let Some(known) = before.get_mut(index) else { continue };
        let met = known.map_or(arriving, |known| known.meet(arriving));
        if known.replace(met) == Some(met) {
            continue;
        }
        let (inst, effect) = (body.steps[index].inst, of_step(body, index, imports, &callee));
        if let Some(label) = inst.target() {
            pending.push((positions[label.index()] as usize, met.after(effect)));
        }
        if inst.falls_through() && effect.returns {
            pending.push((index + 1, met.after(effect)));
        }
    }
    before
}

/// The effect of code whose callees all have known effects.
pub fn of_body(body: &Body, imports: &[Import], callee: impl Fn(WordId) -> Effect) -> Effect {
    let (mut cells, mut floats) = (Some(0), Some(0));
    let mut exit: Option<Depths> = None;
    let deepen = |takes: Option<i32>, depth: Option<i32>, span: Option<Span>| {
        Some(takes?.max(span?.takes as i32 - depth?)).filter(|&takes| takes <= MAX_ITEMS)
    };
    for (index, before) in depths(body, imports, &callee).into_iter().enumerate() {
        let Some(before) = before else { continue };
        let effect = of_step(body, index, imports, &callee);
        cells = deepen(cells, before.cells, effect.cells);
        floats = deepen(floats, before.floats, effect.floats);
        if body.steps[index].inst == Inst::Exit {
            exit = Some(exit.map_or(before, |exit| exit.meet(before)));
        }
    }
    let span = |takes: Option<i32>, net: Option<Option<i32>>| {
        let leaves = match net {
            Some(net) => takes? + net?,
            None => 0,
        };
        Some(Span { takes: takes? as u32, leaves: leaves as u32 })
    };
    Effect {
        cells: span(cells, exit.map(|exit| exit.cells)),
        floats: span(floats, exit.map(|exit| exit.floats)),
        returns: exit.is_some(),
    }
}

/// The effect of a word that may call itself. The first estimate is that the inner call never returns, which
/// leaves the base case; the answer is an estimate that gives itself back.
pub fn of_word(word: WordId, body: &Body, imports: &[Import], callee: impl Fn(WordId) -> Effect) -> Effect {
    if !body.steps.iter().any(|step| step.inst == Inst::Call(word)) {
        return of_body(body, imports, callee);
    }
    let mut estimate = Effect::ending(0);
    for iteration in 1.. {
        let found = of_body(body, imports, |called| if called == word { estimate } else { callee(called) });
        if found == estimate {
            break;
        }
        estimate = if iteration < MAX_ITERATIONS {
            found
        } else {
            // From here on the estimate only loses knowledge, so the search ends.
            let kept = Effect {
                cells: estimate.cells.filter(|_| estimate.cells == found.cells),
                floats: estimate.floats.filter(|_| estimate.floats == found.floats),
                returns: estimate.returns || found.returns,
            };
            if kept == estimate {
                break;
            }
            kept
        };
    }
    estimate
}

/// The effects of words, each inferred once.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    known: SecondaryMap<WordId, Option<Effect>>,
}

impl Effects {
    /// The effect of a word that has been inferred, and [`Effect::UNKNOWN`] for any other.
    pub fn get(&self, word: WordId) -> Effect {
        self.known[word].unwrap_or(Effect::UNKNOWN)
    }

    /// Infers the effect of a word and of all that it calls. `body` gives the code of a word, optimised or not.
    pub fn infer(
        &mut self,
        word: WordId,
        imports: &[Import],
        body: impl FnMut(WordId) -> Arc<Body>,
    ) -> Effect {
        self.infer_each(word, imports, body, |_, _, _| {});
        self.get(word)
    }

    /// Like [`Effects::infer`], and shows `visit` each new word, callees first. Words that call each other in
    /// a cycle of two or more have unknown effects.
    pub fn infer_each(
        &mut self,
        word: WordId,
        imports: &[Import],
        mut body: impl FnMut(WordId) -> Arc<Body>,
        mut visit: impl FnMut(&Effects, WordId, &Arc<Body>),
    ) {
        let mut path: Vec<(WordId, Arc<Body>, usize)> = Vec::new();
        let mut next = Some(word);
        loop {
            if let Some(word) = next.take().filter(|&word| self.known[word].is_none()) {
                self.known[word] = Some(Effect::UNKNOWN);
                path.push((word, body(word), 0));
            }
            let Some((word, code, position)) = path.last_mut() else { return };
            if let Some(step) = code.steps.get(*position) {
                *position += 1;
                if let Inst::Call(callee) = step.inst {
                    next = Some(callee);
                }
            } else {
                self.known[*word] = Some(of_word(*word, code, imports, |callee| self.get(callee)));
                visit(self, *word, code);
                path.pop();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Label, Words};

    fn body(insts: &[Inst]) -> Body {
        Body { labels: 2, ..Body::of(insts.iter().copied()) }
    }

    /// The effect of word 0 with this code.
    fn infer(insts: &[Inst]) -> Effect {
        of_word(WordId::new(0), &body(insts), &[], |_| Effect::UNKNOWN)
    }

    fn when(then: &[Inst]) -> Vec<Inst> {
        [&[Inst::JumpIfZero(Label::new(0))], then, &[Inst::Label(Label::new(0))]].concat()
    }

    #[test]
    fn the_deepest_path_sets_what_a_word_takes() {
        assert_eq!(infer(&when(&[Inst::Op(Op::Rot)])), Effect::on_cells(4, 3));
        assert_eq!(infer(&[Inst::Lit(3), Inst::Op(Op::Roll)]), Effect::on_cells(4, 4));
    }

    #[test]
    fn one_stack_can_vary_while_the_other_is_fixed() {
        let effect = infer(&[when(&[Inst::Lit(1)]), vec![Inst::Op(Op::FAdd)]].concat());
        assert_eq!((effect.cells, effect.floats), (None, Some(Span { takes: 2, leaves: 1 })));
    }

    #[test]
    fn a_path_that_throws_may_have_any_depth() {
        let throw = [Inst::Lit(7), Inst::Lit(-2), Inst::Op(Op::Throw)];
        assert_eq!(infer(&when(&throw)), Effect::on_cells(1, 0));
        assert_eq!(infer(&throw), Effect::ending(0));
    }

    #[test]
    fn recursion_has_the_effect_of_its_base_case_or_varies() {
        let recurse = Inst::Call(WordId::new(0));
        let test = |then: &[Inst]| infer(&[vec![Inst::Op(Op::Dup)], when(then)].concat()).cells;
        assert_eq!(
            test(&[Inst::Op(Op::Dup), recurse, Inst::Op(Op::Add)]),
            Some(Span { takes: 1, leaves: 1 })
        );
        assert_eq!(test(&[Inst::Op(Op::Dup), recurse]), None);
        assert_eq!(test(&[Inst::Op(Op::Drop), recurse, Inst::Lit(0)]), None);
    }

    #[test]
    fn long_chains_and_doubling_effects_are_handled() {
        let mut words = Words::default();
        let first = words.add("first", body(&[Inst::Lit(1)]));
        let chain = (0..100_000).fold(first, |last, _| words.add("next", body(&[Inst::Call(last)])));
        let doubled = (0..80).fold(first, |last, _| words.add("twice", body(&[Inst::Call(last); 2])));
        let mut effects = Effects::default();
        assert_eq!(effects.infer(chain, &[], |word| words[word].body.clone()), Effect::on_cells(0, 1));
        assert_eq!(effects.infer(doubled, &[], |word| words[word].body.clone()).cells, None);
    }
}
