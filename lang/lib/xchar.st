\ The Extended-Character word set. The encoding is UTF-8.

$110000 constant (code-points)

\ The bytes that a character takes.
: xc-size ( xchar -- u )  1 over $80 u>= - over $800 u>= - swap $10000 u>= - ;

: (continuation?) ( byte -- flag )  $C0 and $80 = ;

\ The length of the sequence that starts with this byte; 1 for a byte that starts none.
: (sequence-size) ( byte -- u )  1 over $C0 >= - over $E0 >= - swap $F0 >= - ;

\ The bytes that the first character of a string takes.
: x-size ( addr u -- size )  if c@ (sequence-size) else drop 0 then ;

: (lead-bits) ( byte -- bits more )
    dup $C2 $F8 within 0= if -77 throw then
    dup (sequence-size) tuck $7F swap rshift and swap 1- ;

: (add-bits) ( bits byte -- bits' )  dup (continuation?) 0= if -77 throw then  $3F and swap 6 lshift or ;

\ Reads a character, and steps past it. Throws -77 if it is malformed.
: xc@+ ( addr -- addr' xchar )
    count dup $80 < if exit then
    (lead-bits) 0 do  swap count rot swap (add-bits)  loop ;

\ Reads a character.
: xc@ ( addr -- xchar )  xc@+ nip ;

\ The character that stands for a malformed one.
$FFFD constant invalid-char

\ Takes the first character of a string, or gives `invalid-char` and drops the bytes of a malformed one.
: xc@+? ( addr u -- addr' u' xchar )
    { addr u }  u 0= if addr 0 invalid-char exit then
    addr c@ (sequence-size) { size }
    1 begin  dup size u umin < while  dup addr + c@ (continuation?) while  1+  repeat then { used }
    addr u used /string
    used size =  addr c@ dup $80 < swap $C2 $F8 within or  and if addr xc@ else invalid-char then ;

\ Stores a character, and steps past it.
: xc!+ ( xchar addr -- addr' )
    over xc-size { char addr size }
    size 1 = if char addr c! addr 1+ exit then
    char 1 size 1- do  dup $3F and $80 or addr i + c!  6 rshift  -1 +loop
    $F00 size rshift or addr c!  addr size + ;

\ Stores a character in a buffer if it fits, and gives the rest of the buffer.
: xc!+? ( xchar addr u -- addr' u' flag )
    third xc-size over u> if rot drop false exit then
    over + -rot xc!+ tuck - true ;

\ Appends a character to data space.
: xc, ( xchar -- )  dup xc-size (take) xc!+ drop ;

\ The address of the next character.
: xchar+ ( addr -- addr' )  dup c@ (sequence-size) + ;

\ The address of the character before.
: xchar- ( addr -- addr' )  begin 1- dup c@ (continuation?) 0= until ;

\ Drops the first character of a string.
: +x/string ( addr u -- addr' u' )  2dup x-size over umin /string ;

\ Drops the last character of a string.
: x\string- ( addr u -- addr u' )  begin dup while  1- 2dup + c@ (continuation?) while  repeat then ;

\ Takes the first character of a string.
: x@+/string ( addr u -- addr' u' xchar )  over xc@ >r +x/string r> ;

\ Drops the last character of a string if it is incomplete.
: -trailing-garbage ( addr u -- addr u' )
    dup 0= if exit then
    2dup x\string- tuck + c@ { len first }
    first (sequence-size) len + over <>  first (continuation?) or if drop len then ;

\ Puts a character at the front of the picture.
: xhold ( xchar -- )  dup xc-size (hold) xc!+ drop ;

variable (encoded)

\ Writes a character.
: xemit ( xchar -- )  (encoded) tuck xc!+ over - type ;

\ Reads a character from standard input.
: xkey ( -- xchar )  key dup $80 < if exit then  (lead-bits) 0 do key (add-bits) loop ;

synonym xkey? key?

: (combining?) ( xchar -- flag )
    { c }
    c $300 $370 within  c $483 $48A within or  c $591 $5BE within or  c $610 $61B within or
    c $64B $660 within or  c $1AB0 $1B00 within or  c $1DC0 $1E00 within or  c $200B $2010 within or
    c $202A $202F within or  c $2060 $2065 within or  c $20D0 $2100 within or  c $302A $302E within or
    c $3099 $309B within or  c $FE00 $FE10 within or  c $FE20 $FE30 within or  c $FEFF = or ;

: (wide?) ( xchar -- flag )
    { c }
    c $1100 $1160 within  c $2329 $232B within or  c $2E80 $303F within or  c $3041 $A4D0 within or
    c $AC00 $D7A4 within or  c $F900 $FB00 within or  c $FE30 $FE70 within or  c $FF01 $FF61 within or
    c $FFE0 $FFE7 within or  c $1F300 $1F650 within or  c $1F680 $1F700 within or
    c $1F900 $1FA00 within or  c $20000 $3FFFE within or ;

\ The columns that a character takes on a terminal: 0, 1 or 2.
: xc-width ( xchar -- n )  dup (combining?) if drop 0 else (wide?) 1 swap - then ;

synonym wcwidth xc-width

\ The columns that a string takes on a terminal.
: x-width ( addr u -- n )  0 -rot begin dup while  x@+/string xc-width >r rot r> + -rot  repeat 2drop ;
