\ Items that machine code holds in registers must reach the stacks whenever other code can see them.
: dive ( a b n -- )  dup if  1- >r 1+ swap 10 + swap r> recurse  else  7 throw  then ;
: dive-floats ( n -- ) ( F: r -- )  1e f+  dup if 1- recurse else 8 throw then ;
: wide ( 8 cells -- 8 cells )  7 roll 7 roll  dup 0< if recurse then ;
: wider ( 10 cells -- 10 cells )  9 roll  dup 0< if recurse then ;
: sometimes ( x flag -- x | a b c flag -- b c a )  dup 0< if 1+ recurse exit then  if rot then ;
: count-up ( n -- 0 ... n-1 )  0 ?do i loop ;
: floats-up ( n -- ) ( F: -- 0 ... n-1 )  0 ?do i 0 d>f loop ;
: total ( x1 ... xn -- sum )  begin depth 1 > while + repeat ;
: .stack  begin depth while . repeat ;
1 2 3 ' dive catch .stack  \ expect: 7 0 5 31
5e 2 ' dive-floats catch . . f>d d.  \ expect: 8 0 8
1 2 3 4 5 6 7 8 wide .stack  \ expect: 2 1 8 7 6 5 4 3
1 2 3 4 5 6 7 8 9 10 wider .stack  \ expect: 1 10 9 8 7 6 5 4 3 2
1 count-up -1 sometimes .stack  3 count-up 1 sometimes .stack  \ expect: 0 0 2 1
40 count-up 30 pick . 20 roll . total .  \ expect: 9 19 761
12 floats-up fdepth . f+ f* f>d d. fdepth .  \ expect: 12 189 9
