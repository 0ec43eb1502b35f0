\ Arithmetic, logic and comparison of single cells.

\ A flag with every bit set.
-1 constant true

\ A flag with no bit set.
0 constant false

\ The null address.
0 constant nil

\ Adds one.
: 1+ ( n -- n+1 )  1 + ;

\ Subtracts one.
: 1- ( n -- n-1 )  1 - ;

\ Doubles a cell.
: 2* ( x -- x*2 )  1 lshift ;

\ Halves a cell, rounding down.
: 2/ ( n -- n/2 )  1 arshift ;

\ Flips every bit.
: invert ( x -- y )  -1 xor ;

\ Adds n to the cell under x.
: under+ ( a x n -- a+n x )  rot + swap ;

\ Divides the double product a*b by c, rounding down.
: */mod ( a b c -- remainder quotient )  >r m* r> fm/mod ;

\ The quotient of `*/mod`.
: */ ( a b c -- quotient )  */mod nip ;

\ -1, 0 or 1, by the sign of n.
: sgn ( n -- sign )  dup 0< swap 0> - ;

\ The lesser of two unsigned cells.
: umin ( a b -- c )  2dup u> if swap then drop ;

\ The greater of two unsigned cells.
: umax ( a b -- c )  2dup u< if swap then drop ;

synonym u= =

synonym u<> <>

\ True if the cell is not zero.
: 0<> ( x -- flag )  0 <> ;

\ True if n is negative.
: 0< ( n -- flag )  0 < ;

\ True if n is positive.
: 0> ( n -- flag )  0 > ;

\ True unless n is positive.
: 0<= ( n -- flag )  0 <= ;

\ True unless n is negative.
: 0>= ( n -- flag )  0 >= ;

\ True if low <= n < high, for signed and unsigned numbers alike.
: within ( n low high -- flag )  over - -rot - u> ;

\ The greatest signed cell.
: (max-n) ( -- n )  -1 1 rshift ;
