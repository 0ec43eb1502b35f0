\ Code that the optimiser removes still underflows, after the output that comes before it, and from its own line.
\ not gforth: it checks the depth only when a word returns to the interpreter
\ status: 1
\ error: stack underflow
\ error: in idle at removed-checks.st:9
\ error: in outer at removed-checks.st:12
: first  1 . dup drop 2 . ;
: idle
  swap swap ;
: outer
  5 3 .
  idle
  + ;
' first catch .  \ expect: 1 -4
outer            \ expect: 3
