//! From IR to base ops, in the forms that fused ops expect.

use cranelift_entity::EntityRef;
use cranelift_entity::packed_option::PackedOption;
use ttc_lang::ir::{Body, Inst, Label, SiteId};
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::code::MAX_RUN;
use ttc_runtime::internal::op::{Op, Operand};

use crate::passes::Level;

/// A base op and its operands.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// What to do.
    pub op: Op,
    /// The operand that is not a branch, if there is one. A word is given by its `WordId`.
    pub value: Cell,
    /// The index of the part that a branch goes to.
    pub target: usize,
    /// The label that the branch had.
    pub label: PackedOption<Label>,
    /// Whether a branch goes here.
    pub labelled: bool,
    /// Whether a branch goes back over it.
    pub in_loop: bool,
    /// Where it came from.
    pub site: PackedOption<SiteId>,
}

impl Part {
    /// Whether it has a target.
    pub fn branches(&self) -> bool {
        self.op.operands().contains(&Operand::Branch)
    }
}

/// The base ops of a word, each of which can be reached.
pub fn lower(body: &Body, level: Level) -> Vec<Part> {
    let labels = body.label_positions();
    let reached = reached(body, &labels);
    let mut parts: Vec<Part> = Vec::with_capacity(body.steps.len());
    // The index of the first part of each step, or of what follows it.
    let mut starts = vec![0; body.steps.len()];
    let (mut branches, mut run) = (Vec::new(), 0);
    for (index, step) in body.steps.iter().enumerate().filter(|&(index, _)| reached[index]) {
        starts[index] = parts.len();
        let Some((op, value)) = base_op(step.inst) else { continue };
        let part = Part {
            op,
            value,
            target: 0,
            label: step.inst.target().into(),
            labelled: false,
            in_loop: false,
            site: step.site,
        };
        if let Some(label) = step.inst.target() {
            branches.push((parts.len(), labels[label.index()] as usize));
        }
        parts.push(part);
        run = if op.transfers() { 0 } else { run + 1 };
        if run == MAX_RUN {
            parts.push(Part { op: Op::Jump, target: parts.len() + 1, ..part });
            run = 0;
        }
    }
    for (branch, step) in branches {
        parts[branch].target = starts[step];
    }
    let mut loop_start = usize::MAX;
    for index in (0..parts.len()).rev() {
        if parts[index].branches() {
            let target = parts[index].target;
            parts[target].labelled = true;
            loop_start = loop_start.min(target);
        }
        parts[index].in_loop = loop_start <= index;
    }
    if level != Level::None {
        normalise(&mut parts);
    }
    parts
}

/// Which steps can run.
fn reached(body: &Body, labels: &[u32]) -> Vec<bool> {
    let (mut reached, mut pending) = (vec![false; body.steps.len()], vec![0]);
    while let Some(start) = pending.pop() {
        for (step, reached) in body.steps[start..].iter().zip(&mut reached[start..]) {
            if std::mem::replace(reached, true) {
                break;
            }
            pending.extend(step.inst.target().map(|label| labels[label.index()] as usize));
            if !step.inst.falls_through() {
                break;
            }
        }
    }
    reached
}

fn base_op(inst: Inst) -> Option<(Op, Cell)> {
    Some(match inst {
        Inst::Label(_) => return None,
        Inst::Op(op) => (op, 0),
        Inst::Lit(x) => (Op::Lit, x),
        Inst::FLit(bits) => (Op::FLit, bits as Cell),
        Inst::Token(xt) => (Op::Lit, xt.cell()),
        Inst::Call(word) => (Op::Call, word.index() as Cell),
        Inst::Host(call) => (Op::Host, call as Cell),
        Inst::Import(index) => (Op::Import, index.into()),
        Inst::Compiler(number) => (Op::Compiler, number.into()),
        Inst::Get(slot) => (Op::Get, slot.index() as Cell),
        Inst::Set(slot) => (Op::Set, slot.index() as Cell),
        Inst::FGet(slot) => (Op::FGet, slot.index() as Cell),
        Inst::FSet(slot) => (Op::FSet, slot.index() as Cell),
        Inst::Pick(above @ ..4) => ([Op::Dup, Op::Over, Op::Third, Op::Fourth][usize::from(above)], 0),
        Inst::Pick(above) => (Op::Peek, above.into()),
        Inst::Need(count) => (Op::Need, count.into()),
        Inst::Jump(_) => (Op::Jump, 0),
        Inst::JumpIfZero(_) => (Op::JumpIfZero, 0),
        Inst::JumpIfNonZero(_) => (Op::JumpIfNonZero, 0),
        Inst::Loop(slot, _) => (Op::Loop, slot.index() as Cell),
        Inst::PlusLoop(slot, _) => (Op::PlusLoop, slot.index() as Cell),
        Inst::Exit => (Op::Exit, 0),
    })
}

/// Gives comparisons fewer forms, so that fewer fused ops cover them: the jump after one is always
/// `jump-if-zero`, and one with a literal is always strict.
fn normalise(parts: &mut [Part]) {
    for index in (1..parts.len()).rev() {
        let [first, second] = &mut parts[index - 1..=index] else { unreachable!() };
        match (first.op, second.op) {
            _ if second.labelled => {}
            (comparison, Op::JumpIfNonZero) => {
                if let Some(opposite) = opposite(comparison) {
                    (first.op, second.op) = (opposite, Op::JumpIfZero);
                }
            }
            (Op::Lit, Op::Le) if first.value != Cell::MAX => {
                (first.value, second.op) = (first.value + 1, Op::Lt)
            }
            (Op::Lit, Op::Ge) if first.value != Cell::MIN => {
                (first.value, second.op) = (first.value - 1, Op::Gt)
            }
            (Op::Lit, Op::ULe) if first.value != -1 => {
                (first.value, second.op) = (first.value.wrapping_add(1), Op::ULt)
            }
            (Op::Lit, Op::UGe) if first.value != 0 => {
                (first.value, second.op) = (first.value.wrapping_sub(1), Op::UGt)
            }
            _ => {}
        }
    }
}

/// The comparison that is true when this one is false. Floats have none, because of NaN.
fn opposite(op: Op) -> Option<Op> {
    const PAIRS: [[Op; 2]; 5] =
        [[Op::Eq, Op::Ne], [Op::Lt, Op::Ge], [Op::Gt, Op::Le], [Op::ULt, Op::UGe], [Op::UGt, Op::ULe]];
    PAIRS.iter().find(|pair| pair.contains(&op)).map(|&[a, b]| if op == a { b } else { a })
}
