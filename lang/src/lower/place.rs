//! Writes the IR of flat code, with its locals and return stack where the layout puts them.

use cranelift_entity::EntityRef;
use ttc_runtime::internal::cell::{CELL_BYTES, Cell};
use ttc_runtime::internal::machine::Frame;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Stop;

use super::layout::{Depths, Home, Layout, depth_after};
use super::{Code, Flat, Map, Stretch, Surroundings, deeper};
use crate::ir::{Body, Inst, Site, SiteId, Slot, Step, WordId};
use crate::syntax::shape::{Line, Local, Return};

/// Completes `own`, which a backtrace shows as `word`.
pub(super) fn place(
    word: WordId,
    own: WordId,
    code: Code,
    loader: &mut dyn Surroundings,
) -> Result<(), Stop> {
    let layout = Layout::of(&code);
    let body = Writer::new(word, &layout, false, loader).write(own, code)?;
    loader.complete(own, body);
    Ok(())
}

struct Writer<'a> {
    word: WordId,
    layout: &'a Layout,
    /// Whether this is guarded code, which is given the frame of its word.
    guarded: bool,
    loader: &'a mut dyn Surroundings,
    body: Body,
    line: Line,
    site: Option<SiteId>,
    /// The call that the current steps were spliced into.
    caller: Option<SiteId>,
}

impl<'a> Writer<'a> {
    fn new(word: WordId, layout: &'a Layout, guarded: bool, loader: &'a mut dyn Surroundings) -> Self {
        Writer {
            word,
            layout,
            guarded,
            loader,
            body: Body::default(),
            line: Line::default(),
            site: None,
            caller: None,
        }
    }

    fn write(mut self, own: WordId, code: Code) -> Result<Body, Stop> {
        let depths = self.layout.returns.and_then(|_| Depths::of(&code));
        self.body.steps.reserve(code.steps.len());
        self.body.labels = code.labels;
        self.body.slots = self.layout.own_slots + depths.as_ref().map_or(0, |depths| depths.deepest);
        self.move_to(code.steps[0].0);
        self.prologue()?;
        // The depth of a return stack in slots; `None` where no path leads.
        let mut depth = Some(0);
        let mut stretches = Vec::new();
        for (line, step) in code.steps {
            self.move_to(line);
            if line.mark > 0 {
                let step = if stretches.is_empty() { 0 } else { self.body.steps.len() as u32 };
                stretches.push(Stretch { step, mark: line.mark, returns: depth.unwrap_or(0) });
            }
            let Some(depths) = &depths else {
                self.step(step, None)?;
                continue;
            };
            if let Flat::Inst(Inst::Label(label)) = step {
                depth = depths.at_labels[label.index()];
            }
            let Some(before) = depth else { continue };
            match depth_after(&step, before) {
                Ok(after) => {
                    depth =
                        Some(after).filter(|_| !matches!(step, Flat::Inst(inst) if !inst.falls_through()));
                    self.step(step, Some(self.layout.own_slots + before))?;
                }
                Err(code) => {
                    self.emit([Inst::Lit(code), Inst::Op(Op::Throw), Inst::Exit]);
                    depth = None;
                }
            }
        }
        if !stretches.is_empty() {
            self.loader.describe(own, Map::new(stretches, self.layout));
        }
        Ok(self.body)
    }

    fn move_to(&mut self, line: Line) {
        if line != self.line {
            let frame = Frame { word: self.word.as_u32(), file: line.file, line: line.number };
            self.line = line;
            self.site = (line.number > 0).then(|| self.body.sites.push(Site { frame, caller: self.caller }));
        }
    }

    fn emit<const N: usize>(&mut self, insts: [Inst; N]) {
        self.body.steps.extend(insts.map(|inst| Step { inst, site: self.site.into() }));
    }

    fn call(&mut self, name: &str) -> Result<(), Stop> {
        let inst = self.loader.library(name)?;
        self.emit([inst]);
        Ok(())
    }

    fn prologue(&mut self) -> Result<(), Stop> {
        match (self.layout.frame, self.guarded) {
            (Some(frame), true) => self.emit([Inst::Set(frame)]),
            (None, true) => self.emit([Inst::Op(Op::Drop)]),
            (Some(frame), false) => {
                self.emit([Inst::Lit(self.layout.frame_bytes)]);
                self.call("(enter)")?;
                self.emit([Inst::Set(frame)]);
            }
            (None, false) => {}
        }
        Ok(())
    }

    /// Pushes an address in the frame, or 0 if there is no frame.
    fn address(&mut self, offset: Cell) {
        match self.layout.frame {
            Some(frame) => self.emit([Inst::Get(frame), Inst::Lit(offset), Inst::Op(Op::Add)]),
            None => self.emit([Inst::Lit(0)]),
        }
    }

    /// Calls a word of the library with the address at which the return stack starts.
    fn call_with_floor(&mut self, name: &str) -> Result<(), Stop> {
        self.address(self.layout.frame_bytes);
        self.call(name)
    }

    /// `top` is the first free slot, if the return stack is in slots.
    fn step(&mut self, step: Flat, top: Option<u32>) -> Result<(), Stop> {
        match step {
            Flat::Inst(Inst::Exit) if self.layout.frame.is_some() && !self.guarded => {
                self.address(0);
                self.call_with_floor("(leave)")?;
                self.emit([Inst::Exit]);
            }
            Flat::Inst(inst) => self.emit([inst]),
            Flat::Get(local) => self.local(local, [Inst::Get, Inst::FGet], [Op::Fetch, Op::FFetch]),
            Flat::Set(local) => self.local(local, [Inst::Set, Inst::FSet], [Op::Store, Op::FStore]),
            Flat::Address(local) => {
                let Home::Memory(offset) = self.layout.home(local) else { unreachable!("by the layout") };
                self.address(offset);
            }
            Flat::Inlined(word, calls) => {
                let calls = calls.into_iter().filter(|frame| frame.line > 0);
                self.caller =
                    calls.fold(None, |caller, frame| Some(self.body.sites.push(Site { frame, caller })));
                (self.word, self.line, self.site) = (word, Line::default(), None);
            }
            Flat::Return(Return::Pointer | Return::SetPointer) => self.call("(no-rp)")?,
            Flat::Return(step) => match top {
                Some(top) => self.return_in_slots(step, top as usize),
                None => self.return_in_memory(step)?,
            },
            Flat::Loop { by_one, start } => match top.map(|top| Slot::new(top as usize - 1)) {
                Some(index) if by_one => self.emit([Inst::Loop(index, start)]),
                Some(index) => self.emit([Inst::PlusLoop(index, start)]),
                None => {
                    if by_one {
                        self.emit([Inst::Lit(1)]);
                    }
                    self.call_with_floor("(+loop)")?;
                    self.emit([Inst::JumpIfZero(start)]);
                }
            },
            Flat::Guarded(code) => {
                let part = self.loader.part_of(self.word, "try")?;
                let body =
                    deeper(|| Writer::new(self.word, self.layout, true, self.loader).write(part, code))?;
                self.loader.complete(part, body);
                let token = self.loader.token(part);
                self.address(0);
                self.emit([Inst::Token(token)]);
                self.call("(attempt)")?;
            }
        }
        Ok(())
    }

    /// Reads or writes a local. Each pair has what suits a cell, then what suits a float.
    fn local(&mut self, local: Local, in_slot: [fn(Slot) -> Inst; 2], in_memory: [Op; 2]) {
        match self.layout.home(local) {
            Home::Slot(slot) => self.emit([in_slot[usize::from(local.float)](slot)]),
            Home::Memory(offset) => {
                self.address(offset);
                self.emit([Inst::Op(in_memory[usize::from(local.float)])]);
            }
        }
    }

    fn return_in_slots(&mut self, step: Return, top: usize) {
        match step {
            Return::Push(cells) => {
                (top..top + usize::from(cells))
                    .rev()
                    .for_each(|slot| self.emit([Inst::Set(Slot::new(slot))]));
            }
            Return::Peek(above) => self.emit([Inst::Get(Slot::new(top - 1 - usize::from(above)))]),
            Return::Drop(_) => {}
            _ => unreachable!("{step:?} needs a return stack in memory"),
        }
    }

    fn return_in_memory(&mut self, step: Return) -> Result<(), Stop> {
        let (cells, then) = match step {
            Return::Push(cells) => {
                if cells == 2 {
                    self.emit([Inst::Op(Op::Swap)]);
                }
                return (0..cells).try_for_each(|_| self.call("(>r)"));
            }
            Return::PushMany => return self.call("(n>r)"),
            Return::PopMany => return self.call_with_floor("(nr>)"),
            Return::Pointer | Return::SetPointer => unreachable!("{step:?} needs an open word"),
            Return::Peek(above) => (above + 1, Inst::Op(Op::Fetch)),
            Return::Drop(cells) => (cells, self.loader.library("(release)")?),
        };
        self.address(self.layout.frame_bytes);
        self.emit([Inst::Lit(Cell::from(cells) * CELL_BYTES as Cell)]);
        self.call("(r-address)")?;
        self.emit([then]);
        Ok(())
    }
}
