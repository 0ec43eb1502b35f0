\ Words that swap, copy and keep return addresses.
: co r> r> swap >r >r ;
: odd 1 . co 3 . co 5 . ;
: even odd 2 . co 4 . co 6 . ;
even  \ expect: 1 2 3 4 5 6

: naturals ( -- n ) 0 begin dup co 1+ again ;
: squares naturals begin dup 5 < while dup * . co repeat 2drop rdrop ;
squares  \ expect: 0 1 4 9 16

: twice r@ >r ;
: sevens twice 7 . ;
sevens 8 .  \ expect: 7 7 8

\ Backtracking: the rest of the caller runs once for each value.
: call >r ;
: upto ( n -- i ) 0 do i r> r> r@ -rot >r >r call loop rdrop ;
: three 3 upto . ;
three  \ expect: 0 1 2
: pairs 3 upto dup 1+ upto over . . ;
: tidy pairs clearstack ;
tidy  \ expect: 0 0 1 0 1 1 2 0 2 1 2 2

\ A generator's address waits in a variable, between runs of the text interpreter.
variable waiting
: yield r> waiting ! ;
: resume waiting @ >r ;
: letters begin ." a " yield ." b " yield ." c " yield again ;
letters resume  \ expect: a b
: more 4 0 do resume loop ;
more  \ expect: c a b c

\ The callers of a word that keeps an address may have locals.
: peek r@ waiting ! ;
: with-locals { a f: x } peek a . x f. a 1+ to a peek a . ;
: nested { b } 3 2.5e with-locals b . ;
9 nested  \ expect: 3 2.5 4 9
