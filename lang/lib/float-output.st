\ Printing floats. The digits are those of the C library's `ecvt`, which gforth uses: the number is first
\ scaled to lie between 1 and 10, and that is then rounded exactly.

\ A float has no more digits than this. Further ones are shown as zeros.
17 constant (significant)

\ The bits of a float after its leading one.
52 constant (fraction-bits)

\ The number of significant digits that `f.`, `fe.` and `fs.` print.
15 value precision

\ Sets `precision`.
: set-precision ( u -- )  to precision ;

: (finite?) ( -- flag ) ( F: r -- )  fdup f- f0= ;

\ Scales a positive float by a power of ten to lie between 1 and 10.
: (normalise) ( -- exponent ) ( F: r -- r' )
    0  fdup 1e-307 f< if 1e-307 f/ 307 - then
    1e fover 1e f< if
        begin  10e f* 1-  (f2dup) f* 1e f>= until f*
    else
        begin  (f2dup) 10e f* f>= while  10e f* 1+  repeat f/
    then ;

: (power-of-ten) ( u -- n )  1 swap 0 ?do 10 * loop ;

\ The exact product of a float between 1 and 10 and a cell, rounded to the nearest cell, ties to even.
: (rounded-product) ( u -- n ) ( F: r -- )
    1 (fraction-bits) lshift { unit }
    unit fm* f>s um* unit um/mod
    swap 2* over 1 and + unit > - ;

\ The first u digits of a positive float as a number, and the place of its point.
: (leading-digits) ( u -- digits point ) ( F: r -- )
    (normalise) 1+ swap  dup 0= if fdrop swap exit then
    1- (power-of-ten) dup (rounded-product)
    tuck swap 10 * >= if 10 / swap 1+ else swap then ;

: (special-name) ( -- addr u ) ( F: r -- )
    fdup fdup f= if s" -inf" else s" -nan" then  (sign-bit?) 1+ /string ;

\ Stores the first u digits of a float. Gives the place n of its point, counted from before the first digit,
\ its sign, and true; for an infinity or a NaN, it stores a name and gives false.
: represent ( addr u -- n negative valid ) ( F: r -- )
    { addr u }
    fdup (finite?) 0= if  addr u blank  (special-name) u umin addr swap move  0 false false exit  then
    addr u '0' fill  fdup (sign-bit?) { negative }
    fabs fdup f0= if fdrop 1 negative true exit then
    u (significant) min dup (leading-digits) -rot
    addr rot + begin dup addr <> while  1- swap 10 /mod swap '0' + third c! swap  repeat 2drop
    negative true ;

24 buffer: (figures)

: (figures-held) ( -- addr u )  (figures) precision 0 max (significant) min ;

\ Prints the sign of a float and keeps its digits. An infinity or a NaN is printed whole, cut as gforth cuts it.
: (start-float) ( -- point valid ) ( F: r -- )
    (figures-held) represent
    dup if  swap if '-' emit then  else  nip (figures-held) 3 min type  then ;

\ Prints the digits from one place up to another. Those outside the ones that are kept are zeros.
: (type-figures) ( end start -- )
    +do  i (figures-held) nip u< if (figures) i + c@ else '0' then emit  loop ;

\ Drops the zeros from the end of a string.
: -zeros ( addr u -- addr u' )  begin dup while  2dup + 1- c@ '0' = while  1-  repeat then ;

\ Prints a float without an exponent, and a space.
: f. ( F: r -- )
    (start-float) 0= if drop exit then
    dup 0> if dup 0 (type-figures) else '0' emit then
    '.' emit  (figures-held) -zeros nip swap (type-figures) space ;

: (type-scientific) ( point whole-digits -- )
    dup 0 (type-figures)  '.' emit  precision over (type-figures)  'E' emit - . ;

\ Prints a float with one digit before the point and an exponent, and a space.
: fs. ( F: r -- )  (start-float) if 1 (type-scientific) else drop then ;

\ Prints a float with an exponent that is a multiple of three, and a space.
: fe. ( F: r -- )  (start-float) if dup 1- 3 mod 1+ (type-scientific) else drop then ;

\ The digits that `f$` left.
: scratch ( -- addr u )  (figures-held) ;

\ Prints the sign of a float, leaves its digits in `scratch`, and gives the place of their point.
: f$ ( -- n ) ( F: r -- )  (start-float) drop ;

\ Prints n zeros.
: zeros ( n -- )  '0' (emits) ;
