//! Makes depth checks explicit, so that other passes can ignore them, and implicit again afterwards.
//!
//! A check may move ahead of pure code, because nothing shows whether that code ran before the fault. It
//! keeps its site, and its order among checks, so the backtrace stays the same.

use cranelift_entity::EntityRef;
use cranelift_entity::packed_option::PackedOption;
use ttc_lang::ir::{Body, Inst, SiteId, Step};
use ttc_runtime::internal::op::Purity;

use super::shape::{NOTHING, Shape, sweep};

/// The most checks that stand together. It bounds the work of [`merge`].
const MAX_GROUP: usize = 8;

/// How many items the stacks are sure to hold.
#[derive(Clone, Copy, Default)]
struct Depths {
    cells: usize,
    floats: usize,
}

impl Depths {
    /// Steps over an instruction. True if a later check may be made before it.
    fn pass(&mut self, shape: Shape) -> bool {
        let (takes, leaves) = (usize::from(shape.floats.takes), usize::from(shape.floats.leaves));
        let silent = shape.purity == Purity::Pure && takes <= self.floats;
        self.cells = self.cells.saturating_sub(shape.takes) + shape.leaves;
        self.floats = self.floats.saturating_sub(takes) + leaves;
        if shape.purity == Purity::Opaque {
            *self = Depths::default();
        }
        silent
    }

    fn least(self, other: Depths) -> Depths {
        Depths { cells: self.cells.min(other.cells), floats: self.floats.min(other.floats) }
    }
}

/// Follows the depths through a word in one pass. It knows nothing at the head of a loop.
struct Walk {
    depths: Depths,
    falls: bool,
    /// What the jumps to each label have brought so far.
    arrivals: Vec<Option<Depths>>,
}

impl Walk {
    fn new(body: &Body) -> Walk {
        let mut arrivals = vec![None; body.labels as usize];
        if body.labels > 0 {
            let positions = body.label_positions();
            for (position, step) in (0..).zip(&body.steps) {
                if let Some(label) = step.inst.target().filter(|label| positions[label.index()] < position) {
                    arrivals[label.index()] = Some(Depths::default());
                }
            }
        }
        Walk { depths: Depths::default(), falls: true, arrivals }
    }

    /// As [`Depths::pass`].
    fn pass(&mut self, inst: Inst, shape: Shape) -> bool {
        let silent = self.depths.pass(shape);
        if let Inst::Label(label) = inst {
            let arrival = self.arrivals[label.index()].unwrap_or(self.depths);
            self.depths = if self.falls { arrival.least(self.depths) } else { arrival };
        } else if let Some(label) = inst.target() {
            let arrival = &mut self.arrivals[label.index()];
            *arrival = Some(arrival.unwrap_or(self.depths).least(self.depths));
        }
        self.falls = inst.falls_through();
        silent
    }
}

/// Checks that are made at one place, in order of depth, each at another site than the one before.
#[derive(Clone, Copy, Default, PartialEq)]
struct Group {
    checks: [(u8, PackedOption<SiteId>); MAX_GROUP],
    len: usize,
}

impl Group {
    /// Adds a check that is deeper than the others, unless there is no room for it.
    fn add(&mut self, depth: usize, site: PackedOption<SiteId>) -> bool {
        let same_site = self.len > 0 && self.checks[self.len - 1].1 == site;
        let index = self.len - usize::from(same_site);
        let (Ok(depth), Some(check)) = (u8::try_from(depth), self.checks.get_mut(index)) else {
            return false;
        };
        *check = (depth, site);
        self.len = index + 1;
        true
    }

    fn steps(&self) -> impl Iterator<Item = Step> {
        self.checks[..self.len].iter().map(|&(depth, site)| Step { inst: Inst::Need(depth), site })
    }

    /// The checks that straight-line code makes before it does anything that shows.
    fn made_by<'a>(steps: impl Iterator<Item = &'a Step>, mut depths: Depths) -> Group {
        let (mut group, mut checked) = (Group::default(), depths.cells);
        for step in steps {
            let shape = Shape::of(step.inst);
            let lacking = shape.takes.saturating_sub(depths.cells);
            checked += lacking;
            if lacking > 0 && !group.add(checked, step.site) || !depths.pass(shape) {
                break;
            }
        }
        group
    }
}

/// Puts a `Need` for every check that can fail as early as it can go, and removes those that cannot fail.
pub fn hoist(body: &mut Body) {
    let mut walk = Walk::new(body);
    let mut steps = Vec::with_capacity(body.steps.len() + MAX_GROUP);
    // The run of pure code so far starts at `start`, where `checked` cells will be sure once `group` is there.
    let (mut start, mut checked, mut group) = (0, 0, Group::default());
    let close = |steps: &mut Vec<Step>, start: &mut usize, group: &mut Group| {
        if group.len > 0 {
            steps.splice(*start..*start, std::mem::take(group).steps());
        }
        *start = steps.len();
    };

    for &step in &body.steps {
        let shape = Shape::of(step.inst);
        let lacking = shape.takes.saturating_sub(walk.depths.cells);
        checked += lacking;
        if lacking > 0 && !group.add(checked, step.site) {
            close(&mut steps, &mut start, &mut group);
            checked = shape.takes;
            group.add(checked, step.site);
        }
        if !matches!(step.inst, Inst::Need(_)) {
            steps.push(step);
        }
        // `Pick(255)` takes more than a `Need` can say, and so must go on checking for itself.
        if !walk.pass(step.inst, shape) || shape.takes > usize::from(u8::MAX) {
            close(&mut steps, &mut start, &mut group);
            checked = walk.depths.cells;
        }
    }
    body.steps = steps;
}

/// Removes each `Need` whose fault the code after it would raise anyway, from the same site.
pub fn merge(body: &mut Body) {
    hoist(body);
    let is_need = |step: &Step| matches!(step.inst, Inst::Need(_));
    let mut walk = Walk::new(body);
    let mut rest = &mut body.steps[..];
    while !rest.is_empty() {
        let needs = rest.iter().take_while(|step| is_need(step)).count();
        let len = needs + rest[needs..].iter().take_while(|step| !is_need(step)).count();
        let (run, later) = rest.split_at_mut(len);
        rest = later;

        let (group, code) = run.split_at_mut(needs);
        let made = |kept: usize| Group::made_by(group[..kept].iter().chain(&*code), walk.depths);
        if (1..=MAX_GROUP).contains(&needs) {
            let wanted = made(needs);
            let kept = (0..needs).find(|&kept| made(kept) == wanted).unwrap_or(needs);
            group[kept..].iter_mut().for_each(|step| step.inst = NOTHING);
        }
        for step in run {
            walk.pass(step.inst, Shape::of(step.inst));
        }
    }
    sweep(&mut body.steps);
}
