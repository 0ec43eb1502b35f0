//! Subroutine threading: machine code through Cranelift.
