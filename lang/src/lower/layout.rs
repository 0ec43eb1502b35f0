//! Decides where a word's locals and return stack go.

use std::collections::BTreeMap;

use cranelift_entity::EntityRef;
use ttc_runtime::internal::cell::{CELL_BYTES, Cell};

use super::{Code, Flat, deeper};
use crate::ir::{Inst, Slot};
use crate::limits;
use crate::syntax::shape::{Local, Return};

/// Where a local lives.
#[derive(Clone, Copy, Debug)]
pub enum Home {
    Slot(Slot),
    /// At this offset in the frame.
    Memory(Cell),
}

/// The slots of a word are its locals, then the address of its frame if it has one, then its return stack.
pub(super) struct Layout {
    pub homes: BTreeMap<u16, Home>,
    /// The slot with the address of the frame in memory.
    pub frame: Option<Slot>,
    /// The bytes of the frame that hold locals. A return stack in memory follows them.
    pub frame_bytes: Cell,
    /// The slot of the deepest cell of the return stack, unless that is in memory.
    pub returns: Option<u32>,
    /// The slots that are not the return stack's.
    pub own_slots: u32,
}

#[derive(Default)]
struct Uses {
    locals: BTreeMap<u16, Local>,
    addressed: bool,
    guards: bool,
    varies: bool,
}

impl Uses {
    fn visit(&mut self, code: &Code, guarded: bool) {
        match Depths::of(code) {
            // Guarded code may reach below its own cells, to those of the word.
            Some(depths) => self.varies |= guarded && depths.faulty,
            None => self.varies = true,
        }
        for (_, step) in &code.steps {
            match step {
                Flat::Get(local) | Flat::Set(local) | Flat::Address(local) => {
                    self.addressed |= matches!(step, Flat::Address(_));
                    self.locals.insert(local.index, *local);
                }
                Flat::Guarded(inner) => {
                    self.guards = true;
                    deeper(|| self.visit(inner, true));
                }
                _ => {}
            }
        }
    }
}

impl Code {
    /// The greatest index of a local, if all guarded code keeps to its own cells of the return stack.
    pub(super) fn last_local(&self) -> Option<u16> {
        let mut uses = Uses::default();
        for (_, step) in &self.steps {
            if let Flat::Guarded(inner) = step {
                uses.visit(inner, true);
            }
        }
        let indices = uses.locals.into_keys().chain(self.locals().map(|local| local.index));
        (!uses.varies).then(|| indices.max().unwrap_or(0))
    }
}

impl Layout {
    pub fn of(code: &Code) -> Layout {
        let mut uses = Uses::default();
        uses.visit(code, false);
        let Uses { locals, addressed, guards, varies } = uses;
        let in_memory = addressed || guards && !locals.is_empty();
        let mut frame_bytes = 0;
        let mut home = |nth, local: &Local| {
            if !in_memory {
                return Home::Slot(Slot::new(nth));
            }
            let offset = frame_bytes;
            frame_bytes += Cell::from(local.cells) * CELL_BYTES as Cell;
            Home::Memory(offset)
        };
        let homes = locals.values().enumerate().map(|(nth, local)| (local.index, home(nth, local))).collect();
        let local_slots = if in_memory { 0 } else { locals.len() };
        let frame = (in_memory || varies).then(|| Slot::new(local_slots));
        let own_slots = local_slots as u32 + u32::from(frame.is_some());
        Layout { frame, frame_bytes, homes, returns: (!varies).then_some(own_slots), own_slots }
    }

    pub fn home(&self, local: Local) -> Home {
        self.homes[&local.index]
    }
}

/// The depth of the return stack at each label.
pub(super) struct Depths {
    /// `None` where no path leads.
    pub at_labels: Vec<Option<u32>>,
    pub deepest: u32,
    /// Whether some path takes what is not there, or leaves something behind.
    faulty: bool,
}

/// The depth after a step, or the code that it throws.
pub(super) fn depth_after(step: &Flat, depth: u32) -> Result<u32, Cell> {
    let (needs, after) = match *step {
        Flat::Return(Return::Push(cells)) => (0, depth + u32::from(cells)),
        Flat::Return(Return::Peek(above)) => (u32::from(above) + 1, depth),
        Flat::Return(Return::Drop(cells)) => (cells.into(), depth.wrapping_sub(cells.into())),
        Flat::Loop { .. } => (2, depth),
        Flat::Inst(Inst::Exit) if depth > 0 => return Err(-25),
        _ => (0, depth),
    };
    if depth < needs { Err(-6) } else { Ok(after) }
}

impl Depths {
    /// `None` if the depth at some step depends on the path.
    pub fn of(code: &Code) -> Option<Depths> {
        let positions = code.label_positions();
        let mut depths = Depths { at_labels: vec![None; positions.len()], deepest: 0, faulty: false };
        let mut paths = vec![(0, 0)];
        while let Some((start, mut depth)) = paths.pop() {
            for (_, step) in &code.steps[start..] {
                match *step {
                    Flat::Return(Return::PushMany | Return::PopMany) => return None,
                    Flat::Inst(Inst::Label(label)) => match depths.at_labels[label.index()].replace(depth) {
                        Some(known) if known == depth => break,
                        Some(_) => return None,
                        None => {}
                    },
                    _ => {}
                }
                let Ok(after) = depth_after(step, depth) else {
                    depths.faulty = true;
                    break;
                };
                depth = after;
                depths.deepest = depths.deepest.max(depth);
                let (target, falls_through) = step.successors();
                paths.extend(target.map(|label| (positions[label.index()], depth)));
                if !falls_through {
                    break;
                }
            }
        }
        (depths.deepest <= limits::RETURN_SLOTS).then_some(depths)
    }
}
