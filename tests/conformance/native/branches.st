\ Long `case` chains become binary searches or jump tables, and short `if`s become conditional moves.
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
\ Compiles a case for every `step`th value from `low`, which gives its number among them.
: cases { low count step -- }
  count 0 do  low i step * + postpone literal  postpone of  i 1+ postpone literal  postpone endof  loop ;
: table ( n -- n' )  case  [ -9 20 2 cases ]  0 swap  endcase ;
-1 1 rshift constant highest  highest invert constant lowest
: clusters ( n -- n' )  case  [ highest 18 -1 cases  lowest 18 1 cases ]  0 swap  endcase ;
: spread ( n -- n' )  case  [ 9000 19 -1000 cases ]  0 swap  endcase ;
: try-table  33 -11 do i table . loop  4294967297 table . ;
: try-clusters  20 -20 do lowest i + clusters . loop  0 clusters . ;
: try-spread  11 -10 do  i 1000 * spread .  i 1000 * 1+ spread .  loop ;
try-dense
\ expect: 97 20 99 21 22 102 23 25 26 27 28 108 29 110 4294967400 4294967401
try-sparse  \ expect: 0 1 2 3 4 5 0 6 0 0 7 0 0
try-uneven  \ expect: 0 1 2 3 4 0
try-moves  \ expect: 16 6 5 3 6 6 22 7 6
try-table
\ expect: 0 0 1 0 2 0 3 0 4 0 5 0 6 0 7 0 8 0 9 0 10 0 11 0 12 0 13 0 14 0 15 0 16 0 17 0 18 0 19 0 20 0 0 0 0
try-clusters
\ expect: 0 0 18 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 0 0 0
try-spread
\ expect: 0 0 19 0 18 0 17 0 16 0 15 0 14 0 13 0 12 0 11 0 10 0 9 0 8 0 7 0 6 0 5 0 4 0 3 0 2 0 1 0 0 0
