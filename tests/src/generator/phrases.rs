//! The straight-line code that programs are made of. `#` stands for a number, and `%` for a float.
//!
//! Whatever is on the stacks, a phrase does only what is specified: it faults, or stays within the
//! prelude's memory.

/// Phrases with one effect: the cells taken and left, and then the floats.
pub type Family = ([i32; 4], &'static [&'static str]);

pub const NUMBERS: &[&str] = &[
    "0",
    "1",
    "2",
    "-1",
    "3",
    "4",
    "7",
    "8",
    "10",
    "-2",
    "-8",
    "16",
    "63",
    "64",
    "100",
    "127",
    "128",
    "-128",
    "-129",
    "255",
    "256",
    "32767",
    "-32769",
    "65536",
    "2147483647",
    "2147483648",
    "-2147483649",
    "4294967296",
    "1234567890123456789",
    "lowest",
    "highest",
];

pub const FLOATS: &[&str] =
    &["0e", "1e", "-1e", "2e", "0.5e", "-0e", "3.25e", "0.1e", "-7.5e", "1e18", "1e300"];

/// Phrases that take one cell and leave a flag, or something used as one.
pub const TESTS: &[&str] = &[
    "",
    "0=",
    "0<",
    "0>",
    "0<>",
    "1 and",
    "3 and 0=",
    "# <",
    "# >",
    "# =",
    "# <>",
    "# u<",
    "# u>",
    "# < 0=",
    "# - ",
    "# xor 0=",
    "v0 @ <",
    "0= 0=",
    "# > invert",
    "# # within",
];

/// Families that cannot fault once their items are there. One that is listed twice is chosen twice as often.
#[rustfmt::skip]
pub const SAFE: &[Family] = &[
    ([0, 1, 0, 0], &["#"]),
    ([0, 1, 0, 0], &["#", "v0 @", "v1 @", "x0", "# # +", "3 table @", "buffer 5 + c@", "buffer 8 + @", "true"]),
    ([1, 2, 0, 0], &["dup", "0 pick", "s>d", "dup 1+", "# swap", "# over +", "7 /mod", "-4 /mod", "# m*", "# um*",
        "7 and cells buffer + 2@"]),
    ([1, 1, 0, 0], &["1+", "1-", "2*", "2/", "negate", "abs", "invert", "0=", "0<", "0>", "cells", "cell+", "add7",
        "dup +", "dup *", "dup drop", "0 roll", ">r r>", "# +", "# -", "# *", "# and", "# or", "# xor", "# min",
        "# max", "# lshift", "# rshift", "# arshift", "# =", "# <", "# u<", "# swap -", "# swap <", "# + # +",
        "# + cells", "# * # *"]),
    ([1, 1, 0, 0], &["2 /", "8 /", "3 /", "10 /", "-5 /", "4 mod", "7 mod", "1000 mod", "-3 mod", "1 /", "1 mod",
        "4294967297 /", "highest mod", "7 and table @", "63 and buffer + c@", "63 and buffer + @",
        "63 and buffer + uw@", "63 and buffer + ul@", "buffer swap 7 and cells + @", "['] 1+ execute",
        "['] add7 execute", "3 and cells actions + @ 5 swap execute"]),
    ([1, 0, 0, 0], &["drop", "note", "note", "note", ".", "v0 !", "v1 !", "v0 +!", "v1 @ + v1 !", "to x0",
        "2 table !", "buffer 9 + c!", "0= drop", "0 and throw"]),
    ([2, 1, 0, 0], &["+", "-", "*", "and", "or", "xor", "min", "max", "lshift", "rshift", "arshift", "nip", "drop",
        "swap -", "swap drop", "negate +", "highest and 1 or /", "highest and 1 or mod"]),
    ([2, 1, 0, 0], &["+", "-", "=", "<>", "<", ">", "<=", ">=", "u<", "u>", "u<=", "u>=", "< 0=", "swap u<", "- 0=",
        "7 and buffer + swap 7 and buffer 3 + 4 compare"]),
    ([2, 2, 0, 0], &["swap", "swap", "swap swap", "1 roll", ">r 1+ r>", "um*", "m*", "over +", "tuck +", "dnegate",
        "2dup 2drop", "2>r 2r>", "2dup < if swap then", "# 0 d+", "drop 0 10 um/mod", "drop s>d -7 fm/mod",
        "drop s>d 7 sm/rem"]),
    ([2, 3, 0, 0], &["over", "tuck", "1 pick", "2dup +", "2dup <", ">r dup r>", "# -rot"]),
    ([2, 4, 0, 0], &["2dup", "over over"]),
    ([2, 0, 0, 0], &["2drop", "7 and table !", "7 and table +!", "63 and buffer + c!", "63 and buffer + !",
        "63 and buffer + w!", "63 and buffer + l!", "buffer 16 + 2!", "+ drop", "buffer rot 15 and rot fill",
        "15 and buffer + buffer 8 + rot 31 and move"]),
    ([3, 3, 0, 0], &["rot", "-rot", "2 roll", "rot rot", "rot -rot", ">r swap r>"]),
    ([3, 2, 0, 0], &[">r + r>", "rot drop", "rot +", "1 and pick nip"]),
    ([3, 4, 0, 0], &["2 pick", ">r over r>"]),
    ([4, 4, 0, 0], &["2swap", "3 roll", "2over 2drop", "3 pick +"]),
    ([4, 2, 0, 0], &["d+", "d-", "2swap 2drop", "2swap d+"]),
    ([5, 5, 0, 0], &["4 roll", "4 pick xor"]),
    ([0, 0, 0, 0], &["1 v0 +!", "v1 @ # + v1 !", "x0 1+ to x0", "# drop", "# note", "42 emit", ".\" text \""]),
    ([0, 0, 0, 1], &["%", "%", "% % f*", "# s>f", "reals f@", "reals 3 floats + f@"]),
    ([1, 0, 0, 1], &["s>f", "7 and floats reals + f@"]),
    ([0, 0, 1, 1], &["fnegate", "fabs", "fsqrt", "floor", "fround", "ftrunc", "fsin", "fexp", "% f+", "% f*", "% f/",
        "% fswap f-", "fdup f*", "fdup fdrop", "scratch sf! scratch sf@"]),
    ([0, 0, 2, 1], &["f+", "f-", "f*", "f/", "fswap f-", "fswap fdrop", "fatan2"]),
    ([0, 0, 2, 3], &["fover", "1 fpick", "fswap fdup", "fover fover f+ fswap fswap"]),
    ([0, 0, 3, 3], &["frot", "frot frot", "2 fpick f+"]),
    ([0, 1, 1, 0], &["f>s", "bits", "f0<", "f0=", "% f<"]),
    ([0, 1, 2, 0], &["f<", "f>", "f=", "f<>", "f<=", "f>=", "f< 0=", "f= 0="]),
    ([0, 0, 1, 0], &["fdrop", "bits note", "reals f!", "reals 3 floats + f!"]),
];

/// Families that fault for some items.
#[rustfmt::skip]
pub const RISKY: &[Family] = &[
    ([2, 1, 0, 0], &["/", "mod", "/mod drop", "/mod nip", "3 and /"]),
    ([1, 1, 0, 0], &["# /", "# mod", "-1 /", "# swap /", "15 and 0<> buffer and @", "15 and negate edge + @",
        "7 and negate edge + c@", "31 and negate edge + 2@ +", "15 and 0<> ['] 1+ and 3 swap execute"]),
    ([1, 0, 0, 0], &["15 and 0<> v0 and 1 swap +!", "7 and 0<> buffer and @ drop", "3 and 0<> buffer and 4 0 fill"]),
    ([3, 2, 0, 0], &["um/mod", "fm/mod", "sm/rem", "*/mod"]),
];

/// Phrases whose effect depends on the items, or that look at the whole stack. The effect is a typical one.
#[rustfmt::skip]
pub const VARYING: &[Family] = &[
    ([1, 1, 0, 0], &["?dup", "3 and pick", "3 and 0 ?do i loop", "dup 1 and if drop then", "1 and fpick f>s"]),
    ([1, 0, 0, 0], &["3 and roll", "1 and 0 ?do drop loop", "1 and if 1e then"]),
    ([0, 1, 0, 0], &["depth", "fdepth"]),
];
