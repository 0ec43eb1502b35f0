\ Conditionals and indefinite loops.
: sign-of dup 0< if drop -1 else 0> if 1 else 0 endif then ;
: countdown begin dup . 1- dup 0= until drop ;
: halves begin dup while dup . 2/ repeat drop ;
: forever 0 begin 1+ dup 5 = if exit then again ;
: two-whiles begin dup 20 < while dup 7 mod while 1+ repeat 1 else 0 then ;
: while-until begin dup while 1- dup 3 = until 10 else 20 then ;
: three-whiles begin dup 2 mod while dup 3 mod while dup 5 mod while 2 + repeat 5 else 3 then else 2 then ;
: skipped ahead 1 . then 2 . ;
: into-loop ahead begin dup . [ 1 cs-roll ] then 1- dup 0= until drop ;
: two-backs begin 1- dup 2 mod [ 0 cs-pick ] until dup . dup 2 < until drop ;
: crossed if 1 . ahead but then 2 . then 3 . ;
: again-yet begin 1- dup 3 mod yet until dup . dup 3 < until drop ;
: many-elses if 1 . else 2 . else 3 . then ;
: name-of case 1 of ." one " endof 2 of ." two " endof 1 2 + of ." three " endof dup . endcase ;
: empty-case case endcase ;
: nested-case case 1 of case 1 of 11 endof 10 swap endcase endof nip 0 swap endcase ;
: early dup ?exit 9 + ;
: kept ?dup-if . else ." zero " then ;
: unkept ?dup-0=-if ." zero " else . then ;
: needs-more dup if rot then ;
: uneven if 1 2 3 else 4 then ;
-5 sign-of . 0 sign-of . 5 sign-of .  \ expect: -1 0 1
3 countdown 9 halves 0 halves forever .  \ expect: 3 2 1 9 4 2 1 5
9 two-whiles . . 15 two-whiles . .  \ expect: 1 14 0 20
6 while-until . . 2 while-until . .  \ expect: 10 3 20 0
4 three-whiles . . 7 three-whiles . . 23 three-whiles . .  \ expect: 2 4 3 9 5 25
skipped 3 into-loop 6 two-backs  \ expect: 2 2 1 5 3 1
0 crossed 1 crossed 7 again-yet  \ expect: 2 3 1 3 5 4 2
0 many-elses 1 many-elses  \ expect: 2 1 3
1 name-of 2 name-of 3 name-of 4 name-of 5 empty-case depth .  \ expect: one two three 4 0
1 1 nested-case . 2 1 nested-case . 1 2 nested-case .  \ expect: 11 10 0
0 early . 1 early . 0 kept 4 kept 0 unkept 4 unkept  \ expect: 9 1 zero 4 zero 4
0 needs-more . 1 2 3 needs-more . . .  \ expect: 0 1 3 2
0 uneven . 1 uneven . . .  \ expect: 4 3 2 1
