//! What the passes need to know about one instruction: its effect on the stacks, and who can notice it.

use ttc_lang::ir::{Inst, Label, Step};
use ttc_runtime::internal::math;
use ttc_runtime::internal::op::{Arity, Op};

/// An instruction that does nothing. A pass puts it in place of one that it deletes, so that positions
/// stay as they are, and then calls [`sweep`].
pub const NOTHING: Inst = Inst::Need(0);

/// Removes every [`NOTHING`].
pub fn sweep(steps: &mut Vec<Step>) {
    steps.retain(|step| step.inst != NOTHING);
}

/// How much an instruction can do besides changing the items that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Conduct {
    /// Given its items, it cannot fail, and nothing outside the word's frame shows that it ran.
    Pure,
    /// It may use memory or fault. After a fault, the cells on the stack are unspecified.
    Faulting,
    /// It may show the whole stack to other code, but changes only its own items.
    Exposing,
    /// It may do anything to the stacks.
    Opaque,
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
    pub conduct: Conduct,
}

impl Shape {
    /// The shape of an instruction.
    #[inline]
    pub fn of(inst: Inst) -> Shape {
        let cells = |takes, leaves, conduct| Shape { takes, leaves, floats: Arity::default(), conduct };
        let floats = |takes, leaves| Shape { floats: Arity { takes, leaves }, ..cells(0, 0, Conduct::Pure) };
        let (signature, conduct) = match inst {
            Inst::Op(op) => (op.signature(), conduct(op)),
            Inst::Host(call) => (call.signature(), Conduct::Exposing),
            Inst::Lit(_) | Inst::Token(_) | Inst::Get(_) => return cells(0, 1, Conduct::Pure),
            Inst::Set(_) => return cells(1, 0, Conduct::Pure),
            Inst::FLit(_) | Inst::FGet(_) => return floats(0, 1),
            Inst::FSet(_) => return floats(1, 0),
            Inst::Pick(above) => return cells(above as usize + 1, above as usize + 2, Conduct::Pure),
            Inst::Need(depth) => return cells(depth.into(), depth.into(), Conduct::Pure),
            Inst::JumpIfZero(_) | Inst::JumpIfNonZero(_) | Inst::PlusLoop(..) => {
                return cells(1, 0, Conduct::Exposing);
            }
            Inst::Label(_) | Inst::Jump(_) | Inst::Loop(..) | Inst::Exit => {
                return cells(0, 0, Conduct::Exposing);
            }
            Inst::Call(_) | Inst::Import(_) | Inst::Compiler(_) => return cells(0, 0, Conduct::Opaque),
        };
        let Arity { takes, leaves } = signature.cells;
        Shape { floats: signature.floats, ..cells(takes.into(), leaves.into(), conduct) }
    }

    /// Whether it is pure and leaves the float stack alone.
    pub fn is_pure_on_cells(self) -> bool {
        self.conduct == Conduct::Pure && self.floats == Arity::default()
    }
}

/// An op that is not listed here is taken to be capable of anything.
fn conduct(op: Op) -> Conduct {
    use Op::*;
    match op {
        Dup | Drop | Swap | Over | Rot | MinusRot | Nip | Tuck | TwoDup | TwoDrop | TwoSwap | TwoOver
        | Add | Sub | Mul | Negate | Abs | Min | Max | And | Or | Xor | Shl | Shr | Sar | Eq | Ne | Lt
        | Gt | Le | Ge | ULt | UGt | ULe | UGe | ZeroEq | UmMul | MMul | DAdd | DSub | FDup | FDrop
        | FSwap | FOver | FRot | FDepth | ToFloat | FromFloat | FAdd | FSub | FMul | FDiv | FNegate
        | FAbs | FEq | FNe | FLt | FGt | FLe | FGe => Conduct::Pure,
        Div | Mod | DivMod | UmDivMod | FmDivMod | SmDivRem | Body | Fetch | Store | PlusStore | CFetch
        | CStore | TwoFetch | TwoStore | WFetch | WStore | LFetch | LStore | Move | Fill | Compare
        | FPick | FFetch | FStore | SfFetch | SfStore => Conduct::Faulting,
        Throw | Depth | Pick => Conduct::Exposing,
        _ if math::unary(op).is_some() => Conduct::Pure,
        _ if math::binary(op).is_some() => Conduct::Pure,
        _ => Conduct::Opaque,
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
