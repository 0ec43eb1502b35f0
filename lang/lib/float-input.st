\ Reading floats from strings.

: (digit?) ( addr u -- flag )  if c@ '0' - 10 u< else drop false then ;

: (skip-digits) ( addr u -- addr' u' )  begin 2dup (digit?) while 1 /string repeat ;

\ The flag is true for a minus sign.
: (skip-sign) ( addr u -- addr' u' flag )  2dup '+' (starts?) if 1 /string false else (skip-minus) then ;

\ Beyond this an exponent gives zero or infinity, however many digits come before it.
1000000000 constant (vast-exponent)

\ What follows the digits of a float may have a letter, a sign and more digits, in that order.
: (exponent?) ( addr u -- n flag )
    dup if  over c@ toupper 'D' 'F' within if 1 /string then  then
    (skip-sign) { negative }
    0 -rot begin 2dup (digit?) while
        rot 10 * third c@ '0' - + (vast-exponent) min -rot  1 /string
    repeat nip 0=  swap negative if negate then swap ;

\ Reads a float such as `1.5`, `-2e3` or `1+2`. A string of spaces is zero.
: >float ( addr u -- flag ) ( F: -- r | )
    2dup bl skip nip 0= if 2drop 0e true exit then
    (skip-sign) third { negative start }
    (skip-digits) 2dup '.' (starts?) dup { point } if 1 /string (skip-digits) then
    over start - { len }
    (exponent?) len point + 0> and 0= if drop false exit then
    start len rot (digits>float)  negative if fnegate then  true ;
