\ Reading integers from strings.

\ The value of a digit in any base, or a number above every base.
: (digit-value) ( char -- u )
    dup '0' - 10 u< if '0' - exit then
    toupper dup 'A' >= if 'A' - 10 + else drop -1 then ;

\ The value of a character, if it is a digit in `base`.
: digit? ( char -- u true | false )  (digit-value) dup base @ u< if true else drop false then ;

: (>number) ( ud addr u radix -- ud' addr' u' )
    { addr u radix }
    begin  u while
        addr c@ (digit-value) dup radix u< 0= if drop addr u exit then
        >r radix * swap radix um* rot + r> 0 d+
        addr 1+ to addr  u 1- to u
    repeat addr u ;

\ Adds the digits at the start of a string to ud, and gives the rest of the string.
: >number ( ud addr u -- ud' addr' u' )  base @ (>number) ;

\ Like `>number`, for the text that starts after addr and ends at a character that is no digit.
: convert ( ud addr -- ud' addr' )  1+ -1 >number drop ;

\ Holds the number of digits after the point in the latest number of the source or of `s>number?`, or -1 if it had none.
variable dpl

: (starts?) ( addr u char -- flag )  swap if swap c@ = else 2drop false then ;

: (skip-minus) ( addr u -- addr' u' flag )  2dup '-' (starts?) dup >r negate /string r> ;

: (skip-radix) ( addr u -- addr' u' radix )
    dup 2 > if  over c@ '0' = third 1+ c@ toupper 'X' = and if 2 /string 16 exit then  then
    dup if
        over c@ case
            '$' of 1 /string 16 endof
            '%' of 1 /string 2 endof
            '#' of 1 /string 10 endof
            '&' of 1 /string 10 endof
            base @ swap
        endcase
    else base @ then ;

: (character?) ( addr u -- ud flag )
    1 /string dup 0= if 2drop 0 0 false exit then
    x@+/string -rot  dup 0= -rot s" '" str= or  0 swap ;

\ Reads an unsigned number, which may have a prefix and points.
: s>unumber? ( addr u -- ud flag )
    dpl on
    2dup 39 (starts?) if (character?) exit then
    (skip-radix) { radix }  (skip-minus) { negative }
    2dup '.' (starts?) over 0= or if 2drop 0 0 false exit then
    0 0 2swap
    begin  radix (>number)  2dup '.' (starts?) while  1 /string dup dpl !  repeat
    nip 0= >r  negative if dnegate then  r> ;

\ Reads a number as the text interpreter does. The flag tells whether it was one.
: s>number? ( addr u -- d flag )  (skip-minus) >r s>unumber? r> over and if >r dnegate r> then ;

\ Reads a number, or gives zero.
: s>number ( addr u -- d )  s>number? 0= if 2drop 0 0 then ;

\ Reads a number: gives 0 if it is none, a cell and -1, or a double and a positive flag.
: snumber? ( addr u -- 0 | n -1 | d positive )
    s>number? 0= if 2drop false exit then
    dpl @ 0< if drop true else dpl @ 1+ then ;

\ Like `snumber?` for a counted string, which stays if it is no number.
: number? ( c-addr -- c-addr 0 | n -1 | d positive )
    dup >r count snumber? dup 0= if r@ swap then rdrop ;

\ Reads a counted string as a double, or aborts.
: number ( c-addr -- d )  count s>number? 0= abort" not a number" ;
