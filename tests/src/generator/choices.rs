//! The source of a generator's decisions.

/// Decisions from a fuzzer's bytes or from a seed. When bytes run out, every decision is the first option.
pub enum Choices<'a> {
    Bytes(&'a [u8]),
    Seed(u64),
}

impl Choices<'_> {
    fn byte(&mut self) -> u8 {
        match self {
            Choices::Bytes(bytes) => bytes.split_off_first().copied().unwrap_or(0),
            Choices::Seed(state) => {
                // A Weyl sequence, mixed so that neighbouring seeds have nothing in common.
                *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
                let mixed = (*state ^ *state >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9);
                ((mixed ^ mixed >> 29).wrapping_mul(0x94D0_49BB_1331_11EB) >> 56) as u8
            }
        }
    }

    /// A number below `count`, which is at most 256.
    pub fn below(&mut self, count: usize) -> usize {
        usize::from(self.byte()) % count
    }

    /// True about once in `count` times.
    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    /// One of the options.
    pub fn among<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }
}
