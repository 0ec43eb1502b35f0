//! The return stack. Lowering decides where each word keeps it.

use super::declare;
use crate::loader::definition::Definition;
use crate::loader::error::Outcome;
use crate::syntax::shape::Item;
use crate::syntax::shape::Return::{self, Drop, Peek, Pointer, PopMany, Push, PushMany, SetPointer};

declare! {
    /// Moves a cell to the return stack.
    Inline ">r" "( x -- ) ( R: -- x )" => |definition| uses(definition, &[Push(1)])?;
    /// Moves a cell from the return stack.
    Inline "r>" "( -- x ) ( R: x -- )" => |definition| uses(definition, &[Peek(0), Drop(1)])?;
    /// Copies the top of the return stack.
    Inline "r@" "( -- x ) ( R: x -- x )" => |definition| uses(definition, &[Peek(0)])?;
    /// Discards the top of the return stack.
    Inline "rdrop" "( R: x -- )" => |definition| uses(definition, &[Drop(1)])?;
    /// Moves a pair to the return stack.
    Inline "2>r" "( a b -- ) ( R: -- a b )" => |definition| uses(definition, &[Push(2)])?;
    /// Moves a pair from the return stack.
    Inline "2r>" "( -- a b ) ( R: a b -- )" => |definition| uses(definition, &[Peek(1), Peek(0), Drop(2)])?;
    /// Copies the top pair of the return stack.
    Inline "2r@" "( -- a b ) ( R: a b -- a b )" => |definition| uses(definition, &[Peek(1), Peek(0)])?;
    /// Discards the top pair of the return stack.
    Inline "2rdrop" "( R: a b -- )" => |definition| uses(definition, &[Drop(2)])?;
    /// Moves n cells and their count to the return stack.
    Inline "n>r" "( i*x n -- ) ( R: -- i*x n )" => |definition| uses(definition, &[PushMany])?;
    /// Moves back what `n>r` moved.
    Inline "nr>" "( -- i*x n ) ( R: i*x n -- )" => |definition| uses(definition, &[PopMany])?;
    /// The index of the innermost counted loop.
    Inline "i" "( -- n )" => |definition| uses(definition, &[Peek(0)])?;
    /// The limit of the innermost counted loop.
    Inline "i'" "( -- n )" => |definition| uses(definition, &[Peek(1)])?;
    /// The index of the next counted loop outwards.
    Inline "j" "( -- n )" => |definition| uses(definition, &[Peek(2)])?;
    /// The index of the third counted loop outwards.
    Inline "k" "( -- n )" => |definition| uses(definition, &[Peek(4)])?;
    /// Discards the index and limit of a counted loop, before `exit`.
    Inline "unloop" "( R: limit index -- )" => |definition| uses(definition, &[Drop(2)])?;
    /// The address of the top cell of the return stack, which grows downwards.
    Inline "rp@" "( -- addr )" => |definition| uses(definition, &[Pointer])?;
    /// Makes the cell at an address the top of the return stack.
    Inline "rp!" "( addr -- )" => |definition| uses(definition, &[SetPointer])?;
}

fn uses(definition: &mut Definition, steps: &[Return]) -> Outcome {
    steps.iter().try_for_each(|&step| definition.append_item(Item::Return(step)))
}
