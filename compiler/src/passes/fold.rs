//! Constant folding. It follows literals, xts and the contents of slots across the stack, through any
//! shuffles, to the instruction that uses them.
//!
//! While nothing has touched such a cell or reached below it, the code that pushed it can be deleted and
//! the cell pushed again where it is wanted. So `table i cells +` becomes `i cells table +`.

use std::ops::Range;

use cranelift_entity::EntityRef;
use ttc_lang::ir::{Body, Inst, Slot, Step, Words, Xt};
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::op::{Op, Purity};

use super::shape::{NOTHING, Shape, sweep};
use super::shuffle::{self, Permutation};
use super::{Goal, Level, Target, evaluate};

/// How many cells are followed. A bound keeps the pass linear.
const MAX_ITEMS: usize = 24;
/// The most cells that a shuffle takes, and the most that it leaves.
const MAX_TAKEN: usize = 4;
const MAX_LEFT: usize = 6;

/// What [`fold`] did.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// An `execute` became a call.
    pub resolved: bool,
    /// An instruction that hid the stack is gone, so another iteration may find more.
    pub again: bool,
}

/// What is known of a cell.
#[derive(Clone, Copy, Default)]
struct Item {
    /// A `Lit`, `Token` or `Get` that would push it now.
    value: Option<Inst>,
    /// The steps whose deletion would take this cell off the stack and change nothing else.
    origin: Option<(u32, u32)>,
}

impl Item {
    fn origin(self) -> Option<Range<usize>> {
        self.origin.map(|(start, end)| start as usize..end as usize)
    }

    fn number(self) -> Option<Cell> {
        match self.value? {
            Inst::Lit(number) => Some(number),
            _ => None,
        }
    }

    /// The value, if the cell can be deleted.
    fn movable(self) -> Option<Inst> {
        self.value.filter(|_| self.origin.is_some())
    }
}

struct Folder<'a> {
    words: &'a Words,
    goal: Goal,
    steps: Vec<Step>,
    /// The top cells of the stack, deepest first.
    items: Vec<Item>,
    /// The step being folded. What replaces it has its site.
    current: Step,
    /// The first slot that the word does not use, and how many from there `roll` has borrowed.
    spare: u32,
    borrowed: u32,
    outcome: Outcome,
}

/// Folds the straight-line code of a word whose checks have been hoisted.
pub fn fold(body: &mut Body, words: &Words, goal: Goal) -> Outcome {
    let mut folder = Folder {
        words,
        goal,
        steps: Vec::with_capacity(body.steps.len() + 4),
        items: Vec::with_capacity(2 * MAX_ITEMS),
        current: Step { inst: NOTHING, site: None.into() },
        spare: body.slots,
        borrowed: 0,
        outcome: Outcome::default(),
    };
    for &step in &body.steps {
        folder.current = step;
        folder.feed(step.inst);
        if folder.items.len() > MAX_ITEMS + MAX_TAKEN {
            folder.items.drain(..folder.items.len() - MAX_ITEMS);
        }
    }
    sweep(&mut folder.steps);
    body.steps = folder.steps;
    body.slots += folder.borrowed;
    folder.outcome
}

impl Folder<'_> {
    fn feed(&mut self, inst: Inst) {
        if self.improve(inst).is_none() {
            self.keep(inst);
        }
    }

    /// Emits something better than the instruction, or does nothing.
    fn improve(&mut self, inst: Inst) -> Option<()> {
        if let Some((takes, leaves)) = shuffle::picture(inst) {
            return self.shuffle(takes, leaves).or_else(|| self.copy(inst));
        }
        match inst {
            Inst::Pick(_) => self.copy(inst),
            Inst::Set(_) => self.bring_up(inst),
            Inst::JumpIfZero(label) | Inst::JumpIfNonZero(label) => {
                let zero = match self.item(0).value? {
                    Inst::Lit(number) => number == 0,
                    Inst::Token(_) => false,
                    _ => return None,
                };
                self.discard(1);
                if zero == matches!(inst, Inst::JumpIfZero(_)) {
                    self.keep(Inst::Jump(label));
                }
                Some(())
            }
            Inst::PlusLoop(slot, label) if self.item(0).number() == Some(1) => {
                self.replace(1, &[Inst::Loop(slot, label)])
            }
            Inst::Op(Op::Throw) if self.item(0).number() == Some(0) => self.replace(1, &[]),
            Inst::Op(Op::Execute) => self.execute(),
            Inst::Op(Op::Body) => {
                let data = self.words.token(self.token()?)?.data;
                self.replace(1, &[Inst::Lit(data)])
            }
            Inst::Op(Op::Pick) => {
                let above = u8::try_from(self.item(0).number()?).ok().filter(|&above| above < u8::MAX)?;
                self.replace(1, &[Inst::Need(above + 1), shuffle::pick(above)])
            }
            Inst::Op(Op::FPick) => {
                let op = *[Op::FDup, Op::FOver].get(usize::try_from(self.item(0).number()?).ok()?)?;
                self.replace(1, &[Inst::Op(op)])
            }
            Inst::Op(Op::Roll) => self.roll(),
            Inst::Op(op) => {
                self.evaluate(op).or_else(|| self.order_operands(op)).or_else(|| self.bring_up(inst))
            }
            _ => None,
        }
    }

    /// Emits an instruction as it is.
    fn keep(&mut self, inst: Inst) {
        let position = self.steps.len() as u32;
        self.emit(inst);
        if let Inst::Lit(_) | Inst::Token(_) | Inst::Get(_) = inst {
            return self.items.push(Item { value: Some(inst), origin: Some((position, position + 1)) });
        }
        if let Some((takes, leaves)) = shuffle::picture(inst) {
            let taken = self.take(takes);
            return self
                .items
                .extend(leaves.iter().map(|&index| Item { origin: None, ..taken[usize::from(index)] }));
        }
        let shape = Shape::of(inst);
        if shape.purity == Purity::Opaque || matches!(inst, Inst::Label(_)) {
            return self.items.clear();
        }
        let pinned = if shape.purity == Purity::Exposing { usize::MAX } else { shape.takes };
        self.items.iter_mut().rev().take(pinned).for_each(|item| item.origin = None);
        let (takes, leaves) = match inst {
            Inst::Need(_) => (0, 0),
            Inst::Pick(_) => (0, 1),
            _ => (shape.takes, shape.leaves),
        };
        self.items.truncate(self.items.len().saturating_sub(takes));
        self.items.extend(std::iter::repeat_n(Item::default(), leaves));
        if let Inst::Set(slot) | Inst::FSet(slot) | Inst::Loop(slot, _) | Inst::PlusLoop(slot, _) = inst {
            for item in self.items.iter_mut().filter(|item| item.value == Some(Inst::Get(slot))) {
                *item = Item::default();
            }
        }
    }

    fn emit(&mut self, inst: Inst) {
        self.steps.push(Step { inst, ..self.current });
    }

    /// The cell that has `above` cells above it.
    fn item(&self, above: usize) -> Item {
        self.items.iter().rev().nth(above).copied().unwrap_or_default()
    }

    /// The top cells, deepest first.
    fn top(&self, count: usize) -> [Item; MAX_TAKEN] {
        std::array::from_fn(
            |index| if index < count { self.item(count - 1 - index) } else { Item::default() },
        )
    }

    fn take(&mut self, count: usize) -> [Item; MAX_TAKEN] {
        let taken = self.top(count);
        self.items.truncate(self.items.len().saturating_sub(count));
        taken
    }

    fn delete(&mut self, item: Item) {
        self.steps[item.origin().unwrap_or_default()].iter_mut().for_each(|step| step.inst = NOTHING);
    }

    fn discard(&mut self, count: usize) {
        for _ in 0..count {
            self.feed(Inst::Op(Op::Drop));
        }
    }

    /// Emits code in place of an instruction and the constants that it took.
    fn replace(&mut self, constants: usize, code: &[Inst]) -> Option<()> {
        self.discard(constants);
        code.iter().for_each(|&inst| self.feed(inst));
        self.outcome.again = true;
        Some(())
    }

    /// Pushes the top cell here instead of earlier, next to the instruction that takes it.
    fn bring_up(&mut self, inst: Inst) -> Option<()> {
        let item = self.item(0);
        let is_apart = item.origin()?.start + 1 < self.steps.len();
        let value = item.value.filter(|_| is_apart && Shape::of(inst).takes > 0)?;
        self.discard(1);
        self.keep(value);
        self.keep(inst);
        Some(())
    }

    /// Takes the movable cells out of a shuffle, and pushes them where it would have put them.
    fn shuffle(&mut self, takes: usize, leaves: &[u8]) -> Option<()> {
        let taken = self.top(takes);
        let saved: usize = taken.iter().filter_map(|item| item.origin()).map(|steps| steps.len()).sum();
        if saved == 0 {
            return None;
        }
        let fixed = |index: u8| taken[usize::from(index)].origin.is_none();
        let fixed_among = |indices: &[u8]| indices.iter().filter(|&&index| fixed(index)).count();
        let rank = |index: u8| (0..index).filter(|&deeper| fixed(deeper)).count();
        let (mut rest, mut len, mut cost) = ([0; MAX_LEFT], 0, 0);
        for (place, &index) in leaves.iter().enumerate() {
            if fixed(index) {
                rest[len] = rank(index) as u8;
                len += 1;
            } else {
                cost += 1 + shuffle::bury(fixed_among(&leaves[place..]))?.len();
            }
        }
        let code = Permutation::IDENTITY.then(rank(takes as u8), &rest[..len])?.shortest()?;
        let duplicates = self.goal.level == Level::Size && leaves.len() > takes;
        if cost + code.len() + usize::from(duplicates) > saved + 1 {
            return None;
        }

        self.take(takes).into_iter().for_each(|item| self.delete(item));
        code.iter().for_each(|&inst| self.emit(inst));
        for (place, &index) in leaves.iter().enumerate() {
            let mut item = taken[usize::from(index)];
            if let Some(value) = item.movable() {
                let start = self.steps.len() as u32;
                self.emit(value);
                shuffle::bury(fixed_among(&leaves[place..]))?.iter().for_each(|&inst| self.emit(inst));
                item.origin = Some((start, self.steps.len() as u32));
            }
            self.items.push(item);
        }
        Some(())
    }

    /// Pushes a known cell afresh instead of copying it.
    fn copy(&mut self, inst: Inst) -> Option<()> {
        let above = match inst {
            Inst::Op(Op::Dup) => 0,
            Inst::Op(Op::Over) => 1,
            Inst::Pick(above) => above.into(),
            _ => return None,
        };
        let value = self.item(above).value.filter(|_| self.goal.level == Level::Speed)?;
        self.keep(value);
        Some(())
    }

    fn evaluate(&mut self, op: Op) -> Option<()> {
        let takes = usize::from(op.signature().cells.takes);
        self.item(0).number().filter(|_| (1..=MAX_TAKEN).contains(&takes) && !op.uses_floats())?;
        let taken = &self.top(takes)[..takes];
        let arguments = self.top(takes).map(|item| item.value.unwrap_or(NOTHING));
        let results = evaluate::evaluate(op, &arguments[..takes])?;
        if taken.iter().any(|item| item.origin.is_some()) {
            self.discard(takes);
            results.for_each(|result| self.keep(result));
        } else {
            self.emit(Inst::Op(op));
            self.take(takes);
            self.items.extend(results.map(|result| Item { value: Some(result), origin: None }));
        }
        Some(())
    }

    /// Makes a literal, or else a slot, the last operand of an op that does not mind: back ends fuse those.
    fn order_operands(&mut self, op: Op) -> Option<()> {
        let mirrored = op.facts().mirror?;
        let rank = |item: Item| item.movable().map(|value| !matches!(value, Inst::Get(_)));
        let second = self.item(1);
        let value = second.movable().filter(|_| rank(second) > rank(self.item(0)))?;
        self.delete(second);
        self.items.remove(self.items.len() - 2);
        self.keep(value);
        self.keep(Inst::Op(mirrored));
        Some(())
    }

    fn token(&self) -> Option<Xt> {
        match self.item(0).value? {
            Inst::Token(xt) => Some(xt),
            Inst::Lit(cell) => self.words.xt(cell),
            _ => None,
        }
    }

    /// The xt of a word with a data field is left alone, because `does>` may yet give it other code.
    fn execute(&mut self) -> Option<()> {
        let token = self.words.token(self.token()?).filter(|token| token.data == 0)?;
        self.outcome.resolved = true;
        self.replace(1, &[Inst::Call(token.word)])
    }

    /// A constant `roll` has a fixed effect. Past `rot`, the cells above wait in slots.
    fn roll(&mut self) -> Option<()> {
        let limit = match self.goal {
            Goal { target: Target::Native, .. } => 32,
            Goal { level: Level::Speed, .. } => 4,
            _ => 2,
        };
        let above = u8::try_from(self.item(0).number()?).ok().filter(|&above| above <= limit)?;
        let parked = u32::from(above.saturating_sub(2));
        self.borrowed = self.borrowed.max(parked);
        let slots = (self.spare..self.spare + parked).map(|slot| Slot::new(slot as usize));
        let mut code = vec![Inst::Need(above + 1)];
        code.extend(slots.clone().map(Inst::Set));
        code.extend(shuffle::dig(above.min(2).into())?);
        code.extend(slots.rev().flat_map(|slot| [Inst::Get(slot), Inst::Op(Op::Swap)]));
        self.replace(1, &code)
    }
}
