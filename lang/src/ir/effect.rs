//! Infers the stack effect of a word from its code.
