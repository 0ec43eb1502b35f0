\ Printing floats. The digits come from the float's exact value in decimal, rounded once, with a tie going to the even digit.

\ No float has more significant digits than this.
767 constant (significant)

\ The bits of a float after its leading one.
52 constant (fraction-bits)

\ The number of significant digits that `f.`, `fe.` and `fs.` print.
15 value precision

\ Sets `precision`.
: set-precision ( u -- )  to precision ;

: (finite?) ( -- flag ) ( F: r -- )  fdup f- f0= ;

\ A limb is a cell that holds this many decimal digits, and so is less than `(limb-range)`.
18 constant (limb-digits)

1000000000000000000 constant (limb-range)

\ The digits still to be given, as a fraction of up to 43 limbs, the lowest first.
344 buffer: (limbs)

variable (limb-count)

: (limb-bounds) ( -- end start )  (limbs) (limb-count) @ cells bounds ;

\ Multiplies the fraction by u, which is at most `(limb-range)`, and takes the whole part out of it.
: (times) ( u -- whole )
    0 (limb-bounds) ?do  over i @ um* rot m+ (limb-range) um/mod swap i !  cell +loop nip ;

: (append-limb) ( u -- )  ?dup if  (limb-bounds) drop !  1 (limb-count) +!  then ;

: (power) ( radix exponent -- u )
    1 -rot begin  dup 1 and if -rot tuck * swap rot then  2/ dup while  swap dup * swap  repeat 2drop ;

\ Multiplies the limbs, taken as a whole number, by a power of 2 or 5. Five to the power 25 is less than `(limb-range)`.
: (times-power) ( radix exponent -- )
    begin dup while  2dup 25 min tuck (power) (times) (append-limb) -  repeat 2drop ;

\ The magnitude of a finite float is u times two to the power n.
: (binary-parts) ( -- u n ) ( F: r -- )
    fabs (float-bytes) f!  (float-bytes) @  dup (fraction-bits) rshift 1 max
    tuck 1- (fraction-bits) lshift -  swap 1075 - ;

\ Makes the fraction the digits of a finite float, and gives the place of their point. Dividing by two is multiplying by
\ five and moving the point.
: (expand) ( -- point ) ( F: r -- )
    (binary-parts) { mantissa exponent }
    0 (limb-count) !  mantissa 0= if 1 exit then
    mantissa (append-limb)  exponent 0< if 5 else 2 then exponent abs (times-power)
    (limb-count) @ (limb-digits) * exponent 0 min +
    (limb-bounds) drop cell - @ { top }
    1 begin  dup top * (limb-range) 10 / < while  10 * -1 under+  repeat (times) drop ;

\ Moves the next u digits of the fraction to a buffer.
: (take-digits) ( addr u -- )
    begin dup while
        dup (limb-digits) min { count }
        10 count (power) (times)
        third dup count + 1- do  10 /mod swap '0' + i c!  -1 +loop drop
        count /string
    repeat 2drop ;

\ Whether the rest of the fraction rounds the digit before it up.
: (rounds-up?) ( digit -- flag )  1 and  2 (times) swap  (limb-bounds) ?do i @ or cell +loop  0<> and 0<> ;

\ Adds one to some digits. If they were all nines, they become a one and zeros, and the point moves.
: (round-up) ( point addr u -- point' )
    over + begin 2dup <> while
        1- dup c@ '9' <> if  dup c@ 1+ swap c! drop exit  then  '0' over c!
    repeat drop  '1' swap c! 1+ ;

: (special-name) ( -- addr u ) ( F: r -- )
    fdup fdup f<> if fdrop s" nan" else s" -inf" f0< 1+ /string then ;

\ Stores the first u digits of a float, rounded. Gives the place n of its point, counted from before the first digit,
\ its sign, and true. For an infinity or a NaN it gives false, and stores `inf`, `-inf` or `nan`, or stars if that does not fit.
: represent ( addr u -- n negative valid ) ( F: r -- )
    { addr u }
    fdup (finite?) 0= if
        0 fdup f0< false  addr u blank  (special-name) dup u > if 2drop addr u '*' fill else addr swap move then  exit
    then
    addr u '0' fill  fdup (sign-bit?) { negative }
    u (significant) min to u  (expand)  addr u (take-digits)
    u if  addr u + 1- c@ (rounds-up?) if addr u (round-up) then  then
    negative true ;

767 buffer: (figures)

: (figures-held) ( -- addr u )  (figures) precision 0 max (significant) min ;

\ Prints the sign of a float and keeps its digits. An infinity or a NaN is printed whole.
: (start-float) ( -- point valid ) ( F: r -- )
    fdup (finite?) if  (figures-held) represent swap if '-' emit then  else  (special-name) type 0 false  then ;

\ Prints the digits from one place up to another. Those outside the ones that are kept are zeros.
: (type-figures) ( end start -- )
    +do  i (figures-held) nip u< if (figures) i + c@ else '0' then emit  loop ;

\ Drops the zeros from the end of a string.
: -zeros ( addr u -- addr u' )  begin dup while  2dup + 1- c@ '0' = while  1-  repeat then ;

\ Prints a float without an exponent, and a space.
: f. ( F: r -- )
    (start-float) 0= if drop space exit then
    dup 0> if dup 0 (type-figures) else '0' emit then
    '.' emit  (figures-held) -zeros nip swap (type-figures) space ;

: (type-scientific) ( point whole-digits -- )
    dup 0 (type-figures)  '.' emit  precision over (type-figures)  'E' emit - . ;

\ Prints a float with one digit before the point and an exponent, and a space.
: fs. ( F: r -- )  (start-float) if 1 (type-scientific) else drop space then ;

\ Prints a float with an exponent that is a multiple of three, and a space.
: fe. ( F: r -- )  (start-float) if dup 1- 3 mod 1+ (type-scientific) else drop space then ;

\ The digits that `f$` left.
: scratch ( -- addr u )  (figures-held) ;

\ Prints the sign of a float, leaves its digits in `scratch`, and gives the place of their point.
: f$ ( -- n ) ( F: r -- )  (start-float) drop ;

\ Prints n zeros.
: zeros ( n -- )  '0' (emits) ;
