//! Compiles Forth to threaded-code images or to native code.

#[cfg(feature = "native")]
#[doc(hidden)]
pub mod native;
#[doc(hidden)]
pub mod passes;
#[doc(hidden)]
pub mod threaded;
