//! What other built-in words compile. A message calls each by the name of the word that compiled it.

use super::declare;
use crate::ir::WordId;

pub const DOES: u32 = 0;
pub const POSTPONED: u32 = 1;
pub const MARKER: u32 = 2;
pub const HELP: u32 = 3;
pub const PROBE: u32 = 4;

declare! {
    /// Makes a word the action of the latest one.
    Ordinary "does>" "( word -- )" => |it| it.pop().and_then(|word| it.set_action(WordId::from_u32(word as u32)));
    /// Performs the compilation semantics of a name.
    Ordinary "postpone" "( nt -- )" => |it| it.pop_name_token().and_then(|id| it.compile_entry(id));
    /// Goes back to a mark.
    Ordinary "marker" "( mark -- )" => |it| it.pop().map(|mark| it.go_back(mark as usize));
    /// Explains a word. Only the prompt gives it a name.
    Ordinary "help" "( \"name\" -- )" => |it| it.help();
    /// Looks up a counted string, but gives 0 in place of the token.
    Ordinary "find" "( addr -- x n )" => |it| it.find_counted(|it, _| it.give([0]));
}
