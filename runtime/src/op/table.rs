//! Every op, declared once. The first group exists only in threads; the others are Forth words too.
//!
//! A row has the op's number, its names and its stack effect. The words after a colon are its [`Facts`](super::Facts).
//! The float ops, and no others, have the numbers from that of `fdup` on.

use super::ops;
use crate::cell::{CELL_BYTES, FLOAT_BYTES};

ops! {
    threads {
        /// Returns to the caller.
        0x00 Exit [] "exit" (--): leaves;
        /// Runs a word.
        0x01 Call [Word] "call" (--): calls;
        /// Goes to the target.
        0x02 Jump [Branch] "jump" (--): leaves;
        /// Goes to the target if the flag is zero.
        0x03 JumpIfZero [Branch] "jump-if-zero" (flag --);
        /// Goes to the target unless the flag is zero.
        0x04 JumpIfNonZero [Branch] "jump-if-nonzero" (flag --);
        /// Adds one to the index, and goes to the target unless it then equals the limit.
        0x05 Loop [Counter Branch] "loop" (--);
        /// Adds the step to the index, and goes to the target unless it crossed the limit.
        0x06 PlusLoop [Counter Branch] "+loop" (step --);
        /// Pushes the operand.
        0x07 Lit [Cell] "lit" (-- x);
        /// Pushes the cell in a slot.
        0x08 Get [Slot] "get" (-- x);
        /// Pops a cell into a slot.
        0x09 Set [Slot] "set" (x --);
        /// Pushes the operand as a float.
        0x0A FLit [Float] "flit" (--) F(-- r);
        /// Pushes the float in a slot.
        0x0B FGet [Slot] "fget" (--) F(-- r);
        /// Pops a float into a slot.
        0x0C FSet [Slot] "fset" (--) F(r --);
        /// Copies the third cell.
        0x0D Third [] "third" (a b c -- a b c a): shuffle;
        /// Copies the fourth cell.
        0x0E Fourth [] "fourth" (a b c d -- a b c d a): shuffle;
        /// Copies the cell that has as many cells above it as the operand says.
        0x0F Peek [Depth] "peek" (-- x);
        /// Underflows unless the stack has as many cells as the operand says.
        0x10 Need [Depth] "need" (--);
        /// Makes a host call, which has a stack effect of its own.
        0x11 Host [Service] "host" (--): pauses;
        /// Runs a host word, which has a stack effect of its own.
        0x12 Import [Import] "import" (--): pauses;
        /// Runs a word of the compiler; without one, throws -21.
        0x13 Compiler [Compiler] "compiler" (--): pauses;
    }

    /// Runs the word that the execution token stands for.
    0x18 Execute "execute" (xt --): takes_xt calls;
    /// Runs an execution token; leaves 0, or restores both stack depths and leaves the code that was thrown.
    0x19 Catch "(catch)" (xt -- code): takes_xt calls;
    /// Unless the code is zero, returns to the innermost `catch` with it.
    0x1A Throw "throw" (code --): exposing pauses;
    /// The data field of the execution token's word, or 0 when it has none.
    0x1B Body ">body" (xt -- addr): faulting takes_xt pauses;

    /// Copies the top cell.
    0x20 Dup "dup" (a -- a a): shuffle;
    /// Discards the top cell.
    0x21 Drop "drop" (a --): shuffle;
    /// Exchanges the top two cells.
    0x22 Swap "swap" (a b -- b a): shuffle;
    /// Copies the second cell.
    0x23 Over "over" (a b -- a b a): shuffle;
    /// Brings the third cell to the top.
    0x24 Rot "rot" (a b c -- b c a): shuffle;
    /// Puts the top cell in third place.
    0x25 MinusRot "-rot" (a b c -- c a b): shuffle;
    /// Discards the second cell.
    0x26 Nip "nip" (a b -- b): shuffle;
    /// Copies the top cell under the second.
    0x27 Tuck "tuck" (a b -- b a b): shuffle;
    /// Copies the top pair.
    0x28 TwoDup "2dup" (a b -- a b a b): shuffle;
    /// Discards the top pair.
    0x29 TwoDrop "2drop" (a b --): shuffle;
    /// Exchanges the top two pairs.
    0x2A TwoSwap "2swap" (a b c d -- c d a b): shuffle;
    /// Copies the second pair.
    0x2B TwoOver "2over" (a b c d -- a b c d a b): shuffle;
    /// Copies the cell that has u cells above it.
    0x2C Pick "pick" (u -- x): exposing;
    /// Brings to the top the cell that has u cells above it.
    0x2D Roll "roll" (u --): pauses;
    /// The number of cells on the stack.
    0x2E Depth "depth" (-- n): exposing reads_depth;

    /// Adds two cells, wrapping.
    0x30 Add "+" (a b -- sum): pure commutative associative identity(0);
    /// Subtracts b from a, wrapping.
    0x31 Sub "-" (a b -- difference): pure identity(0);
    /// Multiplies two cells, wrapping.
    0x32 Mul "*" (a b -- product): pure commutative associative identity(1) absorbing(0);
    /// Divides, rounding down.
    0x33 Div "/" (a b -- quotient): partial identity(1);
    /// The remainder of `/`, which has the sign of b.
    0x34 Mod "mod" (a b -- remainder): partial;
    /// Both `mod` and `/`.
    0x35 DivMod "/mod" (a b -- remainder quotient): partial;
    /// Changes the sign, wrapping.
    0x36 Negate "negate" (a -- b): pure;
    /// The magnitude.
    0x37 Abs "abs" (a -- u): pure;
    /// The lesser of two signed cells.
    0x38 Min "min" (a b -- c): pure commutative associative;
    /// The greater of two signed cells.
    0x39 Max "max" (a b -- c): pure commutative associative;
    /// Bitwise and.
    0x3A And "and" (a b -- c): pure commutative associative identity(-1) absorbing(0);
    /// Bitwise or.
    0x3B Or "or" (a b -- c): pure commutative associative identity(0) absorbing(-1);
    /// Bitwise exclusive or.
    0x3C Xor "xor" (a b -- c): pure commutative associative identity(0);
    /// Shifts left by u modulo the cell width.
    0x3D Shl "lshift" (a u -- b): pure identity(0);
    /// Shifts right by u modulo the cell width, filling with zeros.
    0x3E Shr "rshift" (a u -- b): pure identity(0);
    /// Shifts right by u modulo the cell width, filling with the sign.
    0x3F Sar "arshift" (a u -- b): pure identity(0);
    /// True if a equals b.
    0x40 Eq "=" (a b -- flag): pure commutative opposite(Ne);
    /// True if a differs from b.
    0x41 Ne "<>" (a b -- flag): pure commutative opposite(Eq);
    /// True if a is less than b.
    0x42 Lt "<" (a b -- flag): pure mirror(Gt) opposite(Ge);
    /// True if a is greater than b.
    0x43 Gt ">" (a b -- flag): pure mirror(Lt) opposite(Le);
    /// True if a is at most b.
    0x44 Le "<=" (a b -- flag): pure mirror(Ge) opposite(Gt);
    /// True if a is at least b.
    0x45 Ge ">=" (a b -- flag): pure mirror(Le) opposite(Lt);
    /// Unsigned `<`.
    0x46 ULt "u<" (a b -- flag): pure mirror(UGt) opposite(UGe);
    /// Unsigned `>`.
    0x47 UGt "u>" (a b -- flag): pure mirror(ULt) opposite(ULe);
    /// Unsigned `<=`.
    0x48 ULe "u<=" (a b -- flag): pure mirror(UGe) opposite(UGt);
    /// Unsigned `>=`.
    0x49 UGe "u>=" (a b -- flag): pure mirror(ULe) opposite(ULt);
    /// True if the cell is zero.
    0x4A ZeroEq "0=" (a -- flag): pure flag;
    /// The unsigned double product.
    0x4B UmMul "um*" (a b -- low high): pure commutative;
    /// The signed double product.
    0x4C MMul "m*" (a b -- low high): pure commutative;
    /// Divides an unsigned double by a cell.
    0x4D UmDivMod "um/mod" (low high u -- remainder quotient): partial;
    /// Divides a double by a cell, rounding down.
    0x4E FmDivMod "fm/mod" (low high n -- remainder quotient): partial;
    /// Divides a double by a cell, rounding towards zero.
    0x4F SmDivRem "sm/rem" (low high n -- remainder quotient): partial;
    /// Adds two doubles, wrapping.
    0x50 DAdd "d+" (alow ahigh blow bhigh -- low high): pure;
    /// Subtracts the top double from the other, wrapping.
    0x51 DSub "d-" (alow ahigh blow bhigh -- low high): pure;

    /// Reads a cell.
    0x58 Fetch "@" (addr -- x): loads(CELL_BYTES);
    /// Writes a cell.
    0x59 Store "!" (x addr --): stores(CELL_BYTES);
    /// Adds to a cell in memory.
    0x5A PlusStore "+!" (n addr --): stores(CELL_BYTES);
    /// Reads a byte.
    0x5B CFetch "c@" (addr -- char): loads(1);
    /// Writes a byte.
    0x5C CStore "c!" (char addr --): stores(1);
    /// Reads b from the address and a from the next cell.
    0x5D TwoFetch "2@" (addr -- a b): loads(2 * CELL_BYTES);
    /// Writes b at the address and a in the next cell, or nothing if either is invalid.
    0x5E TwoStore "2!" (a b addr --): stores(2 * CELL_BYTES);
    /// Reads 16 bits, unsigned.
    0x5F WFetch "uw@" (addr -- u): loads(2);
    /// Writes 16 bits.
    0x60 WStore "w!" (x addr --): stores(2);
    /// Reads 32 bits, unsigned.
    0x61 LFetch "ul@" (addr -- u): loads(4);
    /// Writes 32 bits.
    0x62 LStore "l!" (x addr --): stores(4);
    /// Copies u bytes; the two ranges may overlap.
    0x63 Move "move" (from to u --): writes pauses;
    /// Sets u bytes to one value.
    0x64 Fill "fill" (addr u char --): writes pauses;
    /// Orders two strings by their bytes: -1, 0 or 1.
    0x65 Compare "compare" (addr1 u1 addr2 u2 -- n): faulting pauses;

    /// Copies the top float.
    0x70 FDup "fdup" (--) F(a -- a a): pure;
    /// Discards the top float.
    0x71 FDrop "fdrop" (--) F(a --): pure;
    /// Exchanges the top two floats.
    0x72 FSwap "fswap" (--) F(a b -- b a): pure;
    /// Copies the second float.
    0x73 FOver "fover" (--) F(a b -- a b a): pure;
    /// Brings the third float to the top.
    0x74 FRot "frot" (--) F(a b c -- b c a): pure;
    /// Copies the float that has u floats above it.
    0x75 FPick "fpick" (u --) F(-- r): faulting;
    /// The number of floats on the float stack.
    0x76 FDepth "fdepth" (-- n): pure reads_depth;
    /// Reads a 64-bit float.
    0x77 FFetch "f@" (addr --) F(-- r): loads(FLOAT_BYTES);
    /// Writes a 64-bit float.
    0x78 FStore "f!" (addr --) F(r --): stores(FLOAT_BYTES);
    /// Reads a 32-bit float.
    0x79 SfFetch "sf@" (addr --) F(-- r): loads(4);
    /// Writes a 32-bit float.
    0x7A SfStore "sf!" (addr --) F(r --): stores(4);
    /// The float nearest to a cell.
    0x7B ToFloat "s>f" (n --) F(-- r): pure;
    /// The whole part of a float, saturating; 0 for a NaN.
    0x7C FromFloat "f>s" (-- n) F(r --): pure;
    /// Adds two floats.
    0x7D FAdd "f+" (--) F(a b -- sum): pure;
    /// Subtracts b from a.
    0x7E FSub "f-" (--) F(a b -- difference): pure;
    /// Multiplies two floats.
    0x7F FMul "f*" (--) F(a b -- product): pure;
    /// Divides a by b.
    0x80 FDiv "f/" (--) F(a b -- quotient): pure;
    /// Changes the sign.
    0x81 FNegate "fnegate" (--) F(a -- b): pure;
    /// The magnitude.
    0x82 FAbs "fabs" (--) F(a -- b): pure;
    /// True if a equals b.
    0x83 FEq "f=" (-- flag) F(a b --): pure opposite(FNe);
    /// True unless a equals b.
    0x84 FNe "f<>" (-- flag) F(a b --): pure opposite(FEq);
    /// True if a is less than b.
    0x85 FLt "f<" (-- flag) F(a b --): pure flag;
    /// True if a is greater than b.
    0x86 FGt "f>" (-- flag) F(a b --): pure flag;
    /// True if a is at most b.
    0x87 FLe "f<=" (-- flag) F(a b --): pure flag;
    /// True if a is at least b.
    0x88 FGe "f>=" (-- flag) F(a b --): pure flag;
    /// The square root.
    0x89 FSqrt "fsqrt" (--) F(a -- b): pure;
    /// Rounds down to a whole number.
    0x8A FFloor "floor" (--) F(a -- b): pure;
    /// Rounds to the nearest whole number, ties to even.
    0x8B FRound "fround" (--) F(a -- b): pure;
    /// Rounds towards zero.
    0x8C FTrunc "ftrunc" (--) F(a -- b): pure;
    /// The sine of an angle in radians.
    0x8D FSin "fsin" (--) F(a -- b): pure;
    /// The cosine of an angle in radians.
    0x8E FCos "fcos" (--) F(a -- b): pure;
    /// The tangent of an angle in radians.
    0x8F FTan "ftan" (--) F(a -- b): pure;
    /// The arc sine.
    0x90 FAsin "fasin" (--) F(a -- b): pure;
    /// The arc cosine.
    0x91 FAcos "facos" (--) F(a -- b): pure;
    /// The arc tangent.
    0x92 FAtan "fatan" (--) F(a -- b): pure;
    /// The hyperbolic sine.
    0x93 FSinh "fsinh" (--) F(a -- b): pure;
    /// The hyperbolic cosine.
    0x94 FCosh "fcosh" (--) F(a -- b): pure;
    /// The hyperbolic tangent.
    0x95 FTanh "ftanh" (--) F(a -- b): pure;
    /// The inverse hyperbolic sine.
    0x96 FAsinh "fasinh" (--) F(a -- b): pure;
    /// The inverse hyperbolic cosine.
    0x97 FAcosh "facosh" (--) F(a -- b): pure;
    /// The inverse hyperbolic tangent.
    0x98 FAtanh "fatanh" (--) F(a -- b): pure;
    /// e to the power a.
    0x99 FExp "fexp" (--) F(a -- b): pure;
    /// e to the power a, less one.
    0x9A FExpM1 "fexpm1" (--) F(a -- b): pure;
    /// The natural logarithm.
    0x9B FLn "fln" (--) F(a -- b): pure;
    /// The natural logarithm of a plus one.
    0x9C FLnP1 "flnp1" (--) F(a -- b): pure;
    /// The logarithm to base ten.
    0x9D FLog "flog" (--) F(a -- b): pure;
    /// a to the power b.
    0x9E FPow "f**" (--) F(a b -- c): pure;
    /// The angle of the point (x, y).
    0x9F FAtan2 "fatan2" (--) F(y x -- angle): pure;
}
