//! Images that are written by hand, to reach what the compiler never emits.

mod every_op;
mod large;
mod op_list;
mod sketch;
mod stored;
mod verifier;
