\ Numbers of 16 (`w`), 32 (`l`) and 64 (`x`) bits in memory: alignment, sign and byte order.

\ The bytes that `x!` writes.
8 constant /x

synonym x@ @

synonym x! !

synonym x, ,

\ Reads 64 bits as an unsigned double.
: xd@ ( addr -- ud )  x@ 0 ;

\ Writes the low 64 bits of a double.
: xd! ( ud addr -- )  nip x! ;

\ Appends the low 64 bits of a double to data space.
: xd, ( ud -- )  drop x, ;

\ Extends the sign of the low 8 bits.
: c>s ( x -- n )  $FF and $80 xor $80 - ;

\ Extends the sign of the low 16 bits.
: w>s ( x -- n )  $FFFF and $8000 xor $8000 - ;

\ Extends the sign of the low 32 bits.
: l>s ( x -- n )  $FFFFFFFF and $80000000 xor $80000000 - ;

\ Extends the sign of the low 64 bits, which changes nothing.
: x>s ( x -- n ) ;

\ Extends the sign of the low 64 bits of a double.
: xd>s ( xd -- d )  drop s>d ;

\ Converts 16 bits to or from big-endian order.
: wbe ( u -- u' )  8 wrol ;

\ Converts 32 bits to or from big-endian order.
: lbe ( u -- u' )  dup wbe 16 lshift  swap 16 rshift wbe or ;

\ Converts 64 bits to or from big-endian order.
: xbe ( u -- u' )  dup lbe 32 lshift  swap 32 rshift lbe or ;

\ `xbe` for a double.
: xdbe ( ud -- ud' )  drop xbe 0 ;

\ Converts 16 bits to or from little-endian order, which changes nothing.
: wle ( u -- u ) ;

synonym lle wle

synonym xle wle

\ `xle` for a double.
: xdle ( ud -- ud ) ;

synonym *aligned naligned

\ Rounds up to a multiple of 2.
: waligned ( addr -- addr' )  /w naligned ;

\ Rounds up to a multiple of 4.
: laligned ( addr -- addr' )  /l naligned ;

\ Rounds up to a multiple of 8.
: xaligned ( addr -- addr' )  /x naligned ;

\ Moves `here` up to a multiple of n, which is a power of two.
: *align ( n -- )  (align) ;

\ Moves `here` up to a multiple of 2.
: walign ( -- )  /w (align) ;

\ Moves `here` up to a multiple of 4.
: lalign ( -- )  /l (align) ;

\ Moves `here` up to a multiple of 8.
: xalign ( -- )  /x (align) ;
