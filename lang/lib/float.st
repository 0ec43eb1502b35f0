\ The Floating-Point word set: stack, memory and arithmetic.

\ The bytes in a float.
8 constant float

\ The bytes in n floats.
: floats ( n -- bytes )  float * ;

\ The address of the next float.
: float+ ( addr -- addr' )  float + ;

\ The whole floats in n bytes.
: float/ ( n -- n' )  float / ;

\ Rounds up to a float boundary.
: faligned ( addr -- addr' )  float naligned ;

\ Moves `here` up to a float boundary.
: falign ( -- )  float (align) ;

\ Appends a float to data space.
: f, ( -- ) ( F: r -- )  float (take) f! ;

synonym df@ f@

synonym df! f!

synonym dfloats floats

synonym dfloat+ float+

synonym dfloat/ float/

synonym dfaligned faligned

synonym dfalign falign

\ The bytes in n 32-bit floats.
: sfloats ( n -- bytes )  4 * ;

\ The address of the next 32-bit float.
: sfloat+ ( addr -- addr' )  4 + ;

\ The whole 32-bit floats in n bytes.
: sfloat/ ( n -- n' )  4 / ;

\ Rounds up to the boundary of a 32-bit float.
: sfaligned ( addr -- addr' )  4 naligned ;

\ Moves `here` up to the boundary of a 32-bit float.
: sfalign ( -- )  4 (align) ;

\ Discards the second float.
: fnip ( F: a b -- b )  fswap fdrop ;

\ Copies the top float under the second.
: ftuck ( F: a b -- b a b )  fswap fover ;

\ Puts the top float in third place.
: f-rot ( F: a b c -- c a b )  frot frot ;

\ Copies the third float.
: fthird ( F: a b c -- a b c a )  2 fpick ;

\ Copies the fourth float.
: ffourth ( F: a b c d -- a b c d a )  3 fpick ;

\ Empties the float stack.
: fclearstack ( F: i*r -- )  fdepth 0 ?do fdrop loop ;

: (f2dup) ( F: a b -- a b a b )  fover fover ;

\ True if a float is zero.
: f0= ( -- flag ) ( F: r -- )  0e f= ;

\ True unless a float is zero.
: f0<> ( -- flag ) ( F: r -- )  0e f<> ;

\ True if a float is negative.
: f0< ( -- flag ) ( F: r -- )  0e f< ;

\ True if a float is positive.
: f0> ( -- flag ) ( F: r -- )  0e f> ;

\ True if a float is negative or zero.
: f0<= ( -- flag ) ( F: r -- )  0e f<= ;

\ True if a float is positive or zero.
: f0>= ( -- flag ) ( F: r -- )  0e f>= ;

\ The lesser of two floats.
: fmin ( F: a b -- c )  (f2dup) f< if fdrop else fnip then ;

\ The greater of two floats.
: fmax ( F: a b -- c )  (f2dup) f< if fnip else fdrop then ;

\ The ratio of a circle's circumference to its diameter.
3.141592653589793e fconstant pi

\ The float that is greater than all others.
: infinity ( F: -- r )  1e 0e f/ ;

synonym inf infinity

\ The float that is less than all others.
: -infinity ( F: -- r )  infinity fnegate ;

synonym -inf -infinity

\ A float that is not a number, and equals none.
: nan ( F: -- r )  0e 0e f/ fabs ;

\ Doubles a float.
: f2* ( F: a -- b )  2e f* ;

\ Halves a float.
: f2/ ( F: a -- b )  0.5e f* ;

\ The reciprocal.
: 1/f ( F: a -- b )  1e fswap f/ ;

\ The square.
: f**2 ( F: a -- b )  fdup f* ;

\ Ten to the power a.
: falog ( F: a -- b )  10e fswap f** ;

\ The sine and the cosine of an angle.
: fsincos ( F: angle -- sine cosine )  fdup fsin fswap fcos ;

\ The remainder of a divided by b, which has the sign of a.
: fmod ( F: a b -- c )  (f2dup) f/ ftrunc f* f- ;

\ Multiplies a float by a cell.
: fm* ( n -- ) ( F: a -- b )  s>f f* ;

\ Divides a float by a cell.
: fm/ ( n -- ) ( F: a -- b )  s>f f/ ;

\ Multiplies a float by n1 and divides it by n2.
: fm*/ ( n1 n2 -- ) ( F: a -- b )  swap fm* fm/ ;

\ The dot product of two vectors of u floats, each given by its address and the bytes between its items.
: v* ( addr1 stride1 addr2 stride2 u -- ) ( F: -- r )
    { a a-step b b-step u }
    0e  a b u 0 ?do  over f@ dup f@ f* f+  a-step under+ b-step +  loop 2drop ;

\ Adds r times the first vector to the second.
: faxpy ( addr1 stride1 addr2 stride2 u -- ) ( F: r -- )
    { x x-step y y-step u }
    x y u 0 ?do  fdup over f@ f* dup f@ f+ dup f!  x-step under+ y-step +  loop 2drop fdrop ;

8 buffer: (float-bytes)

\ Tells the two zeros apart, and sees the sign of a NaN.
: (sign-bit?) ( -- flag ) ( F: r -- )  (float-bytes) f!  (float-bytes) 7 + c@ 127 > ;

\ The magnitude of a with the sign of b.
: fcopysign ( F: a b -- c )  (sign-bit?) fabs if fnegate then ;

: (identical?) ( -- flag ) ( F: a b -- )
    (float-bytes) f! (float-bytes) @  (float-bytes) f! (float-bytes) @  = ;

\ True if a and b differ by less than the margin.
: f~abs ( -- flag ) ( F: a b margin -- )  f-rot f- fabs f> ;

\ True if a and b differ by less than the margin times the sum of their magnitudes.
: f~rel ( -- flag ) ( F: a b margin -- )  f-rot (f2dup) fabs fswap fabs f+ f-rot f- fabs f-rot f* f< ;

\ `f~abs` for a positive margin, `f~rel` for a negative one, and for zero true if a and b have the same bits.
: f~ ( -- flag ) ( F: a b margin -- )
    fdup f0= if fdrop (identical?) exit then
    fdup f0> if f~abs else fnegate f~rel then ;

\ Two to the power of the bits in a cell.
: (cell-range) ( F: -- r )  (max-n) invert s>f -2e f* ;

: (f>u) ( -- u ) ( F: r -- )  fdup (cell-range) f2/ f>= if (cell-range) f- then f>s ;

\ The float nearest to a double.
: d>f ( d -- ) ( F: -- r )
    over 0< over = if drop s>f exit then
    dup 0< if -1e else 1e then  dabs
    \ The lowest bit sticks while halving, so that the result is rounded only once.
    begin  over 0< over or while  over 1 and >r d2/ (max-n) and swap r> or swap  f2*  repeat
    drop fm* ;

\ The whole part of a float, as a double.
: f>d ( -- d ) ( F: r -- )
    fdup fabs (cell-range) f2/ f< if f>s s>d exit then
    fdup f0< >r  fabs fdup (cell-range) f/ floor
    ftuck (cell-range) f* f- (f>u) (f>u)  r> ?dnegate ;
