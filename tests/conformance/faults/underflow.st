\ An uncaught underflow ends the program, after the output that came before it.
\ status: 1
\ error: stack underflow (throw -4)
\ error: in greedy at underflow.st:5
: greedy 1 . drop drop drop ;
greedy 2 .  \ expect: 1
