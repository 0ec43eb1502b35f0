\ What the optimiser computes or rewrites must equal what the ops do when they run.
: quarter  4 / ;
: last-bits  8 mod ;
: scaled  3 - 8 * 100 + ;
: at-least  < 0= ;
: deep  3 roll 2 pick ;
: choose  ?dup if 1+ else 77 then ;
: choose-not  ?dup 0= if 77 then ;
: apply  { xt } 0 4 0 do xt execute loop ;
: by-two  2 + ;
: counted  ['] by-two apply ;
: exchange { a b }  a b to a to b  a b ;
: under  >r r@ + r> ;
variable total
: bump  total @ 5 + total !  total @ + total ! ;

-7 quarter . 7 quarter . -7 last-bits .  \ expect: -2 1 1
-7 4 / . -7 8 mod . 7 -2 /mod . .        \ expect: -2 1 -4 -1
5 scaled .                               \ expect: 116
1 2 at-least . 2 2 at-least .            \ expect: 0 -1
1 2 3 4 deep . . . . .                   \ expect: 3 1 4 3 2
0 choose . 5 choose .                    \ expect: 77 6
0 choose-not . 5 choose-not .            \ expect: 77 5
counted .                                \ expect: 8
1 2 exchange . .                         \ expect: 1 2
10 3 under . .                           \ expect: 3 13
2 bump total ?                           \ expect: 7
1e 3e f/ 4e f/ f.                        \ expect: 0.0833333333333333
