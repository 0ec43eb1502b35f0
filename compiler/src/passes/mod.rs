//! The passes that every back end shares. They keep output, faults and backtraces as they were.
//!
//! What makes that hard is that nearly every instruction can underflow, and so can be seen in a backtrace.
//! [`checks::hoist`] therefore turns each check into a `Need` ahead of the code that it covers. The other
//! passes rewrite covered code freely, as long as they reach no deeper into the stack than it did, and
//! [`checks::merge`] finally takes out each `Need` that the remaining instructions imply.

mod checks;
pub mod evaluate;
mod factor;
mod fold;
mod frequency;
mod inline;
mod jumps;
mod liveness;
mod peephole;
mod predict;
mod propagate;
mod reachable;
mod shape;
mod shrink;
mod shuffle;
mod size;
mod slots;
mod speculate;
mod tails;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use cranelift_entity::SecondaryMap;
use ttc_lang::ir::{Body, Inst, WordId, Words};

use frequency::Frequencies;
pub use frequency::Loops;
pub use predict::Hints;
pub use reachable::{Reachable, reachable};
pub use shrink::shrink;
pub use shuffle::picture;
pub use size::Prices;

/// How often the passes are repeated on one word while they still find something.
const MAX_ITERATIONS: usize = 5;
/// How often a word is inlined into again after `execute` has turned into a call.
const MAX_RESOLUTIONS: u8 = 3;
/// How much code that runs only once is optimised. Doing so takes longer than running it.
const MAX_COLD_STEPS: usize = 20_000;

/// How hard to optimise, and for what.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// `-O0`: no folding, inlining or fusing.
    None,
    /// `-O2`.
    Speed,
    /// `-Os`.
    Size,
}

/// The kind of back end that the code is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// Each instruction costs a dispatch.
    Threaded,
    /// Stack shuffles and slots are free.
    Native,
}

/// What the passes aim at.
#[derive(Clone, Copy)]
struct Goal {
    level: Level,
    target: Target,
    /// Whether the call counts of the whole program decide what is inlined.
    counted: bool,
}

#[derive(Clone, Default)]
enum Progress {
    #[default]
    Unseen,
    /// Waiting for its callees. A call to such a word is recursive.
    Waiting,
    Done(inline::Callee),
}

enum Task {
    Start(WordId),
    /// Every word that this code calls has been started.
    Finish {
        word: WordId,
        body: Arc<Body>,
        resolutions: u8,
    },
}

/// Optimises words on demand, and remembers the results.
pub struct Optimizer {
    goal: Goal,
    progress: SecondaryMap<WordId, Progress>,
    /// Empty unless the goal is speed.
    frequencies: Frequencies,
    /// The size of the words so far that run only once.
    cold_steps: usize,
    /// Known only when a whole program is being made small.
    call_counts: Option<size::CallCounts>,
    predictor: predict::Predictor,
}

impl Optimizer {
    /// An optimiser for the words of one loader.
    pub fn new(level: Level, target: Target) -> Optimizer {
        Optimizer {
            goal: Goal { level, target, counted: false },
            progress: SecondaryMap::new(),
            frequencies: Frequencies::default(),
            cold_steps: 0,
            call_counts: None,
            predictor: predict::Predictor::default(),
        }
    }

    /// The optimised code of a word.
    pub fn body(&mut self, words: &Words, word: WordId) -> Arc<Body> {
        if self.goal.level == Level::None {
            return words[word].body.clone();
        }
        if let Progress::Unseen = self.progress[word] {
            self.optimize(words, word);
        }
        self.done(word).map_or(&words[word].body, |callee| &callee.body).clone()
    }

    fn done(&self, word: WordId) -> Option<&inline::Callee> {
        match &self.progress[word] {
            Progress::Done(callee) => Some(callee),
            _ => None,
        }
    }

    /// Optimises a word and all that it calls, callees first. A chain of calls may be of any length, so
    /// the work is kept in a list.
    fn optimize(&mut self, words: &Words, root: WordId) {
        if self.goal.level == Level::Speed {
            self.frequencies.include(words, root);
        }
        let mut tasks = vec![Task::Start(root)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Start(word) => {
                    if let Progress::Unseen = self.progress[word] {
                        self.progress[word] = Progress::Waiting;
                        self.schedule(word, words[word].body.clone(), 0, &mut tasks);
                    }
                }
                Task::Finish { word, body, resolutions } => {
                    let once = self.frequencies.runs_once(word);
                    if once && resolutions == 0 && self.is_not_worth_it(&body) {
                        self.progress[word] = Progress::Done(self.leave_plain(word, body));
                        continue;
                    }
                    let mut body = inline::expand(&body, self.goal, once, |callee| self.done(callee));
                    if self.goal.target == Target::Native && self.goal.level == Level::Speed {
                        body = inline::expand_in_nests(body, |callee| self.done(callee));
                    }
                    let cold = once && !Loops::of(&body).exist();
                    let resolved =
                        simplify(&mut body, words, self.goal, if cold { 1 } else { MAX_ITERATIONS });
                    if resolved && resolutions < MAX_RESOLUTIONS {
                        self.schedule(word, Arc::new(body), resolutions + 1, &mut tasks);
                        continue;
                    }
                    let unrolled =
                        self.goal.level == Level::Speed && !cold && self.enlarge(words, word, &mut body);
                    self.progress[word] = Progress::Done(self.finish(word, body, unrolled));
                }
            }
        }
    }

    /// Whether to leave a word that runs once as it is. Small programs are optimised throughout.
    fn is_not_worth_it(&mut self, body: &Body) -> bool {
        self.cold_steps += body.steps.len();
        self.cold_steps > MAX_COLD_STEPS && !Loops::of(body).exist()
    }

    /// A word that is not worth optimising. Machine code still gains from having fewer functions.
    fn leave_plain(&self, word: WordId, body: Arc<Body>) -> inline::Callee {
        if self.goal.target == Target::Threaded {
            return inline::Callee::new(word, body, false);
        }
        let body = inline::expand(&body, self.goal, true, |callee| self.done(callee));
        inline::Callee::new(word, Arc::new(body), self.frequencies.has_one_caller(word))
    }

    fn schedule(&self, word: WordId, body: Arc<Body>, resolutions: u8, tasks: &mut Vec<Task>) {
        tasks.push(Task::Finish { word, body: body.clone(), resolutions });
        for step in &body.steps {
            if let Inst::Call(callee) = step.inst
                && let Progress::Unseen = self.progress[callee]
            {
                tasks.push(Task::Start(callee));
            }
        }
    }

    /// Runs the passes that copy code, and so must run only once. True if the word was unrolled into itself.
    fn enlarge(&self, words: &Words, word: WordId, body: &mut Body) -> bool {
        let unrolled = inline::unroll(body, word).map(|unrolled| *body = unrolled).is_some();
        if unrolled {
            simplify(body, words, self.goal, MAX_ITERATIONS);
        }
        if tails::duplicate(body, self.goal.target) {
            simplify(body, words, self.goal, MAX_ITERATIONS);
        }
        unrolled
    }

    fn finish(&self, word: WordId, mut body: Body, unrolled: bool) -> inline::Callee {
        checks::merge(&mut body);
        slots::renumber(&mut body);
        if unrolled && self.goal.target == Target::Threaded {
            // The frame stands for several, so that runaway recursion still overflows the return stack first.
            body.slots = body.slots.max(inline::MAX_LEVELS);
        }
        jumps::renumber(&mut body);
        body.steps.shrink_to_fit();
        let free = match &self.call_counts {
            Some(call_counts) => call_counts.favours_inlining(word, &body),
            None => self.frequencies.has_one_caller(word),
        };
        inline::Callee::new(word, Arc::new(body), free)
    }
}

/// Runs the passes that make code no larger. True if an `execute` became a call.
fn simplify(body: &mut Body, words: &Words, goal: Goal, iterations: usize) -> bool {
    let mut resolved = false;
    jumps::thread(body);
    for _ in 0..iterations {
        checks::hoist(body);
        let folded = fold::fold(body, words, goal);
        resolved |= folded.resolved;
        let changed = folded.again
            | peephole::rewrite(body, goal)
            | jumps::thread(body)
            | propagate::copies(body)
            | slots::remove(body, goal.target);
        if !changed {
            break;
        }
    }
    resolved
}
