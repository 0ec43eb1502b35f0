//! Rewrites an open word so that all its state is in memory, and it can go on from after any of its calls.
//!
//! The resumable form has the effect `( floor rp point -- rp address )`. It starts at the resume point with that
//! number, and ends with the return address at which the program goes on. A caller that gets its own address back
//! goes on, and one that gets another passes it up. So the back end's calls hold nothing that matters, and what none
//! of them takes comes to the loop in `lib/returns.st`, which resumes it. Recursion and `execute` always go through
//! that loop, so that a program that drops its return addresses runs in constant space.

use std::collections::BTreeMap;
use std::rc::Rc;

use ttc_runtime::internal::cell::{CELL, Cell};
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Stop;

use super::calls_library;
use super::table::{Open, Source};
use crate::ir::{Body, Inst, Label, Token, WordId, Xt};
use crate::lower::place::place;
use crate::lower::{Code, Flat, Surroundings};
use crate::syntax::shape::{Line, Local, Return};

/// The address above the cells that the word may reach.
const FLOOR: Local = Local { index: 0, float: false, cells: 1 };
/// The address of the top cell of the return stack.
const RP: Local = Local { index: 1, ..FLOOR };
/// The address of the word's locals, if it has any.
const FRAME: Local = Local { index: 2, ..FLOOR };

/// Makes the resumable form and the entry of a word, which is open from then on.
pub(super) fn make(source: Rc<Source>, loader: &mut dyn Surroundings) -> Result<(), Stop> {
    let (mut offsets, mut frame_bytes) = (BTreeMap::new(), 0);
    for local in source.code.locals() {
        offsets.entry(local.index).or_insert_with(|| {
            frame_bytes += Cell::from(local.cells) * CELL;
            frame_bytes - Cell::from(local.cells) * CELL
        });
    }
    let (word, code) = (source.word, Code { labels: source.code.labels, ..Code::default() });
    let line = Line { mark: 0, ..source.code.steps[0].0 };
    let mut rewriter =
        Rewriter { source: &source, loader, code, line, offsets, points: Vec::new(), is_tail: false };
    rewriter.rewrite(frame_bytes)?;
    let Rewriter { code, points, .. } = rewriter;

    let (resumable, entry) = (loader.twin_of(word)?, loader.twin_of(word)?);
    place(word, resumable, code, loader)?;
    for (number, &(xt, _)) in (0..).zip(&points) {
        let stub = loader.twin_of(word)?;
        loader.complete(stub, Body::of([Inst::Lit(number), Inst::Call(resumable)]));
        loader.bind(xt, Token { word: stub, data: 0 });
    }
    let (start, drive) = (points[0].0, loader.library("(drive)")?);
    loader.complete(entry, Body::of([Inst::Token(start), drive]));
    let open = Rc::new(Open { source, resumable, start, entry });
    [word, entry].into_iter().for_each(|word| loader.open_words_mut().insert(word, open.clone()));
    loader.reconsider(word);
    Ok(())
}

struct Rewriter<'a> {
    source: &'a Source,
    loader: &'a mut dyn Surroundings,
    code: Code,
    line: Line,
    /// The place of each local in the frame.
    offsets: BTreeMap<u16, Cell>,
    /// The resume points. The first is the start.
    points: Vec<(Xt, Label)>,
    /// Whether the word that the next `execute` runs is to return for this one.
    is_tail: bool,
}

impl Rewriter<'_> {
    fn rewrite(&mut self, frame_bytes: Cell) -> Result<(), Stop> {
        let (dispatch, (start, label)) = (self.code.new_label(), self.new_point());
        self.insts([Inst::Op(Op::Swap)]);
        self.set(RP);
        self.insts([Inst::Op(Op::Swap)]);
        self.set(FLOOR);
        self.insts([
            Inst::Op(Op::Dup),
            Inst::JumpIfNonZero(dispatch),
            Inst::Op(Op::Drop),
            Inst::Label(label),
        ]);
        if self.has_frame() {
            self.insts([Inst::Lit(frame_bytes), Inst::Token(start)]);
            self.call([FLOOR], "(new-locals)")?;
            self.set(FRAME);
        }
        for (line, step) in &self.source.code.steps {
            self.line = Line { mark: 0, ..*line };
            self.step(step)?;
        }
        self.insts([Inst::Label(dispatch)]);
        if self.has_frame() {
            self.insts([Inst::Token(start)]);
            self.call([FLOOR], "(old-locals)")?;
            self.set(FRAME);
        }
        for number in 1..self.points.len() {
            let (other, (_, label)) = (self.code.new_label(), self.points[number]);
            self.insts([
                Inst::Op(Op::Dup),
                Inst::Lit(number as Cell),
                Inst::Op(Op::Eq),
                Inst::JumpIfZero(other),
            ]);
            self.insts([Inst::Op(Op::Drop), Inst::Jump(label), Inst::Label(other)]);
        }
        self.insts([Inst::Lit(-25), Inst::Op(Op::Throw), Inst::Lit(0), Inst::Exit]);
        Ok(())
    }

    fn has_frame(&self) -> bool {
        !self.offsets.is_empty()
    }

    fn new_point(&mut self) -> (Xt, Label) {
        let point = (self.loader.new_xt(), self.code.new_label());
        self.points.push(point);
        point
    }

    fn insts<const N: usize>(&mut self, insts: [Inst; N]) {
        self.code.steps.extend(insts.map(|inst| (self.line, Flat::Inst(inst))));
    }

    fn get<const N: usize>(&mut self, locals: [Local; N]) {
        self.code.steps.extend(locals.map(|local| (self.line, Flat::Get(local))));
    }

    fn set(&mut self, local: Local) {
        self.code.steps.push((self.line, Flat::Set(local)));
    }

    /// Calls a word of the library with these on top of the stack.
    fn call<const N: usize>(&mut self, locals: [Local; N], name: &str) -> Result<(), Stop> {
        self.get(locals);
        self.loader.library(name).map(|inst| self.insts([inst]))
    }

    fn step(&mut self, step: &Flat) -> Result<(), Stop> {
        match *step {
            Flat::Inst(Inst::Exit) => {
                if self.has_frame() {
                    self.call([FRAME, FLOOR], "(end-locals)")?;
                }
                self.call([FLOOR, RP], "(return)")?;
                self.insts([Inst::Exit]);
            }
            Flat::Inst(Inst::Op(Op::Execute)) => self.execute()?,
            Flat::Inst(inst) if calls_library(inst, "(tail)", self.loader.words()) => self.is_tail = true,
            Flat::Inst(Inst::Call(word)) if word == self.source.word => {
                let point = self.push_address()?;
                self.insts([Inst::Jump(self.points[0].1)]);
                point.into_iter().for_each(|(_, label)| self.insts([Inst::Label(label)]));
            }
            Flat::Inst(inst) => match inst.callee().and_then(|word| self.loader.open_words().get(word)) {
                Some(open) => self.call_open(open.resumable)?,
                None => self.insts([inst]),
            },
            Flat::Return(step) => self.use_returns(step)?,
            Flat::Loop { by_one, start } => {
                if by_one {
                    self.insts([Inst::Lit(1)]);
                }
                self.call([FLOOR, RP], "(step-index)")?;
                self.insts([Inst::JumpIfZero(start)]);
            }
            Flat::Get(local) => self.local(local, Some(if local.float { Op::FFetch } else { Op::Fetch })),
            Flat::Set(local) => self.local(local, Some(if local.float { Op::FStore } else { Op::Store })),
            Flat::Address(local) => self.local(local, None),
            Flat::Guarded(_) | Flat::Inlined(..) => unreachable!("no source of an open word has these"),
        }
        Ok(())
    }

    fn local(&mut self, local: Local, access: Option<Op>) {
        self.get([FRAME]);
        self.insts([Inst::Lit(self.offsets[&local.index]), Inst::Op(Op::Add)]);
        access.into_iter().for_each(|op| self.insts([Inst::Op(op)]));
    }

    fn use_returns(&mut self, step: Return) -> Result<(), Stop> {
        match step {
            Return::Push(1) => self.call([RP], "(push-return)")?,
            Return::Push(_) => self.call([RP], "(push-returns)")?,
            Return::Peek(above) => {
                self.insts([Inst::Lit(Cell::from(above) + 1)]);
                return self.call([FLOOR, RP], "(peek-return)");
            }
            Return::Drop(cells) => {
                self.insts([Inst::Lit(cells.into())]);
                self.call([FLOOR, RP], "(drop-returns)")?;
            }
            Return::PushMany => self.call([RP], "(push-counted)")?,
            Return::PopMany => self.call([FLOOR, RP], "(pop-counted)")?,
            Return::Pointer => {
                self.get([RP]);
                return Ok(());
            }
            Return::SetPointer => self.call([FLOOR], "(checked-rp)")?,
        }
        self.set(RP);
        Ok(())
    }

    fn address(&mut self, xt: Xt) -> Result<(), Stop> {
        self.insts([Inst::Token(xt)]);
        if self.has_frame() {
            self.call([FRAME], "(framed-address)")
        } else {
            self.call([], "(return-address)")
        }
    }

    /// Moves the address of a new resume point to the return stack, unless the callee is to return for this word.
    fn push_address(&mut self) -> Result<Option<(Xt, Label)>, Stop> {
        if self.source.frameless {
            return Ok(None);
        }
        let point = self.new_point();
        self.address(point.0)?;
        self.use_returns(Return::Push(1)).map(|()| Some(point))
    }

    fn call_open(&mut self, resumable: WordId) -> Result<(), Stop> {
        let point = self.push_address()?;
        self.get([FLOOR, RP]);
        self.insts([Inst::Lit(0), Inst::Call(resumable)]);
        let Some((xt, label)) = point else {
            self.insts([Inst::Exit]);
            return Ok(());
        };
        let own = self.code.new_label();
        self.insts([Inst::Op(Op::Dup)]);
        self.address(xt)?;
        self.insts([
            Inst::Op(Op::Eq),
            Inst::JumpIfNonZero(own),
            Inst::Exit,
            Inst::Label(own),
            Inst::Op(Op::Drop),
        ]);
        self.set(RP);
        self.insts([Inst::Label(label)]);
        Ok(())
    }

    fn execute(&mut self) -> Result<(), Stop> {
        let done = self.code.new_label();
        self.call([], "(open-execute)")?;
        self.insts([Inst::Op(Op::Dup), Inst::JumpIfZero(done)]);
        let is_tail = std::mem::take(&mut self.is_tail);
        if is_tail && self.has_frame() {
            self.call([FRAME, FLOOR], "(end-locals)")?;
        }
        let point = if is_tail { None } else { self.push_address()? };
        self.get([RP]);
        self.insts([Inst::Op(Op::Swap), Inst::Exit, Inst::Label(done), Inst::Op(Op::Drop)]);
        point.into_iter().for_each(|(_, label)| self.insts([Inst::Label(label)]));
        Ok(())
    }
}
