//! Splices open words into a caller, following each return address while compiling.
//!
//! A step is copied once for each arrangement of return addresses that reaches it, so a return becomes a jump. At run
//! time a zero stands in for each address. That holds only while addresses are just moved about, so any other use of
//! one ends the attempt.

use std::collections::BTreeMap;
use std::rc::Rc;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use ttc_runtime::internal::machine::Frame;

use super::reach::never_returns;
use super::state::{Point, State, Top, Value};
use super::table::{OpenWords, Source};
use crate::ir::{Inst, Label, WordId, Words};
use crate::lower::{Code, Flat};
use crate::syntax::shape::{Line, Local, Return};

/// The result may have this many steps, and [`GROWTH`] for each of the word's own.
const SPARE_STEPS: usize = 2000;
const GROWTH: usize = 4;

/// A word as one chain of calls reaches it.
struct Spliced {
    source: Rc<Source>,
    positions: Vec<usize>,
    first_local: u16,
    /// The step and the line of each call on the way, outermost first.
    calls: Vec<(usize, Frame)>,
}

struct Splicer<'a> {
    table: &'a OpenWords,
    words: &'a Words,
    copies: Vec<Rc<Spliced>>,
    /// The copy that each call runs.
    callees: FxHashMap<Point, usize>,
    locals: u16,
    labels: FxHashMap<State, Label>,
    /// The states that have a label and no code yet, in the order of the source.
    pending: BTreeMap<(Vec<usize>, Label), State>,
    code: Code,
}

/// Closed code that does what a word does, if there is any of a fair size.
pub(super) fn splice(source: &Rc<Source>, table: &OpenWords, words: &Words) -> Option<Code> {
    let (copies, callees, labels, pending, code) = Default::default();
    let mut splicer = Splicer { table, words, copies, callees, locals: 0, labels, pending, code };
    let (copy, line) = (splicer.copy(source, Vec::new())?, source.code.steps[0].0);
    splicer.push_address(line);
    splicer.jump(
        line,
        State { at: Point { copy, step: 0 }, returns: vec![Value::Caller], data: Top::default() },
    );
    while let Some(((_, label), state)) = splicer.pending.pop_first() {
        splicer.block(label, state)?;
        (splicer.code.steps.len() <= SPARE_STEPS + GROWTH * source.code.steps.len()).then_some(())?;
    }
    Some(splicer.code)
}

impl Splicer<'_> {
    fn copy(&mut self, source: &Rc<Source>, calls: Vec<(usize, Frame)>) -> Option<usize> {
        let locals = source.code.last_local()?.checked_add(1)?;
        let first_local = self.locals;
        self.locals = first_local.checked_add(locals)?;
        let positions = source.code.label_positions();
        self.copies.push(Rc::new(Spliced { source: source.clone(), positions, first_local, calls }));
        Some(self.copies.len() - 1)
    }

    fn emit(&mut self, line: Line, step: Flat) {
        self.code.steps.push((line, step));
    }

    fn push_address(&mut self, line: Line) {
        self.emit(line, Flat::Inst(Inst::Lit(0)));
        self.emit(line, Flat::Return(Return::Push(1)));
    }

    fn label(&mut self, state: State) -> Label {
        *self.labels.entry(state).or_insert_with_key(|state| {
            let label = self.code.new_label();
            let calls = self.copies[state.at.copy].calls.iter().map(|&(step, _)| step);
            self.pending.insert((calls.chain([state.at.step]).collect(), label), state.clone());
            label
        })
    }

    fn jump(&mut self, line: Line, state: State) {
        let label = self.label(state);
        self.emit(line, Flat::Inst(Inst::Jump(label)));
    }

    /// Copies steps up to the next label, call or return.
    fn block(&mut self, label: Label, mut state: State) -> Option<()> {
        let (copy, start) = (self.copies[state.at.copy].clone(), state.at.step);
        let code = &copy.source.code;
        let own_line = |line: Line| if copy.calls.is_empty() { line } else { Line { mark: 0, ..line } };
        self.code.steps.pop_if(|(_, last)| last.inst() == Some(Inst::Jump(label)));
        let line = Line { mark: 0, ..code.steps[start].0 };
        self.emit(line, Flat::Inst(Inst::Label(label)));
        self.emit(
            line,
            Flat::Inlined(copy.source.word, copy.calls.iter().map(|&(_, frame)| frame).collect()),
        );
        for (position, (line, step)) in code.steps.iter().enumerate().skip(start) {
            let (line, mut step) = (own_line(*line), step.clone());
            state.at.step = position;
            match &mut step {
                Flat::Inst(Inst::Label(_)) if position == start => continue,
                Flat::Inst(Inst::Label(_)) => {
                    self.jump(Line { mark: 0, ..line }, state);
                    break;
                }
                Flat::Inst(Inst::Exit) => return self.exit(line, state),
                &mut Flat::Inst(Inst::Call(word)) if self.table.get(word).is_some() => {
                    return self.call(line, word, state);
                }
                Flat::Inst(Inst::Jump(_)) => {}
                Flat::Inst(Inst::JumpIfZero(_) | Inst::JumpIfNonZero(_)) => state.data.compute(1, 0)?,
                Flat::Inst(inst) if self.table.has_open_xts() && self.table.executes(*inst) => return None,
                Flat::Inst(inst) => state.data.perform(*inst, self.words, 0)?,
                Flat::Return(step) => state.use_returns(*step)?,
                Flat::Loop { by_one, .. } => {
                    state.returns.ends_with(&[Value::Data; 2]).then_some(())?;
                    state.data.compute((!*by_one).into(), 0)?;
                }
                Flat::Get(local) => state.data.compute(0, copy.renumber(local))?,
                Flat::Set(local) => state.data.compute(copy.renumber(local), 0)?,
                Flat::Address(local) => state.data.compute(0, copy.renumber(local).max(1))?,
                // Only the word itself can have a `try`, so the locals in there keep their numbers.
                Flat::Guarded(_) => state.data.0.is_empty().then_some(())?,
                Flat::Inlined(..) => return None,
            }
            if let Some(target) = step.target_mut() {
                let at = Point { step: copy.positions[target.index()], ..state.at };
                *target = self.label(State { at, ..state.clone() });
            }
            let (_, falls_through) = step.successors();
            self.emit(line, step);
            if !falls_through {
                break;
            }
            if never_returns(code, position, self.table, self.words) {
                self.leave(line, state.returns.len());
                break;
            }
        }
        Some(())
    }

    fn call(&mut self, line: Line, word: WordId, mut state: State) -> Option<()> {
        let (source, caller) = (&self.table.get(word)?.source, &self.copies[state.at.copy]);
        let frame = Frame { word: caller.source.word.as_u32(), file: line.file, line: line.number };
        let calls = [&caller.calls[..], &[(state.at.step, frame)]].concat();
        if source.frameless || calls.iter().any(|(_, frame)| frame.word == source.word.as_u32()) {
            return None;
        }
        let copy = self.callees.get(&state.at).copied().or_else(|| self.copy(source, calls))?;
        self.callees.insert(state.at, copy);
        // A copy has one set of locals, so it cannot be entered while an earlier call of it may go on.
        let is_inside = |value: &Value| matches!(value, Value::Address(point) if point.copy == copy);
        if state.returns.iter().chain(&state.data.0).any(is_inside) && source.code.locals().next().is_some() {
            return None;
        }
        state.returns.push(Value::Address(Point { step: state.at.step + 1, ..state.at }));
        self.push_address(line);
        self.jump(line, State { at: Point { copy, step: 0 }, ..state });
        Some(())
    }

    fn exit(&mut self, line: Line, mut state: State) -> Option<()> {
        match state.returns.pop()? {
            Value::Address(at) => {
                self.emit(line, Flat::Return(Return::Drop(1)));
                self.jump(line, State { at, ..state });
            }
            Value::Caller if state.returns.is_empty() && state.data.0.is_empty() => self.leave(line, 1),
            _ => return None,
        }
        Some(())
    }

    fn leave(&mut self, line: Line, cells: usize) {
        (0..cells).for_each(|_| self.emit(line, Flat::Return(Return::Drop(1))));
        self.emit(line, Flat::Inst(Inst::Exit));
    }
}

impl Spliced {
    /// Gives a local its number in the result, and says how many cells of the data stack its value takes.
    fn renumber(&self, local: &mut Local) -> u8 {
        local.index += self.first_local;
        (!local.float).into()
    }
}
