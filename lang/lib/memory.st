\ Addresses, alignment and blocks of memory.

\ The bytes in n cells.
: cells ( n -- bytes )  cell * ;

\ The address of the next cell.
: cell+ ( addr -- addr' )  cell + ;

\ The address of the cell before.
: cell- ( addr -- addr' )  cell - ;

\ The address of cell n of an array.
: th ( addr n -- addr' )  cells + ;

\ Reads cell n of an array.
: th@ ( addr n -- x )  th @ ;

\ Writes cell n of an array.
: th! ( x addr n -- )  th ! ;

\ The whole cells in n bytes.
: cell/ ( n -- n' )  cell / ;

\ The bytes in n characters, which is n.
: chars ( n -- n ) ;

\ The address of the next character.
: char+ ( addr -- addr' )  1+ ;

\ The address of the character before.
: char- ( addr -- addr' )  1- ;

\ Rounds up to a multiple of n, which is a power of two.
: naligned ( addr n -- addr' )  tuck + 1- swap negate and ;

synonym nalign naligned

\ Rounds up to a cell boundary.
: aligned ( addr -- addr' )  cell naligned ;

\ Rounds up to a boundary that suits any type.
: maxaligned ( addr -- addr' )  faligned ;

synonym cfaligned maxaligned

\ Sets a cell to true.
: on ( addr -- )  true swap ! ;

\ Sets a cell to false.
: off ( addr -- )  false swap ! ;

synonym a! !

\ Stores a cell, and gives the one that was there.
: !@ ( x addr -- old )  dup @ -rot ! ;

\ Adds to a cell, and gives what it was before.
: +!@ ( n addr -- old )  dup @ -rot +! ;

synonym atomic!@ !@

synonym atomic+!@ +!@

\ Stores x if the cell holds what is expected, and gives what it was before.
: atomic?!@ ( x expected addr -- old )  { x expected addr }  addr @  dup expected = if x addr ! then ;

\ Does nothing: memory is read and written in the order of the program.
: barrier ( -- ) ;

\ The bytes that `w!` writes.
2 constant /w

\ The bytes that `l!` writes.
4 constant /l

synonym w@ uw@

synonym l@ ul@

\ Reads 16 bits, signed.
: sw@ ( addr -- n )  uw@ $8000 xor $8000 - ;

\ Reads 32 bits, signed.
: sl@ ( addr -- n )  ul@ $80000000 xor $80000000 - ;

\ Sets the bits of a mask in a byte.
: cset ( mask addr -- )  tuck c@ or swap c! ;

\ Clears the bits of a mask in a byte.
: creset ( mask addr -- )  tuck c@ swap invert and swap c! ;

\ Flips the bits of a mask in a byte.
: ctoggle ( mask addr -- )  tuck c@ xor swap c! ;

\ The limit and start for a `do` loop over a range of bytes.
: bounds ( addr u -- end addr )  over + swap ;

\ Sets u bytes to zero.
: erase ( addr u -- )  0 fill ;

\ Copies u bytes one at a time, lowest first, so that an overlap repeats the start.
: cmove ( from to u -- )
    { from dest u }
    dest from - u u< if  u 0 do  from i + c@ dest i + c!  loop  else  from dest u move  then ;

\ Copies u bytes one at a time, highest first, so that an overlap repeats the end.
: cmove> ( from to u -- )
    { from dest u }
    from dest - u u< if  0 u 1- do  from i + c@ dest i + c!  -1 +loop  else  from dest u move  then ;
