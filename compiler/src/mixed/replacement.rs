//! On-stack replacement: decides where machine code takes over, while threaded code goes one jump at a time.
//!
//! Each compilation costs as much as thousands of such jumps, so the aim is few of them. A loop is preferred to the
//! words that it calls, because the rest of its frame has those inlined.

use rustc_hash::FxHashMap;
use ttc_lang::ir::WordId;

/// The jumps that a frame and its callees make before the rest of its loop is compiled.
const FRAME_JUMPS: usize = 800;

/// No word is compiled for a call until this many jumps have passed, which gives a loop around it the first chance.
const WAIT_JUMPS: usize = FRAME_JUMPS * 3 / 2;

/// How often a word that has taken no time so far is called before it is compiled. What follows the hot part of a frame
/// often runs only once.
const CALLS: usize = 8;

#[derive(Default)]
pub struct Replacement {
    jumps: usize,
    /// The level of each running frame that has been seen, outermost first, and the jumps at that time.
    frames: Vec<(usize, usize)>,
    /// How many more calls of each word stay threaded.
    calls_left: FxHashMap<WordId, usize>,
}

impl Replacement {
    /// Counts a jump, after which the innermost frame is at this level.
    pub fn jump(&mut self, level: usize, is_new: bool) {
        self.jumps += 1;
        while self.frames.pop_if(|&mut (own, _)| own > level || own == level && is_new).is_some() {}
        if self.frames.last().is_none_or(|&(own, _)| own < level) {
            self.frames.push((level, self.jumps));
        }
    }

    /// Whether a word that has just been called should run as machine code.
    pub fn takes_call(&mut self, word: WordId, has_taken_time: bool) -> bool {
        if self.calls_left.get(&word) == Some(&0) {
            return true;
        }
        if self.jumps >= WAIT_JUMPS {
            *self.calls_left.entry(word).or_insert(if has_taken_time { 1 } else { CALLS }) -= 1;
        }
        self.calls_left.get(&word) == Some(&0)
    }

    /// Whether the rest of the innermost frame should, now that it is at the head of a loop of this word.
    pub fn takes_loop(&mut self, word: WordId) -> bool {
        if self.frames.last().is_none_or(|&(_, since)| self.jumps - since < FRAME_JUMPS) {
            return false;
        }
        // The frames around it start counting afresh, or each one of a deep recursion would be compiled in turn.
        self.frames.clear();
        // The rest of a frame serves only that frame, so the next call compiles the word itself.
        self.calls_left.insert(word, 0);
        true
    }
}
