\ The Double-Number word set.

\ Widens a cell to a double.
: s>d ( n -- d )  dup 0< ;

\ Narrows a double to a cell.
: d>s ( d -- n )  drop ;

\ Adds a cell to a double.
: m+ ( d n -- d' )  s>d d+ ;

\ Changes the sign of a double.
: dnegate ( d -- d' )  0 0 2swap d- ;

\ Changes the sign of a double if n is negative.
: ?dnegate ( d n -- d' )  0< if dnegate then ;

\ The magnitude of a double.
: dabs ( d -- ud )  dup ?dnegate ;

\ Doubles a double.
: d2* ( d -- d' )  2dup d+ ;

\ Halves a double, rounding down.
: d2/ ( d -- d' )  swap 1 rshift over 8 cells 1- lshift or swap 2/ ;

\ Divides an unsigned double by a cell, and gives a double quotient.
: ud/mod ( ud u -- remainder ud' )
    over if  >r 0 r@ um/mod r> swap >r um/mod r>  else  um/mod 0  then ;

\ Multiplies d by n and divides by u, rounding down. The product in between has three cells.
: m*/ ( d n u -- d' )
    { n u }  dup n xor u xor 0< { negative }
    dabs swap n abs um* rot n abs um* rot 0 d+
    u abs um/mod -rot u abs um/mod rot
    negative if  dnegate rot if -1 m+ then  else  rot drop  then ;

\ True if two doubles are equal.
: d= ( d1 d2 -- flag )  rot xor -rot xor or 0= ;

\ True if two doubles differ.
: d<> ( d1 d2 -- flag )  d= 0= ;

synonym du= d=

synonym du<> d<>

\ True if d1 is less than d2.
: d< ( d1 d2 -- flag )  rot 2dup = if 2drop u< else > nip nip then ;

\ True if d1 is greater than d2.
: d> ( d1 d2 -- flag )  2swap d< ;

\ True if d1 is at most d2.
: d<= ( d1 d2 -- flag )  d> 0= ;

\ True if d1 is at least d2.
: d>= ( d1 d2 -- flag )  d< 0= ;

\ Unsigned `d<`.
: du< ( ud1 ud2 -- flag )  rot 2dup = if 2drop u< else u> nip nip then ;

\ Unsigned `d>`.
: du> ( ud1 ud2 -- flag )  2swap du< ;

\ Unsigned `d<=`.
: du<= ( ud1 ud2 -- flag )  du> 0= ;

\ Unsigned `d>=`.
: du>= ( ud1 ud2 -- flag )  du< 0= ;

\ True if a double is zero.
: d0= ( d -- flag )  or 0= ;

\ True if a double is not zero.
: d0<> ( d -- flag )  or 0<> ;

\ True if a double is negative.
: d0< ( d -- flag )  nip 0< ;

\ True if a double is positive.
: d0> ( d -- flag )  0 0 d> ;

\ True unless a double is positive.
: d0<= ( d -- flag )  d0> 0= ;

\ True unless a double is negative.
: d0>= ( d -- flag )  nip 0>= ;

\ The lesser of two doubles.
: dmin ( d1 d2 -- d )  2over 2over d> if 2swap then 2drop ;

\ The greater of two doubles.
: dmax ( d1 d2 -- d )  2over 2over d< if 2swap then 2drop ;
