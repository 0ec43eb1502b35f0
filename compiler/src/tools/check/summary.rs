//! What a word does to the stacks, as its callers see it.

use std::array;

use ttc_runtime::internal::cell::Cell;

use super::claim::Claim;

/// Effects double as words call words, and one beyond this is not followed.
const MOST_ITEMS: i32 = 1 << 10;

/// One way to return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub net: [i32; 2],
    /// The items that all such paths need, and that one of them does.
    pub least: [i32; 2],
    pub most: [i32; 2],
    /// The top cell, or failing that whether it is true.
    pub top: Option<Cell>,
    pub truth: Option<bool>,
}

/// The default is that of a word that always throws.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub outcomes: Vec<Outcome>,
    /// The items that all the other paths need, but for those that throw.
    pub others: Option<[i32; 2]>,
    /// Whether some of the others may return, with any effect.
    pub lost: bool,
    /// Whether it, or a word that it calls, has a warning.
    pub suspect: bool,
}

/// The lesser need on each stack.
pub fn lesser(a: Option<[i32; 2]>, b: [i32; 2]) -> Option<[i32; 2]> {
    Some(a.map_or(b, |a| array::from_fn(|stack| a[stack].min(b[stack]))))
}

impl Summary {
    pub const UNKNOWN: Summary =
        Summary { outcomes: Vec::new(), others: Some([0; 2]), lost: true, suspect: false };

    /// What a comment that can be trusted says.
    pub fn claimed(claim: &Claim) -> Summary {
        let mut outcomes: Vec<Outcome> = Vec::new();
        for reading in &claim.standard {
            let counts = [reading.cells, reading.floats.unwrap_or_default()];
            let (net, takes) = (counts.map(|count| count.net()), counts.map(|count| count.takes));
            let (top, truth) = (reading.top, reading.top.map(|top| top != 0));
            match outcomes.iter_mut().find(|known| known.net == net) {
                Some(known) => (known.top, known.truth) = (None, truth.filter(|_| truth == known.truth)),
                None => outcomes.push(Outcome { net, least: takes, most: takes, top, truth }),
            }
        }
        Summary { outcomes, ..Summary::default() }.for_callers()
    }

    /// The items that every path needs, unless it throws.
    pub fn needs(&self) -> [i32; 2] {
        self.outcomes
            .iter()
            .fold(self.others, |least, outcome| lesser(least, outcome.least))
            .unwrap_or_default()
    }

    /// A caller can follow two outcomes that a flag tells apart. With any others, it may know which it will get.
    pub fn for_callers(self) -> Summary {
        let is_small =
            |outcome: &Outcome| outcome.net.iter().chain(&outcome.most).all(|n| n.abs() <= MOST_ITEMS);
        let is_clear = match self.outcomes[..] {
            [] | [_] => true,
            [Outcome { truth: Some(first), .. }, Outcome { truth: Some(second), .. }] => first != second,
            _ => false,
        };
        if is_clear && self.outcomes.iter().all(is_small) {
            return self;
        }
        Summary { others: Some(self.needs().map(|items| items.min(MOST_ITEMS))), ..Summary::UNKNOWN }
    }
}
