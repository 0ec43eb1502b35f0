\ Stack words.
: pair 2>r 2r@ 2r> ;
: one >r r@ r> ;
: dropped 1 >r 2 >r 3 >r 4 >r rdrop 2rdrop r> ;
1 2 dup . . .  \ expect: 2 2 1
1 2 drop .  \ expect: 1
1 2 swap . .  \ expect: 1 2
1 2 over . . .  \ expect: 1 2 1
1 2 3 rot . . .  \ expect: 1 3 2
1 2 3 -rot . . .  \ expect: 2 1 3
1 2 nip . depth .  \ expect: 2 0
1 2 tuck . . .  \ expect: 2 1 2
0 ?dup . 5 ?dup . . depth .  \ expect: 0 5 5 0
1 2 2dup . . . .  \ expect: 2 1 2 1
1 2 3 2drop .  \ expect: 1
1 2 3 4 2swap . . . .  \ expect: 2 1 4 3
1 2 3 4 2over . . . . . .  \ expect: 2 1 4 3 2 1
1 2 3 4 2nip . . depth .  \ expect: 4 3 0
1 2 3 4 2tuck . . . . . .  \ expect: 4 3 2 1 4 3
1 2 3 4 5 6 2rot . . . . . .  \ expect: 2 1 6 5 4 3
7 8 9 0 pick . 1 pick . 2 pick . 2drop drop  \ expect: 9 8 7
7 8 9 0 roll . . . 7 8 9 1 roll . . . 6 7 8 9 3 roll . . . .  \ expect: 9 8 7 8 9 7 6 9 8 7
1 2 3 depth . clearstack depth .  \ expect: 3 0
1 2e clearstacks depth . fdepth .  \ expect: 0 0
1 2 pair . . . . 3 one . . dropped .  \ expect: 2 1 2 1 3 3 1
1 2 10 under+ . . noop ?stack  \ expect: 2 11
