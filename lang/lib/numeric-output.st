\ Printing integers, and pictured numeric output.

\ Sets `base` to ten.
: decimal ( -- )  10 base ! ;

\ Sets `base` to sixteen.
: hex ( -- )  16 base ! ;

\ Runs an execution token with another `base`.
: base-execute ( i*x xt u -- j*x )  base @ >r base ! catch r> base ! throw ;

: (digit) ( u -- char )  dup 9 > 7 and + '0' + ;

\ Single cells are printed from an area of their own, which needs no checks and leaves a picture alone. It has
\ room for a sign, the digits of a cell in base 2, and a space.
72 buffer: (numeral)

: (numeral-end) ( -- addr )  (numeral) 71 + ;

\ Division by a constant is much the quicker, so decimal has a path of its own.
: (unsigned) ( u radix -- addr )
    { radix }  radix 1 = if -17 throw then
    (numeral-end) swap
    begin
        dup 0< radix 10 <> or if  0 radix um/mod swap (digit)  else  10 /mod swap '0' +  then
        rot 1- tuck c! swap
    dup 0= until drop ;

: (signed) ( n radix -- addr )  over abs swap (unsigned)  swap 0< if  1- '-' over c!  then ;

: (type-spaced) ( addr -- )  bl (numeral-end) c!  (numeral-end) 1+ over - type ;

: (type-right) ( addr u width -- )  over - spaces type ;

: (numeral-right) ( addr width -- )  >r (numeral-end) over - r> (type-right) ;

\ Prints a signed cell and a space.
: . ( n -- )  base @ (signed) (type-spaced) ;

\ Prints an unsigned cell and a space.
: u. ( u -- )  base @ (unsigned) (type-spaced) ;

\ Prints a signed cell at the right of a field.
: .r ( n width -- )  swap base @ (signed) swap (numeral-right) ;

\ Prints an unsigned cell at the right of a field.
: u.r ( u width -- )  swap base @ (unsigned) swap (numeral-right) ;

\ Prints a signed cell in decimal, and a space.
: dec. ( n -- )  10 (signed) (type-spaced) ;

\ Prints a signed cell in decimal at the right of a field.
: dec.r ( n width -- )  swap 10 (signed) swap (numeral-right) ;

\ Prints `$`, an unsigned cell in hexadecimal, and a space.
: hex. ( u -- )  '$' emit 16 (unsigned) (type-spaced) ;

synonym h. hex.

\ Prints the cell at an address.
: ? ( addr -- )  @ . ;

192 constant (/hold)

192 buffer: (picture)

\ The bytes held in all, and those of them that belong to outer pictures.
variable (held)

variable (held-outside)

: (hold-point) ( -- addr )  (picture) (/hold) + (held) @ - ;

\ Makes room at the front of the picture.
: (hold) ( u -- addr )  dup (/hold) (held) @ - u> if -17 throw then  (held) +! (hold-point) ;

\ Starts a picture, which is built from its last character to its first.
: <# ( -- )  (held) off (held-outside) off ;

\ Puts a character at the front of the picture.
: hold ( char -- )  1 (hold) c! ;

\ Puts a string at the front of the picture.
: holds ( addr u -- )  dup (hold) swap move ;

\ Puts a minus sign at the front of the picture if n is negative.
: sign ( n -- )  0< if '-' hold then ;

\ Divides by `base`, and puts the remainder's digit at the front of the picture.
: # ( ud -- ud' )  base @ ud/mod rot (digit) hold ;

\ Puts all remaining digits, and at least one, at the front of the picture.
: #s ( ud -- 0 0 )  begin # 2dup or 0= until ;

\ Ends a picture, and gives its text.
: #> ( xd -- addr u )  2drop (hold-point) (held) @ (held-outside) @ - ;

\ Starts a picture inside another. `#>>` releases it.
: <<# ( -- )  (held) @ (held-outside) @ - hold  (held) @ (held-outside) ! ;

\ Releases the picture that `<<#` started, and returns to the one around it.
: #>> ( -- )
    (held-outside) @ dup 0= if -17 throw then  (held) !
    (hold-point) c@  -1 (held) +!  (held) @ swap - (held-outside) ! ;

\ Prints an unsigned double at the right of a field.
: ud.r ( ud width -- )  >r <<# #s #> r> (type-right) #>> ;

\ Prints a double at the right of a field.
: d.r ( d width -- )  >r tuck dabs <<# #s rot sign #> r> (type-right) #>> ;

\ Prints an unsigned double and a space.
: ud. ( ud -- )  0 ud.r space ;

\ Prints a double and a space.
: d. ( d -- )  0 d.r space ;
