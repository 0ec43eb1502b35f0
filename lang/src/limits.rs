//! The limits on source text. Each is far above real use, and keeps a hostile text from costing much.

/// Bytes of all source files together.
pub const SOURCE_BYTES: usize = 64 << 20;
/// Control structures open at once in one definition.
pub const CONTROL_NESTING: usize = 1024;
/// Files, `evaluate` strings and compiling words in progress inside one another.
pub const INPUT_NESTING: usize = 256;
/// Words and names, with those of the library.
pub const WORDS: usize = 1 << 20;
/// Instructions in all definitions together.
pub const INSTRUCTIONS: usize = 1 << 23;
/// Locals in one definition.
pub const LOCALS: usize = 256;
/// Bytes in a buffer that is a local.
pub const LOCAL_BYTES: u32 = 1 << 20;
/// Cells that one word keeps on the return stack in slots of its own. More go to memory.
pub const RETURN_SLOTS: u32 = 4096;
/// Bytes in a name.
pub const NAME_BYTES: usize = 1024;
/// Word lists in the search order.
pub const SEARCH_ORDER: usize = 16;
/// Word lists.
pub const WORDLISTS: usize = 1 << 16;
/// Bytes that a program prints while it is being built.
pub const EARLY_OUTPUT: usize = 64 << 20;
/// Host words, and exported words.
pub const HOST_WORDS: usize = 4096;
/// Cells or floats that a host word takes or leaves.
pub const HOST_WORD_ITEMS: u8 = 32;
