\ What a branch shows of a number holds on its own side only, and not after the sides meet or a loop repeats.
-1 1 rshift constant greatest
greatest invert constant least
: sides ( n -- )  dup 0< if dup 0< . dup 3 / . else dup 0< . dup 3 / . then  dup 0< . 3 mod . ;
: wraps ( n -- )  dup 1+ 0< if 0< . else drop then ;
: under ( n -- )  dup 1- 0> if 0> . else drop then ;
: unsigned ( n limit -- )  over u> if 0< . else drop then ;
: outside ( n -- )  dup 10 u< 0= if 10 < . else drop then ;
: one-fails ( a b -- )  over 0> over 0> and 0= if 0> . 0> . else 2drop then ;
: one-holds ( a b -- )  over 0< over 0< or if 0< . 0< . else 2drop then ;
: ends ( n -- )  3 and dup if dup 3 <> if dup 1 = . then then 3 = . ;
: sinks ( n -- )  dup 0> if begin dup 2 / . 3 - dup -5 < until then drop ;
: joined ( flag -- )  if 5 else -5 then dup 0< . 3 mod . ;
: signs ( a b -- )  2dup / . 2dup mod . /mod . . ;

-7 sides  7 sides  \ expect: -1 -3 -1 2 0 2 0 1
greatest wraps  -5 wraps  \ expect: 0 -1
least under  5 under  \ expect: 0 -1
-5 -1 unsigned  5 10 unsigned  \ expect: -1 0
-1 outside  10 outside  \ expect: -1 0
1 0 one-fails  0 1 one-fails  \ expect: 0 -1 -1 0
-1 0 one-holds  \ expect: 0 -1
0 ends  1 ends  2 ends  3 ends  \ expect: 0 -1 0 0 0 -1
2 sinks  \ expect: 1 -1 -2
0 joined  1 joined  \ expect: -1 1 0 2
7 2 signs  -7 2 signs  7 -2 signs  -7 -2 signs  -6 2 signs  least 3 signs
\ expect: 3 1 3 1 -4 1 -4 1 -4 -1 -4 -1 3 -1 3 -1 -3 0 -3 0
\ expect: -3074457345618258603 1 -3074457345618258603 1
