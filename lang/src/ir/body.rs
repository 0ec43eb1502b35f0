//! The instructions of a word, and where in the source each came from.

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{PrimaryMap, entity_impl};
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::machine::Frame;
use ttc_runtime::internal::op::Op;

use super::{WordId, Xt};

/// A place that jumps go to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(u32);
entity_impl!(Label, "label");

/// A cell or float in the frame of a word. It is set before it is read, and read as the type last set.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(u32);
entity_impl!(Slot, "slot");

impl Slot {
    /// The slot that holds the limit of the counted loop whose index is in this one.
    pub fn limit(self) -> Slot {
        Slot(self.0 - 1)
    }
}

/// An index into [`Body::sites`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SiteId(u32);
entity_impl!(SiteId, "site");

/// A line of source in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    /// What a backtrace shows. Its `word` is a [`WordId`].
    pub frame: Frame,
    /// The call that this word's code was inlined into.
    pub caller: Option<SiteId>,
}

/// One instruction. Each checks the depth that it needs, data stack first, before it does anything else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Inst {
    /// One of [`Op::WORDS`].
    Op(Op),
    /// Pushes a cell.
    Lit(Cell),
    /// Pushes the float with these bits.
    FLit(u64),
    /// Pushes an execution token, and keeps its word in the program.
    Token(Xt),
    /// Runs a word.
    Call(WordId),
    /// Calls the host.
    Host(HostCall),
    /// Calls the host word at this index of [`super::Words::imports`].
    Import(u32),
    /// Runs a word of the compiler, with any effect on the stacks. A built program has none.
    Compiler(u32),
    /// Pushes the cell in a slot.
    Get(Slot),
    /// Pops a cell into a slot.
    Set(Slot),
    /// Pushes the float in a slot.
    FGet(Slot),
    /// Pops a float into a slot.
    FSet(Slot),
    /// Copies the cell that has this many cells above it.
    Pick(u8),
    /// Underflows unless the stack has this many cells. It stands for code that a pass removed.
    Need(u8),
    /// Marks a place. Each label is placed at most once.
    Label(Label),
    /// Goes to a label.
    Jump(Label),
    /// Pops a flag, and goes to the label if it is zero.
    JumpIfZero(Label),
    /// Pops a flag, and goes to the label unless it is zero.
    JumpIfNonZero(Label),
    /// Adds one to the index in the slot, and goes to the label unless it then equals the [`Slot::limit`].
    Loop(Slot, Label),
    /// Pops a step and adds it to the index; goes to the label unless the index crossed the limit.
    PlusLoop(Slot, Label),
    /// Returns to the caller.
    Exit,
}

impl Inst {
    /// The label that this may go to.
    pub fn target(mut self) -> Option<Label> {
        self.target_mut().copied()
    }

    /// The label that this may go to, to be changed.
    pub fn target_mut(&mut self) -> Option<&mut Label> {
        match self {
            Inst::Jump(label)
            | Inst::JumpIfZero(label)
            | Inst::JumpIfNonZero(label)
            | Inst::Loop(_, label)
            | Inst::PlusLoop(_, label) => Some(label),
            _ => None,
        }
    }

    /// The word that this calls.
    pub fn callee(self) -> Option<WordId> {
        if let Inst::Call(word) = self { Some(word) } else { None }
    }

    /// The number of the word of the compiler that this runs.
    pub fn compiler(self) -> Option<u32> {
        if let Inst::Compiler(number) = self { Some(number) } else { None }
    }

    /// Whether the next instruction can follow this one.
    pub fn falls_through(self) -> bool {
        !matches!(self, Inst::Jump(_) | Inst::Exit)
    }
}

/// An instruction and its origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    /// What to do.
    pub inst: Inst,
    /// Library code has no site, and adds no frame to a backtrace. When it is inlined it takes the site of the call.
    pub site: PackedOption<SiteId>,
}

/// The code of a word. It starts at its first step, and its last step does not fall through. Loops may
/// have several entries, and some steps may be out of reach.
#[derive(Clone, Debug, Default)]
pub struct Body {
    /// The instructions in order.
    pub steps: Vec<Step>,
    /// Every label is below this number.
    pub labels: u32,
    /// Every slot is below this number.
    pub slots: u32,
    /// The lines that the steps came from.
    pub sites: PrimaryMap<SiteId, Site>,
}

impl Body {
    /// Straight-line code without sites or slots, with the `Exit` added.
    pub fn of(insts: impl IntoIterator<Item = Inst>) -> Body {
        let steps = insts.into_iter().chain([Inst::Exit]).map(|inst| Step { inst, site: None.into() });
        Body { steps: steps.collect(), ..Body::default() }
    }

    /// A label that nothing uses yet.
    pub fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    /// What a throw from this site adds to the backtrace, innermost first.
    pub fn frames(&self, site: PackedOption<SiteId>) -> impl Iterator<Item = Frame> + '_ {
        std::iter::successors(site.expand(), |&site| self.sites[site].caller)
            .map(|site| self.sites[site].frame)
    }

    /// The index in [`Body::steps`] of each label, by its number.
    pub fn label_positions(&self) -> Vec<u32> {
        let mut positions = vec![u32::MAX; self.labels as usize];
        for (position, step) in (0..).zip(&self.steps) {
            if let Inst::Label(label) = step.inst {
                positions[label.0 as usize] = position;
            }
        }
        positions
    }
}
