//! What the passes need to know about one instruction: its effect on the stacks, and who can notice it.

use ttc_lang::ir::{Inst, Label, Step};
use ttc_runtime::internal::op::{Arity, Purity};

/// An instruction that does nothing. A pass puts it in place of one that it deletes, so that positions
/// stay as they are, and then calls [`sweep`].
pub const NOTHING: Inst = Inst::Need(0);

/// Removes every [`NOTHING`].
pub fn sweep(steps: &mut Vec<Step>) {
    steps.retain(|step| step.inst != NOTHING);
}

/// The effect of an instruction. For an opaque one, only what it takes is meaningful.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// Cells that must be there.
    pub takes: usize,
    /// Cells in their place afterwards.
    pub leaves: usize,
    /// The same for the float stack.
    pub floats: Arity,
    /// What else it does.
    pub purity: Purity,
}

impl Shape {
    /// The shape of an instruction.
    #[inline]
    pub fn of(inst: Inst) -> Shape {
        let cells = |takes, leaves, purity| Shape { takes, leaves, floats: Arity::default(), purity };
        let floats = |takes, leaves| Shape { floats: Arity { takes, leaves }, ..cells(0, 0, Purity::Pure) };
        let (signature, purity) = match inst {
            Inst::Op(op) => (op.signature(), op.facts().purity),
            Inst::Host(call) => (call.signature(), Purity::Exposing),
            Inst::Lit(_) | Inst::Token(_) | Inst::Get(_) => return cells(0, 1, Purity::Pure),
            Inst::Set(_) => return cells(1, 0, Purity::Pure),
            Inst::FLit(_) | Inst::FGet(_) => return floats(0, 1),
            Inst::FSet(_) => return floats(1, 0),
            Inst::Pick(above) => return cells(above as usize + 1, above as usize + 2, Purity::Pure),
            Inst::Need(depth) => return cells(depth.into(), depth.into(), Purity::Pure),
            Inst::JumpIfZero(_) | Inst::JumpIfNonZero(_) | Inst::PlusLoop(..) => {
                return cells(1, 0, Purity::Exposing);
            }
            Inst::Label(_) | Inst::Jump(_) | Inst::Loop(..) | Inst::Exit => {
                return cells(0, 0, Purity::Exposing);
            }
            Inst::Call(_) | Inst::Import(_) | Inst::Compiler(_) => return cells(0, 0, Purity::Opaque),
        };
        let Arity { takes, leaves } = signature.cells;
        Shape { floats: signature.floats, ..cells(takes.into(), leaves.into(), purity) }
    }

    /// Whether it is pure and leaves the float stack alone.
    pub fn is_pure_on_cells(self) -> bool {
        self.purity == Purity::Pure && self.floats == Arity::default()
    }
}

/// Whether an instruction ends a run of straight-line code, or starts one.
pub fn is_control(inst: Inst) -> bool {
    matches!(inst, Inst::Label(_) | Inst::Exit) || inst.target().is_some()
}

/// The conditional jump with the opposite condition.
pub fn inverted(inst: Inst) -> Option<Inst> {
    match inst {
        Inst::JumpIfZero(label) => Some(Inst::JumpIfNonZero(label)),
        Inst::JumpIfNonZero(label) => Some(Inst::JumpIfZero(label)),
        _ => None,
    }
}

/// The same jump, to another label.
pub fn retargeted(mut inst: Inst, label: Label) -> Inst {
    if let Some(target) = inst.target_mut() {
        *target = label;
    }
    inst
}
