\ Runaway recursion overflows the return stack first, however small machine code makes its frames.
\ not gforth: its data stack is no larger than its return stack
: tail ( -- )  recurse ;
: leaves-five ( -- ... )  1 2 3 4 5 recurse depth drop ;
' tail catch .  ' leaves-five catch .  \ expect: -5 -5
: linear ( n -- n' )  dup 1+ recurse + ;
: returning ( n -- n' )  dup if dup 1+ recurse + then ;
: between ( n -- n' )  dup 0= if exit then  0 recurse + recurse ;
1 ' linear catch . drop  1 ' returning catch . drop  1 ' between catch . drop  \ expect: -5 -5 -5
