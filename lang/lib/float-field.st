\ Printing floats in fields of a fixed width.

\ Keeps u digits of a float, followed by zeros, and gives the place of its point.
: (round-figures) ( u -- point ) ( F: r -- r )
    (figures) (significant) '0' fill  (figures) swap 1 max (significant) min fdup represent 2drop ;

\ The same, to so many places after the point. A float whose first digit comes just after those becomes 0 or 1.
: (round-decimals) ( point decimals -- point' ) ( F: r -- r )
    + ?dup if (round-figures) exit then
    (figures) (significant) '0' fill  fdup (expand)  0 (rounds-up?) if (figures) 0 (round-up) then ;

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

: (round-mantissa) ( width point -- point' ) ( F: r -- r )  (mantissa-room) 1- (round-figures) ;

: (store-exponential) ( addr width point -- ) ( F: r -- r )
    2dup (mantissa-room) { addr width point room }
    room 1 < if addr width '*' fill exit then
    addr (store-sign) 1 0 (store-figures)
    room 1 > if  '.' (store-char) room 1- 1 (store-figures)  then
    'E' (store-char)  point (exponent-text) rot swap move ;

\ Like `f.rdp`, but stores the text at an address.
: f>buf-rdp ( addr width decimals least -- ) ( F: r -- )
    fdup (finite?) 0= if 2drop represent 2drop drop exit then
    fdup (expand) { addr width decimals least point }
    \ Rounding may move the point, and so decide which form fits.
    width decimals least point (fixed?)
    dup 0= if  drop width decimals least  width point (round-mantissa) (fixed?)  then if
        point decimals (round-decimals) { rounded }
        width decimals least rounded (fixed?) if  addr width decimals rounded (store-fixed) fdrop exit  then
    then
    addr width  width point (round-mantissa) (store-exponential) fdrop ;

\ Like `f.rdp`, but gives the text, in the area of pictured output.
: f>str-rdp ( width decimals least -- addr u ) ( F: r -- )
    <# rot dup (hold) swap 2tuck 2swap f>buf-rdp ;

\ Prints a float in a field. It has so many decimals if that fits and shows at least `least` significant
\ digits, and otherwise an exponent.
: f.rdp ( width decimals least -- ) ( F: r -- )
    <<# rot dup (hold) swap 2tuck 2swap f>buf-rdp type #>> ;
