\ Printing floats as source text, and other forms of gforth's.

: (type-literal) ( addr u point -- )
    { addr u point }
    point 0> if  addr u point min type  point u - zeros  else  '.' emit  point negate zeros  then
    addr u point safe/string  dup 0> point 0> and if '.' emit then  type 'e' emit ;

: (type-exponential) ( addr u point -- )  >r 1 (type-literal) r> 1- 0 dec.r ;

\ One more digit is better than an exponent.
: (digits-shown) ( u -- u' ) ( F: r -- r )
    1 max (significant) min  dup fdup (expand) 1- = -  (significant) min ;

\ Prints a float as a literal of at most u digits, or of one more if that saves the exponent.
: e.p ( u -- ) ( F: r -- )
    fdup fdup f<> if  drop fdrop ." NaN" exit  then
    fdup (sign-bit?) if '-' emit then
    fdup (finite?) 0= if  drop fdrop ." inf" exit  then
    (digits-shown) { u }  (figures) u represent 2drop { point }
    (figures) u -zeros 1 max point  dup -4 u 1+ within if (type-literal) else (type-exponential) then ;

\ Prints a float as a literal with every digit of its exact value.
: e.exact ( F: r -- )  (significant) e.p ;

\ Like `fe.`, but with the letter of an SI prefix in place of the exponent, if there is one.
: fp. ( F: r -- )
    (start-float) 0= if drop space exit then
    1- 3 /mod { extra group }
    extra 1+ 0 (type-figures) '.' emit  precision extra 1+ (type-figures)
    group abs 10 > if  'E' emit group 3 * 0 dec.r  else  s" qryzafpnum kMGTPEZYRQ" drop group + 10 + c@ emit  then space ;

\ Like `>float`, with another character in place of the point.
: >float1 ( addr u char -- flag ) ( F: -- r | )
    { point }  point '.' <> if  2dup '.' scan nip if 2drop false exit then  then
    save-mem  2dup point scan if '.' swap c! else drop then  over swap >float  swap free throw ;
