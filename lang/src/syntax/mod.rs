//! The lexer and the two grammars: one for the shape of a definition, one for stack comments and locals.

pub mod comment;
pub mod lexer;
pub mod shape;
