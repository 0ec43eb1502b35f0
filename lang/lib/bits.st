\ Choosing, counting, shifting and rotating bits.

: (cell-bits) ( -- u )  8 cells ;

\ Takes each bit from a where the mask has a 1, and from b where it has a 0.
: mux ( a b mask -- x )  >r tuck xor r> and xor ;

\ Gives a if the flag is not zero, and otherwise b.
: select ( a b flag -- x )  0<> mux ;

: (log2-step) ( n u bits -- n' u' )  over over rshift 0<> and  tuck rshift >r + r> ;

\ The position of the highest bit that is set, or -1 if there is none.
: log2 ( u -- n )
    0 swap  32 (log2-step) 16 (log2-step) 8 (log2-step) 4 (log2-step) 2 (log2-step) 1 (log2-step)  + 1- ;

\ The number of zero bits below the lowest one that is set.
: ctz ( x -- u )  dup 1- swap invert and log2 1+ ;

\ True if exactly one bit is set.
: pow2? ( u -- flag )  dup 1- tuck xor u< ;

\ The least power of two that is at least u, or 0 if u is 0 or too great.
: >pow2 ( u -- u' )  dup 1 u> if  1- log2 2 swap lshift  then ;

\ Shifts a double left.
: dlshift ( ud u -- ud' )
    { low high u }
    u (cell-bits) and if  0 low u lshift  else  low u lshift  high u lshift  low 1 rshift u invert rshift or  then ;

\ The low cell of a double that is shifted right by less than a cell.
: (low-shifted) ( d u -- x )  { low high u }  low u rshift  high 2* u invert lshift or ;

\ Shifts a double right, filling with zeros.
: drshift ( ud u -- ud' )
    { low high u }  u (cell-bits) and if  high u rshift 0  else  low high u (low-shifted)  high u rshift  then ;

\ Shifts a double right, filling with its sign.
: darshift ( d u -- d' )
    { low high u }  u (cell-bits) and if  high u arshift s>d  else  low high u (low-shifted)  high u arshift  then ;

\ Rotates a cell left.
: rol ( x u -- x' )  2dup lshift -rot negate rshift or ;

\ Rotates a cell right.
: ror ( x u -- x' )  negate rol ;

: (rotate-field) ( x u bits -- x' )
    { x u bits }  1 bits lshift 1- { mask }
    x mask and  u bits 1- and lshift  dup bits rshift or  mask and ;

\ Rotates the low 16 bits left, and clears the others.
: wrol ( x u -- x' )  16 (rotate-field) ;

\ Rotates the low 16 bits right, and clears the others.
: wror ( x u -- x' )  negate wrol ;

\ Rotates the low 32 bits left, and clears the others.
: lrol ( x u -- x' )  32 (rotate-field) ;

\ Rotates the low 32 bits right, and clears the others.
: lror ( x u -- x' )  negate lrol ;

\ Rotates a double left.
: drol ( ud u -- ud' )  { d: ud u }  ud u dlshift  ud u negate drshift  rot or >r or r> ;

\ Rotates a double right.
: dror ( ud u -- ud' )  negate drol ;
