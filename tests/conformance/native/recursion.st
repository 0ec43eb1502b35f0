\ Recursion that is unrolled, or whose tail calls are jumps, keeps each level's items and locals.
: sum-to ( n -- sum )  dup if dup 1- recurse + then ;
: ackermann ( m n -- n' )
  over 0= if nip 1+ exit then  dup 0= if drop 1- 1 recurse exit then  over 1- -rot 1- recurse recurse ;
: weave { n a -- x }  n 0= if a exit then  n 1- a 3 + recurse  n xor a + ;
: halves ( n -- ) ( F: r -- r' )  dup 0= if drop exit then  fdup 1e f+ 1- recurse f+ ;
: pairs ( n -- a b )  dup 0= if 1 exit then  dup >r 1- recurse tuck + r> + 1000003 mod ;
: either-way ( n -- x )  dup 2 < if exit then  dup 1 and if dup 1- recurse + then 3 * 65535 and ;
: backwards ( addr u -- )  dup if over c@ >r 1 /string recurse r> emit else 2drop then ;
: then-loop ( n -- x )  dup 0= if exit then  dup 1- recurse swap 0 do i + loop ;
\ A fault leaves every level, and the word works afterwards.
: shares ( n -- x )  1000 over / swap 1- dup -3 > if recurse + else drop then ;
: try-shares  ['] shares catch . drop ;
\ A throw keeps the items of every level.
: dive ( n -- x )  dup 0= if 7 throw then  dup 1- recurse + ;

0 sum-to .  1 sum-to .  511 sum-to .  512 sum-to .  513 sum-to .  1500 sum-to .
\ expect: 0 1 130816 131328 131841 1125750
0 0 ackermann .  2 3 ackermann .  1 600 ackermann .  3 6 ackermann .  \ expect: 1 9 602 509
700 1 weave .  \ expect: 772281
0e 600 halves f>d d.  \ expect: 180300
700 pairs . .  \ expect: 622104 86661
8 either-way .  9 either-way .  \ expect: 24 99
s" desserts" backwards space  \ expect: stressed
30 then-loop .  \ expect: 4495
3 try-shares  1200 try-shares  -1 shares .  \ expect: -10 -10 -1500
3 ' dive catch . .  \ expect: 7 3
