\ Long `case` chains become jump tables, and short `if`s become conditional moves.
: dense ( n -- n' )
  case  -2 of 20 endof  0 of 21 endof  1 of 22 endof  3 of 23 endof  1 of 24 endof  4 of 25 endof
    5 of 26 endof  6 of 27 endof  7 of 28 endof  9 of 29 endof  dup 100 + swap  endcase ;
: sparse ( n -- n' )
  case  1 of 1 endof  2 of 2 endof  3 of 3 endof  4 of 4 endof  5 of 5 endof  1000000 of 6 endof
    4294967298 of 7 endof  0 swap  endcase ;
: uneven ( n -- x1 ... xn )
  case  0 of endof  1 of 1 endof  2 of 1 2 endof  3 of 1 2 3 endof  4 of 1 2 3 4 endof  endcase ;
: collatz ( n -- n' )  dup 1 and if 3 * 1+ else 2/ then ;
: sorted ( a b -- low high )  2dup > if swap then ;
: try-dense  11 -3 do i dense . loop  4294967300 2 0 do dup i + dense . loop drop ;
: try-sparse  7 0 do i sparse . loop  3 0 do 1000000 i + sparse .  4294967297 i + sparse . loop ;
: try-uneven  6 0 do i uneven depth . depth 0 ?do drop loop loop ;
: try-moves  8 5 do i collatz .  i 6 sorted . . loop ;
try-dense
\ expect: 97 20 99 21 22 102 23 25 26 27 28 108 29 110 4294967400 4294967401
try-sparse  \ expect: 0 1 2 3 4 5 0 6 0 0 7 0 0
try-uneven  \ expect: 0 1 2 3 4 0
try-moves  \ expect: 16 6 5 3 6 6 22 7 6
