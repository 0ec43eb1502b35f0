\ More results than any processor returns in registers. Recursion keeps each word a function of its own.
: cells8 ( n -- 8*n )  dup if 1- recurse 7 roll 10 + else drop 1 2 3 4 5 6 7 8 then ;
: floats8 ( n -- a b c ) ( F: -- 8*r )
    dup if 1- recurse rot 1+ fswap 10e f+ else drop 1 2 3  1e 2e 3e 4e 5e 6e 7e 8e then ;
: failing ( n -- 8*n )  dup if 1- recurse 7 roll dup 3 = if 99 throw then else cells8 then ;
variable times  3 times !
: main
    times @ cells8  8 0 do . loop
    times @ floats8  . . .  8 0 do f>d d. loop
    times @ ['] failing catch . drop depth . ;
main
\ expect: 13 12 11 8 7 6 5 4
\ expect: 4 3 2 27 18 6 5 4 3 2 1
\ expect: 99 0
