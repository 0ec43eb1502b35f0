//! Turns counted loops, `case`, quotations, `try` and `does>` into labels, jumps and other words.

use rustc_hash::FxHashMap;
use ttc_runtime::internal::op::Op;
use ttc_runtime::internal::stop::Stop;

use super::{Code, Flat, Surroundings, deeper, lower};
use crate::ir::{Inst, Label, WordId};
use crate::syntax::shape::{Item, Line, Node, Return, Sequence, Start, Stride};

pub(super) fn flatten(
    word: WordId,
    shape: Sequence,
    end: Line,
    loader: &mut dyn Surroundings,
) -> Result<Code, Stop> {
    let mut flattener = Flattener::new(word, end, loader);
    flattener.sequence(shape)?;
    flattener.insts(end, [Inst::Exit]);
    Ok(flattener.code)
}

struct Flattener<'a> {
    word: WordId,
    end: Line,
    loader: &'a mut dyn Surroundings,
    code: Code,
    /// This code's own number for each label of the definition that it has.
    labels: FxHashMap<Label, Label>,
    /// Where `leave` goes.
    loop_end: Option<Label>,
    handler: Option<Label>,
}

impl<'a> Flattener<'a> {
    fn new(word: WordId, end: Line, loader: &'a mut dyn Surroundings) -> Self {
        let (code, labels) = Default::default();
        Flattener { word, end, loader, code, labels, loop_end: None, handler: None }
    }

    fn new_label(&mut self) -> Label {
        self.code.new_label()
    }

    fn own(&mut self, label: Label) -> Label {
        self.labels.get(&label).copied().unwrap_or_else(|| {
            let own = self.new_label();
            self.labels.insert(label, own);
            own
        })
    }

    fn insts<const N: usize>(&mut self, line: Line, insts: [Inst; N]) {
        self.code.steps.extend(insts.map(|inst| (line, Flat::Inst(inst))));
    }

    fn returns<const N: usize>(&mut self, line: Line, uses: [Return; N]) {
        self.code.steps.extend(uses.map(|step| (line, Flat::Return(step))));
    }

    fn sequence(&mut self, nodes: Sequence) -> Result<(), Stop> {
        self.code.steps.reserve(nodes.len());
        for (line, node) in nodes {
            match node {
                Node::Item(item) => self.item(line, item),
                node => deeper(|| self.structure(line, node))?,
            }
        }
        Ok(())
    }

    fn item(&mut self, line: Line, item: Item) {
        let flat = match item {
            Item::Inst(Inst::Label(label)) => Flat::Inst(Inst::Label(self.own(label))),
            Item::Inst(mut inst) => {
                if let Some(label) = inst.target_mut() {
                    *label = self.own(*label);
                }
                Flat::Inst(inst)
            }
            Item::Return(step) => Flat::Return(step),
            Item::Get(local) => Flat::Get(local),
            Item::Set(local) => Flat::Set(local),
            Item::Address(local) => Flat::Address(local),
            Item::Recurse => Flat::Inst(Inst::Call(self.word)),
            // Only `cs-roll` can take these out of their structures.
            Item::Leave => match self.loop_end {
                Some(end) => Flat::Inst(Inst::Jump(end)),
                None => return self.insts(line, [Inst::Lit(-26), Inst::Op(Op::Throw)]),
            },
            Item::Handler => Flat::Inst(Inst::Label(self.handler.take().unwrap_or_else(|| self.new_label()))),
        };
        self.code.steps.push((line, flat));
    }

    fn structure(&mut self, line: Line, node: Node) -> Result<(), Stop> {
        match node {
            Node::Item(item) => self.item(line, item),
            Node::Loop(start, body, last_line, stride) => {
                let (again, end) = (self.new_label(), self.new_label());
                self.returns(line, [Return::Push(2)]);
                if let Start::If(comparison) = start {
                    self.returns(line, [Return::Peek(0), Return::Peek(1)]);
                    self.insts(line, [Inst::Op(comparison), Inst::JumpIfZero(end)]);
                }
                self.insts(line, [Inst::Label(again)]);
                let (outer, first) = (self.loop_end.replace(end), self.code.steps.len());
                self.sequence(body)?;
                self.code.loops.push(first..self.code.steps.len());
                self.loop_end = outer;
                self.stride(last_line, stride, again);
                self.insts(last_line, [Inst::Label(end)]);
                self.returns(last_line, [Return::Drop(2)]);
            }
            Node::Case(arms, default) => {
                let end = self.new_label();
                for (arm, next) in arms {
                    self.sequence(arm)?;
                    let next = self.own(next);
                    self.insts(line, [Inst::Jump(end), Inst::Label(next)]);
                }
                self.sequence(default)?;
                self.insts(line, [Inst::Label(end)]);
            }
            Node::Quotation(body, last_line) => {
                let quotation = self.loader.part_of(self.word, "[: ;]")?;
                lower(quotation, body, last_line, self.loader)?;
                let token = self.loader.token(quotation);
                self.insts(line, [Inst::Token(token)]);
            }
            Node::Does(body) => {
                let action = self.loader.part_of(self.word, "does>")?;
                lower(action, body, self.end, self.loader)?;
                let code = self.loader.does(action);
                self.insts(line, code);
            }
            Node::Try(body, passed) => self.attempt(line, body, passed)?,
        }
        Ok(())
    }

    fn stride(&mut self, line: Line, stride: Stride, start: Label) {
        use Inst::{JumpIfNonZero, Lit};
        let [sub, swap, over, dup] = [Op::Sub, Op::Swap, Op::Over, Op::Dup].map(Inst::Op);
        match stride {
            Stride::One | Stride::Up => {
                return self.code.steps.push((line, Flat::Loop { by_one: stride == Stride::One, start }));
            }
            // Goes on while the index is more than a step above the limit.
            Stride::Down => {
                self.returns(line, [Return::Peek(0), Return::Peek(1)]);
                self.insts(line, [sub, over, Inst::Op(Op::UGt), swap]);
                self.returns(line, [Return::Peek(0)]);
                self.insts(line, [swap, sub]);
            }
            Stride::ToZero => {
                self.returns(line, [Return::Peek(0)]);
                self.insts(line, [dup, Lit(1), sub]);
            }
        }
        self.returns(line, [Return::Drop(1), Return::Push(1)]);
        self.insts(line, [JumpIfNonZero(start)]);
    }

    /// With a label, the handler follows. Without one it is inside, and each throw runs the code again from there.
    fn attempt(&mut self, line: Line, body: Sequence, passed: Option<Label>) -> Result<(), Stop> {
        let [dup, drop, nip] = [Op::Dup, Op::Drop, Op::Nip].map(Inst::Op);
        let mut inner = Flattener::new(self.word, self.end, self.loader);
        if passed.is_none() {
            let handler = inner.new_label();
            inner.handler = Some(handler);
            inner.insts(line, [dup, Inst::JumpIfNonZero(handler)]);
        }
        inner.insts(line, [drop]);
        inner.sequence(body)?;
        inner.insts(line, [Inst::Exit]);
        let guarded = Flat::Guarded(inner.code);

        let (again, thrown) = (self.new_label(), self.new_label());
        let passed = passed.map(|label| self.own(label));
        let done = passed.unwrap_or_else(|| self.new_label());
        self.insts(line, [Inst::Lit(0), Inst::Label(again)]);
        self.code.steps.push((line, guarded));
        self.insts(
            line,
            [dup, Inst::JumpIfNonZero(thrown), drop, Inst::Jump(done), Inst::Label(thrown), nip, nip],
        );
        if passed.is_none() {
            self.insts(line, [Inst::Jump(again), Inst::Label(done)]);
        }
        Ok(())
    }
}
