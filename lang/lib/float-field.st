\ Printing floats in fields of a fixed width.

\ Keeps u digits of a float, followed by zeros, and gives the place of its point.
: (round-figures) ( u -- point ) ( F: r -- r )
    (figures) (significant) '0' fill  (figures) swap 1 max (significant) min fdup represent 2drop ;

\ Rounds at the place before the first digit, where a float becomes 0 or, if it is above a half, 1.
: (round-away) ( -- point ) ( F: r -- r )
    (significant) (round-figures)
    (figures) (significant) -zeros s" 5" compare 0> if  1+  (figures) (significant) '0' fill  '1' (figures) c!  then ;

\ Stores the digits from one place up to another.
: (store-figures) ( addr end start -- addr' )
    +do  i (significant) u< if (figures) i + c@ else '0' then  over c! 1+  loop ;

: (store-char) ( addr char -- addr' )  over c! 1+ ;

: (store-sign) ( addr -- addr' ) ( F: r -- r )  fdup (sign-bit?) if '-' (store-char) then ;

\ The bytes that a field leaves for the digits before the point.
: (whole-room) ( width decimals -- n ) ( F: r -- r )  - 1- fdup (sign-bit?) + ;

: (fixed?) ( width decimals least point -- flag ) ( F: r -- r )
    { width decimals least point }
    point decimals + least >=  point 0 max width decimals (whole-room) <= and ;

: (store-fixed) ( addr width decimals point -- ) ( F: r -- r )
    { addr width decimals point }
    width decimals (whole-room)  point 1 max over min { room whole }
    addr width blank  addr room + whole - (store-sign)
    point dup whole - (store-figures)  '.' (store-char)
    point decimals + point (store-figures) drop ;

: (exponent-text) ( point -- addr u )  1- 10 (signed) (numeral-end) over - ;

\ The bytes that a field with an exponent leaves for the digits and their point.
: (mantissa-room) ( width point -- n ) ( F: r -- r )  (exponent-text) nip - 1- fdup (sign-bit?) + ;

: (store-exponential) ( addr width point -- ) ( F: r -- r )
    2dup (mantissa-room) { addr width point room }
    room 1 < if addr width '*' fill exit then
    addr (store-sign) 1 0 (store-figures)
    room 1 > if  '.' (store-char) room 1- 1 (store-figures)  then
    'E' (store-char)  point (exponent-text) rot swap move ;

\ Like `f.rdp`, but stores the text at an address.
: f>buf-rdp ( addr width decimals least -- ) ( F: r -- )
    fdup (finite?) 0= if 2drop represent 2drop drop exit then
    (significant) (round-figures) { addr width decimals least point }
    width decimals least point (fixed?) if
        point decimals + dup if (round-figures) else drop (round-away) then
    else
        width point (mantissa-room) 1- (round-figures)
    then to point
    \ Rounding may have moved the point, so the choice is made again.
    width decimals least point (fixed?) if  addr width decimals point (store-fixed)
    else  addr width point (store-exponential)  then fdrop ;

\ Like `f.rdp`, but gives the text, in the area of pictured output.
: f>str-rdp ( width decimals least -- addr u ) ( F: r -- )
    <# rot dup (hold) swap 2tuck 2swap f>buf-rdp ;

\ Prints a float in a field. It has so many decimals if that fits and shows at least `least` significant
\ digits, and otherwise an exponent.
: f.rdp ( width decimals least -- ) ( F: r -- )
    <<# rot dup (hold) swap 2tuck 2swap f>buf-rdp type #>> ;
