\ Data space: `here` and what moves it.

\ The lowest valid address.
4096 constant (origin)

\ The address of the first free byte of data space.
: here ( -- addr )  dp @ ;

\ The address at which data space ends.
: dictionary-end ( -- addr )  (pool) @ dup 0= if  drop (limits) drop  then ;

\ The bytes of data space that are still free.
: unused ( -- u )  dictionary-end here - ;

\ True if the address is in the part of data space that is in use.
: in-dictionary? ( addr -- flag )  (origin) here 1+ within ;

\ Takes n bytes of data space, or gives them back if n is negative. Throws -8 if there is no room.
: allot ( n -- )  here +  dup (origin) dictionary-end 1+ within 0= if -8 throw then  dp ! ;

\ Moves `here` to an address.
: ->here ( addr -- )  here - allot ;

\ A scratch area above `here`, which moves with it. No word of the library writes there.
: pad ( -- addr )  here 176 + aligned ;

\ Takes n bytes of data space, and gives their address.
: (take) ( n -- addr )  here swap allot ;

\ Appends a cell to data space.
: , ( x -- )  cell (take) ! ;

synonym a, ,

\ Appends a byte to data space.
: c, ( char -- )  1 (take) c! ;

\ Appends a pair of cells, as `2!` stores them.
: 2, ( a b -- )  2 cells (take) 2! ;

\ Appends 16 bits to data space.
: w, ( x -- )  /w (take) w! ;

\ Appends 32 bits to data space.
: l, ( x -- )  /l (take) l! ;

\ Moves `here` up to a multiple of n, padding with spaces.
: (align) ( n -- )  here swap naligned here -  dup (take) swap blank ;

\ Moves `here` up to a cell boundary.
: align ( -- )  cell (align) ;

\ Moves `here` up to a boundary that suits any type.
: maxalign ( -- )  falign ;

synonym cfalign maxalign

\ Appends u bytes to data space.
: mem, ( addr u -- )  dup (take) swap move ;

\ Appends a counted string.
: string, ( addr u -- )  dup 1+ (take) place ;

\ Appends a counted string, and aligns.
: s, ( addr u -- )  string, align ;

\ Appends a cell with the length of a string and then the string.
: longstring, ( addr u -- )  dup , mem, ;

\ Appends the text up to a double quote as a counted string, and aligns.
: ," ( "text<quote>" -- )  '"' parse s, ;

\ Appends a link to the list whose head is at an address, and makes it the head.
: linked ( addr -- )  here over @ , swap ! ;

synonym avariable variable

synonym user variable

synonym auser variable

synonym aconstant constant

synonym avalue value
