\ An xt that is inlined speculatively runs as it would if it were called, and so does any other.
: twice ( n -- n' )  2* ;
: both ( n -- n n' )  dup 1+ ;
: none ( n -- )  drop ;
: share ( n -- n' )  12 swap / ;
defer action  ' twice is action
: thrice ( n -- ... )  3 0 do action loop ;
: choose ( n -- )  if ['] both is action else ['] none is action then ;
: known  1 thrice .  1 choose 1 thrice . . . .  0 choose 4 5 6 7 thrice . ;
\ It is set in a way that no prediction follows.
: adder ( n "name" -- )  create ,  does> @ + ;
10 adder ten+
: unknown  ['] ten+ ['] action defer!  1 thrice . ;
:noname share ;  :noname negate ;  create table  ' twice , , ,
: nth ( x n -- x' )  cells table + @ execute ;
: all ( x -- )  3 0 do dup i nth . loop drop ;
: count-if ( xt -- n )  0 10 0 do  i 2 pick execute if 1+ then  loop nip ;
: odd? ( n -- flag )  1 and ;
: small? ( n -- flag )  3 < ;
: tests  ['] odd? count-if .  ['] small? count-if .  table @ count-if . ;
: failing  0 ['] all catch . drop ;
defer down
:noname ( n -- n' )  dup if 1- down 2 + then ; is down
: main  known unknown  4 all  tests  failing  50 down . ;
main  \ expect: 8 4 3 2 1 4 31 8 -4 3 5 3 9 0 0 -10 100
