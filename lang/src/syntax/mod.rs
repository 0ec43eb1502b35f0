//! Reads words, numbers, escapes and stack comments, and finds the shape of a definition.

pub mod comment;
pub mod escapes;
pub mod lexer;
pub mod shape;
