//! What other built-in words compile, in the order of [`crate::loader::code::inner`]. A message calls each by the
//! name of the word that compiled it.

use super::{declare, defining, names};
use crate::ir::WordId;

declare! {
    /// Makes a word the action of the latest one.
    Ordinary "does>" "( word -- )" => |it| {
        let action = it.machine.stack.pop()?;
        it.set_action(WordId::from_u32(action as u32))?
    };
    /// Performs the compilation semantics of a name.
    Ordinary "postpone" "( nt -- )" => |it| names::pop_name_token(it).and_then(|id| it.compile_entry(id))?;
    /// Goes back to a marker.
    Ordinary "marker" "( nt -- )" => |it| {
        let forgotten = names::pop_name_token(it).and_then(|id| it.parts.dictionary.go_back(id))?;
        defining::give_back(it, forgotten)
    };
    /// Looks up a counted string, but gives 0 in place of the execution token.
    Ordinary "find" "( addr -- x n )" => |it| names::find(it, false)?;
    /// Runs an execution token for a run that has an older table of words.
    Ordinary "execute" "( i*x xt -- j*x )" => |it| it.execute()?;
}
