//! Where a function starts. On x86-64 it is shifted so that its loops seldom run from one cache line into the next. Each
//! crossing costs about a cycle, which can be a quarter of a tight loop, and Cranelift does not align loops.

use std::ops::Range;

use cranelift_codegen::CompiledCode;
use cranelift_codegen::ir::{Function, SourceLoc};
use cranelift_codegen::isa::TargetIsa;
use cranelift_codegen::settings::OptLevel;
use target_lexicon::Architecture;

/// The bytes that a processor fetches at once. A function that is made for speed starts on a multiple of them.
const FETCH: u32 = 32;
/// The bytes in a line. A function that is shifted starts on one.
const LINE: usize = 64;
/// The longest instruction that does nothing and that every processor decodes quickly. Shifts are made of these.
const NOP: [u8; 8] = [0x0F, 0x1F, 0x84, 0, 0, 0, 0, 0];
const NOPS_PER_LINE: usize = LINE / NOP.len();
/// What one costs, in crossings.
const NOP_COST: f64 = 0.25;
/// A loop is taken to repeat two to this power times, and a branch to skip its code every other time.
const LOOP_DOUBLINGS: i32 = 3;

fn shifts_code(isa: &dyn TargetIsa) -> bool {
    isa.triple().architecture == Architecture::X86_64 && isa.flags().machine_code_cfg_info()
}

/// Gives the end of each cold block a source location, by which its machine code is found again. Other instructions may
/// yet move to other blocks.
pub fn mark_cold_blocks(function: &mut Function, isa: &dyn TargetIsa) {
    let layout = &function.layout;
    let cold = layout.blocks().filter(|&block| shifts_code(isa) && layout.is_cold(block));
    for inst in Vec::from_iter(cold.filter_map(|block| layout.last_inst(block))) {
        function.set_srcloc(inst, SourceLoc::new(0));
    }
}

/// The bytes that run more or less often than those around them.
struct Flow {
    loops: Vec<Range<usize>>,
    skipped: Vec<Range<usize>>,
}

impl Flow {
    /// Cold blocks come last, and are left out.
    fn of(code: &CompiledCode) -> Flow {
        let length = code.code_buffer().len() as u32;
        let marked = code.buffer.get_srclocs_sorted().iter().find(|range| !range.loc.is_default());
        let cold = marked.and_then(|range| code.bb_starts.iter().rfind(|&&start| start <= range.start));
        let cold = cold.copied().unwrap_or(length);
        let (mut loops, mut skipped) = (Vec::new(), Vec::new());
        for &(from, to) in &code.bb_edges {
            let end = code.bb_starts.get(code.bb_starts.partition_point(|&start| start <= from));
            let end = end.copied().unwrap_or(length);
            if to <= from && end <= cold {
                loops.push(to as usize..end as usize);
            } else if to > end && to < cold {
                skipped.push(end as usize..to as usize + 1);
            }
        }
        loops.sort_unstable_by_key(|own| (own.start, !own.end));
        loops.dedup_by_key(|own| own.start);
        Flow { loops, skipped }
    }

    /// The number of no-ops before the code that makes for the fewest crossings. It is a multiple of `step`.
    fn best_shift(&self, step: usize) -> Option<usize> {
        // A line can start only at a whole number of no-ops into the code.
        let mut changes = vec![0; self.loops.iter().map(|own| own.end).max()?.div_ceil(NOP.len())];
        let repeated = self.loops.iter().map(|own| (own.start + 1..own.end, LOOP_DOUBLINGS));
        for (bytes, doublings) in repeated.chain(self.skipped.iter().map(|own| (own.clone(), -1))) {
            for (byte, change) in [(bytes.start, doublings), (bytes.end, -doublings)] {
                changes.get_mut(byte.div_ceil(NOP.len())).into_iter().for_each(|own| *own += change);
            }
        }
        let (mut costs, mut doublings) = ([0.0; NOPS_PER_LINE], 0);
        for (place, change) in changes.into_iter().enumerate() {
            doublings += change;
            costs[place.wrapping_neg() % NOPS_PER_LINE] += 2f64.powi(doublings);
        }
        let cost = |shift: usize| costs[shift] + NOP_COST * shift as f64;
        (0..NOPS_PER_LINE).step_by(step).min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
    }
}

/// The alignment of a function, and the instructions to put before its code. They keep its constants aligned.
pub fn place(code: &CompiledCode, isa: &dyn TargetIsa) -> (u32, Vec<u8>) {
    let needed = code.buffer.alignment;
    if isa.flags().opt_level() != OptLevel::Speed {
        return (needed, Vec::new());
    }
    let step = (needed as usize).div_ceil(NOP.len());
    match shifts_code(isa).then(|| Flow::of(code).best_shift(step)).flatten() {
        Some(shift) => (needed.max(LINE as u32), NOP.repeat(shift)),
        None => (needed.max(FETCH), Vec::new()),
    }
}

#[cfg(test)]
mod tests {
    use super::Flow;

    fn shift(loops: &[(usize, usize)], skipped: &[(usize, usize)], step: usize) -> Option<usize> {
        let [loops, skipped] =
            [loops, skipped].map(|all| all.iter().map(|&(start, end)| start..end).collect());
        Flow { loops, skipped }.best_shift(step)
    }

    #[test]
    fn a_loop_moves_just_far_enough_to_fit_in_a_line() {
        assert_eq!(shift(&[], &[], 1), None);
        assert_eq!(shift(&[(8, 60)], &[], 1), Some(0));
        assert_eq!(shift(&[(40, 90)], &[], 1), Some(3));
        assert_eq!(shift(&[(40, 90)], &[], 2), Some(4));
    }

    #[test]
    fn a_crossing_goes_where_code_runs_least() {
        assert_eq!(shift(&[(0, 60), (8, 56), (60, 80)], &[], 1), Some(1));
        assert_eq!(shift(&[(0, 128)], &[], 1), Some(0));
        assert_eq!(shift(&[(8, 100)], &[(44, 52)], 1), Some(2));
    }
}
