\ Runaway recursion overflows the return stack first, however small machine code makes its frames.
\ not gforth: its data stack is no larger than its return stack
: tail ( -- )  recurse ;
: leaves-five ( -- ... )  1 2 3 4 5 recurse depth drop ;
' tail catch .  ' leaves-five catch .  \ expect: -5 -5
