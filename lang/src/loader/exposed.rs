//! The state of the loader that older programs read and write as variables. Each is kept in memory only from the
//! time that a program names it.

use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::Memory;

use super::dictionary::Dictionary;
use super::error::{Error, Outcome};
use super::space::{set_variable, variable};

/// The addresses of the variables that a program has named.
#[derive(Default)]
pub(super) struct Exposed {
    pub blk: Option<Cell>,
    pub current: Option<Cell>,
    pub context: Option<Cell>,
    /// With what it held when it was last looked at.
    pub lastcfa: Option<(Cell, Cell)>,
    pub dpl: Option<Cell>,
    /// The digits after the point of the latest number in the source, if it had a point.
    pub decimals: Option<Cell>,
}

fn first_wordlist(dictionary: &Dictionary) -> Cell {
    dictionary.wordlists.selection.order.last().map_or(0, |&wid| wid as Cell)
}

impl Exposed {
    /// Brings the variables up to date before the program runs.
    pub fn write(&self, memory: &mut Memory, dictionary: &Dictionary, block: Cell) {
        let current = dictionary.wordlists.selection.current as Cell;
        for (address, value) in
            [(self.blk, block), (self.current, current), (self.context, first_wordlist(dictionary))]
        {
            address.into_iter().for_each(|address| set_variable(memory, address, value));
        }
    }

    /// Acts on what the program has stored in them.
    pub fn read(&mut self, memory: &Memory, dictionary: &mut Dictionary) -> Outcome {
        let stored = |address: Option<Cell>| address.map(|address| variable(memory, address));
        if let Some(cell) = stored(self.current) {
            dictionary.wordlists.selection.current =
                dictionary.wordlists.wid(cell).map_err(|error| error.by("current"))?;
        }
        if let Some(cell) = stored(self.context).filter(|&cell| cell != first_wordlist(dictionary)) {
            let wid = dictionary.wordlists.wid(cell).map_err(|error| error.by("context"))?;
            dictionary.wordlists.selection.order.pop();
            dictionary.wordlists.selection.order.push(wid);
        }
        if let Some((address, seen)) = &mut self.lastcfa
            && let cell = variable(memory, *address)
            && std::mem::replace(seen, cell) != cell
        {
            let own = dictionary.named_by(cell).filter(|&id| dictionary[id].extent.is_some());
            let title = || format!("`lastcfa` needs a word that the program has defined, and got {cell}");
            dictionary.latest = Some(own.ok_or_else(|| Error::throw(-9, title()))?);
        }
        Ok(())
    }
}
